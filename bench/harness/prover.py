"""Our prover, as a worker and as a command."""

from dataclasses import dataclass
from pathlib import Path

from . import programs
from .inputs import Files
from .shell import THREADS, WORK, Command, Settings, run, time_run
from .steps import Steps
from .worker import Worker


@dataclass(frozen=True)
class Generated:
    """A circuit of the family that workers/workload.h describes."""

    log_rows: int
    columns: int = 8
    gates: int = 4
    degree: int = 5


class Saved(Files):
    """A circuit of any kind. Taking in its traces' values is not timed."""


Workload = Files | Generated | Steps


def _words(circuit: Workload) -> Command:
    if isinstance(circuit, Saved):
        return ["traces", circuit.circuit, *circuit.traces]
    if isinstance(circuit, Files):
        return circuit.files()
    if isinstance(circuit, Steps):
        return ["chain", circuit.r1cs, circuit.lines]
    return ["generated", 1 << circuit.log_rows, circuit.columns, circuit.gates, circuit.degree]


class Prover(Worker):
    """Its jobs are restart, fold, finish, verify, verify-loaded, save and merge."""

    def __init__(
        self,
        circuit: Workload,
        scheme: str = "auto",
        threads: int = THREADS,
        srs: Path | None = None,
    ) -> None:
        program = programs.ours("bench/bench_prover")
        super().__init__([program, threads, scheme, srs or "pedersen", *_words(circuit)])

    def check_proof(self) -> None:
        """Fails unless the steps so far give a proof that verifies."""
        self.times("finish")
        self.times("verify")


def time_prove(
    launch: Command, circuit: Files, steps: int, threads: int, settings: Settings | None = None
) -> float:
    """The seconds of a whole `prove` command, whose proof is then verified."""
    proof = WORK / "proof"
    proof.unlink(missing_ok=True)
    options: Command = ["--quiet", "--threads", threads, "-o", proof]
    seconds = time_run([*launch, "prove", *circuit.files(steps), *options], settings)
    run([programs.ours("origami"), "verify", circuit.circuit, proof])
    return seconds
