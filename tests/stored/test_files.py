"""Files that an earlier release wrote still open, and mean the same."""

import shutil
from pathlib import Path

from support.command import CommandTest

STORED = Path(__file__).parent / "v1"


def run_statement(*more):
    return {
        "valid": True,
        "steps": 2 + len(more),
        "circuits": ["add", "power", *more],
        "chain": {"value": {"start": ["0"], "end": [str(15**5 ** (1 + len(more)))]}},
        "public": [{"bonus": ["0", "1", "0", "0"], "first": ["2"]}, {}, *({} for _ in more)],
    }


def setup_for(path):
    return ["--srs", "setup"] if path.name.startswith("kzg") else []


class VersionOne(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(STORED, self.folder, dirs_exist_ok=True)

    def test_proofs_verify_with_the_text_the_saved_circuit_and_the_key(self):
        proofs = sorted(STORED.glob("*-*.proof"))
        self.assertEqual(len(proofs), 16)
        for proof in proofs:
            key = proof.name.split("-")[0] + ".key"
            if setup_for(proof) and "reveal" in proof.name:
                key = "kzg-reveal.key"
            for circuit in ("run.ori", "run.circuit", key):
                with self.subTest(proof=proof.name, circuit=circuit):
                    shown = self.statement(circuit, proof.name, *setup_for(proof))
                    self.assertEqual(shown, run_statement())

    def test_a_proof_across_steps_verifies(self):
        for circuit in ("across.ori", "across.key"):
            self.assertEqual(self.statement(circuit, "across.proof")["steps"], 2)

    def test_a_proof_of_an_r1cs_verifies(self):
        for circuit in (["cubic.r1cs", "--chain"], ["cubic.key"]):
            shown = self.statement(*circuit, "cubic.proof")
            self.assertEqual(shown["chain"], {"state": {"start": ["2"], "end": ["30"]}})

    def test_states_go_on(self):
        states = sorted(STORED.glob("*.state"))
        self.assertEqual(len(states), 8)
        self.write("next.csv", f"x\n{15**5}\n{15**25}\n")
        for state in states:
            setup = setup_for(state)
            self.origami("fold", "run.ori", "power=next.csv", "--state", state.name, *setup)
            self.origami("finish", "run.ori", state.name, "-o", "p", *setup)
            self.assertEqual(self.statement("run.ori", "p", *setup), run_statement("power"))

    def test_the_circuit_the_trace_and_the_setup_make_a_proof_for_the_key(self):
        steps = "add=add.trace", "power=power.csv"
        self.origami("prove", "run.circuit", *steps, "--srs", "setup", "-o", "p")
        self.assertEqual(self.statement("kzg.key", "p"), run_statement())

    def test_the_cache_of_bases_is_used_as_it_is(self):
        (bases,) = self.folder.glob("cache/origami/*")
        bases.chmod(0o600)
        before = bases.stat().st_ino
        self.run_script(
            "origami key wide.ori -o cached.key\nXDG_CACHE_HOME=$PWD/new origami key wide.ori -o k",
            XDG_CACHE_HOME=str(self.folder / "cache"),
        )
        self.assertEqual([path.stat().st_ino for path in bases.parent.iterdir()], [before])
        self.assertEqual(self.read("cached.key"), self.read("k"))
