"""The first proof and key for the EVM still open. They pin the wrapping circuit's gates too."""

import json
import shutil
from pathlib import Path

from support.command import CommandTest

STORED = Path(__file__).parent / "v2"


class ForTheEvm(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(STORED, self.folder, dirs_exist_ok=True)

    def test_the_proof_shows_what_the_recursive_one_does(self):
        shown = self.statement("evm.key", "evm.proof", "--expect", "statement.json")
        self.assertEqual(shown, self.statement("kzg.key", "kzg-digest.proof"))

    def test_the_contract_and_its_call(self):
        for _ in "made", "replaced":
            self.origami("solidity", "evm.key", "-o", "Verifier.sol")
        self.assertIn(b"uint256 constant CHAIN_VALUES = 1;", self.read("Verifier.sol"))
        call = self.origami("calldata", "evm.key", "evm.proof").stdout
        self.assertRegex(call, f"^0x[0-9a-f]{{8}}{160:064x}{3:064x}[0-9a-f]+{16:064x}\n$")
        self.assertIn(self.read("evm.proof")[-5440:].hex(), call)

    def test_a_false_proof_gets_no_call(self):
        self.write("short.proof", self.read("evm.proof")[:-1])
        self.refuses("calldata", "evm.key", "short.proof", status=1, says="is rejected")

    def test_other_keys_and_proofs_are_refused_with_the_cause(self):
        self.refuses("verify", "kzg.key", "evm.proof", says="make it with --final evm")
        self.refuses("verify", "evm.key", "kzg-list.proof", says="serves only proofs that were")
        self.refuses("calldata", "kzg.key", "kzg-list.proof", says="only proofs made with")
        self.refuses("solidity", "run.ori", "-o", "v.sol", says="need a setup")

    def test_what_the_prover_needs_is_said_first(self):
        self.origami("setup", "--rows", "16", "-o", "setup")
        prove = "prove", "run.ori", "add=add.csv", "--final", "evm", "-o", "p"
        self.refuses(*prove, "--recursive", says="--recursive and a setup")
        self.refuses(*prove, "--srs=setup", says="--recursive and a setup")
        self.refuses(*prove, "--recursive", "--srs=setup", "--public=list", says="only the digest")
        self.refuses(*prove, "--recursive", "--srs=setup", says="final_18.ptau would do")
        self.refuses("solidity", "run.ori", "--srs=setup", "-o", "v", says="final_18.ptau would do")

    def test_unbound_chains_cannot_be_allowed(self):
        self.origami("setup", "--rows", "16", "-o", "setup")
        options = "--srs=setup", "--final=evm", "--allow-unbound-chains", "-o", "out"
        for command in ("prove", "run.ori", "add=add.csv", "--recursive"), ("key", "run.ori"):
            self.refuses(*command, *options, says="the contract could be deceived")

    def test_info(self):
        for name in "evm.key", "evm.proof":
            self.assertEqual(
                json.loads(self.origami("info", name, "--json").stdout)["final"], "evm"
            )
        shown = self.origami("info", "run.ori", "--recursive", "--final=evm", "--json").stdout
        self.assertEqual(json.loads(shown)["recursion"]["setup_power"], 18)
