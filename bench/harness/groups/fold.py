"""A step of a circom circuit against nova-snark's, and where our time goes."""

from collections import Counter
from contextlib import ExitStack

from .. import inputs, programs
from ..prover import Generated, Prover
from ..table import Record, Table, Tables, versus
from ..worker import Turn, Worker, interleave

# For each circuit, the names of its rows with their schemes.
ROWS = {
    "sha256": {"fold-sha256-origami": "origami", "fold-sha256": "auto"},
    "poseidon": {"fold-poseidon": "auto"},
}
# By then a prover has built its tables.
WARM_STEPS = 112


def _phases(name: str, prover: Prover, steps: int) -> Record:
    """Folds more steps, and splits their time by the prover's own clocks."""
    before = Counter(prover.answer["phases"])
    total = sum(prover.times("fold", steps))
    shares = {
        f"{phase}_share": (seconds - before[phase]) / total
        for phase, seconds in prover.answer["phases"].items()
    }
    rest = 1 - sum(shares.values())
    return {"work": name, "step_seconds": total / steps, **shares, "rest_share": rest}


def _race(circuit_name: str, quick: bool) -> tuple[Table, Table]:
    circuit = inputs.circom(circuit_name)
    with ExitStack() as stack:
        command = [programs.rust_peers(), "nova", *circuit.files()]
        nova = stack.enter_context(Worker([*map(str, command)], programs.PEER_SETTINGS))
        provers = {
            name: stack.enter_context(Prover(circuit, scheme))
            for name, scheme in ROWS[circuit_name].items()
        }
        nova.times("fold", 1 if quick else 8)
        for prover in provers.values():
            prover.times("fold", 1 if quick else WARM_STEPS)

        turns = {name: Turn(prover, "fold", 1 if quick else 8) for name, prover in provers.items()}
        turns["nova"] = Turn(nova, "fold", 1 if quick else 3)
        seconds = interleave(turns, rounds=1 if quick else 5)
        phases = [_phases(f"`{name}`", p, 1 if quick else 16) for name, p in provers.items()]

        nova.times("verify")
        for prover in provers.values():
            prover.check_proof()
    peer = programs.peer_name("nova-snark")
    return [versus(name, seconds[name], peer, seconds["nova"]) for name in provers], phases


def prepare(quick: bool) -> None:
    programs.ours("bench/bench_prover")
    programs.rust_peers()
    for name in ROWS:
        inputs.circom(name)


def measure(quick: bool) -> Tables:
    tables: Tables = {"peers": [], "phases": []}
    for name in ROWS:
        rows, phases = _race(name, quick)
        tables["peers"] += rows
        tables["phases"] += phases
    circuit = Generated(8 if quick else 12, gates=100)
    with Prover(circuit) as prover:
        prover.times("fold", 16)
        tables["phases"].append(_phases(f"100 gates, 2^{circuit.log_rows} rows", prover, 16))
    return tables
