"""Folding halo2 circuits against halo2's own prover. bench/halo2 does the measuring."""

import json
import os

from .. import programs
from ..shell import THREADS, Command, run
from ..table import Record, Tables, versus


def _details(row: Record, prover: str, prefix: str) -> Record:
    peak = row.get(f"{prefix}peak_mib")
    return {
        "name": f"`{row['name']}`",
        "prover": prover,
        "prove_seconds": row[f"{prefix}seconds"],
        "proof_bytes": row.get(f"{prefix}proof_bytes"),
        "verify_seconds": row.get(f"{prefix}verify_seconds"),
        "peak_memory_bytes": peak and peak * (1 << 20),
    }


def prepare(quick: bool) -> None:
    programs.halo2()


def measure(quick: bool) -> Tables:
    # Origami synthesizes on one more thread than it folds on, which must gain it no core.
    cores = ",".join(map(str, sorted(os.sched_getaffinity(0))[:THREADS]))
    command: Command = ["taskset", "--cpu-list", cores, programs.halo2(), *["--quick"] * quick]
    rows = json.loads(run(command, programs.PEER_SETTINGS))
    return {
        "peers": [versus(r["name"], r["seconds"], r["peer"], r["peer_seconds"]) for r in rows],
        "halo2": [
            _details(row, prover, prefix)
            for row in rows
            for prover, prefix in (("Origami", ""), (row["peer"], "peer_"))
        ],
    }
