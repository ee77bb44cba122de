"""Makes the inputs, once, and keeps them under build/."""

import json
import random
import shutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from . import programs
from .shell import SOURCES, WORK, run, say

CIRCUITS = SOURCES / "circuits"
WITNESSES = 16
POSEIDON_HASHES = 126
POWERS_ROWS = 8192


def made(name: str, recipe: str, make: Callable[[Path], None]) -> Path:
    """A folder that `make` fills, unless an earlier run completed it from the same recipe."""
    folder = WORK / "inputs" / name
    stamp = folder / "recipe"
    if not stamp.exists() or stamp.read_text() != recipe:
        say(f"Making {name}")
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        make(folder)
        stamp.write_text(recipe)
    return folder


def msm(count: int) -> list[str | int | Path]:
    """The arguments COUNT POINTS SCALARS of an MSM worker."""

    def arguments(folder: Path) -> list[str | int | Path]:
        return [count, folder / "points", folder / "scalars"]

    def make(folder: Path) -> None:
        run([programs.gnark(), "generate", *arguments(folder)])

    return arguments(made(f"msm-{count}", "", make))


def srs(rows: int) -> Path:
    origami = programs.ours("origami")

    def make(folder: Path) -> None:
        run([origami, "setup", "--quiet", "--rows", rows, "-o", folder / "srs"])

    return made(f"srs-{rows}", run([origami, "--version"]), make) / "srs"


@dataclass(frozen=True)
class Files:
    circuit: Path
    traces: list[Path]

    def files(self, steps: int = WITNESSES) -> list[Path]:
        """The circuit and a trace for each step, which come round again."""
        return [self.circuit, *(self.traces[step % len(self.traces)] for step in range(steps))]


@cache
def powers() -> Files:
    """circuits/powers.ori, with a trace of random values."""
    circuit = CIRCUITS / "powers.ori"

    def make(folder: Path) -> None:
        source = random.Random("powers")
        rows = "".join(f"{source.getrandbits(253)}\n" for _ in range(POWERS_ROWS))
        (folder / "trace.csv").write_text(f"x0\n{rows}")

    return Files(circuit, [made("powers", circuit.read_text(), make) / "trace.csv"])


def _node_modules() -> Path:
    def make(folder: Path) -> None:
        shutil.copy(CIRCUITS / "package.json", folder)
        run(["npm", "install", "--ignore-scripts", "--no-audit", "--no-fund"], folder=folder)

    return made("circom", (CIRCUITS / "package.json").read_text(), make) / "node_modules"


def compile_circom(source: Path, *outputs: str) -> None:
    """The compiler runs as WebAssembly, and sees only the files below its working folder."""
    modules = _node_modules()
    compiler = modules / "circom2/cli.js"
    run(["node", compiler, source, *outputs, "-l", modules, "-o", source.parent], folder=WORK)


def draw_input(name: str, source: random.Random) -> dict[str, object]:
    if name == "sha256":
        return {"before": [source.getrandbits(1) for _ in range(256)]}
    if name == "sha256_packed":
        return {"before": [str(source.getrandbits(128)) for _ in range(2)]}
    if name == "empty":
        return {"before": str(source.getrandbits(253))}
    before, *values = (str(source.getrandbits(253)) for _ in range(1 + POSEIDON_HASHES))
    return {"before": before, "values": values}


@cache
def circom(name: str) -> Files:
    """A circuit of the folder `circuits`, compiled, with witnesses for random inputs."""
    circuit = CIRCUITS / f"{name}.circom"

    def make(folder: Path) -> None:
        shutil.copy(circuit, folder)
        compile_circom(folder / circuit.name, "--r1cs", "--wasm")
        source = random.Random(name)
        steps = [draw_input(name, source) for _ in range(WITNESSES)]
        (folder / "inputs.json").write_text(json.dumps(steps))
        run(["node", CIRCUITS / "witnesses.js", folder, name])

    folder = made(name, circuit.read_text() + (CIRCUITS / "package.json").read_text(), make)
    return Files(folder / f"{name}.r1cs", [folder / f"{i}.wtns" for i in range(WITNESSES)])
