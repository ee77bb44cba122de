"""From circom's inputs to a proof, with the compiled samples and a stand-in for the compiler."""

import json
import os
import shutil
import struct
import sys

from support.command import SOURCE, CommandTest

SAMPLES = SOURCE / "tests/witness/samples"
P = 21888242871839275222246405745257275088548364400416034343698204186575808495617
STATE = "--chain-signal", "step_out=step_in"
WALK = {
    "place": {"x": 1, "y": 2},
    "fare": 9,
    "moves": [{"x": 3, "y": 4}, {"x": 5, "y": 6}],
    "grid": [[1, 0], [0, 2]],
}

# Notes its arguments, and "compiles" by copying the sample of that name.
COMPILER = f"""#!{sys.executable}
import pathlib, shutil, sys
source, out = pathlib.Path(sys.argv[1]), pathlib.Path(sys.argv[sys.argv.index("-o") + 1])
if "broken" in source.read_text():
    sys.exit("error[P1012]")
(out / "call").write_text(" ".join(sys.argv))
(out / f"{{source.stem}}_js").mkdir(exist_ok=True)
for name in ("{{0}}.r1cs", "{{0}}.sym", "{{0}}_js/{{0}}.wasm"):
    made = out / name.format(source.stem)
    shutil.copy({str(SAMPLES)!r} + "/" + made.name, made)
"""


def messages(*values):
    return json.dumps([{"msg": value} for value in values])


def after(start, values):
    for value in values:
        start = (start * start + value) % P
    return str(start)


class CircomTest(CommandTest):
    def setUp(self):
        super().setUp()
        shutil.copytree(SAMPLES, self.folder, dirs_exist_ok=True)

    def ends(self, proof="p"):
        shown = self.statement("step.r1cs", proof, *STATE)["chain"]["state"]
        return *shown["start"], *shown["end"]

    def walk(self, inputs, *words, **how):
        text = inputs if isinstance(inputs, str) else json.dumps(inputs)
        words = words or ("witness", "shapes.r1cs", "-o", "w")
        return self.origami(*words, "--inputs", "-", input=text, **how)


