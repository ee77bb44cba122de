"""Whole jobs, from JSON inputs to proofs. The peers take witnesses from circom's calculator."""

import json
import shlex

from .. import programs, steps
from ..shell import THREADS, WORK, BenchError, Command, run, time_run
from ..table import Tables, versus

GROTH16 = "calculator and gnark's Groth16"


def time_ours(job: steps.Steps, *options: str) -> float:
    """The seconds of one `prove` command, after one that fills the cache of bases."""
    origami, proof = programs.ours("origami"), WORK / "proof"
    chain = ["--chain"] if job.is_chained else []
    first = WORK / "input.json"
    first.write_text(job.lines.read_text().partition("\n")[0])
    prove: Command = [origami, "prove", job.r1cs, *chain, *options, "-q", "--threads", THREADS]
    run([*prove, "--inputs", first, "-o", proof])
    seconds = time_run([*prove, "--inputs", job.lines, "-o", proof])
    if (
        json.loads(run([origami, "verify", job.r1cs, proof, *chain, "--json"]))["steps"]
        != job.count
    ):
        raise BenchError("the proof is not of all the steps")
    return seconds


def fed_by_calculator(job: steps.Steps, peer: Command) -> Command:
    """The peer reads the .wtns files, end to end, from standard input."""
    pipe = " | ".join(shlex.join(map(str, command)) for command in (job.calculator(), peer))
    return ["bash", "-o", "pipefail", "-c", pipe]


class Batch:
    """Unchained steps, against a Groth16 proof of each."""

    def _jobs(self, quick: bool) -> dict[str, steps.Steps]:
        counts = {"job-batch-1": 1, "job-batch-256": 2 if quick else 256}
        return {name: steps.of("poseidon", count) for name, count in counts.items()}

    def prepare(self, quick: bool) -> None:
        programs.ours("origami")
        programs.groth16()
        self._jobs(quick)

    def measure(self, quick: bool) -> Tables:
        rows = []
        for name, job in self._jobs(quick).items():
            # The peer starts the calculator once it has its keys, and times from there.
            command: Command = [programs.groth16(), job.r1cs, *job.calculator()]
            answer = json.loads(run(command, programs.PEER_SETTINGS))
            if answer["proofs"] != job.count:
                raise BenchError(f"gnark made {answer['proofs']} proofs, not {job.count}")
            rows.append(versus(name, time_ours(job), GROTH16, answer["seconds"]))
        return {"peers": rows}


class Chain:
    """A chain of SHA-256 steps, to a proof of constant size."""

    def _job(self, quick: bool) -> steps.Steps:
        return steps.of("sha256", 4 if quick else 1024, is_chained=True)

    def prepare(self, quick: bool) -> None:
        programs.ours("origami")
        self._job(quick)

    def measure(self, quick: bool) -> Tables:
        job = self._job(quick)
        record = {
            "work": "`job-sha256-1024`",
            "Origami_seconds": time_ours(job, "--recursive"),
            "the_calculator_alone_seconds": time_run(fed_by_calculator(job, ["wc", "--bytes"])),
        }
        return {"jobs": [record]}
