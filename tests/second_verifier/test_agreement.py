"""The second verifier and `origami verify` accept the same proofs, with the same statements."""

import json
import sys
import unittest
from itertools import product
from typing import NamedTuple

from support.command import SANITIZED, CommandTest

import samples
import verifier
from encoding import Rejected
from key import read_key
from samples import VERSION, csv, cubic_witness, flipped, full_witness, mixed_trace, with_version


class Kind(NamedTuple):
    scheme: str
    lookup: str
    commitments: str
    final: str


CHOICES = ("origami", "protostar"), ("halo2", "logup"), ("pedersen", "kzg"), ("succinct", "reveal")
ALL = [Kind(*choices) for choices in product(*CHOICES)]

# For tests that are not about lookups. Any three choices still meet in every way.
HALF = [kind for i, kind in enumerate(ALL) if i.bit_count() % 2]

# For tests that bring little new to the final proof. Any two of the other choices still meet.
FEW = [kind for kind in HALF if kind.lookup == "logup"]

# The kinds in which an R1CS has a sumcheck.
SUMCHECK = [Kind("protostar", "logup", commitments, "succinct") for commitments in CHOICES[2]]

# Which check meets a false gate depends on what the prover sends in place of the truth.
FALSE_GATE = "(gate|sum|identity|opening) is false|the slack does not open"


@unittest.skipIf(SANITIZED, "the plain build's run shows the same")
class Agreement(CommandTest):
    """The circuit is c.ori, the key is `key` and the proof is `proof`."""

    def setUp(self):
        super().setUp()
        self.origami("setup", "--rows", "8", "-o", "setup")

    def for_each_kind(self, test, circuit=("c.ori",), kinds=HALF):
        for commitments, final in sorted({kind[2:] for kind in kinds}):
            self.srs = ["--srs", "setup"] if commitments == "kzg" else []
            self.circuit = [*circuit, *self.srs]
            self.origami("key", *self.circuit, "--final", final, "-o", "key")
            for self.kind in (kind for kind in kinds if kind[2:] == (commitments, final)):
                with self.subTest(self.kind):
                    test()

    def command(self, name, *words):
        scheme, lookup, _, final = self.kind
        options = "--scheme", scheme, "--lookup", lookup, "--final", final, "--threads", "1"
        self.origami(name, *self.circuit, *words, *options)

    def prove(self, *words):
        self.command("prove", *words, "-o", "proof")

    def fold(self, state, *traces):
        (self.folder / state).unlink(missing_ok=True)
        self.command("fold", *traces, "--state", state)

    def verify_arguments(self):
        """Only a `reveal` proof may need the setup."""
        return "key", "proof", *(self.srs if self.kind.final == "reveal" else [])

    def second_statement(self):
        files = (self.read(name) for name in self.verify_arguments() if name != "--srs")
        return verifier.verify(*files)

    def both_accept(self, steps):
        statement = self.second_statement()
        self.assertEqual(statement, self.statement(*self.verify_arguments()))
        self.assertEqual(statement["steps"], steps)

    def both_reject(self, reason=""):
        self.origami("verify", *self.verify_arguments(), status=1)
        with self.assertRaisesRegex(Rejected, reason):
            self.second_statement()

    def assert_true(self, steps, *traces, **where):
        def test():
            self.prove(*traces)
            self.both_accept(steps)

        self.for_each_kind(test, **where)

    def assert_false(self, reason, *traces, **where):
        def test():
            self.prove(*traces, "--no-check")
            self.both_reject(reason)

        self.for_each_kind(test, **where)


