"""A failed command leaves no partial file and harms no existing one."""

import os
import resource
import stat
import unittest

from support.command import ORIGAMI, PATIENCE, SANITIZED, CommandTest, counter_trace, limit

PROVE = ("prove", "c.ori", "run", "-o")


class Files(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("run/0.csv", counter_trace(range(2)))

    def test_an_input_is_never_the_output(self):
        os.link(self.folder / "c.ori", self.folder / "hard")
        os.symlink("run/0.csv", self.folder / "soft")
        for output in ("c.ori", "./run/../c.ori", "hard", "soft", "run/0.csv"):
            self.refuses(*PROVE, output, says="both an input and the output")
        self.refuses(*PROVE, "srs", "--srs", self.write("srs", "x"), says="both an input")
        self.refuses("key", "c.ori", "-o", "c.ori", says="both an input")
        with open(self.folder / "run/0.csv") as trace:
            self.refuses("prove", "c.ori", "-", "-o", "soft", stdin=trace, says="both an input")

    def test_an_unwritable_output_is_found_before_any_step_is_read(self):
        for output in ("none/p", "run", "new/", "c.ori/p", "p" * 300):
            process = self.start("prove", "c.ori", "-", "-o", output)
            self.assertEqual(process.wait(PATIENCE), 2)
            self.assertIn(f"{output}: cannot write it", process.stderr.read())

    def test_a_full_disk(self):
        full = limit(resource.RLIMIT_FSIZE, 100)
        self.refuses(*PROVE, "p", preexec_fn=full, says="p: cannot write it")
        self.refuses(*PROVE, self.write("p", "old"), preexec_fn=full, says="p: cannot write it")
        self.refuses(*PROVE, "/dev/full", says="No space left")

    def test_links_modes_and_pipes_stay_what_they_are(self):
        os.chmod(self.folder / self.write("p", "old"), 0o640)
        os.symlink("p", self.folder / "link")
        self.origami(*PROVE, "link")
        self.assertTrue((self.folder / "link").is_symlink())
        self.assertEqual(stat.S_IMODE((self.folder / "p").stat().st_mode), 0o640)
        self.assert_counts_to(2)
        os.mkfifo(self.folder / "pipe")
        self.start(*PROVE, "pipe")
        self.assert_counts_to(2, "pipe")
        self.assertTrue((self.folder / "pipe").is_fifo())

    def test_a_result_that_is_lost_is_a_failure(self):
        self.origami(*PROVE, "p")
        closed, broken = os.pipe()
        os.close(closed)
        with open("/dev/full", "w") as full, open(broken, "w") as pipe:
            for call in ("--help", "verify c.ori p", "check c.ori run", "explain c.ori"):
                for stdout in (full, pipe):
                    self.refuses(*call.split(), stdout=stdout, says="standard output")
        script = '"$0" prove c.ori run -o p >&-'
        self.call("sh", "-c", script, ORIGAMI, status=2, says="standard output")
        self.assert_counts_to(2)

    @unittest.skipIf(SANITIZED, "the sanitizers need the whole address space")
    def test_too_little_memory_is_a_clear_refusal(self):
        self.write("big.ori", "rows 16777216\nwitness a, total\ngate g: a * a = total\n")
        tight = limit(resource.RLIMIT_AS, 256 << 20)
        self.refuses("prove", "big.ori", "run", "-o", "p", preexec_fn=tight, says="memory")
        self.refuses("verify", "c.ori", "/dev/zero", preexec_fn=tight, says="memory")
        for mebibytes in (12, 16, 20, 24, 32, 48, 64, 128, 256):
            with self.subTest(mebibytes=mebibytes):
                tight = limit(resource.RLIMIT_AS, mebibytes << 20)
                done = self.origami(*PROVE, "p", preexec_fn=tight, status=None)
                self.assertEqual(done.returncode, 2 if "memory" in done.stderr else 0, done.stderr)
        self.assert_counts_to(2)
