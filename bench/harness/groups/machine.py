"""What the figures were measured on."""

import os

from .. import programs
from ..shell import run
from ..table import Tables


def prepare(quick: bool) -> None:
    programs.ours("origami")


def measure(quick: bool) -> Tables:
    record = {
        "cores": os.cpu_count(),
        "memory_bytes": os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"),
        "version": run([programs.ours("origami"), "--version"]).partition(" (")[0],
    }
    return {"machine": [record]}
