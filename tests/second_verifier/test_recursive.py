"""The second verifier and `origami verify` agree on the stored recursive proofs."""

import os
import unittest
from unittest.mock import patch

from support.command import SANITIZED, SOURCE, CommandTest

from encoding import Reader, Rejected, checksum
from header import EVM, POSEIDON2, read_header
from key import Key, read_key
from opening import Pedersen
from recursive import DIGEST, LIST
from samples import flipped
from verifier import read_statement

STORED = SOURCE / "tests/stored/v2"
HASH, COMMITMENTS, FINAL, STEPS, CHECKSUM, FORM = 12, 13, 16, 49, 57, 61  # Offsets in a proof

# For the sections whose change one check must be the first to meet.
REASONS = {
    "list": "the list is not the summary's",
    "seed": "another summary",
    "summary's steps": "another summary",
    "accumulator's points": "another summary",
    "step's value": "another summary",
    "cross terms": "the slack does not open",
    "slack": "the slack does not open",
    "values": "the identity is false",
    "kzg quotient": "the opening is false",
    "start": "a chain's start does not open",
    "links": "a link does not open",
}


def is_folded_if_short(pedersen, point, folds, *rest, is_folded=Pedersen.is_folded):
    """Leaves out the sum over the recursion circuit's bases, which takes Python minutes."""
    return len(folds) > 16 or is_folded(pedersen, point, folds, *rest)


def serves(key, proof):
    try:
        return isinstance(key, Key) and read_header(Reader("proof", proof), key)
    except Rejected:
        return None


@unittest.skipIf(SANITIZED, "the plain build's run shows the same")
class StoredProofs(CommandTest):
    def setUp(self):
        super().setUp()
        if not os.environ.get("ORIGAMI_ALL_BASES"):
            self.enterContext(patch.object(Pedersen, "is_folded", is_folded_if_short))

    def samples(self):
        """Each recursive proof, with its key as self.key. The quicker ones, of KZG, first."""
        keys = {path: read_key(path.read_bytes()) for path in STORED.glob("*.key")}
        proofs = [path.read_bytes() for path in sorted(STORED.glob("*.proof"))]
        proofs = [proof for proof in proofs if proof[HASH] == POSEIDON2 and proof[FINAL] != EVM]
        self.assertTrue(proofs)
        for proof in sorted(proofs, key=lambda proof: -proof[COMMITMENTS]):
            self.key_file, self.key = next(pair for pair in keys.items() if serves(pair[1], proof))
            yield proof

    def both_accept(self, proof):
        """Gives the proof's sections."""
        reader = Reader("proof", proof)
        statement = read_statement(self.key, reader)
        self.assertEqual(statement, self.statement(self.key_file, self.write("proof", proof)))
        return reader.sections

    def both_reject(self, proof, reason):
        self.origami("verify", self.key_file, self.write("proof", proof), status=1)
        with self.assertRaisesRegex(Rejected, reason):
            read_statement(self.key, Reader("proof", proof))

    def test_statements_and_a_change_to_each_kind_of_section(self):
        changed = {"form"}
        for proof in self.samples():
            for label, start, is_point in self.both_accept(proof):
                if label not in changed:
                    changed.add(label)
                    # The sign of a point, or the lowest bit of a number: still a valid encoding.
                    place = (start + 31, 0x80) if is_point else (start, 1)
                    with self.subTest(self.key_file.name, section=label):
                        self.both_reject(flipped(proof, *place), REASONS.get(label, ""))

    def test_the_list_can_be_dropped(self):
        proof = next(proof for proof in self.samples() if proof[FORM] == LIST)
        closing = next(s for s in self.both_accept(proof) if s.label in ("seed", "summary's steps"))
        self.both_accept(proof[:FORM] + bytes([DIGEST]) + proof[closing.start :])

    def test_the_header_and_the_end(self):
        proof = next(proof for proof in self.samples() if proof[FORM] == DIGEST)
        header = flipped(proof, STEPS, 1)[:CHECKSUM]
        recounted = header + checksum(header[HASH:])[:4] + proof[FORM:]
        self.both_reject(recounted, "the number of steps is wrong")
        self.both_reject(flipped(proof, FORM, 2), "neither the list nor the digest")
        self.both_reject(flipped(proof, -32, 1), "the opening is false|invalid point")
        self.both_reject(proof[:-1], "ends early")
        self.both_reject(proof + b"\0", "bytes follow")
