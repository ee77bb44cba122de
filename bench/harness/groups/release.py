"""This tree against release 1.0.0, in turns: whole proofs, steps, and the MSM without IFMA."""

import statistics
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from .. import generated, inputs, programs
from ..inputs import Files
from ..shell import THREADS, WORK, BenchError, Command, Cost, cost_of, say
from ..table import Record, Table, Tables
from ..worker import Turn, Worker, interleave
from .msm import log_sizes

Builder = Callable[[str], Path]
BOTH: tuple[Builder, Builder] = (programs.released, programs.ours)


def _compared(work: str, before: float, now: float) -> Record:
    return {
        "work": work,
        "1.0.0_seconds": before,
        "now_seconds": now,
        "speed-up_ratio": before / now,
    }


def _command(build: Builder, *words: str | int | Path) -> Cost:
    """Each version has a cache of bases to itself."""
    command: Command = [build("origami"), *words, "--quiet", "--threads", THREADS]
    return cost_of(command, {"XDG_CACHE_HOME": str(WORK / "cache" / build.__name__)})


def _in_turns(measure: Callable[[Builder], Cost], rounds: int) -> list[Cost]:
    """The median costs of the release and of this tree."""
    costs = [[measure(build) for build in BOTH] for _ in range(rounds)]
    return [
        Cost(*map(statistics.median, zip(*own, strict=True))) for own in zip(*costs, strict=True)
    ]


def _fold(build: Builder, circuit: Files, steps: int, options: Command = ()) -> Cost:
    state = WORK / "state"
    state.unlink(missing_ok=True)
    return _command(build, "fold", *circuit.files(steps), "--state", state, *options)


def _prove(build: Builder, circuit: Files, steps: int, options: Command = ()) -> Cost:
    (WORK / "proof").unlink(missing_ok=True)
    return _command(build, "prove", *circuit.files(steps), "-o", WORK / "proof", *options)


def _check_last_proof(circuit: Files, options: Command = ()) -> None:
    _command(programs.ours, "verify", circuit.circuit, WORK / "proof", *options)


@dataclass(frozen=True)
class Proofs:
    """A whole `prove` of one R1CS step, under both commitments."""

    rounds_by_size: dict[int, int]

    def _cases(self, quick: bool) -> list[tuple[str, Files, Command, int]]:
        cases: list[tuple[str, Files, Command, int]] = []
        for size, rounds in ({1000: 1} if quick else self.rounds_by_size).items():
            circuit, srs = generated.r1cs(size), inputs.srs(1 << size.bit_length())
            cases.append((f"{size:,} constraints, Pedersen", circuit, [], rounds))
            cases.append((f"{size:,} constraints, KZG", circuit, ["--srs", srs], rounds))
        return cases

    def prepare(self, quick: bool) -> None:
        """Also fills the caches of bases."""
        for _, circuit, options, _ in self._cases(quick):
            for build in BOTH:
                _fold(build, circuit, 1, options)

    def _measure(self, name: str, circuit: Files, options: Command, rounds: int) -> Record:
        before, now = _in_turns(lambda build: _prove(build, circuit, 1, options), rounds)
        _check_last_proof(circuit, options)
        return _compared(name, before.seconds, now.seconds) | {
            "in_CPU_time_ratio": before.cpu_seconds / now.cpu_seconds,
            "peak_memory_bytes": now.peak_bytes,
            "of_that_of_1.0.0_share": now.peak_bytes / before.peak_bytes,
        }

    def measure(self, quick: bool) -> Tables:
        return {"release-proofs": [self._measure(*case) for case in self._cases(quick)]}


class Steps:
    """What one more step adds to `fold`, reading its trace included."""

    FEW, MORE = 2, 32

    def _cases(self) -> dict[str, tuple[Files, int]]:
        """Each with its number of rounds."""
        return {
            "Range checks: 12 columns of 2^17 limbs": (generated.ranges(), 3),
            "R1CS of 65,000 constraints": (generated.r1cs(65_000), 15),
        }

    def prepare(self, quick: bool) -> None:
        for circuit, _ in self._cases().values():
            for build in BOTH:
                _fold(build, circuit, 1)

    def _measure(self, name: str, circuit: Files, more: int, rounds: int) -> Record:
        def step(build: Builder) -> Cost:
            few, many = _fold(build, circuit, self.FEW), _fold(build, circuit, self.FEW + more)
            return Cost(*((b - a) / more for a, b in zip(few, many, strict=True)))

        before, now = _in_turns(step, rounds)
        cpu_ratio = before.cpu_seconds / now.cpu_seconds
        return _compared(name, before.seconds, now.seconds) | {"in_CPU_time_ratio": cpu_ratio}

    def measure(self, quick: bool) -> Tables:
        cases = self._cases().items()
        return {
            "release-steps": [
                self._measure(name, circuit, 2 if quick else self.MORE, 1 if quick else rounds)
                for name, (circuit, rounds) in cases
            ]
        }


class Sums:
    """The MSM on the best back end of each version that does without IFMA."""

    def prepare(self, quick: bool) -> None:
        for build in BOTH:
            build("bench/bench_msm")
        for log_size in log_sizes(quick):
            inputs.msm(1 << log_size)

    def _measure(self, log_size: int) -> Record:
        def worker(build: Builder, backend: str) -> Worker:
            command = [build("bench/bench_msm"), THREADS, *inputs.msm(1 << log_size)]
            return Worker(command, {"ORIGAMI_BACKEND": backend})

        with worker(programs.released, "adx") as before, worker(programs.ours, "fma") as now:
            turns = {"before": Turn(before, "points"), "now": Turn(now, "points")}
            seconds = interleave(turns, rounds=15 if log_size < 20 else 5)
            if before.answer["sum"] != now.answer["sum"]:
                raise BenchError(f"the versions disagree on the sum of 2^{log_size} points")
        return _compared(f"MSM of 2^{log_size} points, IFMA off", seconds["before"], seconds["now"])

    def measure(self, quick: bool) -> Tables:
        if not {"adx", "avx2", "fma"} <= set(programs.cpu_info("flags").split()):
            say("Skipped: this CPU lacks ADX, AVX2 or FMA")
            return {}
        table: Table = [self._measure(log_size) for log_size in log_sizes(quick)]
        return {"release-steps": table}