class TrueProofs(Agreement):
    def test_each_kind_of_constraint(self):
        self.write("c.ori", samples.MIXED)
        traces = self.write("0", mixed_trace(0)), self.write("1", mixed_trace(10))
        self.assert_true(2, *traces, kinds=ALL)

    def test_blind_rows_and_a_challenge(self):
        self.write("c.ori", samples.BLIND)
        trace = csv(a=[1, 2, 3, 4], b=[4, 3, 2, 1], shown=[9, 1, 4, 9])
        self.assert_true(1, self.write("t", trace))

    def test_a_challenge_that_flows_into_a_chain(self):
        self.write("c.ori", samples.RUNNING_SUM)
        self.assert_true(2, self.write("t", csv(a=[1, 0, 2, 0])), kinds=FEW)

    def test_one_row(self):
        self.write("c.ori", samples.ONE_ROW)
        self.assert_true(2, self.write("t", csv(x=[2, 5], y=[5, 27], same=[2, 5], shown=[1, 2])))

    def test_no_gates(self):
        self.write("c.ori", samples.NO_GATES)
        self.assert_true(2, self.write("t", csv(x=[2, 2, 5, 5])), kinds=FEW)

    def test_across_steps(self):
        self.write("c.ori", samples.ACROSS)
        self.write("0", csv(a=[1, 2], b=[3, 1]))
        self.write("1", csv(a=[3], b=[4]))
        self.write("2", csv(a=[2, 4], b=[2, 2]))
        self.assert_true(3, "give=0", "take=1", "give=2")

    def test_r1cs(self):
        self.write("c.r1cs", samples.cubic_r1cs())
        traces = self.write("0", cubic_witness(2, 5, 3)), self.write("1", cubic_witness(3, 1, 30))
        self.assert_true(2, *traces, circuit=["c.r1cs"])
        self.assert_true(2, *traces, circuit=["c.r1cs", "--chain"], kinds=FEW)

    def test_merges_of_several_circuits(self):
        self.write("c.ori", samples.SEVERAL)
        self.write("0", csv(x=[1, 2, 2, 4]))
        self.write("1", csv(bit=[1]))
        self.write("2", csv(x=[4, 4], y=[2, 8], z=[7, 7]))
        self.write("3", csv(x=[4, 8]))
        self.write("4", csv(x=[8, 8], y=[8, 512], z=[7, 7]))

        def test():
            self.fold("a", "left=0", "neither=1")
            self.fold("b", "neither=1")
            self.fold("c", "both=2", "left=3", "both=4")
            self.command("merge", "b", "c", "-o", "later")
            self.command("merge", "a", "later", "-o", "all")
            self.command("fold", "neither=1", "--state", "all")
            self.command("finish", "all", "-o", "proof")
            self.both_accept(8)

        self.for_each_kind(test, kinds=FEW)

    def test_as_a_command(self):
        self.write("c.ori", samples.NO_GATES)
        self.write("t", csv(x=[2, 2]))
        command = sys.executable, verifier.__file__, "key", "proof"

        def test():
            self.prove("t")
            printed = self.call(*command, "setup").stdout
            self.assertEqual(json.loads(printed), self.statement(*self.verify_arguments()))
            self.assertIn("needs the setup", self.call(*command, status=1).stdout)

        self.for_each_kind(test, kinds=[Kind("origami", "halo2", "kzg", "reveal")])


class FalseSteps(Agreement):
    def setUp(self):
        super().setUp()
        self.write("c.ori", samples.MIXED)
        self.write("first", mixed_trace(0))

    def test_gate(self):
        false = self.write("t", mixed_trace(10, total=[10, 12, 14, 21]))
        self.assert_false(FALSE_GATE, "first", false)

    def test_lookup(self):
        false = self.write("t", mixed_trace(0, aa=[4, 1, 9, 4]))
        self.assert_false(FALSE_GATE, false, kinds=ALL)

    def test_shuffle(self):
        false = self.write("t", mixed_trace(0, b=[3, 2, 1, 1]))
        self.assert_false(FALSE_GATE, false, kinds=FEW)

    def test_copy(self):
        false = self.write("t", mixed_trace(0, c=[3, 1, 0, 0]))
        self.assert_false("(copy|identity) is false", false)

    def test_chain(self):
        false = self.write("t", mixed_trace(11))
        self.assert_false("a link does not open", "first", false, kinds=FEW)

    def test_seam(self):
        self.write("t", mixed_trace(11))

        def test():
            self.fold("a", "first")
            self.fold("b", "t")
            self.command("merge", "a", "b", "--no-check", "-o", "all")
            self.command("finish", "all", "-o", "proof")
            self.both_reject("a seam is false")

        self.for_each_kind(test, kinds=FEW)

    def test_tally(self):
        self.write("c.ori", samples.ACROSS)
        self.write("0", csv(a=[1, 2], b=[3, 1]))
        self.write("1", csv(a=[3], b=[4]))
        self.assert_false("a tally is false", "give=0", "take=1", kinds=FEW)

    def test_r1cs(self):
        self.write("c.r1cs", samples.cubic_r1cs())
        false = self.write("t", cubic_witness(2, 5, 4))
        self.assert_false(FALSE_GATE, false, circuit=["c.r1cs"], kinds=FEW)


