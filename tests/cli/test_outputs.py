"""Writing an output destroys nothing, and leaves nothing behind, whatever the system does."""

import fcntl
import os
import shutil
import signal

from support.command import COUNTER, ORIGAMI, PATIENCE, SOURCE, CommandTest, counter_trace, faults

PROVE = ("prove", "c.ori", "t.csv", "-o")
FOLD = ("fold", "c.ori", "-", "--state", "s")


class Outputs(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("t.csv", counter_trace(range(2)))

    def drafts(self):
        return list(self.folder.glob(".origami-*"))

    def test_a_circuit_trace_state_or_setup_is_not_replaced_by_another_kind(self):
        shutil.copytree(SOURCE / "tests/stored/v1", self.folder / "old")
        precious = {
            "circuit": [
                "old/run.ori",
                "old/run.circuit",
                "old/cubic.r1cs",
                self.write("a", COUNTER),
            ],
            "trace": [
                "old/add.csv",
                "old/add.trace",
                self.write("input.json", ' {"x": "3"}'),
                self.write("b", counter_trace([0]).encode("utf-16")),
                self.write("1.wtns", b"wtns\2\0\0\0"),
            ],
            "state": ["old/kzg-origami-halo2.state"],
            "setup": ["old/setup", self.write("x.ptau", b"ptau\1\0\0\0")],
        }
        for kind, names in precious.items():
            for name in names:
                self.refuses(*PROVE, name, says=f"{name} looks like a {kind}, and would be")
        self.origami(*FOLD, input=counter_trace([0]))
        for call in ("key c.ori", "setup --rows 4", "merge c.ori s", "finish c.ori s"):
            self.refuses(*call.split(), "-o", self.write("u.csv", "a\n1\n"), says="--force")
            self.origami(*call.split(), "-o", "u.csv", "--force")
            self.origami(*call.split(), "-o", "u.csv")
        self.refuses(*PROVE, "t.csv", "--force", says="both an input")

    def test_the_file_of_a_fixed_column_is_not_replaced(self):
        self.write("c.ori", COUNTER + 'fixed t = file "table" else 0\n')
        self.refuses(*PROVE, self.write("table", "t\n1\n2\n"), says="--force")

    def test_what_can_be_made_again_is_replaced(self):
        self.origami("key", "c.ori", "-o", "key")
        for name in ("key", self.write("empty.csv", ""), self.write("notes", "some words\n")):
            self.origami(*PROVE, name)
            self.assert_counts_to(2, name)

    def test_a_folder_that_cannot_be_synced(self):
        self.origami(*PROVE, "p", env=faults("folder-sync"), status=2, says="p is written, but")
        self.origami(*PROVE, "p", env=faults("folder-sync-unknown"))
        self.origami(*FOLD, input=counter_trace([0]))
        failing = {"env": faults("folder-sync"), "status": 2}
        self.origami(*FOLD, input=counter_trace([1]), says="s holds 2 steps, 1 of them", **failing)

    def test_a_fold_that_was_saved_succeeds_without_standard_output(self):
        script = '"$0" fold c.ori t.csv --state s >&-'
        self.call("sh", "-c", script, ORIGAMI, says="warning: standard output")
        self.origami("finish", "c.ori", "s", "-o", "p")
        self.assert_counts_to(2)

    def test_another_users_file_in_a_sticky_folder_is_refused_before_any_step_is_read(self):
        self.folder.chmod(0o1777)
        output = self.write("p", "old")
        process = self.start("prove", "c.ori", "-", "-o", output, env=faults("another-user"))
        self.assertEqual(process.wait(PATIENCE / 10), 2)
        self.assertIn("sticky folder", process.stderr.read())
        self.origami(*PROVE, output)

    def test_a_mounted_file_is_refused_before_any_step_is_read(self):
        mount = f"mount --bind {self.write('outside', 'old')} {self.write('p', '')}"
        if self.call("unshare", "-rm", "sh", "-c", mount, status=None).returncode != 0:
            self.skipTest("this user cannot mount")
        script = mount + ' && "$0" prove c.ori - -o p'
        self.call("unshare", "-rm", "sh", "-c", script, ORIGAMI, status=2, says="is mounted here")

    def test_a_proof_that_cannot_have_its_name_is_kept_under_another(self):
        done = self.origami(*PROVE, self.write("p", "old"), env=faults("busy-once"), status=2)
        self.assertEqual(self.read("p"), b"old")
        self.assert_counts_to(2, done.stderr.split("is kept as ")[1].strip())

    def test_the_draft_of_a_killed_process_is_removed_by_the_next(self):
        self.origami(*FOLD, input=counter_trace([0]))
        for system in ((), ("no-proc",)):
            killed = faults("killed-at-rename", *system)
            self.origami(*FOLD, input=counter_trace([1]), env=killed, status=-signal.SIGKILL)
            self.assertEqual(len(self.drafts()), 1)
            self.origami(*PROVE, "p", env=faults(*system))
            self.assertEqual(self.drafts(), [])

    def test_so_is_a_draft_in_the_cache(self):
        cache = {"XDG_CACHE_HOME": str(self.folder / "cache")}
        key = ("key", self.write("c.ori", "rows 1024\npublic a\n"), "-o", "k")
        self.origami(*key, env=faults("killed-at-rename") | cache, status=-signal.SIGKILL)
        (draft,) = self.folder.glob("cache/origami/*")
        with draft.open() as held:
            fcntl.flock(held, fcntl.LOCK_EX)
            self.origami(*key, env=os.environ | cache)
        self.assertTrue(draft.exists())
        self.origami(*key, env=os.environ | cache)
        self.assertEqual([path.suffix for path in draft.parent.iterdir()], [".bases"])

    def test_drafts_in_use_and_other_hidden_files_stay(self):
        self.write(".origami-notes", "mine")
        draft = self.folder / self.write(".origami-0123456789abcdef", "in use")
        with draft.open() as held:
            fcntl.flock(held, fcntl.LOCK_EX)
            self.origami(*PROVE, "p")
        self.origami(*PROVE, "p", env=faults("no-locks"))
        self.assertEqual(len(self.drafts()), 2)
        os.utime(draft, (0, 0))
        self.origami(*PROVE, "p", env=faults("no-locks"))
        self.assertEqual(self.drafts(), [self.folder / ".origami-notes"])
