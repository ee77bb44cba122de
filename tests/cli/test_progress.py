"""The line of progress, on a terminal and by a clock that the test controls."""

import contextlib
import os
import pty
import re
import termios

from support.command import PATIENCE, SHUFFLE, CommandTest, counter_trace, faults, shuffle_trace

BAR = r" \[#*\.*\] "
LEFT = r", 0:\d\d:\d\d left"


class Progress(CommandTest):
    def setUp(self):
        super().setUp()
        for step in range(20, 30):  # Files of one size, whose steps follow on from each other.
            self.write(f"run/{step}.csv", counter_trace([step]))

    def shown(self, call, columns=80, given=""):
        ours, theirs = pty.openpty()
        termios.tcsetwinsize(theirs, (24, columns))
        env = {**faults("slow"), "TERM": "xterm", "XDG_CACHE_HOME": str(self.folder / "cache")}
        process = self.start(*call.split(), stderr=theirs, env=env)
        os.close(theirs)
        process.stdin.write(given)
        process.stdin.close()
        text = b""
        with contextlib.suppress(OSError):  # That is how a terminal ends.
            while more := os.read(ours, 4096):
                text += more
        os.close(ours)
        self.assertEqual(process.wait(PATIENCE), 0)
        return text.decode().replace("\r\033[K", "\n")

    def test_steps_in_files_have_a_total_and_the_time_left(self):
        shown = self.shown("prove c.ori run -o p")
        self.assertRegex(shown, r"Folding \[#{15}\.{15}\] 5/~10 steps, 0:00:\d\d left")
        self.assertRegex(shown, f"Opening the commitments{BAR}50%{LEFT}")

    def test_so_have_the_steps_of_one_file(self):
        self.write("t.csv", counter_trace(range(20, 30)))
        self.assertRegex(self.shown("check c.ori t.csv"), f"Checking{BAR}8/~10 steps{LEFT}")

    def test_a_pipe_has_only_a_rate_until_it_is_read_again(self):
        shown = self.shown("check c.ori -", given=counter_trace(range(5)))
        self.assertRegex(shown, r"Checking 4 steps, [\d.]+ a second")
        shown = self.shown(f"prove {self.write('x.ori', SHUFFLE)} - -o p", given=shuffle_trace(5))
        self.assertRegex(shown, f"Folding{BAR}4/5 steps{LEFT}")

    def test_skipped_steps_are_not_counted_as_folded(self):
        self.origami("fold", "c.ori", "-", "--state", "s", input=counter_trace(range(20, 26)))
        shown = self.shown("fold c.ori run --state s --skip-held")
        self.assertRegex(shown, f"Skipping{BAR}5/6 steps")
        self.assertEqual(re.findall(r"Folding.* (\S+) steps", shown)[-1], "4/~4")

    def test_the_stages_of_the_library(self):
        self.write("c.ori", "rows 4\nfixed f = row\nwitness a\ngate g: a = f\n")
        shown = self.shown("key c.ori -o k") + self.shown("setup --rows 4 -o srs")
        for stage in ("Deriving the bases", "Committing to the fixed data", "Making the setup"):
            self.assertRegex(shown, f"{stage}{BAR}0%")

    def test_the_line_fits_a_narrow_terminal(self):
        for columns in (12, 30, 50):
            lines = self.shown("prove c.ori run -o p", columns).split("\n")
            self.assertEqual(max(map(len, lines)), columns - 1)
