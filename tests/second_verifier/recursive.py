"""Recursive proofs: formats/recursive.md, "The closing"."""

from dataclasses import replace
from itertools import islice
from math import prod

from claim import Claim
from curve import H, Point, R, combine, short_commitment
from domain import divide, lagrange, powers, root_of_unity
from encoding import Reader, require
from header import Header
from key import Circuit, Part
from opening import Commitments
from sponge import Sponge, SpongeChannel, pieces, reduced
from statement import Chains, Statement, listing, outline
from succinct import WholeRelation
from summary import (
    MOST_PLAIN_VALUES,
    Accumulator,
    Summary,
    has_list,
    is_plain,
    product,
    read_listed_step,
    read_own_step,
)
from transcript import Channel

LIST, DIGEST = b"l#"


class AccumulatorClaim(Claim):
    """Receives the blinding factors of the accumulator's points, and the links among those."""

    def __init__(self, channel: Channel, part: Part, accumulator: Accumulator):
        values = iter(accumulator.values)
        publics = [list(islice(values, public.size)) for public in part.publics]
        super().__init__(part, accumulator.u, accumulator.challenges, publics)
        self.betas, self.e = accumulator.betas, accumulator.slack
        self.weigh_gates(accumulator.weights)
        blinds = channel.scalars("blinds", len(accumulator.points))
        points = (point - blind * H for point, blind in zip(accumulator.points, blinds))
        self.commitments = {column: next(points) for column in part.committed}
        for link in part.links:
            if is_plain(link):
                linked = list(islice(values, len(link.cells)))
            else:
                linked = channel.scalars("links", len(link.cells))
                require(next(points) == short_commitment(linked, 0), "a link does not open")
            self.ties += zip(link.cells, linked)


class FinalProof(WholeRelation):
    """What differs from `succinct` under `protostar`."""

    claim: AccumulatorClaim

    def receive_gate_sums(self, channel: Channel) -> None:
        self.add("T", channel.points("gate sums", 1))

    def gate_claims(self) -> list[tuple[int, int]]:
        return [(self.at("T") * self.on_row(0), self.claim.e)]

    def map_weights(self) -> list[int]:
        return lagrange(self.part.n, self.rho)

    def gate_constraints(self, gates: int) -> list[int]:
        betas = self.claim.betas
        ratio = sum(
            divide(beta, prod(betas[:b])) * self.on_every(2 ** (b + 1), 2**b - 1)
            for b, beta in enumerate(betas)
        )
        return [gates + ratio * self.at("T", rotation=1) - self.at("T")]

    def on_every(self, period: int, first: int) -> int:
        """Σ L_j over the rows j = first + k·period, which is a geometric series."""
        n = self.part.n
        y = pow(divide(self.z, pow(root_of_unity(n), first, R)), n // period, R)
        return divide(pow(y, period, R) - 1, period * (y - 1))


def fold_own_step(
    channel: Channel, own: Part, left: Accumulator, step: Accumulator
) -> tuple[Accumulator, Point]:
    """Steps 4 and 5: the masked accumulator, and the point E that stands for its slack."""
    slack = short_commitment([left.slack], 0)

    def add_terms(label: str, count: int) -> int:
        nonlocal slack
        terms, x = channel.points(label, count), channel.draw(label)
        slack += combine(powers(x, count + 1)[1:], terms)
        return x

    def mixed(a: list[int], b: list[int]) -> list[int]:
        return [(x + r * y) % R for x, y in zip(a, b, strict=True)]

    alpha = add_terms("slack's polynomial", own.log_n)
    r = add_terms("cross terms", own.top_degree)
    mask = channel.points("mask", len(own.committed))
    mask_r = add_terms("mask's cross terms", own.top_degree + 1)
    folded = replace(
        left,
        u=(left.u + r * step.u) % R,
        challenges=mixed(left.challenges, step.challenges),
        weights=mixed(left.weights, step.weights),
        betas=[(a + alpha * (b - a)) % R for a, b in zip(left.betas, step.betas)],
        values=mixed(left.values, step.values),
        points=[a + r * b + mask_r * c for a, b, c in zip(left.points, step.points, mask)],
    )
    return folded, slack


def open_chains(channel: Channel, circuit: Circuit, summary: Summary) -> Chains:
    chains: Chains = {}
    for name, chain in summary.chains.items():
        ends, size = {"start": chain.start, "end": chain.end}, circuit.chains[name]
        for side, held in ends.items() if size > MOST_PLAIN_VALUES else ():
            point, ends[side] = channel.point("chain's point"), channel.scalars(side, size)
            require(point == short_commitment(ends[side], 1), f"a chain's {side} does not open")
            shown = [chain.used * piece % R for piece in pieces(point)]
            require(shown == held, f"a chain's {side} is not the summary's")
        if chain.used:
            chains[name] = ends
    return chains


def verify_recursive(
    commitments: Commitments, proof: Reader, header: Header, own: Part
) -> Statement:
    circuit, context = header.circuit, reduced(header.context)
    (form,) = proof.section("form", 1, lambda: proof.number(1))
    require(form in (LIST, DIGEST), "the proof has neither the list nor the digest")
    listed = form == LIST and has_list(circuit)
    steps = [read_listed_step(proof, circuit) for _ in range(header.steps if listed else 0)]

    (seed,) = proof.section("seed", 1, proof.scalar) if circuit.across else [0]
    summary = Summary(proof, circuit, own)
    step, step_digest = read_own_step(proof, own, context)
    require(step.values == [summary.hash(context, seed)], "the last step left another summary")
    require(summary.steps == header.steps != 0, "the number of steps is wrong")
    require(not any(summary.tallies), "a tally is false")
    if summary.trail:
        require((summary.trail.start, summary.trail.end) == ([0], [seed]), "the seed is false")
    if listed:
        require(product(circuit, steps) == summary.product, "the list is not the summary's")

    sponge = Sponge("fold", [summary.own.digest(), step_digest])
    channel, final_channel = SpongeChannel(sponge, proof), SpongeChannel(sponge, proof, H)
    masked, slack = fold_own_step(channel, own, summary.own, step)
    claim = AccumulatorClaim(channel, own, masked)
    blind, claim.e = channel.scalar("slack blind"), channel.scalar("slack")
    require(slack == short_commitment([claim.e], blind), "the slack does not open")
    FinalProof(final_channel, claim).check(commitments, final_channel)

    chains = open_chains(channel, circuit, summary)
    for part, accumulator in zip(circuit.parts, summary.accumulators):
        claim = AccumulatorClaim(channel, part, accumulator)
        FinalProof(final_channel, claim).check(commitments, final_channel)

    if form == DIGEST:
        return outline(header.steps, chains) | {"digest": str(summary.digest())}
    if not listed:
        steps = [(circuit.parts[0], [])] * header.steps
    return outline(header.steps, chains) | listing(circuit, steps)
