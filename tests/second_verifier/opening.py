"""The two kinds of commitment, and the batched opening: commitments.md."""

from typing import NamedTuple

from curve import G1, Point, Q, R, combine, hashed_base
from domain import divide, dot, lagrange, root_of_unity
from encoding import Reader, Rejected, require
from pairing import G2, pairings_equal
from transcript import Channel


class Pedersen:
    encoded = b"\1"

    def bases(self, n: int) -> list[Point]:
        return [hashed_base("pedersen", j) for j in range(n)]

    def opens(self, transcript: Channel, n: int, commitment: Point, x: int, y: int) -> bool:
        product_base = transcript.draw_nonzero("ipa scale") * hashed_base("product", 0)
        folded = commitment + y * product_base
        folds = []
        for _ in range(n.bit_length() - 1):
            low, high = transcript.points("ipa round", 2)
            folds.append(transcript.draw_nonzero("ipa fold"))
            folded += divide(1, folds[-1]) * low + folds[-1] * high
        last = transcript.scalar("ipa last")
        return self.is_folded(folded, folds, last, x, product_base)

    def is_folded(self, point: Point, folds: list[int], a: int, x: int, base: Point) -> bool:
        """The last equation, which alone takes work for each row."""
        t = [1]
        for u in reversed(folds):
            t += [factor * u % R for factor in t]
        return point == a * (combine(t, self.bases(len(t))) + dot(t, lagrange(len(t), x)) * base)


class Kzg:
    def __init__(self, key: Reader, setup: bytes | None):
        start = key.offset
        self.tau = tuple(key.number(32) for _ in range(4))
        self.encoded = b"\2" + key.since(start)
        self.setup = setup

    def bases(self, n: int) -> list[Point]:
        """From a file of `origami setup`, which is trusted as the key is."""
        if self.setup is None:
            raise Rejected("this proof needs the setup")
        setup = Reader("setup", self.setup)

        def raw(count: int) -> tuple[int, ...]:
            return tuple(setup.number(32) * pow(2, -256, Q) % Q for _ in range(count))

        setup.envelope(b"\x89ORISETP")
        require(n.bit_length() - 1 <= setup.number(), "the setup is too small")
        require((raw(4), raw(4)) == (G2, self.tau), "the setup is not the key's")
        setup.offset = 400 + 64 * (n - 1)
        return [Point({(x, y): 1}) for x, y in (raw(2) for _ in range(n))]

    def opens(self, transcript: Channel, n: int, commitment: Point, x: int, y: int) -> bool:
        quotient = transcript.point("kzg quotient")
        shifted = commitment - y * G1 + x * quotient
        return pairings_equal(quotient.affine(), self.tau, shifted.affine(), G2)


Commitments = Pedersen | Kzg


class Evaluation(NamedTuple):
    """The committed polynomial has this value at z·w^rotation."""

    commitment: Point
    rotation: int
    value: int


def check_opening(
    scheme: Commitments, transcript: Channel, n: int, z: int, claims: list[Evaluation]
) -> None:
    nu = transcript.draw_nonzero("opening nu")
    quotient = transcript.point("opening quotient")
    x = transcript.draw("opening x")
    require(pow(x, n, R) not in (1, pow(z, n, R)), "x lies on the domain, or on z's coset")
    commitments, rotations, values = zip(*claims)
    w = root_of_unity(n)
    factors = [divide(pow(nu, k, R), x - z * pow(w, s, R)) for k, s in enumerate(rotations)]
    combined = combine(factors, commitments) - quotient
    require(scheme.opens(transcript, n, combined, x, dot(factors, values)), "the opening is false")
