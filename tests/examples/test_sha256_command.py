"""The SHA-256 example from end to end, on a copy whose circuit has three blocks in a step."""

import hashlib
import os
import random
import re
import shutil
import unittest
from pathlib import Path

from support.command import SOURCE, CommandTest

SHA256 = Path(os.environ["ORIGAMI_BUILD"], "examples/sha256/sha256")
CIRCUIT = "sha256/sha256.ori"
STEP_BYTES = 3 * 64


@unittest.skipUnless(SHA256.exists(), "the examples are not built")
class Sha256(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(SOURCE / "examples/sha256", self.folder / "sha256")
        self.write(CIRCUIT, re.sub(rb"(?m)^rows \d+", b"rows 1024", self.read(CIRCUIT)))

    def make(self, what, contents, circuit=CIRCUIT):
        return self.call(SHA256, what, circuit, "-", input=contents, errors=None).stdout

    def verify(self, contents, **how):
        digest = hashlib.sha256(contents).hexdigest()
        self.write("expect.json", self.call("sha256/expect.sh", digest).stdout)
        self.origami("verify", CIRCUIT, "p", "--expect", "expect.json", **how)

    def test_proves_the_digest_of_any_length(self):
        for length, steps in (0, 1), (STEP_BYTES - 9, 1), (STEP_BYTES - 8, 2), (1000, 6):
            with self.subTest(length):
                contents = random.Random(length).randbytes(length)
                self.write("p", self.make("prove", contents))
                self.verify(contents)
                self.verify(contents + b"\0", status=1, says="hash")
                self.assertEqual(self.statement(CIRCUIT, "p")["steps"], steps)

    def test_the_command_takes_the_trace(self):
        self.write("t", self.make("trace", b"abc"))
        self.origami("prove", CIRCUIT, "t", "-o", "p", "--lookup", "halo2")
        self.verify(b"abc")

    def test_the_full_size_circuit_holds(self):
        circuit = SOURCE / "examples/sha256/sha256.ori"
        self.write("t", self.make("trace", random.Random(0).randbytes(8000), circuit))
        self.assertIn("2 steps", self.origami("check", circuit, "t").stdout)

    def test_a_run_must_start_from_the_initial_value(self):
        """The second step alone is a valid proof, and ends with the digest."""
        contents = bytes(STEP_BYTES + 1)
        trace = self.make("trace", contents)
        self.write("t", trace[trace.rindex(trace[:8]) :])
        self.origami("prove", CIRCUIT, "t", "-o", "p")
        self.assertEqual(self.statement(CIRCUIT, "p")["steps"], 1)
        self.verify(contents, status=1, says="start")

    def test_a_run_must_close_the_message(self):
        """These blocks end with the digest of `abc`, but as part of a longer file."""
        self.write(CIRCUIT, self.read(CIRCUIT).replace(b"rows 1024", b"rows 512"))
        trace = self.make("trace", b"abc\x80".ljust(63, b"\0") + bytes([24]))
        self.write("t", trace[: trace.rindex(trace[:8])])
        self.origami("prove", CIRCUIT, "t", "-o", "p")
        self.verify(b"abc", status=1, says="padding")

    def test_demo(self):
        said = self.call("sha256/demo.sh", self.write("a file", b"abc")).stdout
        self.assertIn(hashlib.sha256(b"abc").hexdigest(), said)
        self.assertRegex(said, r"Proved +in \d+ ms\nProof +\d+ bytes\nVerified .*\nRejected")

    def test_bad_calls(self):
        self.write("few.ori", self.read(CIRCUIT).replace(b"rows 1024", b"rows 256"))
        for words, says in (
            ([], "usage"),
            (["prove", CIRCUIT, "absent"], "absent: No such file"),
            (["prove", CIRCUIT, "."], "Is a directory"),
            (["trace", "c.ori", "c.ori"], "lacks a column"),
            (["trace", "few.ori", "c.ori"], "few.ori:"),
        ):
            self.assertFalse(self.call(SHA256, *words, status=2, says=says).stdout)
        self.call("sha256/expect.sh", "abc", status=2, says="64 hex digits")
