"""origami explain. What it prints is evaluated, and held to what a cross term means."""

import random
import re
from collections import defaultdict

from support.command import TWO_CIRCUITS, CommandTest

MODULUS = 21888242871839275222246405745257275088548364400416034343698204186575808495617

ATOM = re.compile(
    r"Δ(?P<term>\d+)\((?P<of>\$\d+)\)"
    r"|(?P<name>rows\(.*?\)|\$\d+|\"\w+\"|[A-Za-z_][\w.']*?(?![A-Za-z0-9_.']))"
    r"(?P<side>[₁₂]?)(?P<rotation>\[-?\d+\])?",
    re.ASCII,
)

LOOKUP = "rows 16\nblind 2\nfixed t = row % 6 + 1\nwitness a\nlookup l: a in t\n"
FIVE = "rows 4\nwitness a, b, c, d, e\n"


class Explanation:
    """The equations of one part, with a random value for each variable in two instances."""

    def __init__(self, text):
        text = text.replace("\n      ", "")
        self.fixed = set(re.findall(r"\w+", "".join(re.findall(r"^Fixed: .*", text, re.M))))
        self.named = dict(re.findall(r"^  (\$\d+|Δ\d+\(\$\d+\)) = (.*)", text, re.M))
        self.gates = {
            name: (int(degree), dict(re.findall(r"^  (f|B\d+) = (.*)", body, re.M)))
            for name, degree, body in re.findall(
                r"Gate (.*), of degree (\d+):\n((?:  .*\n)+)", text
            )
        }
        source = random.Random(1)
        self.values = defaultdict(lambda: [source.randrange(MODULUS) for _ in range(2)])

    def atom(self, found, weights):
        if found["term"]:
            return self.evaluate(self.named[found[0]], None)
        name = found["name"]
        weights = {"₁": (1, 0), "₂": (0, 1), "": weights}[found["side"]]
        if name in self.named:
            return self.evaluate(self.named[name], weights)
        left, right = self.values[name + (found["rotation"] or "")]
        if name in self.fixed or name.startswith("rows("):
            return left
        return weights[0] * left + weights[1] * right

    def evaluate(self, formula, weights):
        """A variable without an index stands for its two values, weighted."""
        return eval(ATOM.sub(lambda found: str(self.atom(found, weights)), formula)) % MODULUS


