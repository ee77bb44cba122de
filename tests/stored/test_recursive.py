"""Recursive proofs, keys and states from the first release with them still open."""

import json
import lzma
import shutil
import unittest
from pathlib import Path

from support.command import SANITIZED, CommandTest

STORED = Path(__file__).parent / "v2"
STATEMENT = json.loads((STORED / "statement.json").read_text())
DIGEST = "13126424264540185311648462644474324230941896289633729407475322580868867584514"
slow = unittest.skipIf(SANITIZED, "too slow under the sanitizers")


class StoredTest(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(STORED, self.folder, dirs_exist_ok=True)

    def resume(self):
        self.write("s", lzma.decompress(self.read("pedersen.state.xz")))
        self.origami("fold", "run.ori", "square=-", "--state", "s", input="x\n16\n256\n")


class VersionTwo(StoredTest):
    def assert_proofs_verify(self, commitments):
        key = f"{commitments}.key"
        self.assertEqual(self.statement(key, f"{commitments}-list.proof"), STATEMENT)
        shown = self.statement(key, f"{commitments}-digest.proof", "--expect", "statement.json")
        self.assertEqual(shown["digest"], DIGEST)

    def test_kzg_proofs_verify_with_the_key_alone(self):
        self.assert_proofs_verify("kzg")

    @slow
    def test_pedersen_proofs_verify_with_the_key_and_the_circuit(self):
        self.assert_proofs_verify("pedersen")
        self.assertEqual(self.statement("run.ori", "pedersen-list.proof"), STATEMENT)

    def test_only_the_whole_and_true_list_matches_the_digest(self):
        call = "verify", "kzg.key", "kzg-digest.proof", "--expect=-"
        for public, status in [({"sum": ["5"]}, 1), ({}, 2)]:
            expected = {**STATEMENT, "public": [public, *STATEMENT["public"][1:]]}
            self.refuses(*call, input=json.dumps(expected), status=status, says="public")

    def test_info_says_that_they_are_recursive(self):
        for name, facts in [
            ("kzg-list.proof", {"public": "list", "steps": 3}),
            ("pedersen-digest.proof", {"public": "digest", "commitments": "pedersen"}),
            ("pedersen.key", {"recursive_lookups": ["halo2", "logup"]}),
        ]:
            shown = json.loads(self.origami("info", name, "--json").stdout)
            self.assertEqual(shown, {**shown, **facts, "recursive": True})

    @slow
    def test_the_state_goes_on(self):
        self.resume()
        self.assertIn("steps: 4\nrecursive: yes", self.origami("info", "s").stdout)
