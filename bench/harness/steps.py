"""Steps of the circom circuits as JSON inputs, and circom's own ways to make their witnesses."""

import json
import random
import shlex
import shutil
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from . import inputs
from .shell import Command, run

CALCULATOR = "circom's calculator"


@dataclass(frozen=True)
class Steps:
    """A line of JSON for each step. In a chain, only the first has the state, `before`."""

    r1cs: Path
    lines: Path
    count: int
    is_chained: bool

    def calculator(self, mode: str | None = None) -> Command:
        """By default, it prints the steps' .wtns files. See circuits/calculator.js."""
        wasm = self.r1cs.with_name(f"{self.r1cs.stem}_js") / f"{self.r1cs.stem}.wasm"
        mode = mode or ("chain" if self.is_chained else "batch")
        return ["node", inputs.CIRCUITS / "calculator.js", mode, wasm, self.lines]

    def witnesses(self) -> Path:
        """A file of all that the calculator prints."""

        def make(folder: Path) -> None:
            calculator = shlex.join(map(str, self.calculator()))
            run(["sh", "-c", f"{calculator} > witnesses"], folder=folder)

        recipe = self.r1cs.with_name("recipe").read_text()
        return inputs.made(f"{self.lines.parent.name}-witnesses", recipe, make) / "witnesses"


@cache
def of(name: str, count: int, is_chained: bool = False) -> Steps:
    def make(folder: Path) -> None:
        source = random.Random(name)
        steps = [inputs.draw_input(name, source) for _ in range(count)]
        for step in steps[1:] if is_chained else []:
            del step["before"]
        (folder / "steps.jsonl").write_text("".join(json.dumps(step) + "\n" for step in steps))

    kind = "chain" if is_chained else "batch"
    folder = inputs.made(f"{name}-{kind}-{count}", "", make)
    return Steps(inputs.circom(name).circuit, folder / "steps.jsonl", count, is_chained)


@cache
def cpp_generator(name: str) -> Path:
    """What `circom --c` writes, built by its own Makefile. It takes INPUT.json OUTPUT.wtns."""
    source = inputs.CIRCUITS / f"{name}.circom"

    def make(folder: Path) -> None:
        shutil.copy(source, folder)
        inputs.compile_circom(folder / source.name, "--c")
        run(["make", "--silent", "CC=g++ -w"], folder=folder / f"{name}_cpp")

    recipe = source.read_text() + (inputs.CIRCUITS / "package.json").read_text()
    return inputs.made(f"{name}-cpp", recipe, make) / f"{name}_cpp" / name
