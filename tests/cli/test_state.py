"""fold, merge and finish: a state is whole, whatever happens."""

import hashlib
import json
import random
import resource
import shutil
import signal
import stat
import time

from support.command import (
    CARRIED,
    COUNTER,
    PATIENCE,
    SOURCE,
    TWO_CIRCUITS,
    CommandTest,
    counter_rows,
    counter_trace,
    faults,
    limit,
)

FOLD = ("fold", "c.ori", "-", "--state", "s")


class State(CommandTest):
    def fold(self, steps, *options, state="s", **how):
        return self.origami(*FOLD[:-1], state, *options, input=counter_trace(steps), **how)

    def held(self):
        return json.loads(self.origami("info", "s", "--json").stdout)["steps"]

    def assert_finishes_at(self, count, state="s"):
        self.origami("finish", "c.ori", state, "-o", "p")
        self.assert_counts_to(count)

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE / 10
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.002)

    def start_folding(self, text, *options, **how):
        process = self.start(*FOLD, *options, **how)
        process.stdin.write(text)
        process.stdin.flush()
        return process

    def test_a_run_starts_continues_and_is_finished_twice(self):
        done = self.fold(range(2), "--scheme", "protostar", "--final", "reveal", says="mode 0600")
        self.assertIn("s holds 2 steps", done.stdout)
        self.assert_finishes_at(2)
        self.assertIn("s holds 5 steps, 3 of them new", self.fold(range(2, 5)).stdout)
        self.assertEqual(stat.S_IMODE((self.folder / "s").stat().st_mode), 0o600)
        self.assert_finishes_at(5)
        self.origami("verify", "c.ori", "p", "--scheme", "protostar", "--final", "reveal")
        self.refuses(*FOLD, "--scheme", "origami", input=counter_trace([5]), says="s: ")

    def test_a_computed_column_goes_on_from_the_state(self):
        self.write("c.ori", CARRIED)
        for step in range(4):
            self.origami(*FOLD, input=f"a\n{step}\n0\n0\n0\n")
        self.assert_finishes_at(4)

    def test_several_circuits_resume_and_merge(self):
        self.write("c.ori", TWO_CIRCUITS)
        for state, name, trace in (
            ("a", "add", "x,y\n1,1\n2,0\n"),
            ("b", "square", "x\n2\n4\n16\n256\n"),
            ("b", "add", "x,y\n256,3\n259,0\n"),
        ):
            self.origami("fold", "c.ori", f"{name}=-", "--state", state, input=trace)
        self.origami("merge", "c.ori", "a", "b", "-o", "s")
        self.origami("finish", "c.ori", "s", "-o", "p")
        shown = self.statement("c.ori", "p")
        self.assertEqual(shown["circuits"], ["add", "square", "add"])
        self.assertEqual(shown["chain"]["value"], {"start": ["1"], "end": ["259"]})

    def test_the_steps_before_a_false_one_are_kept(self):
        self.refuses(*FOLD, input=counter_trace([0], false=0), status=1, says="s was not made")
        self.origami(
            *FOLD, input=counter_trace(range(5), false=3), status=1, says="s holds 3 steps"
        )
        self.refuses(*FOLD, input=counter_trace([7]), status=1, says="balance")
        self.refuses(*FOLD, "--skip-held", input=counter_trace([0]), says="fewer steps")
        self.origami(*FOLD, input=counter_trace([3]) + "x,y\n", status=2, says="s holds 4 steps")
        self.fold(range(5), "--skip-held")
        self.assert_finishes_at(5)

    def test_skipping_must_end_at_the_last_step_held(self):
        # No chain or public value tells these steps apart.
        self.write("c.ori", "rows 2\nwitness a\ngate up on 0: a[1] = a + 1\n")
        self.origami(*FOLD, input="a\n1\n2\n")
        self.origami(*FOLD[:-1], "later", input="a\n3\n4\n")
        for other in ("a\n2\n1\n5\n6\n", "a\n1\n3\n"):
            self.refuses(*FOLD, "--skip-held", input=other, says="step 0 of the traces is not the")
        self.assertEqual(self.origami(*FOLD, "--skip-held", input="A\n0x1\n2\n").stderr, "")
        self.origami("merge", "c.ori", "s", "later", "-o", "both")
        again = (*FOLD[:-1], "both", "--skip-held")
        self.refuses(*again, input="a\n3\n4\n1\n2\n", says="step 1 of the traces is not the")
        self.assertEqual(self.origami(*again, input="a\n1\n2\n3\n4\n5\n6\n").stderr, "")

    def test_the_mark_of_the_last_step_is_as_its_page_says(self):
        def mix(lane, word):
            x = (lane ^ word) * 0x9E3779B97F4A7C15 % 2**64
            return x ^ x >> 32

        modulus = 0x30644E72E131A029B85045B68181585D2833E84879B9709143E1F593F0000001
        lanes, whole = [0] * 4, 0
        for value in (3, 0, 0, 0, 3, 6, 6, 6):
            stored = value * 2**256 % modulus
            lanes = [mix(lane, (stored >> 64 * k) % 2**64) for k, lane in enumerate(lanes)]
        for lane in lanes:
            whole = mix(whole, lane)
        self.fold(range(4))
        mark = (4 + (whole << 64)).to_bytes(32, "little")
        self.assertIn(mark, self.read("s"))
        # As it is after release 1.0.0 has added a step.
        stale = self.read("s")[:-32].replace(mark, b"\3" + mark[1:])
        self.write("s", stale + hashlib.blake2b(stale, digest_size=32).digest())
        self.fold(range(1, 5), "--skip-held", says="4 steps were skipped unchecked")

    def test_a_state_of_the_first_release_is_skipped_unchecked(self):
        shutil.copytree(SOURCE / "tests/stored/v1", self.folder, dirs_exist_ok=True)
        steps = "run.ori", "add=add.csv", "power=power.csv"
        state = "--state", "pedersen-origami-halo2.state", "--skip-held"
        self.origami("fold", *steps, *state, says="2 steps were skipped unchecked")

    def test_without_locks_the_slower_of_two_folds_says_that_it_lost(self):
        self.fold([0])
        slower = self.start_folding(counter_trace([1]), "--checkpoint=0", env=faults("no-locks"))
        self.wait_until(lambda: self.held() == 2)
        self.fold([2, 3], env=faults("no-locks"), says="cannot lock it")
        _, errors = slower.communicate(counter_rows(2), PATIENCE)
        self.assertEqual(slower.returncode, 2)
        self.assertIn("another process", errors)
        self.assert_finishes_at(4)

    def test_a_damaged_or_foreign_state_is_refused_untouched(self):
        self.fold(range(2), state="good")
        good = self.read("good")
        flipped = good[:200] + bytes([good[200] ^ 1]) + good[201:]
        for circuit, state in [
            *((COUNTER, damaged) for damaged in (b"", b"text", good[:-1], flipped)),
            (COUNTER.replace("+ a", "- a"), good),
        ]:
            self.write("c.ori", circuit)
            self.write("s", state)
            self.refuses(*FOLD, input=counter_trace([2]), says="s: ")
            self.refuses("finish", "c.ori", "s", "-o", "p", says="s: ")
            self.refuses("merge", "c.ori", "good", "s", "-o", "m", says="origami: ")

    def test_the_lock_holds_from_the_start_and_across_checkpoints(self):
        process = self.start_folding("a,total\n", "--checkpoint", "0")
        self.wait_until((self.folder / "s").exists)
        self.refuses(*FOLD, input=counter_trace([0]), says="another process")
        process.stdin.write(counter_rows(0) + counter_rows(1))
        process.stdin.flush()
        self.wait_until(lambda: self.held() == 2)
        self.refuses(*FOLD, input=counter_trace([2]), says="another process")
        self.refuses("finish", "c.ori", "s", "-o", "p", says="another process")
        self.refuses("key", "c.ori", "-o", "s", says="another process")
        process.kill()
        process.wait()
        self.fold([2])
        self.assert_finishes_at(3)

    def test_it_saves_while_it_waits_for_input(self):
        self.start_folding(counter_trace(range(3)))
        self.wait_until(lambda: (self.folder / "s").exists() and self.held() == 3)

    def test_a_signal_saves_the_steps_so_far(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_DFL)  # A background job inherits them ignored.
            self.fold([0])
            # These spaces pass through the pipe only once the steps before them have been taken.
            text = counter_trace(range(1, 9)) + " " * 400_000
            process = self.start_folding(text, "--checkpoint", "9999")
            process.send_signal(number)
            self.assertEqual(process.wait(PATIENCE), -number)
            self.assertGreaterEqual(self.held(), 8)
            self.assertIn(f"s holds {self.held()} steps", process.stderr.read())
            self.assert_finishes_at(self.held())
            (self.folder / "s").unlink()

    def test_kill_9_at_any_moment(self):
        self.write("t.csv", counter_trace(range(200)))
        call = ("fold", "c.ori", "t.csv", "--state", "s", "--skip-held")
        self.fold([0])
        pauses = random.Random(1)
        for _ in range(12):
            held, before = self.held(), self.read("s")
            process = self.start(*call, "--checkpoint", "0")
            self.wait_until(lambda p=process, b=before: self.read("s") != b or p.poll() is not None)
            time.sleep(pauses.random() / 200)
            process.kill()
            process.wait()
            self.assertGreaterEqual(self.held(), min(held + 1, 200))
        self.origami(*call)
        self.assert_finishes_at(200)

    def test_a_full_disk_leaves_the_last_checkpoint(self):
        self.refuses(
            *FOLD,
            input=counter_trace([0]),
            preexec_fn=limit(resource.RLIMIT_FSIZE, 10),
            says="s: cannot write it",
        )
        self.fold(range(3), state="three")
        self.fold([0])
        full = limit(resource.RLIMIT_FSIZE, len(self.read("three")))
        self.refuses(
            *FOLD,
            "--checkpoint=9999",
            input=counter_trace(range(1, 9)),
            preexec_fn=full,
            says="s holds 1 step,",
        )
        self.fold(range(1, 9), "--checkpoint=0", preexec_fn=full, status=2, says="s holds 3 steps")
        self.assert_finishes_at(3)

    def test_merge(self):
        for scheme in ("origami", "protostar"):
            a, b, c = (f"{scheme}-{shard}" for shard in "abc")
            for state, steps in {a: range(2), b: [2], c: range(3, 6)}.items():
                self.fold(steps, "--scheme", scheme, state=state)
            done = self.origami("merge", "c.ori", a, b, c, "-o", "s", says="mode 0600")
            self.assertIn("s holds 6 steps", done.stdout)
            self.fold([6])
            self.assert_finishes_at(7)
            self.refuses("merge", "c.ori", a, c, b, "-o", "m", status=1, says=f"{c}: ")
            self.refuses("merge", "c.ori", a, b, "-o", a, says="both an input")
            self.refuses("merge", "c.ori", a, "none", "-o", "m", says="none: cannot open it")
        self.refuses("merge", "c.ori", "origami-a", "protostar-b", "-o", "m", says="protostar-b: ")
