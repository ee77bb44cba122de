"""Lists, the order of files, and arguments in the wrong place."""

from support.command import SHUFFLE, TWO_CIRCUITS, CommandTest, counter_trace, shuffle_trace


class Operands(CommandTest):
    def test_a_list_as_people_write_it(self):
        lines = {
            "a.csv": "  a.csv \t",
            "b c.csv": '"b c.csv"  # quoted',
            "d #1.csv": "'d #1.csv'",
            "it's.csv": "it's.csv # no quote opens here",
            "#e.csv": "#e.csv",
            "f.csv ": "f.csv ",
        }
        for step, name in enumerate(lines):
            self.write(name, counter_trace([step]))
        self.write("list", "\ufeff# day=a.csv\r\n   \r\n" + "\n".join(lines.values()))
        self.origami("prove", "c.ori", "@list", "-o", "p")
        self.assert_counts_to(len(lines))

    def test_quotes_go_around_a_named_trace_or_its_path(self):
        self.write("a b.csv", "x,y\n1,0\n1,0\n")
        both = 'add="a b.csv"\n"add=a b.csv"\n'
        done = self.origami("check", self.write("two.ori", TWO_CIRCUITS), "@-", input=both)
        self.assertIn("2 steps", done.stdout)

    def test_a_fault_in_a_list_names_its_line(self):
        for text, says in (
            ("# one\r\n\r\nnone.csv", "list:3: none.csv: cannot open it"),
            ('\n"open', "list:2: a quote is not closed"),
            ("# nothing\n", "the list names no"),
        ):
            self.refuses("check", "c.ori", "@" + self.write("list", text), says=says)
        self.refuses("check", "c.ori", "@-", input="-\n", says="only once")

    def test_merge_takes_a_list(self):
        for step in range(3):
            self.origami("fold", "c.ori", "-", "--state", f"s{step}", input=counter_trace([step]))
        self.write("list", "s1 \n# and then\ns2\n")
        self.origami("merge", "c.ori", "s0", "@list", "-o", "all")
        self.origami("finish", "c.ori", "all", "-o", "p")
        self.assert_counts_to(3)
        self.refuses("merge", "c.ori", "s0", "@list", "-o", "s2", says="both an input")

    def test_files_in_the_order_of_a_shell_get_a_hint(self):
        names = [self.write(f"run/w{step}.csv", counter_trace([step])) for step in range(12)]
        hint = "run/w11.csv is taken before run/w2.csv, as a shell's * sorts them"
        done = self.origami("check", "c.ori", *sorted(names), status=1, says=hint)
        self.assertIn("give their folder", done.stderr)
        for operands in (names, ["run"], [names[2], names[1]]):
            self.assertNotIn(
                "warning", self.origami("check", "c.ori", *operands, status=None).stderr
            )

    def test_a_trace_in_place_of_the_circuit(self):
        for name in ("t.csv", "steps"):
            self.write(name, counter_trace([0]))
            self.refuses("prove", name, "c.ori", "-o", "p", says=f"{name}: this looks like a trace")

    def test_a_pipe_that_ends_in_the_middle_of_a_line(self):
        cut = "standard input:5: the last line has no line end"
        self.write("x.ori", "rows 4\npublic a\n")
        self.origami("fold", "x.ori", "-", "--state", "s", input="a\n1\n2\n3\n25", says=cut)
        self.write("twice.ori", SHUFFLE)
        self.origami("prove", "twice.ori", "-", "-o", "p", input=shuffle_trace(1)[:-1], says=cut)
        self.assertEqual(self.origami("check", "x.ori", "-", input="a\n1\n2\n3\n25\n").stderr, "")
        saved = self.write("t.csv", "a\n1\n2\n3\n25")
        self.assertEqual(self.origami("check", "x.ori", saved).stderr, "")
