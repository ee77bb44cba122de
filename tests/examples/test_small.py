"""The small examples: their pages run as printed, and they compute what they say."""

import random
import unittest
from functools import reduce
from operator import xor

from examples.readme import EXAMPLES, MODULUS, PROGRAMS, ExampleTest
from support.command import SANITIZED


class Index(ExampleTest):
    def test_lists_every_example(self):
        index = (EXAMPLES / "README.md").read_text()
        for page in EXAMPLES.glob("*/README.md"):
            self.assertIn(f"]({page.parent.name})", index)


class Table1(ExampleTest):
    def test_readme(self):
        self.run_readme("table1")


class Savings(ExampleTest):
    def test_readme(self):
        self.run_readme("savings")

    def test_the_projects_readme(self):
        self.run_readme("savings", EXAMPLES.parent / "README.md")


class Lookups(ExampleTest):
    def fold(self, *words, **how):
        return self.call(
            PROGRAMS / "lookups/lookups", EXAMPLES / "lookups/lookups.ori", *words, **how
        )

    def test_readme(self):
        self.run_readme("lookups")

    def test_the_verifier_draws_a_new_r_each_time(self):
        def drawn():
            lines = self.fold(EXAMPLES / "lookups/table2.csv").stdout.splitlines()
            column = [int(line.split()[0]) for line in lines[2:6]]
            r = (column[0] - 3) * pow(6, -1, MODULUS) % MODULUS
            self.assertEqual(column[1:], [(odd + 4 * r) % MODULUS for odd in (7, 3, 5)])
            return r

        self.assertNotEqual(drawn(), drawn())

    def test_a_prover_that_gives_up_leaves_no_verdict(self):
        done = self.fold("-", input="A,S\n3,1\n", status=2, says="prover: standard input")
        self.assertNotIn("valid", done.stdout)


class HashChain(ExampleTest):
    def test_readme(self):
        self.run_readme("hash-chain")

    def test_the_chain_ends_with_the_hash(self):
        words = [0, 2**200 + 1, MODULUS - 1]
        state = 0
        for word in words:
            x = state
            for row in range(127):
                x = pow(x + word + 7 ** (100 + row), 5, MODULUS)
            state = (x + word + state) % MODULUS
        circuit = EXAMPLES / "hash-chain/hash-chain.ori"
        trace = self.call(EXAMPLES / "hash-chain/trace.sh", input="\n".join(map(str, words)))
        self.origami("prove", circuit, "-", "-o", "p", input=trace.stdout)
        self.assertEqual(self.statement(circuit, "p")["chain"]["hash"]["end"], [str(state)])


class Xor(ExampleTest):
    @unittest.skipIf(SANITIZED, "a proof of 2^16 rows is slow under the sanitizers")
    def test_readme(self):
        self.run_readme("xor")

    def test_the_total_crosses_steps(self):
        data = random.Random(1).randbytes(2**16 + 9)
        trace = self.call(EXAMPLES / "xor/trace.py", input=data, errors=None).stdout.decode()
        self.assertTrue(trace.endswith(f"\n0,{reduce(xor, data)}\n"))
        done = self.origami("check", EXAMPLES / "xor/xor.ori", "-", input=trace)
        self.assertIn("2 steps hold", done.stdout)


class Permutation(ExampleTest):
    def deal(self, cards, **how):
        return self.call(PROGRAMS / "permutation/permutation", *map(str, cards), **how)

    def test_readme(self):
        self.run_readme("permutation")

    def test_decks_of_other_sizes(self):
        for count in (1, 1024):
            cards = random.Random(count).sample(range(count), count)
            self.assertIn(f"{count} cards, with {cards[0]} on top", self.deal(cards).stdout)

    def test_bad_decks(self):
        self.deal([1, 2, 3, 4], status=1, says="gate 'product'")
        self.deal([1, 2, 0], status=2, says="power of two")
        self.deal([0, "ace"], status=2, says="not a number")
        self.deal(range(2048), status=2, says="Usage")
