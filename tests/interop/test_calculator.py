"""Witnesses equal those of circom's calculator. ORIGAMI_SEEDS sets how many circuits are random."""

import hashlib
import os
import random
import shutil

from interop import random_circom
from interop.circom_project import CircomTest, Rsa, limbs
from interop.random_circom import P
from support.command import SOURCE

SAMPLES = SOURCE / "tests/witness/samples"
rng = random.Random(14)

# The generator of Baby Jubjub's subgroup, and that subgroup's order.
BASE = [
    5299619240641551281634865583518297030282874472190772894086521144482721001553,
    16950150798460657717958625567821834550301663161624707787222815936182638968203,
]
ORDER = 2736030358979909402780800718157159386076813972158567259200215660948447373041


def bits(count):
    return [rng.getrandbits(1) for _ in range(count)]


def scalars(count):
    return [rng.randrange(P) for _ in range(count)]


def signature():
    """It is not valid, so its check is off; all of it is computed all the same."""
    points = {"Ax": BASE[0], "Ay": BASE[1], "R8x": BASE[0], "R8y": BASE[1]}
    return {**points, "enabled": 0, "S": rng.randrange(ORDER), "M": rng.randrange(P)}


def first_leaf():
    names = "oldRoot oldKey oldValue".split()
    leaf = {"newKey": rng.randrange(P), "newValue": rng.randrange(P), "isOld0": 1, "fnc": [1, 0]}
    return {**dict.fromkeys(names, 0), **leaf, "siblings": [0] * 10}


def absent_key():
    names = "root oldKey oldValue value".split()
    key = {"enabled": 1, "fnc": 1, "isOld0": 1, "key": rng.randrange(P), "siblings": [0] * 10}
    return {**dict.fromkeys(names, 0), **key}


# The file, the template, and a step's inputs.
CIRCOMLIB = [
    ("sha256/sha256", "Sha256(256)", lambda: {"in": bits(256)}),
    ("poseidon", "Poseidon(16)", lambda: {"inputs": scalars(16)}),
    ("mimc", "MultiMiMC7(3, 91)", lambda: {"in": scalars(3), "k": 1}),
    ("mimcsponge", "MiMCSponge(2, 220, 2)", lambda: {"ins": scalars(2), "k": 0}),
    ("pedersen", "Pedersen(256)", lambda: {"in": bits(256)}),
    ("babyjub", "BabyPbk()", lambda: {"in": rng.randrange(ORDER)}),
    ("escalarmulany", "EscalarMulAny(253)", lambda: {"e": bits(253), "p": BASE}),
    ("eddsaposeidon", "EdDSAPoseidonVerifier()", signature),
    ("eddsamimc", "EdDSAMiMCVerifier()", signature),
    ("smt/smtprocessor", "SMTProcessor(10)", first_leaf),
    ("smt/smtverifier", "SMTVerifier(10)", absent_key),
    ("pointbits", "Bits2Point_Strict()", lambda: {"in": limbs(BASE[1], 1, 255) + bits(1)}),
    ("bitify", "Num2Bits_strict()", lambda: {"in": rng.randrange(P)}),
    ("comparators", "LessThan(252)", lambda: {"in": [rng.getrandbits(252) for _ in range(2)]}),
    (
        "multiplexer",
        "Multiplexer(8, 200)",
        lambda: {"inp": scalars(1600), "sel": rng.randrange(200)},
    ),
    ("mux4", "MultiMux4(80)", lambda: {"c": scalars(1280), "s": bits(4)}),
    ("binsub", "BinSub(64)", lambda: {"in": bits(128)}),
]


# Without the syntax of later versions. Its templates return no code, and its log has no text.
OLD_CIRCUIT = """pragma circom 2.0.0;
function ones(x) { var n = 0; while (x != 0) { n += x & 1; x = x >> 1; } return n; }
template Pick() { signal input a; signal output b; var t[3] = [4, -5, 6]; b <-- t[a % 3]; log(a); }
template Main() {
    signal input a;
    signal output out;
    component picks[2];
    for (var i = 0; i < 2; i++) { picks[i] = Pick(); picks[i].a <== a * a + i; }
    var count = ones(a);
    assert(count != 2);
    signal hint;
    hint <-- a != 0 ? count / a : 0;
    out <== picks[0].b * picks[1].b + hint;
}
component main = Main();"""


