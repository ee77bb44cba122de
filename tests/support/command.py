"""What the tests of the command share: a scratch folder, small circuits and their traces."""

import json
import os
import re
import resource
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

ORIGAMI = os.environ["ORIGAMI"]
SOURCE = Path(__file__).resolve().parents[2]
SANITIZED = bool(os.environ.get("ORIGAMI_SANITIZE"))
PATIENCE = 600

# Step k adds k to a running total, and shows k.
COUNTER = """rows 4
witness a, total
gate sum on 0..last-1: total[1] = total + a
public added = a@0
chain balance: total@0 -> total@last
"""

# The same, where the prover computes the total and carries it from step to step.
CARRIED = COUNTER.replace("witness a, total", "witness a\nwitness total = 0 then total + a")

# Over the whole run, b must be a permutation of a.
SHUFFLE = """rows 4
witness a, b
shuffle same across steps: a = b
public first = a@0
"""

# The same by hand, for all rows but the last: a product that starts and must end at 1.
PRODUCT = """rows 4
witness a, b
challenge x across steps
witness z = 1 then z * (a + x) / (b + x)
gate step on 0..2: z[1] * (b + x) = z * (a + x)
chain product: z@0 -> z@last
"""

TWO_CIRCUITS = """circuit add
rows 2
witness x, y
gate step on 0: x[1] = x + y
chain value: x@0 -> x@1

circuit square
rows 4
witness x
gate step on 0..2: x[1] = x * x
chain value: x@0 -> x@3
"""


def total_before(step):
    return step * (step - 1) // 2


def counter_rows(step, false=False):
    after = total_before(step + 1)
    return f"{step},{total_before(step)}\n0,{after + false}\n0,{after}\n0,{after}\n"


def counter_trace(steps, false=None):
    return "a,total\n" + "".join(counter_rows(step, step == false) for step in steps)


def counter_statement(count):
    return {
        "valid": True,
        "steps": count,
        "chain": {"balance": {"start": ["0"], "end": [str(total_before(count))]}},
        "public": [{"added": [str(step)]} for step in range(count)],
    }


def shuffle_trace(count):
    return "a,b\n" + "".join(f"{i},{4 * count - 1 - i}\n" for i in range(4 * count))


def product_trace(count):
    rows = [f"{i},{3 * count - 1 - i}\n" for i in range(3 * count)]
    return "a,b\n" + "".join("".join(rows[3 * k : 3 * k + 3]) + "0,0\n" for k in range(count))


def examples(page, language):
    """The code blocks of that language in a page of the docs."""
    return re.findall(rf"```{language}\n(.*?)```", (SOURCE / page).read_text(), re.S)


def limit(which, most):
    """For preexec_fn: sets a resource limit in the child."""
    return lambda: resource.setrlimit(which, (most, most))


def faults(*names):
    """For env: the system fails in these ways, which tests/cli/faults.c defines."""
    library = os.environ["ORIGAMI_BUILD"] + "/tests/libcli_faults.so"
    sanitizer = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
    added = {"FAULTS": " ".join(names), "LD_PRELOAD": library, "ASAN_OPTIONS": sanitizer}
    return {**os.environ, **added}


class CommandTest(unittest.TestCase):
    """Each test runs in a folder of its own, which holds the counter as c.ori."""

    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="origami-test-"))
        self.addCleanup(shutil.rmtree, self.folder)
        self.write("c.ori", COUNTER)

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return name

    def read(self, name):
        return (self.folder / name).read_bytes()

    def snapshot(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def call(self, *words, status=0, says="", **how):
        """Runs any program, which must end with `status`, having said this on stderr."""
        how = {"cwd": self.folder, "stdout": subprocess.PIPE, "errors": "replace", **how}
        how.setdefault("timeout", PATIENCE)
        if "input" not in how:
            how.setdefault("stdin", subprocess.DEVNULL)
        done = subprocess.run(words, stderr=subprocess.PIPE, **how)
        if status is not None:
            self.assertEqual(done.returncode, status, f"{words}\n{done.stdout}\n{done.stderr}")
        self.assertIn(says, done.stderr if how["errors"] else done.stderr.decode())
        self.assertNotIn("Sanitizer", str(done.stderr))
        return done

    def origami(self, *words, **how):
        return self.call(ORIGAMI, *words, **how)

    def run_script(self, script, **variables):
        """Runs shell commands, none of which may fail, with the command on the PATH."""
        path = f"{os.path.dirname(ORIGAMI)}:{os.environ['PATH']}"
        env = {**os.environ, "PATH": path, **variables}
        return self.call("bash", "-eo", "pipefail", "-c", script, env=env)

    def refuses(self, *words, says, status=2, **how):
        """The call fails, prints no result and changes no file."""
        before = self.snapshot()
        self.assertFalse(self.origami(*words, status=status, says=says, **how).stdout)
        self.assertEqual(self.snapshot(), before)

    def statement(self, *words):
        return json.loads(self.origami("verify", *words, "--json").stdout)

    def assert_counts_to(self, count, proof="p", circuit="c.ori"):
        self.assertEqual(self.statement(circuit, proof), counter_statement(count))

    def start(self, *words, **how):
        """Starts the command, to be fed on standard input."""
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = subprocess.Popen(
            [ORIGAMI, *words], cwd=self.folder, text=True, **{**pipes, **how}
        )
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process
