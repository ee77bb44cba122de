"""The virtual machine: true runs prove, and each cheat meets the constraint meant for it."""

import json
import random
import statistics
import sys

from examples.readme import EXAMPLES, MODULUS, ExampleTest

sys.path.insert(0, str(EXAMPLES / "vm"))
from assembler import BITS, CELLS, Fault, assemble  # noqa: E402
from machine import ROWS, Machine, halvings  # noqa: E402
from vm import Forger, statement, write_steps  # noqa: E402

CIRCUIT = EXAMPLES / "vm/vm.ori"
FETCH, A, B, C = range(0, ROWS, BITS)

# x is address 0, y is 1, and p is 128.
COPY = "data x = 5\ndata y = 0\ninput p 1\nadd y x 0\nadd x p 0\nhalt y"
BRANCH = "data x = 1\ndata y = 2\njlt x y less\nhalt x\nless:\nhalt y"


def put(step, column, row, values):
    step.columns[column][row : row + len(values)] = values


def field_halvings(value):
    """Halvings that only the last row can tell from those of a word."""
    return [value * pow(2, -shift, MODULUS) % MODULUS for shift in range(BITS)]


class VmTest(ExampleTest):
    def program(self, text):
        return assemble(self.folder / self.write("program.asm", text))

    def steps(self, text, *inputs):
        return list(Machine(self.program(text), list(inputs)).run())

    def listed(self, steps):
        write_steps(steps, self.folder / "run", 1000)
        return "@run/steps"

    def verify(self, program, result, **how):
        self.write("expected.json", json.dumps(statement(program, result)))
        self.origami("verify", CIRCUIT, "p", "--expect", "expected.json", **how)

    def assert_false(self, steps, says):
        self.origami("check", CIRCUIT, self.listed(steps), status=1, says=says)


class TrueRuns(VmTest):
    def test_readme(self):
        self.run_readme("vm")

    def test_medians(self):
        program = assemble(EXAMPLES / "vm/median.asm")
        source = random.Random(7)
        for pool in ([0, 1, 2**32 - 1], range(2**32)):
            inputs = source.choices(pool, k=7)
            machine = Machine(program, inputs)
            self.origami("check", CIRCUIT, self.listed(machine.run()))
            self.assertEqual(machine.result, statistics.median(inputs))

    def test_a_proof_is_of_one_program_and_one_result(self):
        program = assemble(EXAMPLES / "vm/factors.asm")
        self.origami("prove", CIRCUIT, self.listed(Machine(program, [83, 97]).run()), "-o", "p")
        self.verify(program, 8051)
        self.verify(program, 8052, status=1, says="chain.result")
        self.verify(self.program("halt 8051"), 8051, status=1, says="chain.program")


