"""Reads the integers, scalars and points that keys and proofs are made of."""

from collections.abc import Callable
from hashlib import blake2b
from typing import NamedTuple, TypeVar

from curve import INFINITY, Point, Q, R, lift

Item = TypeVar("Item")

ODD, AT_INFINITY = 1 << 255, 1 << 254


class Rejected(Exception):
    """The proof does not hold, or a file is not what it should be."""


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Rejected(otherwise)


def checksum(data: bytes) -> bytes:
    return blake2b(data, digest_size=32).digest()


def encode_point(point: Point) -> bytes:
    xy = point.affine()
    return (AT_INFINITY if xy is None else xy[0] + xy[1] % 2 * ODD).to_bytes(32, "little")


class Section(NamedTuple):
    """Where a message lies, so that a test can change it."""

    label: str
    start: int
    is_point: bool


class Reader:
    def __init__(self, what: str, data: bytes, offset: int = 0):
        self.what, self.data, self.offset = what, data, offset
        self.sections: list[Section] = []

    def take(self, count: int) -> bytes:
        require(self.offset + count <= len(self.data), f"the {self.what} ends early")
        self.offset += count
        return self.data[self.offset - count : self.offset]

    def since(self, start: int) -> bytes:
        return self.data[start : self.offset]

    def envelope(self, magic: bytes, newest: int = 1) -> int:
        require(self.take(8) == magic, f"not a {self.what}")
        version = self.number()
        require(1 <= version <= newest, f"the {self.what} has an unknown version")
        return version

    def section(self, label: str, count: int, read: Callable[[], Item]) -> list[Item]:
        if count:
            self.sections.append(Section(label, self.offset, read == self.point))
        return [read() for _ in range(count)]

    def finish(self) -> None:
        require(self.offset == len(self.data), f"bytes follow the {self.what}")

    def number(self, size: int = 4) -> int:
        return int.from_bytes(self.take(size), "little")

    def string(self) -> str:
        return self.take(self.number()).decode()

    def items(self, read: Callable[[], Item]) -> list[Item]:
        return [read() for _ in range(self.number())]

    def scalar(self) -> int:
        value = self.number(32)
        require(value < R, f"the {self.what} has an invalid scalar")
        return value

    def short_scalar(self) -> int:
        return self.number(self.number(1))

    def point(self) -> Point:
        word = self.number(32)
        if word == AT_INFINITY:
            return INFINITY
        point = lift(word % ODD, word >= ODD) if word % ODD < Q else None
        if point is None:
            raise Rejected(f"the {self.what} has an invalid point")
        return point

    def word(self) -> int:
        """This and the next two are the EVM's encodings."""
        return int.from_bytes(self.take(32), "big")

    def word_scalar(self) -> int:
        value = self.word()
        require(value < R, f"the {self.what} has an invalid scalar")
        return value

    def word_point(self) -> Point:
        x, y = self.word(), self.word()
        require(x < Q and y < Q, f"the {self.what} has a coordinate that is not below q")
        require((y * y - x**3 - 3) % Q == 0, f"the {self.what} has a point off the curve")
        return Point({(x, y): 1})
