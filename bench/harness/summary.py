"""Turns the measured tables into those for a reader: comparisons in words, and each time once."""

from .table import Record, Table, Tables, show_range

_SHA256 = "SHA-256 from circom, one folding step"
_ONE_PROOF_OR_64 = "one folded proof against 64 × one halo2 proof"
_OTHER_SCHEME = "Protostar's scheme against Nova's; no recursion"
_RECURSIVE = "recursion on both sides; no witnesses timed"
_WITNESS = "one thread on both sides; from the third step on"
_MSM = "a commitment's arithmetic alone"

# For each row of the table "peers", in the order shown: the work, and what is compared.
COMPARISONS = {
    "job-sha256-1024": (
        "1,024 SHA-256 steps, from their inputs",
        "to a proof of constant size; Nova's setup not timed",
    ),
    "job-sha256-packed-1024": (
        "1,024 SHA-256 steps, with a packed chain",
        "to a proof of constant size; Nova's setup not timed",
    ),
    "job-batch-1": ("1 Poseidon step, from its inputs", "one proof on both sides; no setup timed"),
    "job-batch-256": (
        "256 Poseidon steps, from their inputs",
        "one folded proof against 256 proofs",
    ),
    "ivc-sha256": ("SHA-256 from circom, one recursive step", _RECURSIVE),
    "ivc-sha256-packed": ("SHA-256 with 2 packed values, one recursive step", _RECURSIVE),
    "ivc-poseidon": ("126 Poseidon hashes, one recursive step", _RECURSIVE),
    "ivc-empty": ("3 constraints, one recursive step", _RECURSIVE),
    "ivc-finish": ("Finishing a recursive SHA-256 chain", "KZG against Spartan with HyperKZG"),
    "witness-sha256": ("SHA-256 from circom, one witness", _WITNESS),
    "witness-poseidon": ("126 Poseidon hashes, one witness", _WITNESS),
    "fold-sha256-origami": (_SHA256, "Nova's scheme on both sides; no recursion"),
    "fold-sha256": (_SHA256, _OTHER_SCHEME),
    "fold-poseidon": ("126 Poseidon hashes, one folding step", _OTHER_SCHEME),
    "halo2-ecdsa-1": ("1 halo2 ECDSA instance", "one proof on both sides; nothing to fold"),
    "halo2-ecdsa-64": ("64 halo2 ECDSA instances", _ONE_PROOF_OR_64),
    "halo2-keccak-64": ("64 halo2 Keccak instances", _ONE_PROOF_OR_64),
    "msm-2^16": ("MSM of 2^16 points", _MSM),
    "msm-2^20": ("MSM of 2^20 points", _MSM),
    "msm-2^16-fma": ("MSM of 2^16 points, AVX2 but no IFMA", _MSM),
    "msm-2^16-adx": ("MSM of 2^16 points, no vector code", _MSM),
}

# The rows that the chart draws.
HEADLINES = (
    "job-sha256-1024",
    "job-sha256-packed-1024",
    "job-batch-1",
    "job-batch-256",
    "ivc-sha256",
    "ivc-poseidon",
    "ivc-finish",
    "fold-sha256-origami",
    "halo2-ecdsa-64",
    "halo2-keccak-64",
    "msm-2^16",
)

# These columns time again some work of the table "peers". They give its range, and are not shown.
_REPEATS = {"phases": "step_seconds", "threads": "2_threads_seconds"}


def describe(name: str) -> tuple[str, str]:
    return COMPARISONS.get(name, (name, ""))


def in_order(peers: Table) -> Table:
    places = {name: place for place, name in enumerate(COMPARISONS)}
    return sorted(peers, key=lambda record: places.get(record["name"], len(places)))


def _comparison(record: Record, tables: Tables) -> Record:
    name = f"`{record['name']}`"
    again = [
        other[key]
        for table, key in _REPEATS.items()
        for other in tables.get(table, [])
        if other["work"] == name
    ]
    return {
        "name": name,
        "work": ": ".join(filter(None, describe(record["name"]))),
        "Origami_seconds": record["seconds"],
        "range": show_range([record["seconds"], *again]) if again else "not repeated",
        "peer": record["peer"],
        "its_time_seconds": record["peer_seconds"],
        "speed-up_ratio": record["peer_seconds"] / record["seconds"],
    }


def _without_repeats(name: str, table: Table, shown: set[float]) -> Table:
    """Leaves out each column whose times the first table gives."""
    repeats = {_REPEATS.get(name)} | {
        key for record in table for key in record if all(row.get(key) in shown for row in table)
    }
    return [{key: record[key] for key in record if key not in repeats} for record in table]


def comparisons(measured: Tables) -> Table:
    return [_comparison(record, measured) for record in in_order(measured["peers"])]


def tables(measured: Tables) -> Tables:
    peers = measured["peers"]
    shown = {record[key] for record in peers for key in ("seconds", "peer_seconds")}
    rest = {name: _without_repeats(name, table, shown) for name, table in measured.items()}
    return rest | {"peers": comparisons(measured)}
