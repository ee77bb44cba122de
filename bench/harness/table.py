"""Figures, and how they are written. The last word of a column's key gives its unit."""

from collections.abc import Callable
from typing import Any

Record = dict[str, Any]
Table = list[Record]
Tables = dict[str, Table]


def versus(name: str, seconds: float, peer: str, peer_seconds: float) -> Record:
    """A record of the table "peers", which becomes bench.json and the chart."""
    return {"name": name, "seconds": seconds, "peer": peer, "peer_seconds": peer_seconds}


def _two_digits(value: float) -> str:
    """A third digit would not repeat from one measurement to the next."""
    rounded = float(f"{value:.2g}")
    return f"{rounded:,.{0 if abs(rounded) >= 10 else 1 if abs(rounded) >= 1 else 2}f}"


def show_seconds(seconds: float) -> str:
    for unit, scale in (("s", 1.0), ("ms", 1e-3)):
        if abs(float(f"{seconds:.2g}")) >= scale:
            return f"{_two_digits(seconds / scale)} {unit}"
    return f"{_two_digits(seconds * 1e6)} µs"


def show_range(times: list[float]) -> str:
    low, high = show_seconds(min(times)), show_seconds(max(times))
    unit = high[high.index(" ") :]
    return f"{low.removesuffix(unit)}–{high}"


def show_bytes(size: float) -> str:
    for unit, scale in (("GiB", 1 << 30), ("MiB", 1 << 20)):
        if size >= scale:
            return f"{_two_digits(size / scale)} {unit}"
    return f"{size:,.0f} B"


def show_ratio(ratio: float) -> str:
    return f"{_two_digits(ratio)}×"


_UNITS: dict[str, Callable[[float], str]] = {
    "seconds": show_seconds,
    "bytes": show_bytes,
    "ratio": show_ratio,
    "share": lambda share: f"{share:.0%}",
}


def show(key: str, value: float | str | None) -> str:
    if value is None or isinstance(value, str):
        return value or ""
    unit = _UNITS.get(key.rpartition("_")[2])
    return unit(value) if unit else f"{value:,}"


def heading(key: str) -> str:
    words = key.split("_")
    text = " ".join(words[:-1] if len(words) > 1 and words[-1] in _UNITS else words)
    return text[0].upper() + text[1:]
