"""Runs an example's README as it is printed, in a scratch copy of the repository's layout."""

import os
import re
import shutil
import subprocess
from pathlib import Path

from support.command import ORIGAMI, PATIENCE, SOURCE, CommandTest

EXAMPLES = SOURCE / "examples"
PROGRAMS = Path(os.environ["ORIGAMI_BUILD"]) / "examples"
MODULUS = 21888242871839275222246405745257275088548364400416034343698204186575808495617


def commands(page):
    """Each `$ command` of the console blocks, with the output printed below it."""
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.M | re.S):
        for entry in re.split(r"^\$ ", block, flags=re.M)[1:]:
            yield entry.split("\n", 1)


class ExampleTest(CommandTest):
    def run_readme(self, name, page=None):
        leave_out = shutil.ignore_patterns("node_modules", "__pycache__")
        shutil.copytree(EXAMPLES / name, self.folder / "examples" / name, ignore=leave_out)
        (self.folder / "build").mkdir()
        (self.folder / "build/origami").symlink_to(ORIGAMI)
        (self.folder / "build/examples").symlink_to(PROGRAMS)
        self.run_page(page or EXAMPLES / name / "README.md")

    def run_page(self, page, env=None):
        """`...` stands for any text, and a command that fails ends in `# exit status N`."""
        printed = list(commands(page))
        self.assertTrue(printed)
        for command, output in printed:
            done = subprocess.run(
                ["bash", "-o", "pipefail", "-c", command],
                cwd=self.folder,
                env=env,
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                text=True,
                timeout=PATIENCE,
            )
            status = re.search(r"# exit status (\d)$", command)
            pattern = ".*".join(map(re.escape, output.split("...")))
            story = f"$ {command}\n{done.stdout}"
            self.assertEqual(done.returncode, int(status[1]) if status else 0, story)
            self.assertTrue(re.fullmatch(pattern, done.stdout, re.S), story)
            self.assertNotIn("Sanitizer", done.stdout)
