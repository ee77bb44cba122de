"""That memory stays flat, and time stays proportional, as a run grows."""

from .. import programs
from ..prover import Generated, Prover
from ..table import Table, Tables


def _memory(circuit: Generated, lengths: tuple[int, int]) -> Table:
    table: Table = []
    for steps in lengths:
        with Prover(circuit) as prover:
            prover.times("fold", steps)
            prover.times("finish")
            peak, proof = prover.peak_bytes(), prover.answer["proof_bytes"]
            prover.times("verify")
        table.append({"steps": steps, "peak_memory_bytes": peak, "proof_bytes": proof})
    short, long = (record["peak_memory_bytes"] - record["proof_bytes"] for record in table)
    table[1]["growth,_without_the_proof_ratio"] = long / short
    return table


def _small_steps(lengths: tuple[int, int]) -> Table:
    """The longer run carries on from the shorter."""
    table: Table = []
    times: list[float] = []
    with Prover(Generated(2, columns=2, gates=1, degree=2)) as prover:
        for steps in lengths:
            times += prover.times("fold", steps - len(times))
            prove = sum(times) + prover.median("finish")
            verify = prover.median("verify")
            table.append(
                {
                    "steps": steps,
                    "prove_seconds": prove,
                    "prove,_a_step_seconds": prove / steps,
                    "verify_seconds": verify,
                    "verify,_a_step_seconds": verify / steps,
                    "proof_bytes": prover.answer["proof_bytes"],
                }
            )
    return table


def prepare(quick: bool) -> None:
    programs.ours("bench/bench_prover")


def measure(quick: bool) -> Tables:
    return {
        "memory": _memory(Generated(6 if quick else 14, columns=2, gates=1), (10, 1000)),
        "small-steps": _small_steps((100, 1000) if quick else (10_000, 100_000)),
    }
