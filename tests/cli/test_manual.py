"""The examples in the pages on the command and on traces run as printed."""

import re
import sys

from support.command import SOURCE, CommandTest, examples

SHOWS_X_AND_Y = "rows {}\npublic x, y\n"


class Manual(CommandTest):
    def shown(self, circuit, trace):
        self.origami("prove", self.write("c.ori", circuit), trace, "-o", "p")
        return self.statement("c.ori", "p")["public"]

    def test_the_commands(self):
        blocks = [block for block in examples("docs/command.md", "sh") if "mpirun" not in block]
        self.assertIn("65536", self.run_script("".join(blocks)).stdout)

    def test_the_csv_file(self):
        self.write("t.csv", examples("docs/traces.md", "text")[0])
        (step,) = self.shown(SHOWS_X_AND_Y.format(4), "t.csv")
        self.assertEqual(step["x"], ["1", "2", "7", "21"])

    def test_the_trace_that_only_counts_steps(self):
        (command,) = re.findall(r"`(seq .*?)`", (SOURCE / "docs/traces.md").read_text())
        self.run_script(f"{command} > t.csv")
        circuit = "rows 8\nwitness n = 0 then n + 1\ngate up on 0..6: n[1] = n + 1\n"
        self.assertEqual(len(self.shown(circuit, "t.csv")), 10)

    def test_the_writer_of_binary_traces(self):
        page = "docs/formats/trace.md"
        self.call(sys.executable, "-c", *examples(page, "python"))
        self.assertEqual(self.read("run.trace"), bytes.fromhex(*examples(page, "text")))
        shown = self.shown(SHOWS_X_AND_Y.format(2), "run.trace")
        self.assertEqual(shown, [{"x": ["7", "255"], "y": ["1", "256"]}])
