"""Our MSM against gnark-crypto's, halo2curves' and arkworks'."""

from contextlib import ExitStack

from .. import inputs, programs
from ..programs import PEER_SETTINGS, peer_name
from ..shell import THREADS, BenchError, Settings
from ..table import Record, Table, Tables, versus
from ..worker import Turn, Worker, interleave

ENTRY_POINTS = {
    "gnark-crypto": [f"tasks-{THREADS * factor}" for factor in (1, 2, 8)],
    "halo2curves": ["msm_best", "msm_parallel"],
    "arkworks": ["msm", "msm_bigint"],
}
# For each back end, those without IFMA that its CPUs can also run.
LESSER_BACKENDS = {"adx": ("adx",), "fma": ("fma", "adx"), "ifma": ("fma", "adx")}


def log_sizes(quick: bool) -> tuple[int, int]:
    return (10, 12) if quick else (16, 20)


def our_worker(log_size: int, threads: int = THREADS, settings: Settings | None = None) -> Worker:
    return Worker([programs.ours("bench/bench_msm"), threads, *inputs.msm(1 << log_size)], settings)


def _peer_worker(library: str, log_size: int) -> Worker:
    is_go = library == "gnark-crypto"
    launch = [programs.gnark(), "msm"] if is_go else [programs.rust_peers(), library]
    return Worker([*map(str, launch), *inputs.msm(1 << log_size)], PEER_SETTINGS)


class _Race:
    """All the libraries, with the inputs of one size loaded."""

    def __init__(self, stack: ExitStack, log_size: int) -> None:
        self.log_size = log_size
        self.ours = stack.enter_context(our_worker(log_size))
        self.peers = {
            library: stack.enter_context(_peer_worker(library, log_size))
            for library in ENTRY_POINTS
        }
        self.seconds: dict[str, float] = {}

    def best_entry_point(self, library: str) -> str:
        turns = {job: Turn(self.peers[library], job) for job in ENTRY_POINTS[library]}
        seconds = interleave(turns, rounds=3)
        return min(seconds, key=seconds.__getitem__)

    def run(self, turns: dict[str, Turn], rounds: int) -> None:
        """Times ours with and without tables beside `turns`, and compares all their sums."""
        repeats = max(turn.repeats for turn in turns.values())
        self.ours.times("tables")
        sums = {self.ours.answer["sum"]}
        turns = {job: Turn(self.ours, job, repeats) for job in ("tables", "points")} | turns
        self.seconds |= interleave(turns, rounds)
        sums |= {turn.worker.answer["sum"] for turn in turns.values()}
        if len(sums) != 1:
            raise BenchError(f"the libraries disagree on the sum of 2^{self.log_size} points")

    def against_fastest(self, entrant: str, suffix: str = "") -> Record:
        peer = min(self.peers, key=self.seconds.__getitem__)
        name = f"msm-2^{self.log_size}{suffix}"
        return versus(name, self.seconds[entrant], peer_name(peer), self.seconds[peer])

    def details(self) -> Record:
        return {
            "points": f"2^{self.log_size}",
            "Origami_seconds": self.seconds["points"],
            "Origami,_with_multiples_seconds": self.seconds["tables"],
            **{f"{peer_name(library)}_seconds": self.seconds[library] for library in self.peers},
        }


def prepare(quick: bool) -> None:
    programs.ours("bench/bench_msm")
    programs.gnark()
    programs.rust_peers()
    for log_size in log_sizes(quick):
        inputs.msm(1 << log_size)


def measure(quick: bool) -> Tables:
    small_size, large_size = log_sizes(quick)
    with ExitStack() as stack:
        small = _Race(stack, small_size)
        jobs = {library: small.best_entry_point(library) for library in ENTRY_POINTS}
        turns = {library: Turn(small.peers[library], job, 2) for library, job in jobs.items()}
        lesser = LESSER_BACKENDS.get(small.ours.answer["backend"], ())
        for backend in lesser:
            worker = our_worker(small_size, settings={"ORIGAMI_BACKEND": backend})
            turns[backend] = Turn(stack.enter_context(worker), "points", 2)
        small.run(turns, rounds=4)
    with ExitStack() as stack:
        large = _Race(stack, large_size)
        large.run({library: Turn(large.peers[library], job) for library, job in jobs.items()}, 2)

    peers: Table = [small.against_fastest("points"), large.against_fastest("points")]
    peers += [small.against_fastest(backend, f"-{backend}") for backend in lesser]
    return {"peers": peers, "msm": [small.details(), large.details()]}
