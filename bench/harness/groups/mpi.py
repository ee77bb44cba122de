"""Two MPI ranks of one thread against one."""

import os

from .. import inputs, programs
from ..prover import time_prove
from ..shell import Command
from ..table import Record, Tables


def _prove(ranks: int, circuit: inputs.Files, steps: int) -> float:
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    launch: Command = ["mpirun", *as_root, "-n", ranks, programs.ours("origami-mpi")]
    return time_prove(launch, circuit, steps, threads=1)


def _two_against_one(name: str, circuit: inputs.Files, steps: int) -> Record:
    """The run of one rank lies between two of two ranks, of which the mean is taken."""
    before, one, after = (_prove(ranks, circuit, steps) for ranks in (2, 1, 2))
    two = (before + after) / 2
    seconds = {"1_rank_seconds": one, "2_ranks_seconds": two}
    return {"circuit": name, "steps": steps, **seconds, "speed-up_ratio": one / two}


def prepare(quick: bool) -> None:
    programs.ours("origami-mpi")
    inputs.circom("poseidon")


def measure(quick: bool) -> Tables:
    steps = 4 if quick else 256
    circuits = {"8 columns of 2^13 rows": inputs.powers(), "Poseidon": inputs.circom("poseidon")}
    return {"mpi": [_two_against_one(name, circuit, steps) for name, circuit in circuits.items()]}
