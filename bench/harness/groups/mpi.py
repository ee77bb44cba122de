"""Two MPI ranks of one thread against one, and the costs that larger jobs are made of."""

import os

from .. import inputs, programs
from ..prover import Prover, time_prove
from ..shell import Command
from ..table import Record, Tables
from .fold import WARM_STEPS


def _prove(ranks: int, steps: int) -> float:
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    launch: Command = ["mpirun", *as_root, "-n", ranks, programs.ours("origami-mpi")]
    return time_prove(launch, inputs.circom("poseidon"), steps, threads=1)


def _costs(steps: int) -> Record:
    """A rank saves its state and sends it; another merges it."""
    with Prover(inputs.circom("poseidon"), threads=1) as prover:
        prover.times("fold", steps)
        return {
            "step_seconds": prover.median("fold", 5),
            "save_seconds": prover.median("save", 3),
            "merge_seconds": prover.median("merge", 3),
            "sent_for_a_merge_bytes": prover.answer["state_bytes"],
            "finish_seconds": prover.median("finish"),
        }


def prepare(quick: bool) -> None:
    programs.ours("origami-mpi")
    inputs.circom("poseidon")


def measure(quick: bool) -> Tables:
    steps = 4 if quick else 256
    one, two = _prove(1, steps), _prove(2, steps)
    ranks = {"steps": steps, "1_rank_seconds": one, "2_ranks_seconds": two}
    return {
        "mpi": [ranks | {"speed-up_ratio": one / two}],
        "merge": [_costs(1 if quick else WARM_STEPS)],
    }