class Inputs(CircomTest):
    def test_the_witness_file(self):
        self.write("in.json", '{"step_in": 2, "msg": 3}')
        self.origami("witness", "step.r1cs", "--inputs", "in.json", "-o", "w")
        head = b"wtns" + struct.pack("<IIIQI", 2, 2, 1, 40, 32) + P.to_bytes(32, "little")
        wires = b"".join(value.to_bytes(32, "little") for value in (1, 7, 2, 3))
        self.assertEqual(self.read("w"), head + struct.pack("<IIQ", 4, 2, 128) + wires)

    def test_every_way_to_write_a_signal(self):
        self.walk(WALK, says="log: fare 9\n")
        expected = self.read("w")
        for changed in [
            {"grid": [1, 0, 0, 2], "nothing": []},
            {"grid": [[True, False], ["-0", " 0x2 "]], "fare": "0b1001"},
            {"place": None, "place.y": "0o2", "place.x": 1 - P},
            {"place": [1, 2], "moves": [3, 4, 5, 6]},
            {"moves": None, "moves[1]": {"x": 5, "y": 6}, "moves[0].x": 3, "moves[0].y": 4},
        ]:
            with self.subTest(changed):
                self.walk({k: v for k, v in {**WALK, **changed}.items() if v is not None})
                self.assertEqual(self.read("w"), expected)

    def test_long_numbers_keep_their_digits(self):
        self.walk({**WALK, "grid": [10**29 + 1, 0, 0, -1]}, "prove", "shapes.r1cs", "-o", "p")
        (step,) = self.statement("shapes.r1cs", "p")["public"]
        self.assertEqual(step["outputs"], [str(10**29 - 3), "9", "26", "50"])

    def test_faults_name_the_step_and_the_signal(self):
        for changed, cause in [
            ({"fare": P}, "'fare': '2188"),
            ({"fare": "0b" + "1" * 254}, "'fare': '0b1"),
            ({"fare": 0.5}, "'fare': '0.5'"),
            ({"fare": "null"}, "'fare': 'null' is not a number"),
            ({"grid": [1, 2, None, 4]}, "'grid', value 2: null is not a number"),
            ({"grid": [1, 2, 3]}, "'grid' takes 4 values, and has 3"),
            ({"fare": [1, 2]}, "'fare' takes 1 value, and has 2"),
            ({"fair": 1}, "the circuit has no input 'fair'; it has place, fare, moves, grid"),
            ({"place": {"x": 1, "z": 2}}, "the circuit has no input 'place.z'"),
            ({"place": {"x": 1}}, "'place.y' has no value"),
            ({"moves": {}}, "'moves[0].x' has no value, nor have 3 more"),
            ({"place.y": 2}, "'place.y' is given twice"),
        ]:
            with self.subTest(cause):
                self.walk([WALK, {**WALK, **changed}], status=2, says=f"input: step 1: {cause}")
                self.assertFalse((self.folder / "w").exists())

    def test_broken_files_name_the_line(self):
        one = json.dumps(WALK)
        for text, cause in [
            ("", ": it holds no step's inputs"),
            ("[]", ": it holds no step's inputs"),
            (f"[{one},\n{one}", ":2: it ends in the middle of a list"),
            (f"[{one}\n{one}]", ":2: a comma or the list's end should come here"),
            (f"[{one},]", ":1: a JSON object"),
            (f"{one}\n\n{one[:-1]}\n", ":3: the object that starts here does not end"),
            (f'{one}\n{{"a": "}}",\n"b" 1}}', ":3: this is not valid JSON"),
            ('["1", "2"]', ":1: a JSON object"),
        ]:
            with self.subTest(cause):
                self.walk(text, status=2, says=f"standard input{cause}")

    def test_lists_lines_folders_and_encodings(self):
        self.write("a.json", messages(1, 2).encode("utf-16"))
        self.write("more/10.jsonl", '{"msg": 5}\r\n{"msg": 6}\r\n')
        self.write("more/9.json", '\ufeff{\n"msg": 4\n}')
        self.write("more/notes.txt", "none")
        files = "--inputs", "a.json", "--inputs", "-", "--inputs", "more"
        self.origami("prove", "step.r1cs", *files, *STATE, "--start", "2", "-op", input=messages(3))
        self.assertEqual(self.ends(), ("2", after(2, range(1, 7))))

    def test_steps_made_side_by_side_keep_their_order(self):
        steps = [{**WALK, "fare": fare} for fare in range(20, 61)]
        words = "witness", "shapes.r1cs", "--inputs", self.write("in.json", json.dumps(steps))
        alone = self.origami(*words, "--threads", "1", "-o", "alone").stderr
        self.assertEqual(self.origami(*words, "--threads", "4", "-o", "w").stderr, alone)
        self.assertEqual(self.read("w"), self.read("alone"))
        steps[6]["fare"] = steps[7]["fare"] = 13
        self.write("in.json", json.dumps(steps[:8])[:-1])
        done = self.origami(*words, "--threads", "4", "-o", "w", status=1, says="step 6: an assert")
        self.assertEqual(done.stderr.count("log:"), 6)

    def test_a_pipe_is_taken_as_it_comes(self):
        process = self.start("check", "shapes.r1cs", "--inputs", "-", "--threads", "4")
        process.stdin.write(json.dumps([WALK, WALK, {**WALK, "fare": 13}])[:-1])
        process.stdin.flush()
        self.assertEqual(process.wait(60), 1)

    def test_wrong_calls(self):
        self.write("in.json", messages(3))
        self.write("bare/step.r1cs", self.read("step.r1cs"))
        for call, cause in {
            "check step.r1cs in.json": "circom's inputs are given with --inputs",
            "check step.r1cs --inputs in.json in.json": "one argument too many",
            "check step.r1cs w --start 1": "--start goes with --inputs",
            "check step.r1cs --inputs in.json --start 1": "give --chain or --chain-signal",
            "check step.r1cs --inputs in.json --O2": "--O2 is for a .circom file",
            "check c.ori --inputs in.json": "only a circuit from circom takes inputs",
            "check bare/step.r1cs --inputs in.json": "no bare/step_js/step.wasm or bare/step.wasm",
            "check bare/step.r1cs --inputs in.json --wasm step.wasm": "input 0 (a .sym file",
            "check step.r1cs --inputs in.json --wasm c.ori": "c.ori: this is not WebAssembly",
            "witness step.r1cs --inputs in.json -o in.json": "both an input and the output",
            "witness step.r1cs --inputs in.json -o step.wasm": "looks like a circuit",
            "witness step.r1cs -o w": "witness needs --inputs",
        }.items():
            with self.subTest(call):
                self.refuses(*call.split(), says=cause)


