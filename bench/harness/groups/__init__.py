"""The groups of measurements, in the order in which they run."""

from typing import Protocol

from ..table import Tables
from . import (
    backends,
    break_even,
    evm,
    final,
    fold,
    halo2,
    ivc,
    jobs,
    long_runs,
    machine,
    mpi,
    msm,
    projection,
    release,
    sweeps,
    threads,
    witness,
)


class Group(Protocol):
    def prepare(self, quick: bool) -> None:
        """Builds the programs and inputs that the group needs."""

    def measure(self, quick: bool) -> Tables:
        """Runs it, at small sizes if `quick`."""


GROUPS: dict[str, Group] = {
    "machine": machine,
    "msm": msm,
    "fold": fold,
    "ivc-sha256": ivc.Circom("sha256", finish_row="ivc-finish"),
    "ivc-sha256-packed": ivc.Circom("sha256_packed"),
    "ivc-poseidon": ivc.Circom("poseidon"),
    "ivc-empty": ivc.Circom("empty"),
    "ivc-commitments": ivc.Commitments(),
    "ivc-halo2-ecdsa": ivc.Halo2("ecdsa"),
    "ivc-halo2-keccak": ivc.Halo2("keccak"),
    "evm-sha256": evm.Circom("sha256"),
    "evm-sha256-packed": evm.Circom("sha256_packed"),
    "evm-poseidon": evm.Circom("poseidon"),
    "evm-large": evm.Large(),
    "witness-sha256": witness.Witness("sha256"),
    "witness-poseidon": witness.Witness("poseidon"),
    "job-batch-256": jobs.Batch(),
    "job-sha256-1024": jobs.Chain("sha256"),
    "job-sha256-packed-1024": jobs.Chain("sha256_packed"),
    "backends": backends,
    "threads": threads,
    "sweeps": sweeps,
    "break-even": break_even,
    "final": final,
    "long-runs": long_runs,
    "mpi": mpi,
    "projection": projection,
    "halo2": halo2,
    # Just under 2^16 and 2^18 constraints fill their rows; 1.1 million leave half of 2^21 empty.
    "release-proofs": release.Proofs({65_000: 3, 262_000: 1}),
    "release-large-proofs": release.Proofs({1_100_000: 1}),
    "release-steps": release.Steps(),
    "release-msm": release.Sums(),
}
