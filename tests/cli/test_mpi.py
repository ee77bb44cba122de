"""origami-mpi, with 1 to 4 ranks on this machine."""

import os
import unittest

from support.command import (
    CARRIED,
    PRODUCT,
    SHUFFLE,
    SOURCE,
    TWO_CIRCUITS,
    CommandTest,
    counter_trace,
    examples,
    product_trace,
    shuffle_trace,
)

ORIGAMI_MPI = os.environ.get("ORIGAMI_MPI")
# Any number of ranks, as any user, that keep to this machine and end without delay.
SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_osc": "sm",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "HWLOC_PLUGINS_PATH": "",
    "ASAN_OPTIONS": "detect_leaks=0",  # Open MPI keeps its memory.
}


@unittest.skipUnless(ORIGAMI_MPI, "origami-mpi is not built")
class Mpi(CommandTest):
    def prove(self, ranks, *words, output="p", **how):
        call = ("mpirun", "-n", str(ranks), ORIGAMI_MPI, "prove", *words, "-o", output)
        return self.call(*call, env={**os.environ, **SETTINGS}, **how)

    def fails(self, ranks, *words, **how):
        self.write("p", "old")
        before = self.snapshot()
        done = self.prove(ranks, *words, **how)
        self.assertEqual(self.snapshot(), before)
        self.assertEqual(done.stderr.count(how["says"]), 1)

    def test_circom_inputs_chained_and_not(self):
        circuit = SOURCE / "tests/witness/samples/step.r1cs"
        chain = "--chain-signal=step_out=step_in"
        self.write("in/1.json", '{"msg": 3} {"msg": 4} {"msg": -2800}')
        self.write("in/2.json", '[{"msg": 0}, {"msg": 1}]')
        self.prove(3, circuit, "--inputs", "in", chain, "--start=2")
        shown = self.statement(circuit, "p", chain)["chain"]["state"]
        self.assertEqual(shown, {"start": ["2"], "end": ["6562"]})
        steps = "".join(f'{{"step_in": {k}, "msg": 1}}' for k in range(5))
        self.prove(2, circuit, "--inputs", "-", input=steps)
        shown = [step["outputs"] for step in self.statement(circuit, "p")["public"]]
        self.assertEqual(shown, [[str(k * k + 1)] for k in range(5)])

    def test_any_number_of_ranks(self):
        for name, steps in enumerate(([0], range(1, 5), [5], range(6, 9))):
            self.write(f"run/{name}.csv", counter_trace(steps))
        for ranks, scheme in ((1, "auto"), (2, "origami"), (3, "protostar"), (4, "auto")):
            done = self.prove(ranks, "c.ori", "run", "--scheme", scheme)
            self.assertEqual(done.stdout.count("Proved 9 steps"), 1)
            self.assert_counts_to(9)

    def test_fewer_steps_than_ranks_from_standard_input(self):
        for steps in (1, 3):
            self.prove(4, "c.ori", "-", input=counter_trace(range(steps)))
            self.assert_counts_to(steps)

    def test_lists_come_through_pipes_and_the_proof_goes_through_one(self):
        names = "".join(self.write(f"{k}.csv", counter_trace([k])) + "\n" for k in range(3))
        self.write("list", names)
        self.run_script(
            'mpirun -n 2 "$ORIGAMI_MPI" prove c.ori @- -o - < list > piped\n'
            "mkfifo fifo; cat list > fifo &\n"
            'mpirun -n 2 "$ORIGAMI_MPI" prove c.ori @fifo -o p',
            **SETTINGS,
        )
        self.assert_counts_to(3, "piped")
        self.assert_counts_to(3)
        self.fails(2, "fifo", "@list", status=2, says="must be a plain file")

    def test_a_computed_column_is_carried_between_ranks(self):
        self.write("c.ori", CARRIED)
        for step in range(5):
            self.write(f"run/{step}.csv", f"a\n{step}\n0\n0\n0\n")
        self.prove(3, "c.ori", "run")
        self.assert_counts_to(5)

    def test_across_steps(self):
        self.write("x.ori", SHUFFLE)
        for ranks, steps in ((3, 7), (4, 2)):
            self.prove(ranks, "x.ori", "-", input=shuffle_trace(steps))
            shown = self.statement("x.ori", "p")["public"]
            self.assertEqual(shown, [{"first": [str(4 * step)]} for step in range(steps)])
        self.fails(2, "x.ori", "-", input=shuffle_trace(3) + "1,2\n" * 4, status=1, says="same")

    def test_a_carried_column_that_reads_a_challenge_across_steps(self):
        self.origami("setup", "--rows", "4", "-o", "srs")
        self.prove(3, self.write("x.ori", PRODUCT), "-", "--srs", "srs", input=product_trace(5))
        shown = self.statement("x.ori", "p", "--srs", "srs")
        self.assertEqual(shown["chain"]["product"], {"start": ["1"], "end": ["1"]})

    def test_several_circuits(self):
        self.write("two.ori", TWO_CIRCUITS)
        self.write("a.csv", "x,y\n0,1\n1,0\n1,1\n2,0\n")
        self.write("s.csv", "x\n2\n4\n16\n256\n")
        self.prove(3, "two.ori", "add=a.csv", "square=s.csv")
        shown = self.statement("two.ori", "p")
        self.assertEqual(shown["circuits"], ["add", "add", "square"])
        self.assertEqual(shown["chain"]["value"]["end"], ["256"])

    def test_a_failing_rank_ends_the_job(self):
        self.write("a.csv", counter_trace(range(3)))
        self.write("false.csv", counter_trace(range(3, 6), false=5))
        self.write("apart.csv", counter_trace(range(4, 7)))
        self.write("cut.csv", counter_trace([3])[:-4])
        self.fails(3, "c.ori", "a.csv", "false.csv", status=1, says="rank 2: false.csv: step 5")
        self.fails(2, "c.ori", "a.csv", "apart.csv", status=1, says="balance")
        self.fails(2, "c.ori", "a.csv", "cut.csv", status=2, says="rank 1: cut.csv")
        self.fails(3, "c.ori", "none.csv", status=2, says="none.csv: cannot open it")
        self.fails(2, "c.ori", "a.csv", output="none/p", status=2, says="none/p: cannot write it")

    def test_the_manual_runs_as_printed(self):
        self.run_script("".join(examples("docs/command.md", "sh")), **SETTINGS)
        self.assertEqual(self.statement("squares.ori", "mpi.proof")["steps"], 3)
