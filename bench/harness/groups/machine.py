"""What the figures were measured on."""

import os

from .. import programs
from ..table import Tables


def prepare(quick: bool) -> None:
    programs.ours("origami")


def measure(quick: bool) -> Tables:
    record = {
        "cores": os.cpu_count(),
        "memory_bytes": os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"),
    }
    return {"machine": [record]}