class Calculator(CircomTest):
    def agree(self, include, template, make, *options):
        self.compile(self.write_main(f"component main = {template};", include), *options)
        lines, tape = self.compare(" ".join([template, *options]), [make() for _ in range(4)])
        self.assertNotIn("fails", lines)
        self.assertIn("a tape", tape)

    def test_circomlib(self):
        for include, template, make in CIRCOMLIB:
            with self.subTest(template):
                self.agree(include, template, make)

    def test_each_level_of_simplification(self):
        for level in ("--O0", "--O2"):
            with self.subTest(level):
                self.agree("eddsaposeidon", "EdDSAPoseidonVerifier()", signature, level)

    def test_long_division(self):
        def make():
            p = rng.getrandbits(256) | 1 << rng.randrange(192, 256)
            return {n: limbs(p if n == "p" else rng.randrange(p), 64, 4) for n in "abp"}

        self.agree("@zk-email/circuits/lib/fp", "FpMul(64, 4)", make)

    def test_rsa(self):
        key = Rsa(rng)

        def make():
            digest = hashlib.sha256(rng.randbytes(8)).digest()
            message, signed = limbs(int.from_bytes(digest)), limbs(key.sign(digest))
            return {"message": message, "signature": signed, "modulus": limbs(key.modulus)}

        self.agree("@zk-email/circuits/lib/rsa", "RSAVerifier65537(121, 17)", make)

    def test_random_circuits(self):
        for seed in range(int(os.environ.get("ORIGAMI_SEEDS", "6"))):
            with self.subTest(seed=seed):
                level = f"--O{seed % 3}"
                self.compile(self.write("main.circom", random_circom.circuit(seed)), level)
                steps = random_circom.steps(seed, 40)
                lines, tape = self.compare(f"seed {seed}", steps, ("plain", "native", "tape"))
                self.assertLess(lines.count("fails"), len(steps) / 2)
                self.assertIn("a tape", tape)

    def test_older_compilers(self):
        for package in ("circom2@0.2.5", "circom2@0.2.16"):  # circom 2.0.6 and 2.1.6
            with self.subTest(package):
                self.call("npm", "install", "--prefix=.", "--ignore-scripts", "--no-audit", package)
                env = {**os.environ, "CIRCOM": "node_modules/.bin/circom2"}
                self.origami("info", self.write("main.circom", OLD_CIRCUIT), "--build=out", env=env)
                steps = [{"a": a} for a in (0, 1, 3, 7, P - 1, *scalars(3))]
                lines, tape = self.compare(package, steps, ("plain", "native", "tape"))
                self.assertEqual(lines.count("fails"), 1)
                self.assertIn("a tape", tape)

    def test_the_samples_are_what_circom_makes_of_their_sources(self):
        for source in SAMPLES.glob("*.circom"):
            self.compile(shutil.copy(source, self.folder))
            name = source.stem
            for made in (f"{name}.r1cs", f"{name}.sym", f"{name}_js/{name}.wasm"):
                stored = SAMPLES / os.path.basename(made)
                self.assertEqual(self.read(f"out/{made}"), stored.read_bytes(), made)

    def test_the_witness_command_writes_the_calculators_file(self):
        self.compile(self.write_main("component main = Poseidon(2);", "poseidon"))
        inputs = self.write_steps([{"inputs": scalars(2)}])
        self.call("node", "out/main_js/generate_witness.js", "out/main_js/main.wasm", inputs, "w")
        self.origami("witness", "out/main.r1cs", *["--inputs", inputs] * 3, "-o", "ours")
        self.assertEqual(self.read("ours"), self.read("w") * 3)

    def test_semaphore_from_its_source_to_a_verified_proof(self):
        main = "component main {public [message, scope]} = Semaphore(10);"
        source = self.write_main(main, "@semaphore-protocol/circuits/src/semaphore")
        member = {"merkleProofLength": 3, "merkleProofIndex": 5, "merkleProofSiblings": scalars(10)}
        steps = [{**member, "secret": 12345, "message": k, "scope": k // 2} for k in range(3)]
        folders = ".", "circomlib/circuits", "@zk-kit/binary-merkle-root.circom/src"
        words = [word for folder in folders for word in ("-l", self.modules / folder)]
        words += ["--build", "out", "--inputs", self.write_steps(steps)]
        self.origami("prove", source, *words, "-o", "p")
        shown = self.statement("out/main.r1cs", "p")["public"]
        roots, nullifiers = zip(*(step["outputs"] for step in shown), strict=True)
        self.assertEqual([step["inputs"] for step in shown], [["0", "0"], ["1", "0"], ["2", "1"]])
        self.assertEqual((len(set(roots)), len(set(nullifiers))), (1, 2))
        self.assertNotIn("fails", self.compare("Semaphore(10)", steps)[0])
