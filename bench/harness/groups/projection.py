"""The costs that a recursive job on many machines is made of, and what they would add up to."""

import math
import statistics

from .. import inputs, programs
from ..prover import Prover
from ..table import Record, Tables
from .ivc import setup

MANY_RANKS = 1000
NETWORK_BYTES_A_SECOND = 10e9 / 8


def _costs(quick: bool) -> Record:
    """A rank saves its state and sends it; another merges it. Both have an open batch."""
    with Prover(inputs.circom("poseidon"), "recursive", srs=setup()) as prover:
        start = prover.median("restart")
        batch: int = prover.answer["batch_steps"]
        prover.times("fold", 1 if quick else 2 * batch)
        return {
            "start_seconds": start,
            "step_seconds": statistics.mean(prover.times("fold", 1 if quick else batch)),
            "save_seconds": prover.median("save", 3),
            "state_bytes": prover.answer["state_bytes"],
            "merge_seconds": prover.median("merge"),
            "finish_seconds": prover.median("finish"),
        }


def _projection(costs: Record, steps: int) -> Record:
    """The model of docs/scaling.md."""
    sending = costs["state_bytes"] / NETWORK_BYTES_A_SECOND
    level = costs["save_seconds"] + sending + costs["merge_seconds"]
    folding = math.ceil(steps / MANY_RANKS) * costs["step_seconds"]
    merging = math.ceil(math.log2(MANY_RANKS)) * level
    serial = costs["start_seconds"] + costs["finish_seconds"]
    alone = serial + steps * costs["step_seconds"]
    return {
        "steps": steps,
        "folding_seconds": folding,
        "merging_seconds": merging,
        "start_and_finish_seconds": serial,
        "speed-up_ratio": alone / (folding + merging + serial),
    }


def prepare(quick: bool) -> None:
    programs.ours("bench/bench_prover")
    inputs.circom("poseidon")
    setup()


def measure(quick: bool) -> Tables:
    costs = _costs(quick)
    return {
        "merge": [costs],
        "projection": [_projection(costs, 10**power) for power in (4, 5, 6, 7)],
    }
