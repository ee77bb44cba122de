"""From how many steps folding pays, against the two ways of proving them without it."""

import statistics

from .. import programs
from ..prover import Generated, Prover
from ..table import Table, Tables


def _whole_proof(log_rows: int, steps: int, repeats: int) -> float:
    with Prover(Generated(log_rows)) as prover:
        times = []
        for _ in range(repeats):
            prover.times("restart")
            times.append(sum(prover.times("fold", steps)) + prover.median("finish"))
        prover.times("verify")
    return statistics.median(times)


def _pays_from(table: Table, rival: str) -> str:
    """The least number of steps from which folding wins every measured run."""
    least = "none of these"
    for record in reversed(table[1:]):
        if record["folded_seconds"] >= record[rival]:
            break
        least = f"{record['steps']} steps"
    return least


def prepare(quick: bool) -> None:
    programs.ours("bench/bench_prover")


def measure(quick: bool) -> Tables:
    log_rows = 6 if quick else 12
    single = _whole_proof(log_rows, 1, repeats=3)
    table: Table = [
        {
            "steps": 1 << k,
            "folded_seconds": _whole_proof(log_rows, 1 << k, repeats=3) if k else single,
            "a_proof_for_each_seconds": single * (1 << k),
            "one_large_circuit_seconds": _whole_proof(log_rows + k, 1, repeats=1) if k else single,
        }
        for k in range(4)
    ]
    pays_from = [
        {"against": rival.replace("_", " "), "folding_pays_from": _pays_from(table, key)}
        for rival in ("a_proof_for_each", "one_large_circuit")
        for key in [f"{rival}_seconds"]
    ]
    return {"break-even": table, "pays-from": pays_from}
