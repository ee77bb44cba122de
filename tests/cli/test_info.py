"""origami info, on every kind of file."""

import json
import struct

from support.command import COUNTER, TWO_CIRCUITS, CommandTest, counter_trace

MODULUS = 21888242871839275222246405745257275088548364400416034343698204186575808495617

LOOKUP = """rows 16
blind 3
fixed t = row
witness a, b
public p
challenge beta
witness h = 1 / (a + beta)
gate inverse: h * (a + beta) = 1
gate cube: b = a**3
lookup small: a in t
copy p@0..2 = b@0..2
public two = a@0..1
"""


def sections(magic, version, *bodies):
    numbered = (struct.pack("<IQ", i, len(body)) + body for i, body in enumerate(bodies, 1))
    return magic + struct.pack("<II", version, len(bodies)) + b"".join(numbered)


def scalars(*values):
    return b"".join(value.to_bytes(32, "little") for value in values)


def wtns(*values, prime=MODULUS):
    header = struct.pack("<I32sI", 32, scalars(prime), len(values))
    return sections(b"wtns", 2, header, scalars(*values))


def square_r1cs():
    """in * in = out"""
    header = struct.pack("<I32sIIIIQI", 32, scalars(MODULUS), 3, 1, 1, 0, 3, 1)
    sides = b"".join(struct.pack("<II", 1, wire) + scalars(1) for wire in (2, 2, 1))
    return sections(b"r1cs", 1, header, sides)


def record(*names, rows=4):
    columns = b"".join(struct.pack("<I", len(name)) + name + b"\1" + bytes(rows) for name in names)
    return b"\x89ORITRAC" + struct.pack("<III", 1, rows, len(names)) + columns


