"""Neither the status nor a line of output can make a script believe in a proof."""

from support.command import CommandTest, counter_trace


class Verdict(CommandTest):
    def setUp(self):
        super().setUp()
        self.origami("prove", "c.ori", self.write("t.csv", counter_trace(range(2))), "-o", "p")

    def test_a_file_named_like_an_option_gives_no_status_0(self):
        self.write("e.json", '{"steps": 9}')
        for name in ("-V", "-h", "--help", "--version"):
            self.refuses("verify", "c.ori", name, "--expect", "e.json", says="./-h")
            self.refuses("verify", name, name, says="./-h")
            self.refuses("check", "c.ori", name, says="./-h")
            self.assertTrue(self.origami("verify", name).stdout)

    def test_an_expectation_of_nothing_gets_a_warning(self):
        for text in ("{}", '{"valid": true}', '{"chain": {"balance": {}}}'):
            self.write("e.json", text)
            self.origami("verify", "c.ori", "p", "--expect", "e.json", says="nothing to compare")
        for text in ('{"steps": 2}', '{"public": [{}, {}]}'):
            self.write("e.json", text)
            self.assertFalse(self.origami("verify", "c.ori", "p", "--expect", "e.json").stderr)

    def test_a_line_feed_in_a_name_starts_no_line(self):
        name = "x\nvalid: 9 steps\n"
        self.write("key.json", '{"x\\nvalid: 9 steps\\n": 1}')
        self.write(name + ".json", "{}")
        calls = [
            ("c.ori", self.write(name, self.read("p")[:-1])),
            ("c.ori", name + "missing"),
            (name, "p"),
            ("c.ori", "p", "--expect", "key.json"),
            ("c.ori", "p", "--expect", name + ".json"),
            ("c.ori", "p", name),
        ]
        for words in calls:
            done = self.origami("verify", *words, status=None, says="valid: 9 steps")
            self.assertNotRegex(done.stdout + done.stderr, r"(?m)^\s*valid: 9")
