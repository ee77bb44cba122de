"""Writes tables as Markdown, and puts them into the README and the docs."""

import re

from . import chart, summary
from .shell import ROOT, say
from .table import Table, Tables, heading, show

# A page asks for a table with the lines <!-- bench: NAME --> and <!-- /bench -->.
_PLACE = re.compile(r"(<!-- bench: ([\w-]+) -->\n).*?(<!-- /bench -->)", re.DOTALL)


def markdown(table: Table) -> str:
    if not table:
        return "Not measured.\n"
    keys = list(dict.fromkeys(key for record in table for key in record))
    is_text = [any(isinstance(record.get(key), str) for record in table) for key in keys]
    lines = [
        [heading(key) for key in keys],
        ["---" if text else "--:" for text in is_text],
        *([show(key, record.get(key)) for key in keys] for record in table),
    ]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)


def publish(tables: Tables) -> None:
    shown = summary.tables(tables)

    def fill(place: re.Match[str]) -> str:
        return f"{place[1]}\n{markdown(shown.get(place[2], []))}\n{place[3]}"

    (ROOT / "docs/bench.svg").write_text(chart.draw(tables["peers"]), encoding="utf-8")
    say("Wrote docs/bench.svg")
    for path in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]:
        text, places = _PLACE.subn(fill, path.read_text(encoding="utf-8"))
        if places:
            path.write_text(text, encoding="utf-8")
            say(f"Wrote the tables of {path.relative_to(ROOT)}")