class Cheats(VmTest):
    def test_a_read_of_the_padding_tuple(self):
        forger = Machine(self.program(COPY), [9])
        boot = forger.boot()
        forger.data[0].value = 0
        self.assert_false([boot, *list(forger.run())[1:]], "shuffle 'memory'")

    def test_a_stale_read(self):
        machine = Machine(self.program("data x = 5\nadd x x 1\nadd x x 0\nhalt x"), [])
        steps = [machine.boot(), machine.step()]
        machine.data[0].value, machine.data[0].written = 5, 0
        self.assert_false([*steps, machine.step(), machine.step()], "shuffle 'memory'")

    def test_a_forged_read_of_each_operand(self):
        text = "data x = 5\ndata to = &x\ndata y = 0\nload y to\nstore to 7\nmul y y 3\nhalt y"
        for address in (0, 1, 2, 3, 4):
            with self.subTest(address):
                self.assert_false(Forger(self.program(text), [], address).run(), "'memory'")

    def test_a_read_of_a_later_write(self):
        """y = x takes the 9 that the next instruction writes. The shuffle balances."""
        boot, first, second, halt = steps = self.steps(COPY, 9)
        read_at, written_at = first.columns["time"][A], second.columns["time"][C]
        put(first, "old", A, [9])
        put(first, "new", A, halvings(9))
        put(first, "new", C, halvings(9))
        put(second, "age", C, halvings(written_at - 1))
        put(halt, "value", CELLS, [9, 9])
        put(halt, "written", CELLS, [read_at])
        put(halt, "result", 0, [9])
        age = read_at - 1 - written_at
        for spread in (halvings, field_halvings):
            put(first, "age", A, spread(age))
            self.assert_false(steps, "gate 'age_in_range'")

        self.origami("prove", CIRCUIT, "@run/steps", "--no-check", "-o", "p")
        self.origami("verify", CIRCUIT, "p", status=1, says="rejected")
        lax = CIRCUIT.read_text().replace("gate age_in_range", "# gate age_in_range")
        self.origami("check", self.write("lax.ori", lax), "@run/steps")

    def test_an_instruction_that_is_not_the_programs(self):
        steps = self.steps("data x = 5\nmul x x 3\nhalt x")
        steps[0] = self.steps("data x = 5\nadd x x 3\nhalt x")[0]
        self.assert_false(steps, "shuffle 'memory'")

    def test_the_circuit_of_another_instruction(self):
        steps = self.steps("data x = 2\nmul x x x\nhalt x")
        steps[1].circuit = "add"
        self.assert_false(steps, "gate 'decode'")

    def test_a_skipped_instruction(self):
        machine = Machine(self.program(COPY), [9])
        boot = machine.boot()
        machine.pc = 1
        self.assert_false([boot, machine.step(), machine.step()], "chain 'cpu'")

    def test_an_early_halt(self):
        machine = Machine(self.program(COPY), [9])
        self.assert_false([machine.boot(), machine.halt(1)], "lookup 'fetch'")

    def test_another_result(self):
        steps = self.steps(COPY, 9)
        put(steps[-1], "result", 0, [9])
        self.assert_false(steps, "lookup 'result'")

    def test_the_wrong_branch(self):
        class Contrary(Machine):
            def compare(self, a, b, target):
                super().compare(a, b, target)
                self.columns["less"][0] = 0
                self.columns["difference"][:BITS] = field_halvings(a - b)
                return False

        self.assert_false(Contrary(self.program(BRANCH), []).run(), "gate 'difference_in_range'")

    def test_an_input_that_is_no_word(self):
        steps = self.steps(COPY, 9)
        put(steps[0], "value", CELLS + 128, [-1])
        put(steps[2], "old", A, [-1])
        for row in (A, C):
            put(steps[2], "new", row, field_halvings(-1))
        self.assert_false(steps, "gate 'word_in_range'")

    def test_steps_out_of_phase(self):
        boot, first, second, halt = self.steps(COPY, 9)
        self.assert_false([boot, boot, first, second, halt, halt], "chain 'cpu'")
        self.assert_false([boot, first, second, halt, boot, first, second, halt], "chain 'cpu'")
        self.assert_false([boot, first, second, halt, first], "chain 'cpu'")
        self.assert_false([boot, first, second], "shuffle 'memory'")
        self.assert_false([first, second, halt], "shuffle 'memory'")

    def test_a_changed_cell_breaks_its_gate(self):
        shared = [("address", A, "decode"), ("address", -1, "next"), ("time", B, "clock")]
        shared += [("new", row, "reads") for row in (FETCH, A, B)]
        result = ("new", C, "result")
        for line, own in {
            "add x x 3": [result],
            "sub x x 3": [result],
            "mul x x 3": [result],
            "load x &x": [result, ("address", B, "pointer")],
            "store &x 3": [result, ("address", C, "pointer")],
            "jlt 3 x end": [("new", C, "reads"), ("difference", 0, "compare")],
        }.items():
            for column, row, gate in shared + own:
                with self.subTest(line, column=column, row=row):
                    step = self.steps(f"data x = 5\n{line}\nend:\nhalt x")[1]
                    step.columns[column][row] ^= 1
                    self.assert_false([step], f"gate '{gate}'")


class Faults(VmTest):
    def test_programs(self):
        for text, cause in {
            "\nmov a b": "program.asm:2: this is no instruction",
            "add a": "takes 3 operands",
            "halt a": "'a' is not defined",
            "jlt 1 2 away": "'away' is not defined",
            "data a = 1\ninput a 1": "'a' is not a new name",
            "data a = 4294967296": "not a number from 0",
            "input a 129": "from 1 to 128 words",
            "halt 0\n" * 257: "past 256 instructions",
            "".join(f"halt {i}\n" for i in range(129)): "more than 128 words",
        }.items():
            with self.subTest(cause), self.assertRaisesRegex(Fault, cause):
                self.program(text)

    def test_runs(self):
        for text, cause in {
            "data a = 0\nsub a a 1": "instruction 0: -1 does not fit",
            "data a = 256\nload a a": "there is no address 256",
            "data a = 0\nadd a a a": "ends without 'halt'",
            "input a 2\nhalt a": "takes 2 inputs, not 0",
            "again:\njlt 0 1 again": "not halted in 9 steps",
        }.items():
            words = ["run", self.write("program.asm", text), "-o", "run", "--most-steps", "9"]
            self.call(EXAMPLES / "vm/vm.py", *words, status=2, says=cause)
