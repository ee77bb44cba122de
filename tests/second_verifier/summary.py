"""Accumulators, summaries and the list: formats/recursive.md, up to "The closing"."""

from dataclasses import dataclass
from typing import NamedTuple

from curve import Point, R
from domain import dot, powers
from encoding import Reader, require
from key import Circuit, Link, Part
from sponge import Sponge, SpongeChannel, pieces
from statement import Step

MOST_PLAIN_VALUES, PIECES = 16, 3


def is_plain(link: Link) -> bool:
    return len(link.cells) <= MOST_PLAIN_VALUES


@dataclass
class Accumulator:
    u: int
    challenges: list[int]
    weights: list[int]
    betas: list[int]
    slack: int
    values: list[int]
    points: list[Point]

    def digest(self) -> int:
        scalars = [self.u, *self.challenges, *self.weights, *self.betas, self.slack, *self.values]
        return Sponge("accumulator", sum(map(pieces, self.points), scalars)).draw()


def read_accumulator(proof: Reader, part: Part) -> Accumulator:
    def scalars(label: str, count: int) -> list[int]:
        return proof.section(f"accumulator's {label}", count, proof.scalar)

    plain = [len(link.cells) for link in part.links if is_plain(link)]
    points = len(part.committed) + len(part.links) - len(plain)
    return Accumulator(
        u=scalars("u", 1)[0],
        challenges=scalars("challenges", len(part.challenges)),
        weights=scalars("weights", len(part.gates)),
        betas=scalars("betas", part.log_n),
        slack=scalars("slack", 1)[0],
        values=scalars("values", sum(public.size for public in part.publics) + sum(plain)),
        points=proof.section("accumulator's points", points, proof.point),
    )


def read_own_step(proof: Reader, own: Part, context: int) -> tuple[Accumulator, int]:
    """The step and its digest. It has one public value, no links and only its own challenges."""
    sponge = Sponge("own step", [context, 0])
    channel = SpongeChannel(sponge, proof)
    columns: dict[int, Point] = {}
    values, challenges = [], {}
    for round in range(own.rounds):
        sent = [c for c in own.committed if own.columns[c].round == round]
        columns.update(zip(sent, channel.points("step's columns", len(sent))))
        if own.publics[0].round == round:
            values = channel.scalars("step's value", 1)
        for i, challenge in enumerate(own.challenges):
            if challenge.round == round:
                challenges[i] = sponge.draw()
    a, b = sponge.draw(), sponge.draw()
    step = Accumulator(
        u=1,
        challenges=[challenges[i] for i in sorted(challenges)],
        weights=powers(a, len(own.gates)),
        betas=[pow(b, 2**k, R) for k in range(own.log_n)],
        slack=0,
        values=values,
        points=[columns[c] for c in own.committed],
    )
    return step, sponge.digest()


class Chain(NamedTuple):
    used: int
    start: list[int]
    end: list[int]


class Summary:
    def __init__(self, proof: Reader, circuit: Circuit, own: Part):
        self.scalars: list[int] = []

        def read(label: str, count: int) -> list[int]:
            values = proof.section(f"summary's {label}", count, proof.scalar)
            self.scalars += values
            return values

        def chain(label: str, size: int) -> Chain:
            size = size if size <= MOST_PLAIN_VALUES else PIECES
            return Chain(read("flag", 1)[0], read(label, size), read(label, size))

        (self.steps,) = read("steps", 1)
        self.chains = {name: chain("chain", size) for name, size in circuit.chains.items()}
        self.trail = chain("trail", 1) if circuit.across else None
        self.tallies = read("tallies", len(circuit.tallies))
        self.product = read("product", 4 if has_list(circuit) else 0)
        self.accumulators = [read_accumulator(proof, part) for part in circuit.parts]
        self.own = read_accumulator(proof, own)

    def hash(self, context: int, seed: int) -> int:
        digests = [accumulator.digest() for accumulator in (*self.accumulators, self.own)]
        return Sponge("summary", [context, seed, *self.scalars, *digests]).draw()

    def digest(self) -> int:
        return Sponge("digest", [self.steps, *self.product]).draw() if self.product else 0


def has_list(circuit: Circuit) -> bool:
    return len(circuit.parts) > 1 or any(public.size for public in circuit.parts[0].publics)


def read_listed_step(proof: Reader, circuit: Circuit) -> Step:
    (index,) = proof.section("part", 1, proof.number) if len(circuit.parts) > 1 else [0]
    require(index < len(circuit.parts), "a step names no part of the circuit")
    part = circuit.parts[index]
    return part, [proof.section("list", public.size, proof.scalar) for public in part.publics]


def product(circuit: Circuit, steps: list[Step]) -> list[int]:
    rows = [[1, 0], [0, 1]]
    for part, publics in steps:
        sponge = Sponge("public", sum(publics, [circuit.parts.index(part)]))
        a, b, c = sponge.draw(), sponge.draw(), sponge.draw()
        for factor in ((1, a), (0, 1)), ((1, 0), (b, 1)), ((1, c), (0, 1)):
            rows = [[dot(row, column) for column in zip(*factor)] for row in rows]
    return rows[0] + rows[1]
