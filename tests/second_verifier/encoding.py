"""Reads the integers, scalars and points that keys and proofs are made of."""

from collections.abc import Callable
from hashlib import blake2b
from typing import TypeVar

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


class Reader:
    def __init__(self, what: str, data: bytes, offset: int = 0):
        self.what, self.data, self.offset = what, data, offset

    def take(self, count: int) -> bytes:
        require(self.offset + count <= len(self.data), f"the {self.what} ends early")
        self.offset += count
        return self.data[self.offset - count : self.offset]

    def since(self, start: int) -> bytes:
        return self.data[start : self.offset]

    def envelope(self, magic: bytes) -> None:
        require(self.take(8) == magic and self.number() == 1, f"not a {self.what} of version 1")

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
