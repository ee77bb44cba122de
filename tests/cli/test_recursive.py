"""Recursive proofs. A whole one is slow, so each test covers much, and the sanitizers see one."""

import json
import os
import struct
import unittest

from cli.test_mpi import ORIGAMI_MPI, SETTINGS
from support.command import SANITIZED, CommandTest, counter_statement, counter_trace

P = 21888242871839275222246405745257275088548364400416034343698204186575808495617
KZG = "--srs", "setup"
slow = unittest.skipIf(SANITIZED, "too slow under the sanitizers")

# Over the whole run, what is taken must be what was given.
GIVE_AND_TAKE = """circuit give
rows 4
fixed small = row
witness a, b
lookup range: a in small
shuffle same across steps: a = b
public first = a@0
chain last: a@0 -> a@3

circuit take
rows 2
witness a, b
shuffle same across steps: a = b
"""


def scalars(values):
    return b"".join(value.to_bytes(32, "little") for value in values)


def sections(magic, version, *bodies):
    parts = [struct.pack("<IQ", kind, len(body)) + body for kind, body in enumerate(bodies, 1)]
    return magic + struct.pack("<II", version, len(bodies)) + b"".join(parts)


def squares_r1cs(width):
    """Each output is the square of its input."""
    field = struct.pack("<I", 32) + scalars([P])
    head = field + struct.pack("<IIIIQI", 1 + 2 * width, width, width, 0, 0, width)
    wires = [wire for k in range(1, width + 1) for wire in (width + k, width + k, k)]
    terms = b"".join(struct.pack("<II", 1, wire) + scalars([1]) for wire in wires)
    return sections(b"r1cs", 1, head, terms)


def squares_wtns(inputs):
    wires = [1, *(x * x for x in inputs), *inputs]
    head = struct.pack("<I", 32) + scalars([P]) + struct.pack("<I", len(wires))
    return sections(b"wtns", 2, head, scalars(wires))


class RecursiveTest(CommandTest):
    def info(self, *words):
        return json.loads(self.origami("info", *words, "--json").stdout)

    def costs(self, *circuit):
        return self.info(*circuit, "--recursive")["recursion"]

    def make_setup(self, *circuit):
        power = self.costs(*circuit)["setup_power"]
        self.origami("setup", "--rows", f"2^{power}", "-o", "setup")

    def plain_statement(self, circuit, *traces):
        self.origami("prove", *circuit, *traces, "-o", "plain")
        return self.statement(*circuit, "plain")

    def expect(self, key, proof, expected, **how):
        self.origami("verify", key, proof, "--expect", "-", input=json.dumps(expected), **how)


