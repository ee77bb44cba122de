"""What a final proof must show of a masked instance: formats/proof.md, "The claim"."""

from collections.abc import Callable

from curve import H, Point, R, combine, short_commitment
from domain import dot, powers
from encoding import require
from instance import Instance
from key import NO_COLUMN, Cell, Part, Role
from transcript import Transcript


class Claim:
    commitments: dict[int, Point]
    gate_factors: list[int]

    def __init__(self, part: Part, u: int, challenges: list[int], publics: list[list[int]]):
        self.part, self.u, self.challenges = part, u, challenges
        self.public_columns: dict[int, list[int]] = {}
        self.ties: list[tuple[Cell, int]] = []
        for public, values in zip(part.publics, publics):
            if public.column == NO_COLUMN:
                self.ties += zip(public.cells, values)
            else:
                self.public_columns[public.column] = values

    def weigh_gates(self, weights: list[int]) -> None:
        lifts = [pow(self.u, self.part.top_degree - degree, R) for degree in self.part.degrees]
        self.gate_factors = [weight * lift % R for weight, lift in zip(weights, lifts)]

    def scale(self, column: int) -> int:
        """What a column's values are multiplied by, in copies and ties."""
        return self.u if self.part.columns[column].role == Role.FIXED else 1

    def evaluate(self, read: Callable[[int, int], int]) -> tuple[int, list[int]]:
        """F and the sums' nodes, where `read` gives the value of a column and a rotation."""
        nodes = self.part.evaluate(read, self.challenges, self.u)
        gates = dot(self.gate_factors, (nodes[gate] for gate in self.part.gates))
        return gates, [nodes[node] for node in self.part.sums]


class MaskedClaim(Claim):
    def __init__(self, transcript: Transcript, part: Part, masked: Instance, protostar: bool):
        super().__init__(part, masked.u, masked.challenges, masked.publics)
        self.protostar = protostar
        blinds = iter(transcript.scalars("blinds", len(masked.columns) + len(masked.links)))
        self.commitments = {
            c: point - next(blinds) * H for c, point in zip(part.committed, masked.columns)
        }
        linked = iter(transcript.scalars("links", sum(len(link.cells) for link in part.links)))
        for link, point in zip(part.links, masked.links):
            values = [next(linked) for _ in link.cells]
            require(point == short_commitment(values, next(blinds)), "a link does not open")
            self.ties += zip(link.cells, values)

        if protostar:
            w, self.p, self.q = masked.weights
            self.weigh_gates(w)
            blind, self.e = transcript.scalar("slack blind"), transcript.scalar("slack")
            require(masked.slacks == [short_commitment([self.e], blind)], "the slack does not open")
        else:
            self.gate_factors = powers(transcript.draw("y"), len(part.gates))
            blind = transcript.scalar("slack blind")
            self.slack_commitment = combine(self.gate_factors, masked.slacks) - blind * H