class Info(CommandTest):
    def info(self, *words, **how):
        """The JSON, once the text has been seen to start with the same kind."""
        facts = json.loads(self.origami("info", *words, "--json", **how).stdout)
        text = self.origami("info", *words, **how).stdout
        self.assertTrue(text.startswith(f"kind: {facts['kind']}\n"), text)
        return facts

    def assert_has(self, facts, **wanted):
        self.assertEqual({key: facts[key] for key in wanted}, wanted)

    def test_a_circuit(self):
        facts = self.info(self.write("l.ori", LOOKUP))
        self.assert_has(facts, kind="circuit", format="ori", across_steps=False)
        (part,) = facts["parts"]
        self.assert_has(part, rows=16, usable_rows=12, challenges=["beta"], gates=2, degree=3)
        self.assert_has(part, lookups=1, shuffles=0, copies=3, public_values={"p": 12, "two": 2})
        self.assert_has(part["columns"], fixed=["t"], witness=["a", "b"], computed=["h"])

    def test_the_text_leaves_out_what_is_empty(self):
        text = self.origami("info", self.write("two.ori", TWO_CIRCUITS)).stdout
        square = "  - name: square\n    rows: 4\n    usable rows: 4\n    columns:\n"
        self.assertIn(square + "      witness: x\n    gates: 1\n", text)
        self.assertIn("    copies: 0\n    chain values:\n      value: 1\n", text)
        self.assertEqual(text.count("<- auto"), 1)

    def test_auto_picks_the_cheapest_and_prove_agrees(self):
        self.write("l.ori", LOOKUP)
        self.write("t.csv", "a,b,p\n" + "1,1,1\n" * 12)
        for options, rows in (((), 4), (("--scheme", "origami"), 2), (("--lookup", "halo2"), 2)):
            facts = self.info("l.ori", *options)
            self.assertEqual(len(facts["costs"]), rows)
            self.assert_has(min(facts["costs"], key=lambda cost: cost["total"]), **facts["auto"])
            self.origami("prove", "l.ori", "t.csv", "-o", "p", *options)
            self.assert_has(self.info("p"), **facts["auto"])

    def test_a_step_adds_its_points_to_the_proof(self):
        self.write("s.ori", "rows 2\nwitness x, y\ngate g: y = x**4\nlookup l: x in y\n")
        self.write("t.csv", "x,y\n0,0\n1,1\n")
        for cost in self.info("s.ori")["costs"]:
            options = ("--scheme", cost["scheme"], "--lookup", cost["lookup"], "-o", "p")
            sizes = []
            for steps in (2, 3):
                self.origami("prove", "s.ori", *["t.csv"] * steps, *options)
                sizes.append(len(self.read("p")))
            self.assertEqual((sizes[1] - sizes[0]) // 32, cost["points"], cost)

    def test_circom_files(self):
        self.write("c.r1cs", square_r1cs())
        (part,) = self.info("c.r1cs")["parts"]
        self.assert_has(part, wires=3, constraints=1, terms=3, signal_names=False)
        self.assert_has(part, public_values={"outputs": 1, "inputs": 1}, chain_values={})
        self.assert_has(self.info("c.r1cs", "--chain")["parts"][0], chain_values={"state": 1})
        self.write("w", wtns(1, 9, 3) + wtns(1, 81, 9))
        self.assertEqual(
            self.info("w"), {"kind": "trace", "format": "wtns", "wires": 3, "steps": 2}
        )
        self.refuses("info", self.write("w", wtns(1, 9, 3) + b"x"), says="w: offset 172")
        self.refuses("info", self.write("w", wtns(1, 9, 3, prime=97)), says="97")

    def test_csv_in_many_forms(self):
        plain = counter_trace(range(3))
        for contents in (
            plain,
            "A run of 2024\n\n" + plain + "\n",
            "# " + plain.replace(",", " "),
            ("sep=;\r\n" + plain.replace(",", ";").replace("\n", "\r\n")).encode("utf-16"),
            counter_trace([0]) + counter_trace([1, 2]),
        ):
            facts = self.info(self.write("steps", contents))
            self.assert_has(facts, kind="trace", format="csv", rows=12, columns=["a", "total"])
        self.assert_has(self.info(self.write("t.csv", "rows,b\n")), rows=0, columns=["rows", "b"])

    def test_content_tells_circuits_from_traces_on_a_pipe(self):
        for text in (COUNTER, "# 1\n" + TWO_CIRCUITS, "rows 2\nfixed c = [\n1,\n2]\npublic p\n"):
            self.assert_has(self.info("-", input=text), kind="circuit")
        self.assert_has(self.info("-", input="rows,x\n" + "1,2\n" * 300_000), rows=300_000)

    def test_a_binary_trace(self):
        steps = record(b"a", b"total") * 3
        self.assert_has(self.info(self.write("t", steps)), steps=3, rows=4, columns=["a", "total"])
        self.refuses("info", self.write("t", steps[:-1]), says="ends too early")

    def test_names_stay_text(self):
        self.write("t", record(b'q"\\', b"\x1b[2J\n", "é".encode(), b"\xff"))
        self.assertEqual(self.info("t")["columns"], ['q"\\', "\x1b[2J\n", "é", "\ufffd"])
        self.assertIn('columns: q"\\, ?[2J?, é, ?\n', self.origami("info", "t").stdout)

    def test_many_names_are_cut_short_for_people_only(self):
        self.write("t", record(*(b"c%d" % i for i in range(100))))
        self.assertEqual(len(self.info("t")["columns"]), 100)
        self.assertIn(" c10, c11 and 88 more\n", self.origami("info", "t").stdout)

    def test_states_proofs_keys_and_setups(self):
        self.origami("setup", "--rows", "8", "-o", "srs")
        self.assert_has(self.info("srs"), kind="setup", format="origami", rows=8, contributions=1)
        self.write("t.csv", counter_trace(range(3)))
        self.origami("fold", "c.ori", "t.csv", "--state", "s", "--srs", "srs", "--scheme=protostar")
        self.origami("finish", "c.ori", "s", "-o", "p", "--srs", "srs", "--final", "reveal")
        state, proof = self.info("s"), self.info("p")
        self.assert_has(state, kind="state", steps=3, scheme="protostar", commitments="kzg")
        self.assert_has(proof, kind="proof", steps=3, final="reveal", context=state["context"])
        self.assertEqual(proof["bytes"], len(self.read("p")))

        part = {
            "name": "",
            "rows": 4,
            "public_values": {"added": 1},
            "chain_values": {"balance": 1},
        }
        self.origami("key", "c.ori", "-o", "k")
        self.assert_has(self.info("k"), commitments="pedersen", holds_tables=True, parts=[part])
        self.origami("key", "c.ori", "-o", "k", "--srs", "srs")
        self.assert_has(self.info("k"), commitments="kzg", holds_tables=False, parts=[part])
        for name in ("srs", "s", "p", "k"):
            self.refuses("info", self.write("cut", self.read(name)[:40]), says="cut: ")

    def test_other_files_are_refused(self):
        for name, contents, words in (
            ("empty", "", "empty"),
            ("t.csv", "\n", "t.csv: the trace is empty"),
            ("bad.ori", "witness a\n1\n", "bad.ori:2:1"),
            ("noise", bytes(range(256)), "noise"),
            ("c.wasm", b"\0asm\1\0\0\0", "WebAssembly"),
        ):
            self.refuses("info", self.write(name, contents), says=words)
        self.refuses("info", ".", says="directory")
