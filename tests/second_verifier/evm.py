"""Proofs for the EVM: formats/evm.md, "The proof" and "The three checks"."""

from itertools import islice
from math import prod

from curve import R
from domain import divide, dot, interpolate, lagrange, powers
from encoding import Reader, require
from evm_gates import LookupChallenges, Values, gates
from evm_key import EvmKey
from evm_transcript import KeccakChannel
from header import read_evm_header
from opening import Evaluation, check_opening
from pairing import G2, pairings_equal
from sponge import pieces
from statement import Chains, Statement, outline
from transcript import Channel

LIMB_TERMS = [f"limb_terms_{i}" for i in range(4)]
SIGMAS = [f"sigma_{i}" for i in range(3)]
QUOTIENT_PIECES = [f"t_{k}" for k in range(5)]
COPIED = "scalars", "words", "operands"

# The polynomials and their rotations, in the order of the proof's values.
OPENED: dict[str, list[int]] = {
    "scalars": [*range(15)],
    "words": [*range(9), *range(-20, -15), *range(-10, -5)],
    "limb_0": [0, 9],
    "limb_1": [0, 9],
    "limb_2": [0],
    "operands": [*range(10), *range(-20, 0)],
    "constants": [*range(8)],
    **{name: [0] for name in ("is_gate", "is_mix", "is_full_round", "is_partial_rounds", "range")},
    "is_block": [0, -4],
    "coefficients": [*range(10)],
    "tags": [0, 1],
    **{name: [0] for name in ("is_addition", "range_counts", *LIMB_TERMS, "range_terms")},
    **{name: [0] for name in ("entry_counts", "addend_terms", "entry_terms", *SIGMAS)},
    "Z": [0, 1],
    "S": [0, 1],
    **{name: [0] for name in QUOTIENT_PIECES},
}


class WrappingProof:
    """Receives the messages from the witness columns to the values, and draws their challenges."""

    def __init__(self, channel: Channel, key: EvmKey):
        self.n, self.commitments = key.n, dict(key.fixed_points)

        def receive(*names: str) -> None:
            self.commitments.update({name: channel.point(name) for name in names})

        receive("scalars", "words", "limb_0", "limb_1", "limb_2", "operands")
        receive("range_counts", "entry_counts")
        self.lookup_challenges = LookupChallenges(
            channel.draw("beta_range"),
            [channel.draw("theta") for _ in range(11)],
            channel.draw("beta_addend"),
        )
        receive(*LIMB_TERMS, "range_terms", "addend_terms", "entry_terms")
        self.y, self.beta, self.gamma = map(channel.draw, ("y", "beta", "gamma"))
        receive("Z")
        self.alpha, _rho = map(channel.draw, ("alpha", "rho"))
        receive("S")
        self.lambda_ = channel.draw("lambda")
        receive(*QUOTIENT_PIECES)
        self.z = channel.draw("z")
        self.values: Values = {
            name: {k: channel.scalar(name) for k in rotations} for name, rotations in OPENED.items()
        }

    def at(self, name: str, rotation: int = 0) -> int:
        return self.values[name][rotation]

    def gate_constraint(self) -> int:
        """F"""
        values = gates(self.values, self.lookup_challenges)
        return dot(powers(self.y, len(values)), values)

    def copy_constraint(self) -> int:
        """C"""

        def factors(labels: list[int]) -> int:
            return prod(self.at(a) + self.gamma + self.beta * b for a, b in zip(COPIED, labels))

        permuted = factors([self.at(sigma) for sigma in SIGMAS])
        own = factors([5**i * self.z for i in range(len(COPIED))])
        return self.at("Z", 1) * permuted - self.at("Z") * own

    def sum_constraint(self, publics: list[int]) -> int:
        """R: the running sum S adds up claims, each a summand with its total over the rows."""
        at, rows = self.at, lagrange(self.n, self.z, range(len(publics)))
        claims = [
            (rows[0] * at("Z"), 1),
            *((row * at("scalars"), public) for row, public in zip(rows, publics)),
            (sum(map(at, LIMB_TERMS)) - at("range_terms"), 0),
            (at("is_addition") * at("addend_terms") - at("entry_terms"), 0),
        ]
        summand, total = (dot(powers(self.alpha, len(claims)), side) for side in zip(*claims))
        return at("S", 1) - at("S") - summand + divide(total, self.n)

    def check_identity(self, publics: list[int]) -> None:
        z_n = pow(self.z, self.n, R)
        require(z_n != 1, "z lies on the domain")
        cosets = [pow(5, (k + 1) * self.n, R) for k in range(len(QUOTIENT_PIECES))]
        t = interpolate(cosets, [self.at(piece) for piece in QUOTIENT_PIECES], z_n)
        constraints = self.sum_constraint(publics), self.copy_constraint(), self.gate_constraint()
        combined = dot(powers(self.lambda_, 3), constraints)
        require(combined == (z_n - 1) * t % R, "the identity is false")

    def evaluations(self) -> list[Evaluation]:
        return [
            Evaluation(self.commitments[name], rotation, value)
            for name, rotations in self.values.items()
            for rotation, value in rotations.items()
        ]


def split_chains(sizes: dict[str, int], starts: list[int], ends: list[int]) -> Chains:
    sides = {"start": iter(starts), "end": iter(ends)}
    return {
        name: {side: list(islice(values, size)) for side, values in sides.items()}
        for name, size in sizes.items()
    }


def verify_evm(key: EvmKey, proof: Reader) -> Statement:
    header_steps = read_evm_header(proof, key)
    channel, m = KeccakChannel(key.wrapping_context, proof), sum(key.chains.values())
    steps, digest = channel.scalar("steps"), channel.scalar("digest")
    require(steps == header_steps, "the number of steps is wrong")
    starts, ends = channel.scalars("starts", m), channel.scalars("ends", m)
    left, right = channel.point("left"), channel.point("right")
    pair = [*pieces(left, any_point=True), *pieces(right, any_point=True)]

    wrapping = WrappingProof(channel, key)
    wrapping.check_identity([*pair, steps, digest, *starts, *ends])
    check_opening(key.commitments, channel, key.n, wrapping.z, wrapping.evaluations())
    paired = pairings_equal(left.affine(), key.commitments.tau, right.affine(), G2)
    require(paired, "the recursive proof's pairing is false")
    return outline(steps, split_chains(key.chains, starts, ends)) | {"digest": str(digest)}
