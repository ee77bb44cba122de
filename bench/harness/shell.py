"""Where things lie, and how other programs are run."""

import os
import shlex
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ROOT / "bench"
BUILD = ROOT / "build"
WORK = BUILD / "bench"
THREADS = 2

Command = Sequence[str | int | Path]
Settings = Mapping[str, str]


class BenchError(Exception):
    """A program failed, or gave a wrong result."""


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def start(
    command: Command, settings: Settings | None = None, folder: Path = ROOT
) -> "subprocess.Popen[str]":
    """Starts a program with pipes for its input and output. Origami's cache stays in build/."""
    try:
        return subprocess.Popen(
            [str(word) for word in command],
            cwd=folder,
            env={**os.environ, "XDG_CACHE_HOME": str(WORK / "cache"), **(settings or {})},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
        )
    except OSError as error:
        raise BenchError(f"cannot run {command[0]}: {error.strerror}") from error


def run(command: Command, settings: Settings | None = None, folder: Path = ROOT) -> str:
    """What a program prints, if it succeeds."""
    process = start(command, settings, folder)
    output, _ = process.communicate()
    if process.returncode != 0:
        shown = shlex.join(str(word) for word in command[:8])
        raise BenchError(f"{shown} ended with status {process.returncode}\n{output}")
    return output


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_bytes: float


def cost_of(command: Command, settings: Settings | None = None) -> Cost:
    """GNU time reports the memory: a child of this process would start with the peak of Python."""
    report = WORK / "cost"
    before = time.perf_counter()
    run(["time", "--format", "%U %S %M", "--output", report, *command], settings)
    seconds = time.perf_counter() - before
    user, system, kibibytes = map(float, report.read_text().split())
    return Cost(seconds, user + system, 1024 * kibibytes)


def time_run(command: Command, settings: Settings | None = None) -> float:
    before = time.perf_counter()
    run(command, settings)
    return time.perf_counter() - before


def stolen_seconds() -> float:
    """How long, since booting, a virtual machine's cores have waited for the host's."""
    return int(Path("/proc/stat").read_text().split()[8]) / os.sysconf("SC_CLK_TCK")
