"""Help, wrong calls, and the manual and completion that must match them."""

import os
import re

from support.command import ORIGAMI, SOURCE, CommandTest, counter_trace

COMMANDS = "check prove verify fold merge finish key setup info explain".split()


class Arguments(CommandTest):
    def test_help_and_version(self):
        overview = self.origami("--help").stdout
        for command in COMMANDS:
            self.assertIn(f"  origami {command} ", overview)
            page = self.origami(command, "--help").stdout
            self.assertTrue(page.startswith(f"Usage: origami {command} "))
            self.assertEqual(page, self.origami("help", command).stdout)
            self.assertLessEqual(max(map(len, page.splitlines())), 80)
        portable = {**os.environ, "ORIGAMI_BACKEND": "portable"}
        self.assertRegex(self.origami("--version", env=portable).stdout, r"^origami 1\..*portable")
        self.refuses("--version", env={**os.environ, "ORIGAMI_BACKEND": "gpu"}, says="'gpu'")

    def test_wrong_calls(self):
        self.write("t.csv", counter_trace(range(1)))
        for call, says in {
            "": "give a command",
            "prvoe": "did you mean 'prove'?",
            "prove": "prove needs a CIRCUIT",
            "prove c.ori -o p": "prove needs a TRACE",
            "prove c.ori t.csv": "prove needs -o",
            "prove c.ori t.csv -o": "-o needs a value",
            "prove c.ori t.csv -o --quiet": "-o needs a value",
            "prove c.ori t.csv -o p -o q": "given twice",
            "prove c.ori t.csv -output p": "did you mean '--output'?",
            "prove c.ori t.csv -o p --shceme auto": "did you mean '--scheme'?",
            "prove c.ori t.csv -o p --scheme protstar": "did you mean 'protostar'?",
            "prove c.ori t.csv -o p --threads 0": "whole number",
            "prove c.ori t.csv -o p --threads -1": "whole number",
            "prove c.ori t.csv -o p --threads 2x": "whole number",
            "prove c.ori t.csv -o p --quiet=yes": "takes no value",
            "prove c.ori t.csv -o p --json": "prove does not take --json",
            "prove c.ori t.csv -o p --srs none": "none: cannot open it",
            "prove c.ori - - -o p": "only once",
            "prove none.ori t.csv -o p": "none.ori",
            "prove c.ori t.csv none.csv -o p": "none.csv: cannot open it",
            "verify c.ori p q": "'q' is one argument too many",
            "verify - -": "only once",
            "fold c.ori t.csv": "fold needs --state",
            "fold c.ori t.csv --state -": "plain file",
            "setup --rows 99999999999999999999999 -o s": "whole number",
        }.items():
            with self.subTest(call):
                self.refuses(*call.split(), says=says)

    def test_spellings(self):
        self.write("-t.csv", counter_trace(range(1)))
        self.origami("-q", "prove", "--scheme=origami", "-op", "c.ori", "--", "-t.csv")
        self.assert_counts_to(1)

    def test_arguments_stay_text_in_messages(self):
        self.refuses("check", "c.ori", "é\x1b[2J\u202e", says="é?[2J???: cannot open it")

    def test_the_manuals_name_every_command_and_option(self):
        pages = "".join(self.origami(command, "-h").stdout for command in COMMANDS)
        for manual in ("cli/origami.1", "docs/command.md"):
            text = (SOURCE / manual).read_text().replace("\\-", "-")
            for word in {*re.findall(r"--[a-z-]+", pages), *(f"origami {c}" for c in COMMANDS)}:
                self.assertIn(word, text, manual)

    def complete(self, *words):
        script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                    _origami "$1" "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
        path = SOURCE / "cli/completion.bash"
        return self.call("bash", "-c", script, path, ORIGAMI, *words).stdout.split()

    def test_completion(self):
        self.assertEqual(self.complete("f"), ["fold", "finish"])
        self.assertEqual(self.complete("fold", "--st"), ["--state", "--start"])
        self.assertEqual(self.complete("prove", "--final", "r"), ["reveal"])
        self.assertEqual(self.complete("prove", "--lookup", "=", "l"), ["logup"])
        self.assertEqual(self.complete("prove", "c"), [])
