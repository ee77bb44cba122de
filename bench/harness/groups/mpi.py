"""Two MPI ranks of one thread against one, and the costs that larger jobs are made of."""

import math
import os

from .. import inputs, programs
from ..prover import Prover, time_prove
from ..shell import Command
from ..table import Record, Tables
from .fold import WARM_STEPS

MANY_RANKS = 1000
NETWORK_BYTES_A_SECOND = 10e9 / 8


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


def _costs(steps: int) -> Record:
    """A rank saves its state and sends it; another merges it."""
    with Prover(inputs.circom("poseidon"), threads=1) as prover:
        start = prover.median("restart", 3)
        prover.times("fold", steps)
        prover.times("save")
        before = prover.answer["state_bytes"]
        return {
            "start_seconds": start,
            "step_seconds": prover.median("fold", 5),
            "save_seconds": prover.median("save", 3),
            "state_bytes": before,
            "each_step_adds_bytes": (prover.answer["state_bytes"] - before) / 5,
            "merge_seconds": prover.median("merge", 3),
            "finish_seconds": prover.median("finish"),
        }


def _projection(costs: Record, steps: int) -> Record:
    """The model of docs/scaling.md."""
    levels = math.ceil(math.log2(MANY_RANKS))
    records = steps * costs["each_step_adds_bytes"]
    sent = levels * costs["state_bytes"] + records
    handling = (costs["save_seconds"] + costs["merge_seconds"]) / costs["state_bytes"]
    folding = math.ceil(steps / MANY_RANKS) * costs["step_seconds"]
    merging = sent * (handling + 1 / NETWORK_BYTES_A_SECOND)
    serial = costs["start_seconds"] + costs["finish_seconds"]
    alone = serial + steps * costs["step_seconds"]
    return {
        "steps": steps,
        "folding_seconds": folding,
        "merging_seconds": merging,
        "start_and_finish_seconds": serial,
        "speed-up_ratio": alone / (folding + merging + serial),
        "records_in_the_proof_bytes": records,
    }


def prepare(quick: bool) -> None:
    programs.ours("origami-mpi")
    inputs.circom("poseidon")


def measure(quick: bool) -> Tables:
    steps = 4 if quick else 256
    circuits = {"8 columns of 2^13 rows": inputs.powers(), "Poseidon": inputs.circom("poseidon")}
    costs = _costs(1 if quick else WARM_STEPS)
    return {
        "mpi": [_two_against_one(name, circuit, steps) for name, circuit in circuits.items()],
        "merge": [costs],
        "projection": [_projection(costs, 10**power) for power in (3, 4, 5, 6)],
    }
