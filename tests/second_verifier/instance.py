"""Relaxed instances and their fold: formats/proof.md, "Instances"."""

from dataclasses import dataclass
from itertools import islice

from curve import Point, R, combine
from domain import powers
from key import Part
from transcript import Transcript


@dataclass
class Instance:
    columns: list[Point]
    links: list[Point]
    publics: list[list[int]]
    challenges: list[int]
    weights: list[list[int]]  # w, p and q under protostar, and none otherwise
    u: int
    slacks: list[Point]
    digest: bytes = b""


def slack_degrees(part: Part, protostar: bool) -> list[int]:
    return [part.top_degree + 3] if protostar else part.degrees


def fold(transcript: Transcript, degrees: list[int], left: Instance, right: Instance) -> Instance:
    """A `right` without slacks is a mask, whose slacks come with the cross terms."""
    counts = [degree - bool(right.slacks) for degree in degrees]
    cross_terms = iter(transcript.points("cross terms", sum(counts)))
    r = transcript.draw("r")

    def points(a: list[Point], b: list[Point]) -> list[Point]:
        return [x + r * y for x, y in zip(a, b, strict=True)]

    def scalars(a: list[int], b: list[int]) -> list[int]:
        return [(x + r * y) % R for x, y in zip(a, b, strict=True)]

    def slack(i: int) -> Point:
        coefficients = [left.slacks[i], *islice(cross_terms, counts[i]), *right.slacks[i : i + 1]]
        return combine(powers(r, degrees[i] + 1), coefficients)

    return Instance(
        columns=points(left.columns, right.columns),
        links=points(left.links, right.links),
        publics=list(map(scalars, left.publics, right.publics)),
        challenges=scalars(left.challenges, right.challenges),
        weights=list(map(scalars, left.weights, right.weights)),
        u=(left.u + r * right.u) % R,
        slacks=[slack(i) for i in range(len(degrees))],
        digest=transcript.digest(),
    )


def fold_with_mask(transcript: Transcript, degrees: list[int], root: Instance) -> Instance:
    mask = Instance(
        columns=transcript.points("columns", len(root.columns)),
        links=[transcript.point("link") for _ in root.links],
        publics=[[0] * len(values) for values in root.publics],
        challenges=[0] * len(root.challenges),
        weights=[[0] * len(values) for values in root.weights],
        u=0,
        slacks=[],
    )
    return fold(transcript, degrees, root, mask)
