"""The tutorial runs as printed, and its circuit is the one that the README shows."""

import os
import re

from examples.readme import EXAMPLES, ExampleTest
from support.command import ORIGAMI, SOURCE, examples

TUTORIAL = "docs/tutorial.md"
SAVED_FILE = re.compile(r"Save this as `([^`]+)`:\n\n```\w+\n(.*?)^```", re.M | re.S)


class Tutorial(ExampleTest):
    def test_runs_as_printed(self):
        for name, contents in SAVED_FILE.findall((SOURCE / TUTORIAL).read_text()):
            self.write(name, contents)
        path = f"{os.path.dirname(ORIGAMI)}:{os.environ['PATH']}"
        self.run_page(SOURCE / TUTORIAL, env={**os.environ, "PATH": path})

    def test_the_closing_hints_make_a_circuit(self):
        hints = (SOURCE / TUTORIAL).read_text().partition("## Your own circuit")[2]
        lines = re.findall(r"`((?:gate|fixed|lookup|chain) .*?)`", hints)
        self.write("c.ori", "\n".join(["rows 4", "witness x, y, z, b", *lines]))
        self.origami("check", "c.ori", "-", input="x,y,z,b\n" + "2,18,1,1\n" * 4)
        self.origami(
            "check", "c.ori", "-", input="x,y,z,b\n" + "4,84,1,1\n" * 4, status=1, says="'small'"
        )

    def test_ends_with_the_circuit_of_the_readme(self):
        circuit = (EXAMPLES / "savings/savings.ori").read_text()
        self.assertEqual(examples(TUTORIAL, "ori")[-1], circuit)
        self.assertEqual(examples("README.md", "ori"), [circuit])
