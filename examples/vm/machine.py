"""Runs a program, and gives the columns of vm.ori for each step."""

import operator
from collections.abc import Iterator
from dataclasses import dataclass

from assembler import BITS, CELLS, FIRST_INPUT, OPCODES, Fault, Program, padded

ROWS = 4 * BITS
NAMES = {opcode: name for name, opcode in OPCODES.items()}
ARITHMETIC = {"add": operator.add, "sub": operator.sub, "mul": operator.mul}

Columns = dict[str, list[int]]


@dataclass
class Step:
    circuit: str
    columns: Columns


@dataclass
class Cell:
    value: int
    written: int = 0  # the time of its last access


def halvings(value: int) -> list[int]:
    return [value >> shift for shift in range(BITS)]


class Machine:
    def __init__(self, program: Program, inputs: list[int]) -> None:
        if len(inputs) != program.inputs:
            raise Fault(f"the program takes {program.inputs} inputs, not {len(inputs)}")
        values = program.image() + padded(inputs, CELLS - FIRST_INPUT)
        self.code = [Cell(value) for value in values[:CELLS]]
        self.data = [Cell(value) for value in values[CELLS:]]
        self.pc = 0
        self.time = 1
        self.result: int | None = None
        self.columns: Columns = {}

    def run(self) -> Iterator[Step]:
        yield self.boot()
        while self.result is None:
            yield self.step()

    def boot(self) -> Step:
        return Step("boot", {"value": [cell.value for cell in self.code + self.data]})

    def step(self) -> Step:
        instruction = self.cell(self.code, self.pc).value
        opcode, *operands = (instruction // CELLS**i % CELLS for i in range(4))
        if opcode not in NAMES:
            raise Fault(f"instruction {self.pc}: the program ends without 'halt'")
        if NAMES[opcode] == "halt":
            return self.halt(operands[0])
        return self.execute(NAMES[opcode], *operands)

    def halt(self, operand: int) -> Step:
        """Reads each cell one last time."""
        self.result = self.data[operand].value
        cells = self.code + self.data
        once = {"state": [self.pc, self.time], "operand": [operand], "result": [self.result]}
        columns = {name: padded(values, len(cells)) for name, values in once.items()}
        columns["value"] = [cell.value for cell in cells]
        columns["written"] = [cell.written for cell in cells]
        return Step("halt", columns)

    def execute(self, name: str, x: int, y: int, z: int) -> Step:
        self.columns = {"address": [], "old": [], "new": [], "age": []}
        self.access(self.code, self.pc)
        next_pc = self.pc + 1
        if name in ARITHMETIC:
            self.write(x, ARITHMETIC[name](self.read(y), self.read(z)))
        elif name == "load":
            self.write(x, self.read(self.read(y)))
        elif name == "store":
            self.write(self.read(x), self.read(y))
        elif self.compare(self.read(x), self.read(y), z):
            next_pc = z
        self.columns["address"][-1] = self.pc = next_pc
        self.columns["time"] = list(range(self.time, self.time + ROWS))
        self.time += ROWS - 1
        return Step(name, self.columns)

    def compare(self, a: int, b: int, target: int) -> bool:
        self.read(target)
        self.columns["less"] = padded([int(a < b)], ROWS)
        self.columns["difference"] = padded(halvings((a - b) % 2**BITS), ROWS)
        return a < b

    def read(self, address: int) -> int:
        return self.access(self.data, address)

    def write(self, address: int, value: int) -> None:
        if not 0 <= value < 2**BITS:
            raise Fault(f"instruction {self.pc}: {value} does not fit in a word")
        self.access(self.data, address, value)

    def access(self, memory: list[Cell], address: int, new: int | None = None) -> int:
        """Takes a cell's value out, and puts the new one, or else the same, back in."""
        cell = self.cell(memory, address)
        now = self.time + len(self.columns["address"])
        old = cell.value
        cell.value = old if new is None else new
        self.columns["address"] += padded([address], BITS)
        self.columns["old"] += padded([old], BITS)
        self.columns["new"] += halvings(cell.value)
        self.columns["age"] += halvings(now - 1 - cell.written)
        cell.written = now
        return old

    def cell(self, memory: list[Cell], address: int) -> Cell:
        if address >= CELLS:
            raise Fault(f"instruction {self.pc}: there is no address {address}")
        return memory[address]
