"""Scalars, and polynomials that are given by their values on the rows."""

from collections.abc import Iterable
from itertools import accumulate, islice, repeat
from math import prod

from curve import R
from encoding import require


def divide(a: int, b: int) -> int:
    require(b % R, "the verifier would divide by 0")
    return a * pow(b, -1, R) % R


def powers(base: int, count: int) -> list[int]:
    return list(islice(accumulate(repeat(base), lambda a, b: a * b % R, initial=1), count))


def dot(a: Iterable[int], b: Iterable[int]) -> int:
    return sum(x * y for x, y in zip(a, b, strict=True)) % R


def root_of_unity(n: int) -> int:
    return pow(5, (R - 1) // n, R)


def lagrange(n: int, x: int, rows: Iterable[int] | None = None) -> list[int]:
    """L_j(x) for these rows j, or for all. x is outside the domain."""
    vanishing, w = pow(x, n, R) - 1, root_of_unity(n)
    roots = powers(w, n) if rows is None else [pow(w, j, R) for j in rows]
    return [divide(root * vanishing, n * (x - root)) for root in roots]


def interpolate(xs: list[int], ys: list[int], x: int) -> int:
    return dot(ys, (prod(divide(x - b, a - b) for b in xs if b != a) for a in xs))
