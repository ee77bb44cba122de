"""The succinct final proof of 8 witness columns of degree 5, under both commitments."""

from pathlib import Path

from .. import inputs
from ..prover import Generated, Prover
from ..table import Record, Table, Tables

FEW_STEPS, MORE_STEPS = 2, 16


def _log_rows(quick: bool) -> tuple[int, int]:
    return (8, 10) if quick else (16, 20)


def _setups(log_rows: int) -> dict[str, Path | None]:
    return {"Pedersen": None, "KZG": inputs.srs(1 << log_rows)}


def _prove(prover: Prover, steps: int, verifications: int) -> Record:
    prover.times("fold", steps)
    return {
        "finish": prover.median("finish"),
        "peak": prover.peak_bytes(),
        "verify": prover.median("verify", verifications),
        "proof": prover.answer["proof_bytes"],
        "key": prover.answer["key_bytes"],
    }


def _measure(commitment: str, quick: bool) -> tuple[Table, Table]:
    """A second, longer run at the smaller size tells what each step adds, whatever the rows."""
    is_kzg = commitment == "KZG"
    verifications = 25 if is_kzg else 1
    finals: Table = []
    verifiers: Table = []
    each: Record = {}
    for log_rows in _log_rows(quick):
        with Prover(Generated(log_rows), srs=_setups(log_rows)[commitment]) as prover:
            few = _prove(prover, FEW_STEPS, verifications)
            if not each:
                more = _prove(prover, MORE_STEPS, verifications)
                each = {key: (more[key] - few[key]) / MORE_STEPS for key in ("proof", "verify")}
        finals.append(
            {
                "commitment": commitment,
                "rows": f"2^{log_rows}",
                "final_part_bytes": few["proof"] - FEW_STEPS * each["proof"],
                "each_step_adds_bytes": each["proof"],
                "finish_seconds": few["finish"],
                "peak_memory_bytes": few["peak"],
                "verify_seconds": few["verify"],
            }
        )
        if is_kzg:
            verifiers.append(
                {
                    "rows": f"2^{log_rows}",
                    "key_bytes": few["key"],
                    "fixed_part_seconds": few["verify"] - FEW_STEPS * each["verify"],
                    "each_step_adds_seconds": each["verify"],
                }
            )
    return finals, verifiers


def prepare(quick: bool) -> None:
    """Also fills the cache of bases."""
    for log_rows in _log_rows(quick):
        for srs in _setups(log_rows).values():
            with Prover(Generated(log_rows, columns=2, gates=1), srs=srs) as prover:
                prover.times("fold")


def measure(quick: bool) -> Tables:
    pedersen, _ = _measure("Pedersen", quick)
    kzg, verifiers = _measure("KZG", quick)
    return {"final": pedersen + kzg, "kzg-verify": verifiers}
