"""The command, on files that circom, snarkjs and a real ceremony made."""

import json
import os
import struct
from pathlib import Path

from support.command import CommandTest

DATA = Path(os.environ["ORIGAMI_TEST_DATA"])
POSEIDON = DATA / "circom/poseidon"
CIRCUIT = POSEIDON / "circuit.r1cs"
PTAU = DATA / "ptau/powersOfTau28_hez_final_10.ptau"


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
        self.assert_proves_chain("poseidon", "--srs", PTAU)
        self.origami("key", CIRCUIT, "--chain", "--srs", PTAU, "-o", "k")
        self.assertEqual(self.statement("k", "p")["steps"], 4)
        verify = ("verify", CIRCUIT, "p", "--chain", "--srs")
        self.origami(*verify, PTAU.with_name("powersOfTau28_hez_final_11.ptau"))
        self.refuses(*verify, PTAU.with_name("powersOfTau28_hez_final_08.ptau"), says=PTAU.name)
        self.origami("setup", "--rows", "1024", "-o", "own")
        self.refuses(*verify, "own", status=1, says="setup")

    def test_every_scheme_and_final_proof(self):
        for scheme in ("origami", "protostar"):
            for final in ("succinct", "reveal"):
                self.assert_proves_chain("poseidon", "--scheme", scheme, "--final", final)

    def test_steps_out_of_order_prove_only_without_the_chain(self):
        steps = (CIRCUIT, POSEIDON / "1.wtns", POSEIDON / "0.wtns", "-o", "p")
        self.refuses("prove", *steps, "--chain", status=1, says="chain 'state'")
        self.origami("prove", *steps, "--chain", "--no-check")
        self.refuses("verify", CIRCUIT, "p", "--chain", status=1, says="is rejected")
        self.refuses("verify", CIRCUIT, "p", status=1, says="made with --chain")

        self.origami("prove", *steps)
        public = json.loads((POSEIDON / "public.json").read_text())
        shown = [{"outputs": step["step_out"], "inputs": step["step_in"]} for step in public[1::-1]]
        self.assertEqual(self.statement(CIRCUIT, "p")["public"], shown)
        self.refuses("verify", CIRCUIT, "p", "--chain", status=1, says="made without --chain")
        self.origami("key", CIRCUIT, "-o", "k")
        self.refuses("verify", "k", "p", "--chain", status=1, says="not chained")

    def test_witnesses_joined_in_a_pipe_fold_and_merge(self):
        for state, steps in {"a": (0, 1), "b": (2, 3)}.items():
            joined = b"".join((POSEIDON / f"{step}.wtns").read_bytes() for step in steps)
            self.origami(
                "fold", CIRCUIT, "-", "--chain", "--state", state, input=joined, errors=None
            )
        self.origami("merge", CIRCUIT, "a", "b", "--chain", "-o", "s")
        self.refuses("finish", CIRCUIT, "s", "-o", "p", says="made with --chain")
        self.origami("finish", CIRCUIT, "s", "--chain", "-o", "p")
        self.assertEqual(self.statement(CIRCUIT, "p", "--chain")["steps"], 4)

    def test_no_public_signals(self):
        folder = DATA / "circom/nopublic"
        self.origami("prove", folder / "circuit.r1cs", folder, "-o", "p")
        self.assertEqual(self.statement(folder / "circuit.r1cs", "p")["steps"], 4)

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


HEADER, CONSTRAINTS, GATES, GATE_USES = 1, 2, 4, 5
VALUES = 2
INPUTS_AT, CONSTRAINTS_AT = 44, 60  # in the header of a .r1cs


def sections_of(path):
    data, at, found = path.read_bytes(), 12, {}
    while at < len(data):
        kind, size = struct.unpack_from("<IQ", data, at)
        found[kind] = data[at + 12 : at + 12 + size]
        at += 12 + size
    return found


def file_of(magic, sections):
    pieces = (struct.pack("<IQ", kind, len(body)) + body for kind, body in sections.items())
    return magic + struct.pack("<II", 1, len(sections)) + b"".join(pieces)


def with_number(body, at, number):
    return body[:at] + struct.pack("<I", number) + body[at + 4 :]


def with_terms_reversed(body):
    at, pieces = 0, []
    while at < len(body):
        end = at + 4 + 36 * struct.unpack_from("<I", body, at)[0]
        pieces += [body[at : at + 4], *(body[i - 36 : i] for i in range(end, at + 4, -36))]
        at = end
    return b"".join(pieces)


class AlteredFiles(CommandTest):
    """The Poseidon circuit and its witness, as other tools might have written them."""

    def setUp(self):
        super().setUp()
        self.circuit = sections_of(CIRCUIT)
        self.witness = sections_of(POSEIDON / "0.wtns")

    def prove(self, circuit=(), witness=()):
        """The call that proves one step, with these sections replaced."""
        self.write("c.r1cs", file_of(b"r1cs", self.circuit | dict(circuit)))
        self.write("w.wtns", file_of(b"wtns", self.witness | dict(witness)))
        return "prove", "c.r1cs", "w.wtns", "-o", "p"

    def test_the_layout_does_not_change_the_circuit(self):
        self.circuit = {99: b"unknown", **dict(reversed(self.circuit.items()))}
        self.witness = dict(reversed(self.witness.items()))
        self.origami(*self.prove({GATES: bytes(4), GATE_USES: bytes(4)}))
        self.origami("verify", CIRCUIT, "p")

    def test_unsorted_terms(self):
        unsorted = with_terms_reversed(self.circuit[CONSTRAINTS])
        self.assertNotEqual(unsorted, self.circuit[CONSTRAINTS])
        self.origami(*self.prove({CONSTRAINTS: unsorted}))
        self.origami("verify", "c.r1cs", "p")

    def test_no_constraints(self):
        header = with_number(self.circuit[HEADER], CONSTRAINTS_AT, 0)
        self.origami(*self.prove({HEADER: header, CONSTRAINTS: b""}))
        self.origami("verify", "c.r1cs", "p")
        self.refuses("verify", CIRCUIT, "p", status=1, says="another circuit")

    def test_more_inputs_than_wires(self):
        self.refuses(
            *self.prove({HEADER: with_number(self.circuit[HEADER], INPUTS_AT, 999)}), says="wires"
        )

    def test_another_prime(self):
        other = DATA / "circom/wrongprime"
        for files in ((other / "circuit.r1cs", other), (CIRCUIT, other)):
            for prime in ("bls12381", "bn128"):
                self.refuses("check", *files, says=prime)

    def test_a_witness_of_the_wrong_length(self):
        self.refuses(*self.prove(witness={VALUES: self.witness[VALUES][:-32]}), says="519 values")

    def test_an_all_zero_witness(self):
        zeros = bytes(len(self.witness[VALUES]))
        self.refuses(*self.prove(witness={VALUES: zeros}), "--no-check", says="constant 1")
        self.write("zeros.csv", "wires\n" + "0\n" * (len(zeros) // 32 - 1))
        self.origami("prove", CIRCUIT, "zeros.csv", "--no-check", "-o", "p")
        self.refuses("verify", CIRCUIT, "p", status=1, says="is rejected")
