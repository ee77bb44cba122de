"""Poseidon2, and the transcript on it: formats/recursive.md, "The sponge"."""

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import cache
from itertools import islice

from curve import INFINITY, Point, Q, R
from domain import dot
from encoding import Reader, require
from transcript import Channel

WIDTH, RATE, FULL_ROUNDS, PARTIAL_ROUNDS = 4, 3, 8, 56
MATRIX = (5, 7, 1, 3), (4, 6, 1, 1), (1, 3, 5, 7), (1, 1, 4, 6)
DIAGONAL = (
    0x10DC6E9C006EA38B04B1E03B4BD9490C0D03F98929CA1D7FB56821FD19D3B6E7,
    0x0C28145B6A44DF3E0149B3D0A30B3BB599DF9756D4DD9B84A86B38CFB45A740B,
    0x00544B8338791518B2C7645A50392798B21F75BB60E3596170067D00141CAC15,
    0x222C01175718386F2E2E82EB122789E352E105A3B8FA852613BC534433EE428B,
)
PIECE = 2**104


def grain_bits() -> Iterator[int]:
    """From the Poseidon paper. Of each two bits, the first says whether to keep the other."""
    fields = (1, 2), (0, 4), (R.bit_length(), 12), (WIDTH, 12)
    fields += (FULL_ROUNDS, 10), (PARTIAL_ROUNDS, 10), (2**30 - 1, 30)
    bits = [int(bit) for value, size in fields for bit in f"{value:0{size}b}"]

    def shift() -> int:
        bits.append(bits[62] ^ bits[51] ^ bits[38] ^ bits[23] ^ bits[13] ^ bits.pop(0))
        return bits[-1]

    for _ in range(160):
        shift()
    while True:
        keep, bit = shift(), shift()
        if keep:
            yield bit


@cache
def round_constants() -> list[list[int]]:
    bits = map(str, grain_bits())
    numbers = iter(lambda: int("".join(islice(bits, R.bit_length())), 2), None)
    scalars = (number for number in numbers if number < R)
    half = [WIDTH] * (FULL_ROUNDS // 2)
    return [list(islice(scalars, count)) for count in half + [1] * PARTIAL_ROUNDS + half]


def mix_full(x: Sequence[int]) -> list[int]:
    return [dot(row, x) for row in MATRIX]


def mix_partial(x: Sequence[int]) -> list[int]:
    total = sum(x)
    return [(d * value + total) % R for d, value in zip(DIAGONAL, x)]


@cache  # Tests verify many copies of a proof that differ in one place.
def permute(*state: int) -> tuple[int, ...]:
    x = mix_full(state)
    for constants in round_constants():
        x[: len(constants)] = [pow(value + c, 5, R) for value, c in zip(x, constants)]
        x = mix_full(x) if len(constants) == WIDTH else mix_partial(x)
    return tuple(x)


def pieces(point: Point, any_point: bool = False) -> list[int]:
    x, y = point.affine() or (0, 0)
    usable = (x, y) != (0, 0) and Q // PIECE not in (x // PIECE, y // PIECE)
    require(usable or any_point, "a point cannot be hashed")
    return [x // PIECE, y // PIECE, x % PIECE + PIECE * (y % PIECE)]


def reduced(digest: bytes) -> int:
    return int.from_bytes(digest, "little") % R


class Sponge:
    def __init__(self, label: str, values: Iterable[int] = ()):
        self.x = [0, 0, 0, 256 * int.from_bytes(label.encode(), "little")]
        self.taken = self.offered = 0
        self.absorb(values)

    def absorb(self, values: Iterable[int]) -> None:
        for value in values:
            if self.taken == RATE:
                self.x, self.taken = list(permute(*self.x)), 0
            self.x[self.taken] = value
            self.taken, self.offered = self.taken + 1, 0

    def draw(self) -> int:
        if not self.offered:
            rate = self.x[: self.taken] + [0] * (RATE - self.taken)
            self.x = list(permute(*rate, self.x[RATE] + 1 + self.taken))
            self.taken, self.offered = 0, RATE
        self.offered -= 1
        return self.x[RATE - 1 - self.offered]

    def digest(self) -> int:
        return copy(self).draw()


class SpongeChannel(Channel):
    """Labels only name the proof's sections. Each point stands for itself minus `offset`."""

    def __init__(self, sponge: Sponge, proof: Reader, offset: Point = INFINITY):
        self.sponge, self.proof, self.offset = sponge, proof, offset

    def draw(self, label: str) -> int:
        return self.sponge.draw()

    def scalars(self, label: str, count: int) -> list[int]:
        values = self.proof.section(label, count, self.proof.scalar)
        self.sponge.absorb(values)
        return values

    def points(self, label: str, count: int) -> list[Point]:
        points = self.proof.section(label, count, self.proof.point)
        for point in points:
            self.sponge.absorb(pieces(point, any_point=label == "ipa round"))
        return [point - self.offset for point in points]