class Failures(CircomTest):
    def test_the_message_has_the_step_the_template_the_line_and_the_signals(self):
        for fare, lines in {
            13: ["assert or === fails in main", "Walk_1 line: 31", "13 != 13", "main.fare = 13"],
            256: ["fails in main.small", "Bits_0 line: 17", "Walk_1 line: 33", "small.in = 256"],
            7: ["divides by zero in main", "template Walk_1", "main.fare = 7"],
        }.items():
            for before in (0, 2):  # interpreted, and from the tape
                steps = [WALK] * before + [{**WALK, "fare": fare}]
                said = self.walk(steps, status=1, says=f"step {before}: ").stderr
                for line in lines:
                    self.assertIn(line, said)

    def test_a_program_of_another_build(self):
        words = "check", "step.r1cs", "--inputs", self.write("in.json", '{"step_in": 2, "msg": 3}')
        other = "wasm is of another build than step.r1cs: "
        self.refuses(*words, "--wasm", "shapes.wasm", says=other + "it makes 24 wires")
        minus_one, two = ((value % P).to_bytes(32, "little") for value in (-1, 2))
        self.write("step.r1cs", self.read("step.r1cs").replace(minus_one, two, 1))
        self.refuses(*words, says=other + "its witness breaks constraint 0")

    def test_an_output_that_nothing_constrains(self):
        self.origami("info", "shapes.r1cs", says="no constraint reads the output main.loose,")
        self.assertEqual(self.origami("info", "step.r1cs").stderr, "")


class Chains(CircomTest):
    def prove(self, text, *words, **how):
        self.origami("prove", "step.r1cs", "--inputs", "-", "-op", *words, input=text, **how)

    def fold(self, text, *words, **how):
        self.origami(
            "fold", "step.r1cs", "--inputs", "-", "--state=s", *STATE, *words, input=text, **how
        )

    def test_one_signal_is_chained_and_another_shown(self):
        self.prove(messages(3, 4), *STATE, "--start", "2")
        shown = self.statement("step.r1cs", "p", *STATE)
        self.assertEqual(shown["chain"], {"state": {"start": ["2"], "end": ["53"]}})
        self.assertEqual(shown["public"], [{"outputs": [], "inputs": [m]} for m in "34"])
        text = self.origami("verify", "step.r1cs", "p", *STATE).stdout
        self.assertIn("signals\n  start: step_in\n  end: step_out\n  inputs: msg\n", text)
        self.refuses("verify", "step.r1cs", "p", status=1, says="another circuit")
        other = "--chain-signal", "step_out=msg"
        self.refuses("verify", "step.r1cs", "p", *other, status=1, says="another --chain-signal")

    def test_a_bus_is_chained(self):
        rest = {name: value for name, value in WALK.items() if name != "place"}
        self.walk([WALK, rest], "prove", "shapes.r1cs", "--chain-signal=next=place", "-op")
        fields = "--chain-signal=next.y=main.place.y", "--chain-signal=next.x=place.x"
        shown = self.statement("shapes.r1cs", "p", *fields)
        self.assertEqual(shown["chain"]["state"], {"start": ["1", "2"], "end": ["17", "50"]})
        self.assertEqual(shown["public"][1], {"outputs": ["9", "50"], "inputs": ["9"]})

    def test_pairs_that_do_not_fit(self):
        for pairs, cause in {
            "next": "given as OUT=IN",
            "nex=place": "no output 'nex'; it has main.sum, main.next.x",
            "next=moves": "no public input 'moves'",
            "next=fare": "the output has 2 values, and the input 1",
            "next=place sum=place.x": "main.place.x is in the chain already",
        }.items():
            words = [f"--chain-signal={pair}" for pair in pairs.split()]
            self.refuses("info", "shapes.r1cs", *words, says=cause)
        (self.folder / "step.sym").unlink()
        self.refuses("info", "step.r1cs", *STATE, says="compile with --sym")

    def test_where_the_first_values_come_from(self):
        self.prove('{"step_in": 2, "msg": 3} {"step_in": 7, "msg": 4}', *STATE)
        self.assertEqual(self.ends(), ("2", "53"))
        self.prove(
            messages(3), *STATE, status=2, says="'step_in' starts the chain, and has no value"
        )
        self.prove(messages(3), *STATE, "--start=1,2", status=2, says="has 1 value, and its start")
        self.prove(messages(3), *STATE, "--start=x", status=2, says="--start: value 0, 'x'")
        late = '{"msg": 3} {"step_in": 8, "msg": 4}'
        cause = "step 1: 'step_in' is given as 8, but the chain has reached 7"
        self.prove(late, *STATE, "--start=2", status=1, says=cause)

    def test_a_state_supplies_them(self):
        self.fold(messages(1, 2), "--start=2")
        self.fold(messages(3, "x"), status=2, says="step 3: 'msg'")
        self.fold(messages(4), "--start=2", status=2, says="leave --start out")
        self.fold(messages(1, 2, 3, 4, 5), "--start=2", "--skip-held")
        self.origami("finish", "step.r1cs", "s", *STATE, "-op")
        self.assertEqual(self.ends(), ("2", after(2, range(1, 6))))

    def test_a_recursive_state_supplies_them(self):
        self.fold(messages(3), "--start=2", "--recursive")
        self.fold(
            '{"step_in": 8, "msg": 4}',
            status=1,
            says="step 1: 'step_in' is given as 8, but the chain has reached 7",
        )


