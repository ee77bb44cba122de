#!/usr/bin/env python3
"""Writes the traces of a run of the machine, or the statement that a verifier should expect."""

import argparse
import json
import sys
from collections.abc import Iterable
from pathlib import Path

from assembler import Fault, Program, assemble, word
from machine import Machine, Step


class Forger(Machine):
    """A machine whose first read of one address gives 1 more than was written there."""

    def __init__(self, program: Program, inputs: list[int], address: int) -> None:
        super().__init__(program, inputs)
        self.forged: int | None = address

    def read(self, address: int) -> int:
        if address == self.forged:
            self.cell(self.data, address).value += 1
            self.forged = None
        return super().read(address)


def write_steps(steps: Iterable[Step], folder: Path, most: int) -> None:
    """Writes a CSV file for each step, and lists them with their circuits in the file `steps`."""
    folder.mkdir(parents=True, exist_ok=True)
    with (folder / "steps").open("w") as listing:
        for number, step in enumerate(steps):
            if number == most:
                raise Fault(f"the program has not halted in {most} steps")
            path = folder / f"{number}.csv"
            rows = zip(*step.columns.values(), strict=True)
            path.write_text("".join(",".join(map(str, r)) + "\n" for r in (step.columns, *rows)))
            print(f"{step.circuit}={path}", file=listing)


def statement(program: Program, result: int) -> dict[str, object]:
    """The machine booted with this program, and halted with this result."""
    return {
        "chain": {
            "cpu": {"start": [0, 0, 0], "end": [2, 0, 0]},
            "program": {"start": program.image()},
            "result": {"end": [result]},
        }
    }


def run(program: Program, args: argparse.Namespace) -> None:
    inputs = [word(text) for text in args.input]
    honest = args.forge is None
    machine = Machine(program, inputs) if honest else Forger(program, inputs, args.forge)
    write_steps(machine.run(), args.output, args.most_steps)
    print(machine.result)


def expect(program: Program, args: argparse.Namespace) -> None:
    print(json.dumps(statement(program, word(args.result))))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    commands = parser.add_subparsers(required=True)
    runs = commands.add_parser("run", help="run a program, write its traces and print its result")
    runs.set_defaults(command=run)
    runs.add_argument("program", type=Path)
    runs.add_argument("input", nargs="*")
    runs.add_argument("-o", "--output", type=Path, required=True, metavar="FOLDER")
    runs.add_argument("--forge", type=int, metavar="ADDRESS", help="cheat on its first read")
    runs.add_argument("--most-steps", type=int, default=100_000, metavar="N")
    expects = commands.add_parser("expect", help="print the file for `origami verify --expect`")
    expects.set_defaults(command=expect)
    expects.add_argument("program", type=Path)
    expects.add_argument("result")
    args = parser.parse_args()
    try:
        args.command(assemble(args.program), args)
    except (Fault, OSError) as fault:
        print(f"vm.py: {fault}", file=sys.stderr)
        sys.exit(2)


if __name__ == "__main__":
    main()
