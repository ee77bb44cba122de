"""The time of a step as the rows, the gates and the degree grow, under both schemes."""

from .. import programs
from ..prover import Generated, Prover
from ..table import Record, Tables
from ..worker import Turn, interleave


def _step(circuit: Generated, rounds: int) -> Record:
    with Prover(circuit, "origami") as paper, Prover(circuit, "protostar") as compressed:
        turns = {
            "`origami`_seconds": Turn(paper, "fold"),
            "`protostar`_seconds": Turn(compressed, "fold"),
        }
        interleave(turns, rounds=1)  # The first step has nothing to be folded into.
        return interleave(turns, rounds)


def prepare(quick: bool) -> None:
    programs.ours("bench/bench_prover")


def measure(quick: bool) -> Tables:
    log_rows = 6 if quick else 12
    return {
        "rows": [
            {"rows": f"2^{n}", **_step(Generated(n, degree=2), rounds=3 if n <= 16 else 1)}
            for n in ((6, 8) if quick else (12, 14, 16, 18, 20))
        ],
        "gates": [
            {"gates": gates, **_step(Generated(log_rows, gates=gates, degree=2), rounds=3)}
            for gates in (10, 30, 100, 300)
        ],
        "degrees": [
            {"degree": degree, **_step(Generated(log_rows, gates=10, degree=degree), rounds=3)}
            for degree in (2, 3, 5, 7, 9)
        ],
    }
