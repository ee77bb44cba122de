"""The second verifier and `origami verify` agree on proofs of version 2, which have a sumcheck."""

import unittest

from support.command import SANITIZED, SOURCE, CommandTest

from encoding import Reader, Rejected
from key import read_key
from samples import VERSION, flipped, with_version
from verifier import read_statement, verify

STORED = SOURCE / "tests/stored"
COMMITMENTS = "pedersen", "kzg"
HEADER_SIZE = 61

# For the sections whose change one check must be the first to meet.
REASONS = {
    "round sums": "the sum is false",
    "evaluations": "the sum is false",
    "values": "the identity is false",
    "kzg quotient": "the opening is false",
}


def stored(*names):
    return [(STORED / name).read_bytes() for name in names]


def sample(commitments):
    return stored(f"v2/sumcheck/{commitments}.key", f"v2/sumcheck/{commitments}.proof")


@unittest.skipIf(SANITIZED, "the plain build's run shows the same")
class StoredProofs(CommandTest):
    def both_accept(self, key, proof):
        """Gives the proof's sections."""
        reader = Reader("proof", proof)
        statement = read_statement(read_key(key), reader)
        self.assertEqual(
            statement, self.statement(self.write("key", key), self.write("proof", proof))
        )
        return reader.sections

    def both_reject(self, key, proof, reason=""):
        self.origami("verify", self.write("key", key), self.write("proof", proof), status=1)
        with self.assertRaisesRegex(Rejected, reason):
            verify(key, proof)

    def test_statements(self):
        for commitments in COMMITMENTS:
            with self.subTest(commitments):
                key, proof = sample(commitments)
                self.assertEqual(proof[VERSION], 2)
                self.both_accept(key, proof)

    def test_a_change_to_each_word(self):
        key, proof = sample("kzg")
        sections = self.both_accept(key, proof)
        ends = [section.start for section in sections[1:]] + [len(proof)]
        changed = 0
        for (label, start, is_point), end in zip(sections, ends):
            for word in range(start, end - 31, 32):
                # The sign of a point, or the lowest bit of a number: still a valid encoding.
                place = (word + 31, 0x80) if is_point else (word, 1)
                with self.subTest(section=label, offset=word):
                    self.both_reject(key, flipped(proof, *place), REASONS.get(label, ""))
                changed += 1
        self.assertEqual(changed, (len(proof) - HEADER_SIZE) // 32)

    def test_they_pass_for_no_other_version(self):
        for commitments in COMMITMENTS:
            with self.subTest(commitments):
                key, proof = sample(commitments)
                self.both_reject(key, with_version(proof, 1))
                self.both_reject(key, with_version(proof, 3), "unknown version")

    def test_no_other_proof_may_have_version_2(self):
        for *names, reason in (
            ("v1/cubic.key", "v1/cubic.proof", "this kind"),
            ("v1/pedersen.key", "v1/pedersen-protostar-logup-succinct.proof", "this circuit"),
            ("v2/kzg.key", "v2/kzg-list.proof", "this kind"),
            ("v2/evm.key", "v2/evm.proof", "this kind"),
        ):
            with self.subTest(names[1]):
                key, proof = stored(*names)
                self.both_reject(key, with_version(proof, 2), f"version 2 is not for {reason}")