class Sumchecks(Agreement):
    def test_constraints_on_every_row(self):
        """With 1 row there is no round, and with 2 only p is halved. With 8, p is longer than q."""

        def test():
            self.assertEqual(read_key(self.read("key")).variants[0].parts[0].n, rows)
            self.prove("0", "1")
            self.assertEqual(self.read("proof")[VERSION], 2)
            self.both_accept(2)
            self.prove("0", "false", "--no-check")
            self.both_reject(FALSE_GATE)

        for rows in 1, 2, 8:
            self.write("c.r1cs", samples.full_r1cs(rows))
            self.write("0", full_witness(rows, 2))
            self.write("1", full_witness(rows, 3))
            self.write("false", full_witness(rows, 3, error=1))
            with self.subTest(rows=rows):
                self.for_each_kind(test, circuit=["c.r1cs"], kinds=SUMCHECK)

    def test_a_gate_that_reads_columns_of_every_role(self):
        self.write("c", samples.saved_with_map())
        trace = self.write("t", csv(x=[3, 7, 4, 8], shown=[6, 1, 10, 2]))
        self.assert_true(2, trace, circuit=["c"], kinds=SUMCHECK[:1])
        self.assertEqual(self.read("proof")[VERSION], 2)

    def test_a_circuit_with_a_copy_may_have_none(self):
        self.write("c", samples.saved_with_map(copy=True))
        trace = self.write("t", csv(x=[3, 3, 4, 4], shown=[6, 1, 10, 2]))
        self.assert_true(2, trace, circuit=["c"], kinds=SUMCHECK[:1])
        self.write("proof", with_version(self.read("proof"), 2))
        self.both_reject("version 2 is not for this circuit")

    def test_other_kinds_of_proof_of_an_r1cs_may_have_none(self):
        self.write("c.r1cs", samples.cubic_r1cs())
        self.write("t", cubic_witness(2, 5, 3))

        def test():
            self.prove("t")
            self.assertEqual(self.read("proof")[VERSION], 1)
            self.write("proof", with_version(self.read("proof"), 2))
            self.both_reject("version 2 is not for this kind")

        self.for_each_kind(
            test,
            circuit=["c.r1cs"],
            kinds=[kind for kind in HALF if (kind.scheme, kind.final) != ("protostar", "succinct")],
        )


class EnteringLinks(Agreement):
    """With the option, keys and proofs are as release 1.0.0 made them."""

    OLD = "--allow-unbound-chains"

    def setUp(self):
        super().setUp()
        self.kind = Kind("origami", "halo2", "pedersen", "succinct")
        self.circuit = ["c.ori"]
        self.write("t", csv(a=[0, 0]))

    def test_either_key_serves_only_proofs_that_obey_the_rule(self):
        for circuit, options in product(
            (samples.RUNNING_SUM, samples.TWO_PASSES), ([], [self.OLD])
        ):
            with self.subTest(circuit=circuit, options=options):
                self.write("c.ori", circuit)
                self.origami("key", "c.ori", *options, "-o", "key")
                self.prove("t", "t")
                self.both_accept(2)
                self.prove("t", "t", self.OLD)
                self.both_reject("the context is not the key's")

    def test_circuits_that_cannot_obey_it(self):
        for circuit, trace in (samples.LEFT_LATE, "t"), (samples.PASSED_BY, "add=t"):
            with self.subTest(circuit):
                self.write("c.ori", circuit)
                self.origami("key", "c.ori", self.OLD, "-o", "key")
                self.prove(trace, self.OLD)
                self.both_reject("cannot bind")


class DamagedProofs(Agreement):
    def damaged_forms(self, proof):
        """Each with the reason that the second verifier must give."""
        # Each kind of proof has other bytes changed: in the header, and then in the rest.
        turn, turns = ALL.index(self.kind), len(ALL)
        for offset in *range(turn, 64, turns), *range(64 + 41 * turn, len(proof), 41 * turns):
            yield f"byte {offset}", flipped(proof, offset, 1), ""

        # The last element stays a valid encoding, and no challenge follows it: one check must tell.
        is_point = self.kind[2:] == ("kzg", "succinct")
        last = flipped(proof, -1, 0x80) if is_point else flipped(proof, -32, 1)
        yield "the last element", last, "the opening is false|a column does not open"

        for size in len(proof) * turn // turns, len(proof) - 1:
            yield f"cut to {size}", proof[:size], "ends early"
        yield "an added byte", proof + b"\0", "bytes follow"

    def test_changes_truncations_and_an_added_byte(self):
        self.write("c.ori", samples.SMALL)
        self.write("t", csv(x=[1, 2, 2, 1]))

        def test():
            self.prove("t")
            for name, damaged, reason in self.damaged_forms(self.read("proof")):
                with self.subTest(name):
                    self.write("proof", damaged)
                    self.both_reject(reason)

        self.for_each_kind(test, kinds=ALL)
