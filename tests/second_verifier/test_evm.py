"""The second verifier and `origami verify` agree on proofs for the EVM."""

import hashlib
import unittest

from support.command import SANITIZED, SOURCE, CommandTest
from support.evm_cheats import HEADER, changed, false_proofs, with_words, words_of, write_toys

from curve import Q
from encoding import Rejected, checksum
from keccak import RATE, keccak256
from samples import flipped
from verifier import verify

STORED = SOURCE / "tests/stored/v2"
KEY, PROOF = STORED / "evm.key", STORED / "evm.proof"
HASH, CONTEXT, STEPS, CHECKSUM = 12, 17, 49, 57  # Offsets in a proof

# Each reason, as the second verifier gives it and as the command does.
SHORT = "ends early", "ends too early"
LONG = "bytes follow", "bytes follow"
SCALAR = "an invalid scalar", "a scalar is not reduced"
COORDINATE = "a coordinate that is not below q", "a coordinate is not reduced"
CURVE = "a point off the curve", "a point is not on the curve"
COUNT = "the number of steps is wrong", "steps"
IDENTITY = "the identity is false", "the constraints do not hold"
OPENING = "the opening is false", "the opening is false"
PAIR = "the recursive proof's pairing is false", "the recursive proof is false"

# For each error of the contract, the reasons of its false proofs in turn. The last one repeats.
REASONS = {
    "WrongProofLength": [SHORT, LONG],
    "StatementNotReduced": [SCALAR],
    "ValueNotReduced": [SCALAR],
    "CoordinateNotReduced": [COORDINATE],
    "PointNotOnCurve": [CURVE],
    "ConstraintsDoNotHold": [IDENTITY],
    "PairingIsFalse": [PAIR, OPENING],
}


def changes(words):
    """For each word of the stored proof: its place, a new value, and the check that meets it.

    Each y is negated. The point stays on the curve, so that the change reaches the transcript.
    """
    points = [*range(4, 52, 2), len(words) - 4, len(words) - 2]
    for place, word in enumerate(words):
        if place in points:
            yield place, word ^ 1, CURVE
        elif place - 1 in points:
            yield place, Q - word, OPENING if place > points[-2] else IDENTITY
        else:
            yield place, word ^ 1, IDENTITY if place else COUNT


class Keccak(unittest.TestCase):
    def test_known_digests(self):
        for data, digest in (
            (b"", "c5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470"),
            (b"abc", "4e03657aea45a94fc7d47ba826c8d667c0d1e6e33a64a036ec44f58fa12d6c45"),
        ):
            self.assertEqual(keccak256(data).hex(), digest)

    def test_with_the_other_padding_it_is_sha3(self):
        for size in 0, 1, RATE - 2, RATE - 1, RATE, RATE + 1, 3 * RATE:
            data = hashlib.shake_128().digest(size)
            self.assertEqual(keccak256(data, padding=0x06), hashlib.sha3_256(data).digest())


@unittest.skipIf(SANITIZED, "the plain build's run shows the same")
class Agreement(CommandTest):
    def both_accept(self, key, proof):
        self.assertEqual(verify(key.read_bytes(), proof.read_bytes()), self.statement(key, proof))

    def both_reject(self, key, proof, reason, status=1):
        ours, theirs = reason
        self.origami("verify", key, self.write("proof", proof), status=status, says=theirs)
        with self.assertRaisesRegex(Rejected, ours):
            verify(key.read_bytes(), proof)

    def test_the_stored_proof(self):
        self.both_accept(KEY, PROOF)

    def test_a_change_to_any_word(self):
        words = words_of(PROOF)
        for place, new, reason in changes(words):
            with self.subTest(word=place):
                self.both_reject(KEY, with_words(PROOF, changed(words, place, new)), reason)

    def test_a_change_to_any_field_of_the_header(self):
        proof = PROOF.read_bytes()
        for offset in *range(HASH, CONTEXT), CONTEXT, STEPS:
            header = flipped(proof, offset, 3)[:CHECKSUM]
            other = header + checksum(header[HASH:])[:4] + proof[HEADER:]
            with self.subTest(offset=offset):
                done = self.origami("verify", KEY, self.write("proof", other), status=None)
                self.assertIn(done.returncode, (1, 2))
                self.assertRaises(Rejected, verify, KEY.read_bytes(), other)

    def test_keys_and_proofs_of_the_other_kind(self):
        recursive = (STORED / "kzg-digest.proof").read_bytes()
        self.both_reject(KEY, recursive, ("serves only proofs", "serves only proofs"), status=2)
        reason = "needs a key for the EVM", "--final evm"
        self.both_reject(STORED / "kzg.key", PROOF.read_bytes(), reason, status=2)

    def test_the_toy_proofs_and_the_contracts_cheats(self):
        write_toys(self.folder)
        key, honest = self.folder / "toy.key", self.folder / "true.proof"
        self.both_accept(key, honest)
        left = {error: iter(reasons) for error, reasons in REASONS.items()}
        for number, (words, error) in enumerate(false_proofs(self.folder)):
            reason = next(left[error], REASONS[error][-1])
            with self.subTest(error, number=number):
                self.both_reject(key, with_words(honest, words), reason)
