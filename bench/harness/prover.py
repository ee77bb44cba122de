"""Our prover, as a worker and as a command."""

from dataclasses import dataclass
from pathlib import Path

from . import programs
from .inputs import Files
from .shell import THREADS, WORK, Command, Settings, run, time_run
from .worker import Worker


@dataclass(frozen=True)
class Generated:
    """A circuit of the family that workers/workload.h describes."""

    log_rows: int
    columns: int = 8
    gates: int = 4
    degree: int = 5


class Prover(Worker):
    """Its jobs are restart, fold, finish, verify, save and merge."""

    def __init__(
        self,
        circuit: Files | Generated,
        scheme: str = "auto",
        threads: int = THREADS,
        srs: Path | None = None,
    ) -> None:
        words: Command
        if isinstance(circuit, Files):
            words = circuit.files()
        else:
            rows = 1 << circuit.log_rows
            words = ["generated", rows, circuit.columns, circuit.gates, circuit.degree]
        program = programs.ours("bench/bench_prover")
        super().__init__([program, threads, scheme, srs or "pedersen", *words])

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
