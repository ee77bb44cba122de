"""The circom walk-through, with the compiler from npm."""

import json
import shutil
import subprocess
import tempfile
from pathlib import Path

from examples.readme import EXAMPLES, ExampleTest
from support.command import PATIENCE

SOURCES = EXAMPLES / "circom"

# The state has an array and a scalar, and so have the private inputs.
FIBONACCI = """pragma circom 2.0.0;
template Step() {
    signal input pair[2];
    signal input total;
    signal input terms[2];
    signal input bit;
    signal output next[2];
    signal output sum;
    assert(terms[1] != 13);
    bit * (1 - bit) === 0;
    next <== [pair[1], pair[0] + pair[1]];
    sum <== total + terms[0] * terms[1];
}
component main {public [pair, total]} = Step();
"""
ENTRY = {"terms": [2, 3], "bit": 1}


class Readme(ExampleTest):
    def test_runs_as_printed(self):
        self.run_readme("circom")
        self.assertFalse((self.folder / "build/overdrawn.proof").exists())


class OwnCircuit(ExampleTest):
    @classmethod
    def setUpClass(cls):
        cls.tool = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        for name in ("package.json", "prove.js"):
            shutil.copy(SOURCES / name, cls.tool)
        install = ["npm", "install", "--ignore-scripts", "--no-audit", "--silent"]
        subprocess.run(install, cwd=cls.tool, check=True, timeout=PATIENCE)

    def words(self, inputs, circuit=FIBONACCI):
        return [self.tool / "prove.js", self.write("step.circom", circuit), inputs, "-o", "out"]

    def prove(self, entries, *options, circuit=FIBONACCI, **how):
        text = entries if isinstance(entries, str) else json.dumps(entries)
        done = self.call(*self.words(self.write("in.json", text), circuit), *options, **how)
        self.assertEqual((self.folder / "out/proof").exists(), done.returncode == 0)
        return done

    def test_arrays_and_long_numbers(self):
        self.prove([ENTRY] * 9 + [{**ENTRY, "terms": [2**200 + 1, 1]}], "--start", "0,1,5")
        shown = self.statement("out/step.r1cs", "out/proof", "--chain")["chain"]["state"]
        self.assertEqual(shown, {"start": ["0", "1", "5"], "end": ["55", "89", str(2**200 + 60)]})

    def test_entries_are_taken_as_they_come(self):
        """The list never ends, and its false step is reported all the same."""
        pipes = dict.fromkeys(("stdin", "stderr"), subprocess.PIPE)
        with subprocess.Popen(self.words("/dev/stdin"), cwd=self.folder, text=True, **pipes) as run:
            run.stdin.write(json.dumps([ENTRY, {**ENTRY, "bit": 2}, ENTRY])[:-1])
            run.stdin.flush()
            self.assertIn("step 1: an assert or === fails", run.stderr.readline())
            run.stdin.close()
            self.assertIn("main.bit = 2", run.stderr.read())
        self.assertEqual(run.returncode, 1)

    def test_an_assertion_that_is_no_constraint(self):
        self.prove([ENTRY, {**ENTRY, "terms": [1, 13]}], status=1, says="line: 9")

    def test_bad_inputs_leave_no_proof(self):
        for entries, cause in [
            ([ENTRY, {"bit": 1}], "step 1: 'terms[0]' has no value"),
            ([{**ENTRY, "terms": [1]}], "'terms' takes 2 values"),
            ([], "it holds no step's inputs"),
            (json.dumps([ENTRY, ENTRY])[:-1], "in.json:1: "),
        ]:
            with self.subTest(cause):
                self.prove(entries, status=2, says=cause)

    def test_bad_calls(self):
        self.prove([ENTRY], "--start", "1", status=2, says="the chain has 3 values")
        self.prove([ENTRY], circuit="template", status=2, says="does not compile")
        unchained = FIBONACCI.replace("[pair, total]", "[pair]")
        self.prove([ENTRY], circuit=unchained, status=2, says="as many outputs as public inputs")

    def test_libraries_in_a_project_of_modules(self):
        self.write("package.json", '{"type": "module"}')
        self.write("libraries/step.circom", FIBONACCI.split("component main")[0])
        shutil.copy(self.tool / "prove.js", self.folder)
        (self.folder / "node_modules").symlink_to(self.tool / "node_modules")
        main = 'include "step.circom"; component main {public [pair, total]} = Step();'
        files = self.write("main.circom", main), self.write("in.json", json.dumps([ENTRY] * 2))
        self.call("./prove.js", *files, "-l", "libraries", "-o", "out")
        shown = json.loads(self.read("out/expected.json"))
        self.assertEqual(shown["chain"]["state"]["end"], ["0", "0", "12"])
