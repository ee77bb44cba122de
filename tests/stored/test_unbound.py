"""Files of release 1.0.0 in which a challenge does not bind the chain that it flows into."""

import shutil
from pathlib import Path

from support.command import CommandTest

ALLOW = "--allow-unbound-chains"
REASON = "the challenge 'beta' flows into a chain, but does not bind"


class Unbound(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(Path(__file__).parent / "v1-unbound", self.folder, dirs_exist_ok=True)

    def test_a_proof_is_rejected_unless_the_risk_is_accepted(self):
        self.origami("key", "sum.ori", "-o", "new.key")
        for circuit in ("sum.ori", "sum.key", "new.key"):
            self.refuses("verify", circuit, "sum.proof", status=1, says=REASON)
            self.assertEqual(self.statement(circuit, "sum.proof", ALLOW)["steps"], 2)

    def test_the_old_key_serves_new_proofs(self):
        self.origami("prove", "sum.ori", "sum.csv", "-o", "p")
        for options in ([], [ALLOW]):
            for circuit in ("sum.ori", "sum.key"):
                self.assertEqual(self.statement(circuit, "p", *options)["steps"], 2)

    def test_a_state_goes_on_with_a_warning(self):
        self.origami("fold", "sum.ori", "sum.csv", "--state", "sum.state", says=REASON)
        self.origami("finish", "sum.ori", "sum.state", "-o", "p", says="will be rejected")
        self.refuses("verify", "sum.ori", "p", status=1, says=REASON)
        self.assertEqual(self.statement("sum.ori", "p", ALLOW)["steps"], 4)

    def test_the_option_makes_the_old_key(self):
        self.origami("key", "sum.ori", "-o", "k", ALLOW)
        self.assertEqual(self.read("k"), self.read("sum.key"))

    def test_each_file_is_described(self):
        for name in ("sum.ori", "sum.key", "sum.proof", "sum.state"):
            self.assertTrue(self.origami("info", name).stdout)
