"""BN254's group G1, and the bases that are hashed to it."""

from collections.abc import Iterable
from functools import cache
from hashlib import blake2b
from itertools import count

R = 0x30644E72E131A029B85045B68181585D2833E84879B9709143E1F593F0000001
Q = 0x30644E72E131A029B85045B68181585D97816A916871CA8D3C208C16D87CFD47

Affine = tuple[int, int]
Jacobian = tuple[int, int, int]  # (x / z², y / z³), or infinity if z = 0


def double(p: Jacobian) -> Jacobian:
    x, y, z = p
    yy, slope = y * y % Q, 3 * x * x % Q
    s = 4 * x * yy % Q
    x3 = (slope * slope - 2 * s) % Q
    return x3, (slope * (s - x3) - 8 * yy * yy) % Q, 2 * y * z % Q


def add(p: Jacobian, other: Affine) -> Jacobian:
    x, y, z = p
    if z == 0:
        return *other, 1
    zz = z * z % Q
    run, rise = (other[0] * zz - x) % Q, (other[1] * zz * z - y) % Q
    if run == 0:
        return double(p) if rise == 0 else (1, 1, 0)
    run2 = run * run % Q
    run3, s = run2 * run % Q, x * run2 % Q
    x3 = (rise * rise - run3 - 2 * s) % Q
    return x3, (rise * (s - x3) - y * run3) % Q, z * run % Q


class Point:
    """A sum of multiples of affine points, which is worked out only when it is looked at."""

    def __init__(self, terms: dict[Affine, int]):
        self.terms = terms

    def include(self, other: "Point") -> None:
        for base, factor in other.terms.items():
            self.terms[base] = (self.terms.get(base, 0) + factor) % R

    def __add__(self, other: "Point") -> "Point":
        total = Point(dict(self.terms))
        total.include(other)
        return total

    def __rmul__(self, scalar: int) -> "Point":
        return Point({base: factor * scalar % R for base, factor in self.terms.items()})

    def __sub__(self, other: "Point") -> "Point":
        return self + -1 * other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Point) and (self - other).affine() is None

    def affine(self) -> Affine | None:
        """Doubles and adds, for all terms at once. None is infinity."""
        if list(self.terms.values()) == [1]:
            return next(iter(self.terms))
        terms = []
        for (x, y), k in self.terms.items():
            # k = (3k − k) / 2. Without the bits that the two share, a third fewer are set.
            terms += [((x, y), (3 * k & ~k) >> 1), ((x, Q - y), (k & ~(3 * k)) >> 1)]
        total = (1, 1, 0)
        for bit in (1 << i for i in range(R.bit_length(), -1, -1)):
            total = double(total)
            for base in [base for base, factor in terms if factor & bit]:
                total = add(total, base)
        x, y, z = total
        return (x * pow(z, -2, Q) % Q, y * pow(z, -3, Q) % Q) if z else None


INFINITY = Point({})
G1 = Point({(1, 2): 1})


def combine(scalars: Iterable[int], points: Iterable[Point]) -> Point:
    total = Point({})
    for scalar, point in zip(scalars, points, strict=True):
        total.include(scalar * point)
    return total


@cache
def lift(x: int, odd: bool) -> Point | None:
    """The point with this x and this parity of y, if there is one."""
    square = (x**3 + 3) % Q
    y = pow(square, (Q + 1) // 4, Q)
    if y * y % Q != square:
        return None
    return Point({(x, y if y % 2 == odd else Q - y): 1})


def hashed_base(label: str, index: int) -> Point:
    prefix = f"origami {label}".encode() + index.to_bytes(8, "little")
    digests = (blake2b(prefix + counter.to_bytes(4, "little")).digest() for counter in count())
    return next(filter(None, (lift(int.from_bytes(d, "little") % Q, False) for d in digests)))


H = hashed_base("blinding", 0)


def short_commitment(values: list[int], blind: int) -> Point:
    return combine(values, (hashed_base("short", i) for i in range(len(values)))) + blind * H
