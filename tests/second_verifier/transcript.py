"""Fiat–Shamir transcripts: commitments.md, "The transcript", and proof.md, "Transcripts"."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from hashlib import blake2b

from curve import Point, R
from encoding import Item, Reader, require


def item(label: str, data: bytes) -> bytes:
    return b"".join(len(part).to_bytes(8, "little") + part for part in (label.encode(), data))


class Channel(ABC):
    """Gives the prover's messages, and challenges that depend on them."""

    @abstractmethod
    def draw(self, label: str) -> int: ...

    @abstractmethod
    def scalars(self, label: str, count: int) -> list[int]: ...

    @abstractmethod
    def points(self, label: str, count: int) -> list[Point]: ...

    def draw_nonzero(self, label: str) -> int:
        challenge = self.draw(label)
        require(challenge, f"the challenge '{label}' is 0")
        return challenge

    def scalar(self, label: str) -> int:
        return self.scalars(label, 1)[0]

    def point(self, label: str) -> Point:
        return self.points(label, 1)[0]


class Transcript(Channel):
    def __init__(self, name: str, proof: Reader, **bound: bytes | int):
        """Starts with the name, and binds the keywords in their order."""
        self.proof = proof
        self.hash = blake2b(item("origami", name.encode()))
        for label, data in bound.items():
            self.bind(label, data)

    def bind(self, label: str, data: bytes | int) -> None:
        self.hash.update(item(label, data.to_bytes(8, "little") if isinstance(data, int) else data))

    def digest(self) -> bytes:
        ended = self.hash.copy()
        ended.update(item("digest", b""))
        return ended.digest()[:32]

    def draw(self, label: str) -> int:
        self.bind("challenge", label.encode())
        return int.from_bytes(self.hash.digest(), "little") % R

    def receive(self, label: str, count: int, read: Callable[[], Item]) -> list[Item]:
        start = self.proof.offset
        elements = self.proof.section(label, count, read)
        self.bind(label, self.proof.since(start))
        return elements

    def scalars(self, label: str, count: int) -> list[int]:
        return self.receive(label, count, self.proof.scalar)

    def points(self, label: str, count: int) -> list[Point]:
        return self.receive(label, count, self.proof.point)
