"""A project with circom and its libraries from npm, and the comparison with its calculator."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from support.command import PATIENCE, CommandTest

FILES = Path(__file__).resolve().parent / "circom"
REPORT = Path(os.environ["ORIGAMI_BUILD"]) / "tests/witness_report"


def as_text(value):
    """JavaScript would round long numbers."""
    if isinstance(value, dict):
        return {name: as_text(inner) for name, inner in value.items()}
    return [as_text(inner) for inner in value] if isinstance(value, list) else str(value)


def limbs(number, bits=121, count=17):
    return [number >> bits * i & (1 << bits) - 1 for i in range(count)]


class Rsa:
    """A key of 2048 bits, with the exponent 65537."""

    SHA256_PREFIX = bytes.fromhex("3031300d060960864801650304020105000420")

    def __init__(self, rng):
        p, q = self.prime(rng), self.prime(rng)
        self.modulus, self.secret = p * q, pow(65537, -1, (p - 1) * (q - 1))

    @staticmethod
    def prime(rng):
        while True:
            n = rng.getrandbits(1024) | 3 << 1022 | 1
            if n % 65537 != 1 and all(pow(base, n - 1, n) == 1 for base in (2, 3, 5)):
                return n

    def sign(self, digest):
        padded = b"\1" + (b"\0" + self.SHA256_PREFIX + digest).rjust(254, b"\xff")
        return pow(int.from_bytes(padded, "big"), self.secret, self.modulus)


class CircomTest(CommandTest):
    @classmethod
    def setUpClass(cls):
        project = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        shutil.copy(FILES / "package.json", project)
        install = ["npm", "install", "--ignore-scripts", "--no-audit", "--silent"]
        subprocess.run(install, cwd=project, check=True, timeout=PATIENCE)
        cls.modules = project / "node_modules"
        cls.env = {**os.environ, "CIRCOM": str(cls.modules / ".bin/circom2")}

    def write_main(self, main, *includes):
        lines = [f'include "{name}.circom";' for name in includes]
        return self.write("main.circom", "\n".join(["pragma circom 2.1.0;", *lines, main]))

    def write_steps(self, steps):
        return self.write("steps.jsonl", "".join(json.dumps(as_text(s)) + "\n" for s in steps))

    def compile(self, source, *options):
        libraries = ["-l", self.modules, "-l", self.modules / "circomlib/circuits"]
        self.origami("info", source, "--build", "out", *libraries, *options, env=self.env)

    def compare(self, title, steps, ways=("native", "tape"), name="main"):
        """Each way gives the wires and the log of circom's calculator, and fails where it does.
        Returns the calculator's lines, and what was said of the tape."""
        files = f"out/{name}_js/{name}.wasm", self.write_steps(steps)
        theirs = self.call("node", FILES / "report.js", *files)
        ours = self.call(REPORT, *files, *ways)
        print(title, *ours.stderr.splitlines(), theirs.stderr, sep="; ", end="", file=sys.stderr)
        self.assertEqual(ours.stdout, theirs.stdout * len(ways))
        return theirs.stdout.splitlines(), ours.stderr.splitlines()[0]
