"""Circuits with very many gates or columns prove and verify."""

import unittest

from support.command import SANITIZED, CommandTest


@unittest.skipIf(SANITIZED, "too slow under the sanitizers")
class Wide(CommandTest):
    def assert_proves_two_steps(self, statements, columns):
        self.write("wide.ori", "rows 2\n" + statements)
        self.write("t.csv", ",".join(columns) + "\n" + (",".join("1" for _ in columns) + "\n") * 4)
        self.origami("prove", "wide.ori", "t.csv", "-o", "p", "--threads", "1")
        self.assertEqual(self.statement("wide.ori", "p", "--threads", "1")["steps"], 2)

    def test_a_hundred_thousand_gates(self):
        gates = "for i in 1..100000: gate g{i}: (a + i) * b = i + 1\n"
        self.assert_proves_two_steps("witness a, b\n" + gates, ["a", "b"])

    def test_four_thousand_columns_of_degree_32(self):
        gates = "for i in 0..4095: gate g{i}: c{i}**32 = c{i}\n"
        columns = [f"c{i}" for i in range(4096)]
        self.assert_proves_two_steps("witness c{0..4095}\n" + gates, columns)