class Proofs(RecursiveTest):
    def test_an_r1cs_with_a_long_chain(self):
        circuit = self.write("s.r1cs", squares_r1cs(17)), "--chain"
        self.write("w", b"".join(squares_wtns([x**n for x in range(17)]) for n in (1, 2, 4)))
        self.make_setup(*circuit)
        self.origami("prove", *circuit, "w", "--recursive", *KZG, "-o", "p")
        shown = self.statement(*circuit, "p", *KZG)
        self.assertEqual(shown["chain"]["state"]["end"], [str(x**8) for x in range(17)])
        self.assertEqual(shown, self.plain_statement(circuit, "w"))
        self.assertEqual(len(self.read("p")), self.costs(*circuit)["proof_bytes"]["kzg"])

    @slow
    def test_a_long_run_is_resumed_and_shows_its_list_or_its_digest(self):
        costs = self.costs("c.ori")
        steps = 2 * costs["steps_in_a_batch"] + 2
        fold = "fold", "c.ori", "t", "--state", "s", *KZG
        self.make_setup("c.ori")
        self.write("t", counter_trace(range(steps), false=steps // 2 + 1))
        self.origami(*fold, "--recursive", status=1, says=f"holds {steps // 2 + 1} steps")
        self.write("t", counter_trace(range(steps)))
        self.origami(*fold, "--skip-held")
        self.origami("finish", "c.ori", "s", *KZG, "-o", "list")
        self.origami("finish", "c.ori", "s", *KZG, "-o", "digest", "--public", "digest")
        self.origami("key", "c.ori", "--recursive", *KZG, "-o", "k")

        listed = self.plain_statement(["c.ori"], "t")
        self.assertEqual(listed, counter_statement(steps))
        self.assertEqual(self.statement("k", "list"), listed)
        shown = self.statement("k", "digest")
        self.assertEqual(list(shown), ["valid", "steps", "chain", "digest"])
        self.expect("k", "digest", listed)
        self.expect("k", "list", shown)
        self.expect("c.ori", "plain", shown)

        size = costs["proof_bytes"]["kzg"]
        self.assertEqual(len(self.read("digest")), size)
        self.assertEqual(len(self.read("list")), size + steps * costs["list_bytes_of_a_step"])
        self.origami("key", "c.ori", *KZG, "-o", "k")
        self.refuses("verify", "k", "list", says="make it with --recursive")

    @slow
    @unittest.skipUnless(ORIGAMI_MPI, "origami-mpi is not built")
    def test_shards_of_several_circuits_across_steps(self):
        circuit = self.write("g.ori", GIVE_AND_TAKE)
        steps = [
            "give=" + self.write("1", "a,b\n1,9\n2,8\n3,1\n0,0\n"),
            "take=" + self.write("2", "a,b\n8,2\n9,3\n"),
            "give=" + self.write("3", "a,b\n0,1\n1,0\n1,2\n2,1\n"),
        ]
        call = "mpirun", "-n", "2", ORIGAMI_MPI, "prove", circuit, *steps, "--recursive", "-o", "p"
        self.call(*call, env={**os.environ, **SETTINGS})
        self.assertEqual(self.statement(circuit, "p"), self.plain_statement([circuit], *steps))
        listed = 3 * 4 + 2 * 32
        size = self.costs(circuit)["proof_bytes"]["pedersen"]
        self.assertEqual(len(self.read("p")), size + listed)


class Options(RecursiveTest):
    def setUp(self):
        super().setUp()
        self.write("t", counter_trace(range(2)))

    def test_a_small_setup_is_refused_with_the_power_that_would_do(self):
        self.origami("setup", "--rows", "64", "-o", "setup")
        power = f"final_{self.costs('c.ori')['setup_power']}.ptau would do"
        for call in ("prove", "t", "-o", "p"), ("fold", "t", "--state", "s"), ("key", "-o", "k"):
            self.refuses(call[0], "c.ori", *call[1:], "--recursive", *KZG, says=power)

    def test_options_that_do_not_go_together(self):
        prove = "prove", "c.ori", "t", "-o", "p"
        self.refuses(*prove, "--public", "digest", says="give --recursive too")
        self.refuses(*prove, "--recursive", "--public", "hash", says="takes list|digest")
        for call in prove, ("info", "c.ori"), ("explain", "c.ori"):
            self.refuses(*call, "--recursive", "--scheme=origami", says="the scheme protostar")
        self.refuses(*prove, "--recursive", "--final=reveal", says="cannot be --final reveal")
        self.origami("check", "c.ori", "t", "--recursive", "--public", "digest")

    def test_explain_shows_the_weights_of_recursion(self):
        text = self.origami("explain", "c.ori", "--recursive").stdout
        self.assertIn("of w[i]*P(j)*u**", text)

    def test_a_circuit_that_is_too_wide(self):
        names = ", ".join(f"x{i}" for i in range(2000))
        self.write("w.ori", f"rows 2\nwitness {names}\ngate g: {names.replace(',', ' +')} = 0\n")
        for call in ["info"], ["prove", "t", "-o", "p"], ["key", "-o", "k"]:
            self.refuses(call[0], "w.ori", *call[1:], "--recursive", says="too wide for recursion")

    def test_a_plain_state_does_not_become_recursive(self):
        self.origami("fold", "c.ori", "t", "--state", "s")
        self.assertFalse(self.info("s")["recursive"])
        says = "folded without --recursive"
        self.refuses("fold", "c.ori", "t", "--state", "s", "--recursive", says=says)
        self.refuses("finish", "c.ori", "s", "-o", "p", "--public", "digest", says=says)

    @slow
    def test_states_that_do_not_merge(self):
        self.write("u", counter_trace(range(2, 4)))
        self.origami("fold", "c.ori", "t", "--state", "list", "--recursive")
        self.origami("fold", "c.ori", "u", "--state", "digest", "--recursive", "--public=digest")
        self.origami("fold", "c.ori", "u", "--state", "plain")
        self.assertTrue(self.info("list")["recursive"])
        merge = "merge", "c.ori", "-o", "m"
        self.refuses(*merge, "list", "plain", says="plain: the state was folded without")
        self.refuses(*merge, "plain", "list", says="list: the state was folded with --recursive")
        self.refuses(*merge, "list", "digest", says="give --public digest")
        self.refuses(*merge, "list", "list", status=1, says="balance")
        self.refuses("prove", "c.ori", "t", "-o", "list", says="--force")