class Explain(CommandTest):
    def explain(self, text, *options):
        return self.origami("explain", self.write("e.ori", text), *options).stdout

    def assert_folds(self, text):
        """f(x1 + r x2) = f(x1) + r B1 + ... + r^d f(x2), for every gate."""
        shown = Explanation(text)
        r = 0xF01D
        self.assertTrue(shown.gates)
        for name, (degree, lines) in shown.gates.items():
            terms = [shown.evaluate(lines["f"], (1, 0))]
            terms += [shown.evaluate(lines[f"B{k}"], None) for k in range(1, degree)]
            terms += [shown.evaluate(lines["f"], (0, 1))]
            total = sum(term * r**k for k, term in enumerate(terms)) % MODULUS
            self.assertEqual(shown.evaluate(lines["f"], (1, r)), total, name)
        return shown

    def test_a_cube(self):
        text = self.explain("rows 1\nwitness x, y\ngate cube: x**3 = y\n", "--scheme", "origami")
        self.assertIn(
            "Gate cube, of degree 3:\n"
            "  f = x**3 - y*u**2\n"
            "  B1 = 3*x₁**2*x₂ - 2*y₁*u₁*u₂ - y₂*u₁**2\n"
            "  B2 = 3*x₁*x₂**2 - y₁*u₂**2 - 2*y₂*u₁*u₂\n",
            text,
        )
        self.assertIn("A fold commits to 2 cross terms", text)

    def test_the_papers_lookup(self):
        text = self.explain(LOOKUP, "--lookup", "halo2")
        gates = self.assert_folds(text).gates
        self.assertEqual(list(gates), [f"l.f{i}" for i in range(1, 9)])
        self.assertEqual([degree for degree, _ in gates.values()], [2] * 5 + [1] * 3)
        self.assertEqual(gates["l.f3"][1]["B1"], "rows(13)*(2*l.Z₁*l.Z₂ - l.Z₁*u₂ - l.Z₂*u₁)")
        self.assertEqual(gates["l.f5"][1]["f"], "rows(0..12)*(l.A' - l.S')*(l.A' - l.A'[-1])")
        self.assertIn(
            "Round 0 commits to a, l.A', l.S'.\n"
            "After round 0, the verifier draws l.beta, l.gamma.\n"
            "Round 1 commits to l.Z, l.W.\n",
            text,
        )

    def test_logup_shuffles_and_compression(self):
        circuit = LOOKUP + "witness b\nshuffle s: (a, t) = (b, a)\nshuffle r across steps: a = b\n"
        text = self.explain(circuit, "--lookup", "logup", "--scheme", "protostar")
        self.assertIn("r.sum", self.assert_folds(text).gates)
        self.assertIn("over the rows:\n  rows(0..12)*l.h - rows(0..12)*l.g\n", text)
        self.assertIn("r.beta (across steps)", text)
        self.assertIn("its 5 cross terms, which are scalars", text)

    def test_gates_mean_what_was_written(self):
        for left in (
            "-a * (b - (c - 3)) - -5",
            "t * (a * b + 1)**2 - 2 * (t + 1) * (d - e) * -7 * a",
            "(a + b + c + d + e)**20",
            "(a * a * b)**2 * a - (t * t)**3",
            " + ".join(f"{k} * a * (b + {k})" for k in range(2, 60)),
        ):
            shown = self.assert_folds(self.explain(f"{FIVE}fixed t = row\ngate g: {left} = 0\n"))
            shown.values["u"] = [1, 1]
            printed = shown.evaluate(shown.gates["g"][1]["f"], (1, 0))
            self.assertEqual(printed, shown.evaluate(left, (1, 0)), left)

    def test_a_shared_subexpression_is_written_once(self):
        shared = " + ".join(f"a[{k}] * b" for k in range(8))
        gates = "gate one: s * a = 0\ngate two: s * s = b\n"
        shown = self.assert_folds(self.explain(f"rows 8\nwitness a, b\nlet s = {shared}\n{gates}"))
        self.assertEqual(list(shown.named), ["$1", "Δ1($1)"])
        self.assertEqual(shown.gates["one"][1]["B1"], "$1₁*a₂ + Δ1($1)*a₁")

    def test_the_text_grows_with_the_circuit_and_no_faster(self):
        text = self.explain(FIVE + "gate g: (a*b + c*d + e)**32 = 0\n")
        self.assertIn("  f = (a*b + c*d + e*u)**32\n  Bk = Δk(f), for k = 1..63\n", text)
        doubling = "".join(f"let s{k + 1} = s{k} + 2 * s{k} + b\n" for k in range(200))
        text = self.explain(f"{FIVE}let s0 = a * a\n{doubling}gate g: s200 = 0\n")
        self.assertLess(len(text), 100_000)
        many = "".join(f"gate g{k}: (a + {k} * b)**8 = c\n" for k in range(20_000))
        text = self.explain(FIVE + many, "--scheme", "origami", "--lookup", "logup")
        self.assertIn("Gate g19999, of degree 8:", text)
        self.assertLess(len(text), 20_000 * 200)

    def test_names_cannot_be_confused(self):
        circuit = "rows 8\nwitness u\ngate a on 0, 2: u * u = u\ngate b on 0, 3..7 by 2: u = 1\n"
        gates = self.assert_folds(self.explain(circuit)).gates
        self.assertEqual(gates["a"][1]["f"], 'rows(0, 2)*("u"**2 - "u"*u)')
        self.assertEqual(gates["b"][1]["f"], 'rows(0, 3..7 by 2)*("u" - u)')

    def test_each_part_has_a_chapter(self):
        headings = re.findall("^== (.*) ==$", self.explain(TWO_CIRCUITS), re.M)
        self.assertEqual(headings, ["Circuit add, of 2 rows", "Circuit square, of 4 rows"])

    def test_latex(self):
        text = self.explain("rows 2\nwitness x_1\ngate g_: x_1[1]**2 = x_1\n", "--latex")
        x = r"\texttt{x\symbol{95}1}"
        self.assertIn(rf"\item $f = {{{x}[1]}}^{{2}} - {x} \cdot u$", text)
        self.assertIn(rf"\item $B_{{1}} = 2 \cdot {x}_1[1] \cdot {x}_2[1] - ", text)
        self.assertIn(r"Gate \texttt{g\symbol{95}}", text)
        self.assertTrue(text.startswith(r"\documentclass") and text.endswith("\\end{document}\n"))
        self.assertEqual(text.count("{"), text.count("}"))
