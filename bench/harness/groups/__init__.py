"""The groups of measurements, in the order in which they run."""

from typing import Protocol

from ..table import Tables
from . import (
    backends,
    break_even,
    final,
    fold,
    halo2,
    long_runs,
    machine,
    mpi,
    msm,
    sweeps,
    threads,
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
    "backends": backends,
    "threads": threads,
    "sweeps": sweeps,
    "break-even": break_even,
    "final": final,
    "long-runs": long_runs,
    "mpi": mpi,
    "halo2": halo2,
}
