"""Scalars, and polynomials that are given by their values on the rows."""

from collections.abc import Iterable
from math import prod

from curve import R


def divide(a: int, b: int) -> int:
    return a * pow(b, -1, R) % R


def powers(base: int, count: int) -> list[int]:
    return [pow(base, i, R) for i in range(count)]


def dot(a: Iterable[int], b: Iterable[int]) -> int:
    return sum(x * y for x, y in zip(a, b, strict=True)) % R


def root_of_unity(n: int) -> int:
    return pow(5, (R - 1) // n, R)


def lagrange(n: int, x: int) -> list[int]:
    """L_j(x) for each row j. x is outside the domain."""
    vanishing = pow(x, n, R) - 1
    return [divide(row * vanishing, n * (x - row)) for row in powers(root_of_unity(n), n)]


def interpolate(xs: list[int], ys: list[int], x: int) -> int:
    return dot(ys, (prod(divide(x - b, a - b) for b in xs if b != a) for a in xs))
