"""Turns assembly text into the machine's code and public data."""

from dataclasses import dataclass, field
from pathlib import Path

BITS = 32
CELLS = 256  # of code, and of data
FIRST_INPUT = 128  # The data from here on is private.

OPERANDS = {"add": 3, "sub": 3, "mul": 3, "load": 2, "store": 2, "jlt": 3, "halt": 1}
OPCODES = {name: opcode for opcode, name in enumerate(OPERANDS, 1)}


class Fault(Exception):
    """A program or its input is wrong."""


def word(text: str) -> int:
    if not text.isdecimal() or int(text) >= 2**BITS:
        raise Fault(f"'{text}' is not a number from 0 to {2**BITS - 1}")
    return int(text)


@dataclass
class Program:
    code: list[int] = field(default_factory=list)
    data: list[int] = field(default_factory=list)
    inputs: int = 0

    def image(self) -> list[int]:
        """All that is public of the memory at boot."""
        return padded(self.code, CELLS) + padded(self.data, FIRST_INPUT)


def padded(values: list[int], length: int) -> list[int]:
    return values + [0] * (length - len(values))


class Assembler:
    def __init__(self) -> None:
        self.program = Program()
        self.addresses: dict[str, int] = {}
        self.labels: dict[str, int] = {}
        self.length = 0

    def declare(self, words: list[str]) -> None:
        """The first pass gives each name its place."""
        match words:
            case ["data", name, "=", value]:
                define(self.addresses, name, self.allocate(self.constant(value)))
            case ["input", name, count]:
                define(self.addresses, name, FIRST_INPUT + self.program.inputs)
                self.program.inputs += word(count)
                if not word(count) or FIRST_INPUT + self.program.inputs > CELLS:
                    raise Fault(f"the inputs must take from 1 to {CELLS - FIRST_INPUT} words")
            case [name, *operands] if name in OPERANDS:
                if len(operands) != OPERANDS[name]:
                    raise Fault(f"'{name}' takes {OPERANDS[name]} operands")
                self.length += 1
            case [label] if label.endswith(":"):
                define(self.labels, label[:-1], self.length)
            case _:
                raise Fault("this is no instruction, label, 'data NAME = N' or 'input NAME COUNT'")

    def emit(self, words: list[str]) -> None:
        """The second pass encodes each instruction."""
        name, *operands = words
        if name not in OPCODES:
            return
        target = [find(self.labels, operands.pop())] if name == "jlt" else []
        fields = [OPCODES[name], *map(self.address, operands), *target]
        if len(self.program.code) == CELLS or CELLS in target:
            raise Fault(f"the code goes past {CELLS} instructions")
        self.program.code.append(sum(value * CELLS**i for i, value in enumerate(fields)))

    def constant(self, text: str) -> int:
        return find(self.addresses, text[1:]) if text.startswith("&") else word(text)

    def address(self, operand: str) -> int:
        """A constant gets a cell of its own when it is first used."""
        if not operand.isidentifier() and operand not in self.addresses:
            self.addresses[operand] = self.allocate(self.constant(operand))
        return find(self.addresses, operand)

    def allocate(self, value: int) -> int:
        if len(self.program.data) == FIRST_INPUT:
            raise Fault(f"data and constants take more than {FIRST_INPUT} words")
        self.program.data.append(value)
        return len(self.program.data) - 1


def define(places: dict[str, int], name: str, place: int) -> None:
    if not name.isidentifier() or name in places:
        raise Fault(f"'{name}' is not a new name")
    places[name] = place


def find(places: dict[str, int], name: str) -> int:
    if name not in places:
        raise Fault(f"'{name}' is not defined")
    return places[name]


def assemble(path: Path) -> Program:
    assembler = Assembler()
    lines = path.read_text(errors="replace").splitlines()
    for take in (assembler.declare, assembler.emit):
        for number, line in enumerate(lines, 1):
            try:
                if words := line.partition("#")[0].split():
                    take(words)
            except Fault as fault:
                raise Fault(f"{path}:{number}: {fault}") from None
    return assembler.program
