"""What the figures were measured on."""

import os
import platform

from .. import programs
from ..shell import run
from ..table import Tables


def prepare(quick: bool) -> None:
    programs.ours("origami")


def measure(quick: bool) -> Tables:
    cpu = programs.cpu_info("model name") or platform.machine()
    if family := programs.cpu_info("cpu family"):
        cpu += f", family {family}"
    if "hypervisor" in programs.cpu_info("flags").split():
        cpu += ", virtual"
    record = {
        "CPU": cpu,
        "cores": os.cpu_count(),
        "memory_bytes": os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"),
        "version": run([programs.ours("origami"), "--version"]).splitlines()[0],
    }
    return {"machine": [record]}
