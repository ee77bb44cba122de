"""Proofs of format version 2, which have a sumcheck."""

import hashlib
import shutil
from pathlib import Path

from support.command import CommandTest

CHAIN = {"state": {"start": ["0", "1", "2", "3", "4"], "end": ["0", "1", "16", "81", "256"]}}
VERSION = 8


class Sumcheck(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(Path(__file__).parent / "v2/sumcheck", self.folder, dirs_exist_ok=True)

    def test_proofs_verify(self):
        for *circuit, proof in (
            ("squares.r1cs", "--chain", "pedersen.proof"),
            ("pedersen.key", "pedersen.proof"),
            ("kzg.key", "kzg.proof"),
        ):
            self.assertEqual(self.read(proof)[VERSION], 2)
            self.assertEqual(self.statement(*circuit, proof)["chain"], CHAIN)

    def test_a_proof_of_the_same_steps_without_it_verifies(self):
        self.assertEqual(self.read("version-1.proof")[VERSION], 1)
        for circuit in ["squares.r1cs", "--chain"], ["pedersen.key"]:
            self.assertEqual(self.statement(*circuit, "version-1.proof")["chain"], CHAIN)

    def test_a_key_may_not_link_a_cell_of_a_map(self):
        """Nothing is committed for a map, so such a link would tie the steps to nothing."""
        key = bytearray(self.read("pedersen.key")[:-32])
        column = key.index(b"state") + len(b"state") + 12  # after the kind, round and count
        self.assertEqual(key[column], 0)
        key[column] = 1
        self.write("k", bytes(key) + hashlib.blake2b(key, digest_size=32).digest())
        self.refuses("verify", "k", "pedersen.proof", says="a cell of a map is public")

    def test_no_other_proof_may_have_that_version(self):
        for key, proof, says in (
            ("v1/cubic.key", "v1/cubic.proof", "not for this kind"),
            ("v1/pedersen.key", "v1/pedersen-protostar-logup-succinct.proof", "not for this kind"),
            ("v2/kzg.key", "v2/kzg-list.proof", "no recursive or interactive"),
            ("v2/evm.key", "v2/evm.proof", "no recursive or interactive"),
        ):
            changed = bytearray((Path(__file__).parent / proof).read_bytes())
            changed[VERSION] = 2
            self.write("p", bytes(changed))
            self.refuses("verify", Path(__file__).parent / key, "p", status=1, says=says)
