"""Circuits through the command: formulas against Python's own arithmetic, and scarce memory."""

import ast
import operator
import random
import resource
import unittest

from support.command import SANITIZED, CommandTest, limit

MODULUS = 21888242871839275222246405745257275088548364400416034343698204186575808495617
ROWS = 8
SIGNS = "+ - * / % ** << >> & | ^ == != < <= > >=".split() + "+ - * / %".split()
NUMBERS = [0, 1, 2, 3, 7, 62, 63, 64, 2**31, 2**62, 2**63 - 1, 2**63, 2**64, MODULUS, 3**200]


def random_formula(rng, depth):
    def operand():
        sign = rng.choice(["", "", "", "", "-", "~", "+"])
        if depth > 0 and rng.random() < 0.3:
            return f"{sign}({random_formula(rng, depth - 1)})"
        return sign + rng.choice(["row", rng.choice([str, hex])(rng.choice(NUMBERS))])

    return operand() + "".join(
        f" {rng.choice(SIGNS)} {operand()}" for _ in range(rng.randint(1, 3))
    )


def bounded(function):
    def apply(left, right):
        if not 0 <= right <= 64 or left.bit_length() > 900:
            raise OverflowError
        return function(left, right)

    return apply


class Bounded(ast.NodeTransformer):
    def visit_Compare(self, node):
        """Evaluates all the operands of a chain, where Python would stop early."""
        self.generic_visit(node)
        parts = ast.Tuple([node, *node.comparators], ast.Load())
        return ast.Subscript(parts, ast.Constant(0), ast.Load())

    def visit_BinOp(self, node):
        """Makes calls of the two operators that could run for ever, or leave the integers."""
        self.generic_visit(node)
        name = {ast.Pow: "power", ast.LShift: "shift"}.get(type(node.op))
        return ast.Call(ast.Name(name, ast.Load()), [node.left, node.right], []) if name else node


def values_in_python(formula):
    tree = Bounded().visit(ast.parse(formula.replace("/", "//"), mode="eval"))
    code = compile(ast.fix_missing_locations(tree), "formula", "eval")
    names = {"power": bounded(operator.pow), "shift": bounded(operator.lshift)}
    try:
        return [eval(code, {**names, "row": row}) % MODULUS for row in range(ROWS)]
    except (ArithmeticError, ValueError):
        return None


class Circuits(CommandTest):
    def test_formulas_agree_with_python(self):
        rng = random.Random(1)
        lines, count = [f"rows {ROWS}", "public x"], 0
        while count < 1500:
            formula = random_formula(rng, 2)
            if values := values_in_python(formula):
                count += 1
                lines += [
                    f"fixed ours{count} = {formula}",
                    f"fixed python{count} = {values}",
                    f"gate same{count}: ours{count} = python{count} + x",
                ]
        self.write("c.ori", "\n".join(lines))
        self.origami("check", "c.ori", self.write("t.csv", "x\n" + "0\n" * ROWS))
        self.origami("check", "c.ori", self.write("t.csv", "x\n" + "1\n" * ROWS), status=1)

    def test_warnings_and_faults_go_to_standard_error(self):
        self.write("t.csv", "x,y\n1,2\n")
        self.write("c.ori", "rows 1\nwitness x, y\ngate g: x = 1\n")
        self.origami("check", "c.ori", "t.csv", says="c.ori:2:12: no gate, lookup")
        self.write("c.ori", "rows 1\nwitness x, y\ngate g: x^2 = y\n")
        self.refuses("check", "c.ori", "t.csv", says="gate g: x^2 = y\n         ^\n")

    @unittest.skipIf(SANITIZED, "the sanitizers reserve terabytes of address space")
    def test_what_cannot_fit_in_memory_is_refused(self):
        scarce = limit(resource.RLIMIT_AS, 100 << 20)
        for text in (
            "rows 2**24\nfixed c = row",
            "rows 2**24\nwitness x, y\ncopy x@0..last = y@0..last",
            "rows 2\nwitness x\ngate g: sum(i * x for i in 1..2**23) = 0",
            "rows 2\nwitness x\ngate g: 0 = x" + "+x" * 2_000_000,
        ):
            with self.subTest(text[:50]):
                self.write("c.ori", text)
                self.refuses("info", "c.ori", says="memory", preexec_fn=scarce)
