"""Recursive steps: against nova-snark's, and against our own plain ones."""

import statistics
from dataclasses import dataclass
from pathlib import Path

from .. import inputs, nova, programs, steps
from ..prover import Generated, Prover, Saved, Workload
from ..shell import run, say
from ..table import Record, Tables, versus
from ..worker import Turn, Worker
from .fold import WARM_STEPS

ROUNDS, NOVA_STEPS_A_TURN = 3, 3
LEFT_OUT = """Neither side's times count witnesses, setups, or making keys.
Our step is the mean of a whole batch. Our finish proves the last two batches too.
Nova's key is in memory when it verifies; ours is timed with and without loading it."""


def setup() -> Path:
    """For the circom circuits and their recursion circuits."""
    return inputs.srs(1 << 18)


def _warm_up(recursive: Prover, plain: Prover, least: int, quick: bool) -> int:
    """Gives the steps of a batch. The first is proved as the step after the second is folded."""
    recursive.times("fold")
    batch: int = recursive.answer["batch_steps"]
    if quick:
        say("A quick run ends before any batch is proved, so its steps look far too fast.")
    else:
        recursive.times("fold", max(2 * batch, least))
    plain.times("fold", 1 if quick else least)
    return batch


def _mean_steps(turns: list[Turn], rounds: int) -> list[float]:
    """For each, the median of its turns' means: one step of a batch pays for all the others."""
    means = [[statistics.mean(turn.take()) for turn in turns] for _ in range(rounds)]
    return [statistics.median(own) for own in zip(*means, strict=True)]


def _added(work: str, recursive: Prover, seconds: float, plain_seconds: float) -> Record:
    return {
        "work": work,
        "commitments": recursive.answer["commitments"],
        "recursion_circuit": f"2^{recursive.answer['recursion_rows'].bit_length() - 1} rows",
        "steps_in_a_batch": recursive.answer["batch_steps"],
        "plain_step_seconds": plain_seconds,
        "recursion_adds_seconds": seconds - plain_seconds,
    }


def _proof(work: str, name: str, prover: Worker, verifications: int) -> Record:
    finish, peak = prover.median("finish"), prover.peak_bytes()
    is_ours = isinstance(prover, Prover)
    return {
        "work": work,
        "prover": name,
        "finish_seconds": finish,
        "proof_bytes": prover.answer["proof_bytes"],
        "verify_seconds": prover.median("verify-loaded" if is_ours else "verify", verifications),
        "with_loading_the_key_seconds": prover.median("verify", verifications) if is_ours else None,
        "peak_memory_bytes": peak,
    }


@dataclass(frozen=True)
class Circom:
    """A chain, with KZG on both sides: its steps, and then its proof."""

    circuit: str
    finish_row: str | None = None

    def _chain(self) -> steps.Steps:
        count = 1 + nova.WARM_STEPS + ROUNDS * NOVA_STEPS_A_TURN
        return steps.of(self.circuit, count, is_chained=True)

    def prepare(self, quick: bool) -> None:
        programs.ours("bench/bench_prover")
        programs.rust_peers()
        setup()
        self._chain().witnesses()

    def measure(self, quick: bool) -> Tables:
        say(LEFT_OUT)
        chain, name, peer = self._chain(), f"ivc-{self.circuit}", programs.peer_name("nova-snark")
        name = name.replace("_", "-")
        with (
            Prover(chain, "recursive", srs=setup()) as ours,
            Prover(chain, srs=setup()) as plain,
            nova.Nova(chain) as theirs,
        ):
            batch = _warm_up(ours, plain, WARM_STEPS, quick)
            theirs.times("fold", nova.WARM_STEPS)
            turns = [Turn(ours, "fold", batch), Turn(plain, "fold", batch)]
            turns.append(Turn(theirs, "fold", NOVA_STEPS_A_TURN))
            seconds, plain_seconds, peer_seconds = _mean_steps(turns, 1 if quick else ROUNDS)
            proofs = [
                _proof(f"`{name}`", side, prover, verifications=1 if quick else 5)
                for side, prover in (("Origami", ours), (peer, theirs))
            ]
            added = _added(f"`{name}`", ours, seconds, plain_seconds)
        rows = [versus(name, seconds, peer, peer_seconds)]
        if self.finish_row:
            finish, peer_finish = (proof["finish_seconds"] for proof in proofs)
            rows.append(versus(self.finish_row, finish, peer, peer_finish))
        return {"peers": rows, "ivc-steps": [added], "ivc-proofs": proofs}


def _measure_added(work: str, circuit: Workload, least: int, quick: bool) -> Record:
    say("Witnesses are not timed, and no proof is finished: the prover checks each step.")
    with Prover(circuit, "recursive") as ours, Prover(circuit) as plain:
        batch = _warm_up(ours, plain, least, quick)
        turns = [Turn(ours, "fold", batch), Turn(plain, "fold", batch)]
        return _added(work, ours, *_mean_steps(turns, rounds=1))


class Commitments:
    """What one more commitment in a step costs, from two circuits of 4 rows."""

    def prepare(self, quick: bool) -> None:
        programs.ours("bench/bench_prover")

    def measure(self, quick: bool) -> Tables:
        narrow, wide = (
            _measure_added(f"{columns} columns of 4 rows", Generated(2, columns, 1, 2), 16, quick)
            for columns in (2, 4 if quick else 32)
        )
        seconds, more = (
            wide[key] - narrow[key] for key in ("recursion_adds_seconds", "commitments")
        )
        each = {"work": "One more commitment", "recursion_adds_seconds": seconds / more}
        return {"ivc-steps": [narrow, wide, each]}


@dataclass(frozen=True)
class Halo2:
    """The circuits of the group "halo2", folded from traces."""

    TRACES = 2

    circuit: str

    def files(self) -> Saved:
        def make(folder: Path) -> None:
            run([programs.halo2(), "save", self.circuit, self.TRACES, folder])

        folder = inputs.made(f"halo2-{self.circuit}", "", make)
        return Saved(folder / "circuit", [folder / f"{i}.trace" for i in range(self.TRACES)])

    def prepare(self, quick: bool) -> None:
        programs.ours("bench/bench_prover")
        self.files()

    def measure(self, quick: bool) -> Tables:
        work = f"`ivc-halo2-{self.circuit}`"
        return {"ivc-steps": [_measure_added(work, self.files(), 4, quick)]}