class Snarkjs(CircomTest):
    def test_its_witness_is_a_step_and_its_public_values_a_statement(self):
        self.origami("prove", "step.r1cs", self.write("w.json", '[\n "1",\n "7", "2", "3"]'), "-op")
        verify = "verify", "step.r1cs", "p", "--expect", "-"
        self.origami(*verify, input='["7", "2", "3"]')
        self.refuses(*verify, input='["7", "3", "2"]', status=1, says="[1]")
        self.refuses(*verify, input='["7", "2"]', status=1, says="it has 2 values")
        self.origami("prove", "step.r1cs", "w.json", "w.json", "-op")
        self.refuses(*verify, input='["7", "2", "3"]', status=1, says="statement of one step")
        self.refuses("check", "step.r1cs", "-", input='["7", "2", "3"]', says="it is no witness")
        self.refuses("check", "step.r1cs", "-", input="[2, 7, 2, 3]", says="the constant 1")

    def test_its_export_of_a_circuit_is_named(self):
        self.write("c.json", json.dumps({"n8": 32, "prime": str(P), "nVars": 4}, indent=1))
        self.refuses("info", self.write("w.json", '[\n"1",\n"2",\n"3"\n]'), says="a JSON list")
        for call in ("info c.json", "check c.json w"):
            self.refuses(*call.split(), says="snarkjs's JSON export of a .r1cs")


class Sources(CircomTest):
    def install(self, path):
        (self.folder / self.write(path, COMPILER)).chmod(0o755)

    def call_made(self, *words, folder="step_build", **variables):
        env = {**os.environ, "CIRCOM": "", "PATH": str(self.folder / "bin"), **variables}
        inputs = "--inputs", self.write("in.json", messages(3, 4)), *STATE, "--start=2"
        self.origami("prove", "step.circom", *inputs, *words, "-op", env=env, says=folder)
        self.assertEqual(self.ends(), ("2", "53"))
        return self.read(f"{folder}/call").decode().replace(f"{self.folder.resolve()}/", "")

    def test_where_the_compiler_is_found(self):
        for path in ("node_modules/.bin/circom2", "bin/circom2", "bin/circom"):
            self.install(path)
            self.assertEqual(self.call_made().split()[0], path)
        self.install("own")
        self.assertEqual(self.call_made(CIRCOM="./own").split()[0], "own")

    def test_options_are_passed_on(self):
        self.install("bin/circom")
        self.write("a b/none", "")
        made = self.call_made("-l", "a b", "-lbin", "--O2", folder="step_build-O2")
        expected = "step.circom -l a b -l bin -o step_build-O2 --r1cs --sym --wasm --O2"
        self.assertEqual(made, f"bin/circom {expected}")
        self.assertIn("-o out ", self.call_made("--build", "out", folder="out"))

    def test_faults(self):
        env = {**os.environ, "CIRCOM": "none"}
        self.refuses("info", "step.circom", env=env, says="CIRCOM is 'none'")
        self.install("own")
        env["CIRCOM"] = "./own"
        self.refuses("info", "step.circom", "--O0", "--O1", env=env, says="only one of")
        self.refuses("info", "step.circom", "-l", "none", env=env, says="none: cannot open it")
        self.write("step.circom", "broken")
        self.refuses("info", "step.circom", env=env, says="error[P1012]\norigami: step.circom does")
