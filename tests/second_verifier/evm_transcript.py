"""The transcript on Keccak: formats/evm.md, "The proof"."""

from collections.abc import Callable

from curve import Point, R
from encoding import Item, Reader
from keccak import keccak256
from transcript import Channel


class KeccakChannel(Channel):
    """Labels are not hashed."""

    def __init__(self, context: bytes, proof: Reader):
        self.string, self.proof = context, proof

    def draw(self, label: str) -> int:
        self.string = keccak256(self.string)
        return int.from_bytes(self.string, "big") % R

    def receive(self, count: int, read: Callable[[], Item]) -> list[Item]:
        start = self.proof.offset
        elements = [read() for _ in range(count)]
        self.string += self.proof.since(start)
        return elements

    def scalars(self, label: str, count: int) -> list[int]:
        return self.receive(count, self.proof.word_scalar)

    def points(self, label: str, count: int) -> list[Point]:
        return self.receive(count, self.proof.word_point)
