"""check, prove, verify, key, setup, info and explain, from end to end."""

import json
import os
import pty

from support.command import (
    COUNTER,
    PATIENCE,
    PRODUCT,
    SHUFFLE,
    TWO_CIRCUITS,
    CommandTest,
    counter_statement,
    counter_trace,
    product_trace,
    shuffle_trace,
)


class Prove(CommandTest):
    def prove(self, *options, steps=3):
        self.write("t.csv", counter_trace(range(steps)))
        return self.origami("prove", "c.ori", "t.csv", "-o", "p", *options)

    def rejects(self, *words):
        done = self.origami("verify", *words, "--json", status=1, says="is rejected")
        self.assertIs(json.loads(done.stdout)["valid"], False)
        self.refuses("verify", *words, status=1, says="is rejected")

    def test_a_true_run(self):
        done = self.prove()
        self.assertIn("Proved 3 steps", done.stdout)
        self.assertEqual(done.stderr, "")
        self.assertEqual(self.origami("check", "c.ori", "t.csv").stdout, "3 steps hold.\n")
        self.assert_counts_to(3)
        self.assertIn("balance", self.origami("verify", "c.ori", "p").stdout)
        self.assertEqual(self.prove("--quiet", "--threads", "1", steps=2).stdout, "")
        self.assert_counts_to(2)

    def test_chain_has_no_say_in_an_ori_circuit(self):
        self.assertIn("warning: --chain is for .r1cs", self.prove("--chain").stderr)
        self.assert_counts_to(3)

    def test_a_false_run(self):
        self.write("good.csv", counter_trace(range(2)))
        self.write("bad.csv", counter_trace(range(2, 5), false=3))
        traces = ("c.ori", "good.csv", "bad.csv")
        self.refuses("check", *traces, status=1, says="bad.csv: step 3")
        self.refuses("prove", *traces, "-o", "p", status=1, says="bad.csv: step 3")
        self.origami("prove", *traces, "-o", "p", "--no-check")
        self.rejects("c.ori", "p")

    def test_an_unreadable_trace_is_no_false_one(self):
        self.write("t.csv", counter_trace(range(2)) + "1,two\n")
        self.refuses("prove", "c.ori", "t.csv", "-o", "p", says="t.csv:10")
        self.refuses("prove", "c.ori", self.write("e.csv", "a,total\n"), "-o", "p", says="e.csv")

    def test_a_false_step_ends_the_work_while_a_pipe_is_silent(self):
        process = self.start("prove", "c.ori", "-", "-o", "p")
        process.stdin.write(counter_trace(range(2), false=1) + "2,1\n")
        process.stdin.flush()
        self.assertEqual(process.wait(PATIENCE), 1)

    def test_proofs_name_their_options_and_a_verifier_may_insist(self):
        self.prove("--scheme", "protostar", "--final", "reveal")
        self.assert_counts_to(3)
        self.origami("verify", "c.ori", "p", "--scheme", "protostar", "--final", "reveal")
        self.rejects("c.ori", "p", "--scheme", "origami")
        self.rejects("c.ori", "p", "--final", "succinct")

    def test_a_missing_proof_is_2_and_a_damaged_one_1(self):
        self.prove()
        proof = self.read("p")
        self.refuses("verify", "c.ori", "none", "--json", says="none: cannot open it")
        self.refuses("verify", "c.ori", ".", says="cannot read it")
        for damaged in (b"", b"hello", proof[:-1], proof + b"\0", proof[:99] + b"?!" + proof[101:]):
            self.rejects("c.ori", self.write("q", damaged))
        self.rejects(self.write("d.ori", COUNTER.replace("+ a", "- a")), "p")

    def test_expect(self):
        self.prove()
        verify = ("c.ori", "p", "--expect")
        self.origami("verify", *verify, "-", input=json.dumps(counter_statement(3)))
        self.rejects(*verify, self.write("e", '{"steps": 4}'))
        self.refuses("verify", *verify, self.write("e", '{"stepz": 3}'), says="stepz")
        saved = '{"steps": 3.0,\r\n "chain": {"balance": {"end": [3]}}}'.encode("utf-16")
        self.origami("verify", *verify, self.write("e", saved))
        self.rejects(*verify, self.write("e", '{"chain": {"balance": {"end": ["3", "0"]}}}'))
        self.refuses("verify", *verify, "none", says="none: cannot open it")

    def test_keys_and_setups(self):
        self.assertIn("trusts you", self.origami("setup", "--rows", "2^6", "-o", "srs").stdout)
        for options in ((), ("--srs", "srs")):
            self.prove(*options)
            self.origami("key", "c.ori", "-o", "k", *options)
            self.assert_counts_to(3, circuit="k")
            self.origami("verify", "c.ori", "p", *options)
        self.origami("verify", "-", "p", input=self.read("k"), errors=None)
        self.refuses("verify", self.write("cut", self.read("k")[:-1]), "p", says="cut: ")
        self.origami("setup", "--rows", "64", "-o", "other")
        self.rejects("c.ori", "p", "--srs", "other")
        self.refuses("verify", "k", "p", "--srs", "other", says="not made with the setup")
        self.refuses("verify", "c.ori", "p", says="--srs")

    def test_proofs_pass_between_back_ends(self):
        portable = {**os.environ, "ORIGAMI_BACKEND": "portable"}
        self.prove()
        self.origami("verify", "c.ori", "p", env=portable)
        self.origami("prove", "c.ori", "t.csv", "-o", "p", env=portable)
        self.assert_counts_to(3)
        unknown = {**os.environ, "ORIGAMI_BACKEND": "gpu"}
        self.refuses("verify", "c.ori", "p", env=unknown, says="ORIGAMI_BACKEND")

    def test_info_and_explain(self):
        self.prove()
        for name in ("c.ori", "p"):
            self.assertTrue(self.origami("info", name).stdout)
            self.assertIsInstance(json.loads(self.origami("info", name, "--json").stdout), dict)
        self.assertIn("sum", self.origami("explain", "c.ori").stdout)
        self.assertIn("\\begin", self.origami("explain", "c.ori", "--latex").stdout)
        self.refuses("info", "none", says="none")

    def test_folders_are_in_natural_order(self):
        names = ["s0.csv", "s01.csv", "S2.CSV", "s09.csv", "s010.tsv", "s11.csv", "s100.csv"]
        for step, name in enumerate(names):
            self.write(f"run/{name}", counter_trace([step]))
        for other in ("notes.txt", ".s3.csv", "~$s0.csv", "inner.csv/s4.csv", "7.txt"):
            self.write(f"run/{other}", "not a step")
        self.origami("prove", "c.ori", "run", "-o", "p", says="run/7.txt is left out")
        self.assert_counts_to(len(names))
        (self.folder / "empty").mkdir()
        self.refuses("check", "c.ori", "empty", says="empty: the folder holds no")

    def test_standard_input_and_lists_take_their_place_in_the_order(self):
        self.write("a=0.csv", counter_trace([0]))
        self.write("list", self.write("3.csv", counter_trace([3])) + "\r\n\r\n")
        middle = counter_trace([1, 2])
        self.origami("prove", "c.ori", "a=0.csv", "-", "@list", "-o", "p", input=middle)
        self.assert_counts_to(4)

    def test_several_circuits(self):
        self.write("two.ori", TWO_CIRCUITS)
        self.write("a.csv", "x,y\n1,1\n2,0\n")
        self.write("s/0.csv", "x\n2\n4\n16\n256\n")
        last = "x,y\n256,3\n259,0\n"
        self.origami("prove", "two.ori", "add=a.csv", "square=s", "add=-", "-o", "p", input=last)
        shown = self.statement("two.ori", "p")
        self.assertEqual(shown["circuits"], ["add", "square", "add"])
        self.assertEqual(shown["chain"]["value"], {"start": ["1"], "end": ["259"]})
        self.refuses("check", "two.ori", "a.csv", says="NAME=TRACE; the names are add, square")
        self.refuses("check", "two.ori", "sqare=s", says="did you mean 'square'?")

    def test_across_steps_a_pipe_is_read_twice(self):
        self.write("x.ori", SHUFFLE)
        self.write("t.csv", shuffle_trace(3))
        here = {**os.environ, "TMPDIR": str(self.folder)}
        for trace in ("t.csv", "-", "/dev/stdin"):
            self.origami("prove", "x.ori", trace, "-o", "p", input=shuffle_trace(3), env=here)
            self.assertEqual(self.statement("x.ori", "p")["steps"], 3)
        self.assertEqual(sorted(os.listdir(self.folder)), ["c.ori", "p", "t.csv", "x.ori"])
        piped = ("prove", "x.ori", "-", "-o", "q")
        self.refuses(*piped, input=shuffle_trace(3) + "1,x\n", says="standard input:14")
        self.refuses(*piped, input=shuffle_trace(3) + "1,2\n" * 4, status=1, says="same")
        self.refuses("fold", "x.ori", "t.csv", "--state", "s", says="Use 'origami prove'")
        self.refuses("merge", "x.ori", "p", "-o", "s", says="Use 'origami prove'")

    def test_a_challenge_across_steps(self):
        self.write("x.ori", PRODUCT)
        self.write("e", '{"chain": {"product": {"start": [1], "end": [1]}}}')
        self.origami("prove", "x.ori", "-", "-o", "p", input=product_trace(3))
        self.origami("verify", "x.ori", "p", "--expect", "e")
        self.origami("prove", "x.ori", "-", "-o", "p", input=product_trace(3) + "1,2\n" * 4)
        self.rejects("x.ori", "p", "--expect", "e")

    def test_progress_shows_on_a_terminal_unless_quiet(self):
        self.write("t.csv", counter_trace(range(1)))
        for options, shows in (([], True), (["--quiet"], False)):
            ours, theirs = pty.openpty()
            terminal = {"stderr": theirs, "env": {**os.environ, "TERM": "xterm"}}
            process = self.start("prove", "c.ori", "t.csv", "-o", "p", *options, **terminal)
            self.assertEqual(process.wait(PATIENCE), 0)
            os.write(theirs, b"end")
            shown = b""
            while not shown.endswith(b"end"):
                shown += os.read(ours, 4096)
            self.assertEqual(b"Finishing" in shown and shown.endswith(b"\r\033[Kend"), shows)
            os.close(ours)
            os.close(theirs)

    def test_a_proof_can_be_piped(self):
        self.write("t.csv", counter_trace(range(2)))
        script = "origami prove c.ori t.csv -o - | origami verify <(cat c.ori) - --json"
        done = self.run_script(script)
        self.assertIn("Proved 2 steps", done.stderr)
        self.assertEqual(json.loads(done.stdout), counter_statement(2))
