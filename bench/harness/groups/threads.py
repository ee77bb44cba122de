"""Two threads against one."""

import math
from collections.abc import Callable
from functools import partial

from .. import inputs, programs
from ..prover import Generated, Prover
from ..table import Record, Tables
from ..worker import Turn, Worker, interleave
from . import msm
from .fold import WARM_STEPS

# Long enough that waking a worker and filling its caches do not decide the median.
TURN_SECONDS = 0.1


def _compare(work: str, start: Callable[..., Worker], job: str, warm: int, quick: bool) -> Record:
    with start(threads=1) as one, start(threads=2) as two:
        one.times(job, 1 if quick else warm)
        repeats = math.ceil(TURN_SECONDS / two.median(job, 1 if quick else warm))
        turns = {"one": Turn(one, job, repeats), "two": Turn(two, job, repeats)}
        seconds = interleave(turns, rounds=1 if quick else 15)
    return {
        "work": work,
        "1_thread_seconds": seconds["one"],
        "2_threads_seconds": seconds["two"],
        "speed-up_ratio": seconds["one"] / seconds["two"],
    }


def prepare(quick: bool) -> None:
    programs.ours("bench/bench_prover")
    inputs.msm(1 << msm.log_sizes(quick)[0])
    inputs.circom("sha256")
    inputs.circom("poseidon")


def measure(quick: bool) -> Tables:
    log_size = msm.log_sizes(quick)[0]
    generated = Generated(8 if quick else 12, gates=100)
    circuits: dict[str, inputs.Files | Generated] = {
        "`fold-sha256`": inputs.circom("sha256"),
        "`fold-poseidon`": inputs.circom("poseidon"),
        f"100 gates, 2^{generated.log_rows} rows": generated,
    }
    table = [_compare(f"`msm-2^{log_size}`", partial(msm.our_worker, log_size), "points", 1, quick)]
    for work, circuit in circuits.items():
        table.append(_compare(work, partial(Prover, circuit), "fold", WARM_STEPS, quick))
    return {"threads": table}
