"""Keeps each group's latest tables, and writes the results of all groups together."""

import json
from collections.abc import Iterable
from pathlib import Path

from . import chart, programs, shown, summary
from .shell import BUILD, WORK, say
from .table import Tables


def _path(group: str) -> Path:
    """Results of different CPUs are never joined."""
    return WORK / "results" / programs.cpu_name() / f"{group}.json"


def _write_json(path: Path, value: object) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(value, indent=1) + "\n")


def save(group: str, tables: Tables) -> None:
    _write_json(_path(group), tables)


def forget(groups: Iterable[str]) -> None:
    """A group that then fails leaves no figures from an earlier run."""
    for group in groups:
        _path(group).unlink(missing_ok=True)


def gather(groups: Iterable[str]) -> Tables:
    """The saved tables. Those of one name are joined."""
    tables: Tables = {"peers": []}
    for path in map(_path, groups):
        if path.exists():
            for name, table in json.loads(path.read_text()).items():
                tables.setdefault(name, []).extend(table)
    return tables


def write(tables: Tables) -> None:
    _write_json(BUILD / "bench.json", tables["peers"])
    _write_json(BUILD / "bench-figures.json", tables)
    comparisons = {programs.cpu_name(): shown.of(summary.comparisons(tables))}
    (BUILD / "bench.svg").write_text(chart.draw(comparisons), encoding="utf-8")
    say("Wrote build/bench.json, build/bench-figures.json and build/bench.svg")
