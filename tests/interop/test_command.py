"""The command, on files that circom, snarkjs and a real ceremony made."""

import json
import os
from pathlib import Path

from support.command import CommandTest

DATA = Path(os.environ["ORIGAMI_TEST_DATA"])


class RealFiles(CommandTest):
    def assert_proves_chain(self, name, *options):
        folder = DATA / "circom" / name
        circuit = folder / "circuit.r1cs"
        self.origami("prove", circuit, folder, "--chain", "-o", "p", *options)
        steps = json.loads((folder / "public.json").read_text())
        shown = self.statement(circuit, "p", "--chain", *options)
        self.assertEqual(shown["steps"], len(steps))
        self.assertEqual(
            shown["chain"], {"state": {"start": steps[0]["step_in"], "end": steps[-1]["step_out"]}}
        )

    def test_sha256(self):
        self.assert_proves_chain("sha256")

    def test_poseidon_with_a_ceremony(self):
        self.assert_proves_chain("poseidon", "--srs", DATA / "ptau/powersOfTau28_hez_final_10.ptau")

    def test_circuits_of_other_projects(self):
        circuits = sorted((DATA / "public-r1cs").glob("*.r1cs"))
        self.assertGreaterEqual(len(circuits), 6)
        for circuit in circuits:
            with self.subTest(circuit.name):
                witness = circuit.with_suffix(".wtns")
                if "customgates" in circuit.name:
                    self.refuses("info", circuit, says="custom gates")
                elif witness.exists():
                    self.origami("prove", circuit, witness, "-o", "p")
                    self.assertEqual(self.statement(circuit, "p")["steps"], 1)
                else:
                    self.origami("key", circuit, "-o", "k")
