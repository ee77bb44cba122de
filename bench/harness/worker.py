"""Talks to the programs that do the timed work.

A worker loads its inputs, and prints a line of JSON when it is ready. Then it reads requests
"JOB REPEATS", and answers each with a line of JSON: "times", the seconds that each repeat took,
and any other figures. Between requests it is idle, so workers can take turns without setting up
again, and a slow spell of the machine falls on all of them.
"""

import json
import statistics
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from .shell import BenchError, Command, Settings, start

# Threads spin for a moment before they sleep, which would slow the next worker.
SETTLE_SECONDS = 0.02


class Worker:
    def __init__(self, command: Command, settings: Settings | None = None) -> None:
        self._name = Path(str(command[0])).name
        self._process = start(command, settings)
        self.answer = self._receive()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._process.kill()
        self._process.communicate()

    def _receive(self) -> dict[str, Any]:
        assert self._process.stdout
        line = self._process.stdout.readline()
        if not line:
            raise BenchError(f"{self._name} ended with status {self._process.wait()}")
        answer: dict[str, Any] = json.loads(line)
        return answer

    def times(self, job: str, repeats: int = 1) -> list[float]:
        """Runs a job. Its other figures are left in `answer`."""
        with suppress(BrokenPipeError):  # The missing answer reports it.
            print(job, repeats, file=self._process.stdin, flush=True)
        self.answer = self._receive()
        return list(self.answer["times"])

    def median(self, job: str, repeats: int = 1) -> float:
        return statistics.median(self.times(job, repeats))

    def peak_bytes(self) -> int:
        """The most resident memory that it has held so far."""
        status = Path(f"/proc/{self._process.pid}/status").read_text()
        return 1024 * int(status.partition("VmHWM:")[2].split()[0])


@dataclass(frozen=True)
class Turn:
    worker: Worker
    job: str
    repeats: int = 1

    def take(self) -> list[float]:
        time.sleep(SETTLE_SECONDS)
        return self.worker.times(self.job, self.repeats)


def interleave(turns: Mapping[str, Turn], rounds: int) -> dict[str, float]:
    """Gives each a turn in every round, and returns the median of its times."""
    times: dict[str, list[float]] = {name: [] for name in turns}
    for _ in range(rounds):
        for name, turn in turns.items():
            times[name] += turn.take()
    return {name: statistics.median(values) for name, values in times.items()}
