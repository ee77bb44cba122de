"""Whole jobs, from JSON inputs to proofs. The peers take witnesses from circom's calculator."""

import json
import statistics
from dataclasses import dataclass

from .. import nova, programs, steps
from ..shell import THREADS, WORK, BenchError, Command, run, say, time_run
from ..table import Tables, versus
from .ivc import setup

GROTH16 = "calculator and gnark's Groth16"


def time_ours(job: steps.Steps, scheme: Command = (), commitments: Command = ()) -> float:
    """The seconds of one `prove` command. For Pedersen's bases, one before it fills the cache."""
    origami, proof = programs.ours("origami"), WORK / "proof"
    shared: Command = [*["--chain"] * job.is_chained, *commitments]
    prove: Command = [origami, "prove", job.r1cs, *shared, *scheme, "-q", "--threads", THREADS]
    if not commitments:
        first = WORK / "input.json"
        first.write_text(job.lines.read_text().partition("\n")[0])
        run([*prove, "--inputs", first, "-o", proof])
    seconds = time_run([*prove, "--inputs", job.lines, "-o", proof])
    if (
        json.loads(run([origami, "verify", job.r1cs, proof, *shared, "--json"]))["steps"]
        != job.count
    ):
        raise BenchError("the proof is not of all the steps")
    return seconds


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


@dataclass(frozen=True)
class Chain:
    """A chain of SHA-256 steps, to a proof of constant size, with KZG on both sides."""

    # All of Nova's steps would take minutes.
    NOVA_STEPS = 32

    circuit: str

    def _job(self, quick: bool) -> steps.Steps:
        return steps.of(self.circuit, 8 if quick else 1024, is_chained=True)

    def prepare(self, quick: bool) -> None:
        programs.rust_peers()
        setup()
        self._job(quick)

    def measure(self, quick: bool) -> Tables:
        say(
            "Our time is a whole command's. Nova's leaves out its setup and the calculator's start."
        )
        job, timed = self._job(quick), 2 if quick else self.NOVA_STEPS
        with nova.Nova(job, is_fed_live=True) as theirs:
            theirs.times("feed", nova.WARM_STEPS)
            step = statistics.mean(theirs.times("feed", timed))
            peer_seconds = job.count * step + theirs.median("finish")
            theirs.times("verify")
        seconds = time_ours(job, ["--recursive"], ["--srs", setup()])
        peer = f"calculator and Nova, scaled from {timed} steps"
        name = f"job-{self.circuit}-1024".replace("_", "-")
        return {"peers": [versus(name, seconds, peer, peer_seconds)]}
