"""Writes tables as Markdown, and puts them into the README and the docs."""

import re

from . import chart
from .shell import ROOT, say
from .table import Record, Table, Tables, heading, show

# A page asks for a table with the lines <!-- bench: NAME --> and <!-- /bench -->.
_PLACE = re.compile(r"(<!-- bench: ([\w-]+) -->\n).*?(<!-- /bench -->)", re.DOTALL)


def _with_speedup(record: Record) -> Record:
    """Spells out a record made by `versus`."""
    if "peer_seconds" not in record:
        return record
    return {
        "name": f"`{record['name']}`",
        "Origami_seconds": record["seconds"],
        "peer": record["peer"],
        "its_time_seconds": record["peer_seconds"],
        "speed-up_ratio": record["peer_seconds"] / record["seconds"],
    }


def markdown(table: Table) -> str:
    if not table:
        return "Not measured.\n"
    records = [_with_speedup(record) for record in table]
    keys = list(dict.fromkeys(key for record in records for key in record))
    is_text = [any(isinstance(record.get(key), str) for record in records) for key in keys]
    lines = [
        [heading(key) for key in keys],
        ["---" if text else "--:" for text in is_text],
        *([show(key, record.get(key)) for key in keys] for record in records),
    ]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def publish(tables: Tables) -> None:
    def fill(place: re.Match[str]) -> str:
        return f"{place[1]}\n{markdown(tables.get(place[2], []))}\n{place[3]}"

    (ROOT / "docs/bench.svg").write_text(chart.draw(tables["peers"]), encoding="utf-8")
    say("Wrote docs/bench.svg")
    for path in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]:
        text, places = _PLACE.subn(fill, path.read_text(encoding="utf-8"))
        if places:
            path.write_text(text, encoding="utf-8")
            say(f"Wrote the tables of {path.relative_to(ROOT)}")
