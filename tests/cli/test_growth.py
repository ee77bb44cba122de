"""Work grows with the size of the input, and not with its square. It is counted, not timed."""

import json

from support.command import CommandTest, faults


class Growth(CommandTest):
    def test_a_file_of_fixed_columns_is_read_once_whatever_their_lengths(self):
        # A pipe is empty the second time.
        columns = 'for i in 0..2:\nfixed c{i} = file "/dev/stdin" else 7\ncopy c{i}@1 = a@i\nend\n'
        self.write("c.ori", "rows 4\nwitness a\n" + columns)
        self.write("t.csv", "a\n4\n7\n6\n0\n")
        self.origami("check", "c.ori", "t.csv", input="c0,c1,c2\n1,2,3\n4,,6\n")

    def test_many_names_are_expected(self):
        count = 3000
        self.write("c.ori", f"rows 1\nwitness a\nfor i in 1..{count}: public p{{i}} = a@0\n")
        self.origami("prove", "c.ori", "-", "-o", "p", input="a\n5\n")
        self.write("e", json.dumps({"public": [{f"p{i + 1}": [5] for i in range(count)}]}))
        self.origami("verify", "c.ori", "p", "--expect", "e", env=faults("few-comparisons"))

    def test_traces_name_many_circuits(self):
        names = [f"c{i}" for i in range(2000)]
        self.write("c.ori", "".join(f"circuit {name}\nrows 1\npublic a\n" for name in names))
        self.write("t.csv", "a\n1\n")
        traces = [f"{name}=t.csv" for name in names]
        self.origami("check", "c.ori", *traces, env=faults("few-comparisons"))
