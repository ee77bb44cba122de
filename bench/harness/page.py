"""Puts tables into the README and the docs. What was not measured again stays as it is."""

import re

from . import chart, programs, shown, summary
from .shell import ROOT, say
from .table import Table, Tables

# A page asks for a table with the lines <!-- bench: NAME --> and <!-- /bench -->.
_PLACE = re.compile(r"(<!-- bench: ([\w-]+) -->\n)(.*?)(<!-- /bench -->)", re.DOTALL)


def markdown(table: Table) -> str:
    return shown.of(table).markdown() if table else shown.NOTHING


def publish(tables: Tables) -> None:
    measured, cpu = summary.tables(tables), programs.cpu_name()
    published: dict[str, shown.ByCpu] = {}

    def fill(place: re.Match[str]) -> str:
        opening, name, before, closing = place.groups()
        by_cpu = published[name] = shown.read(before)
        if measured.get(name):
            table = shown.of(measured[name])
            by_cpu[cpu] = by_cpu.get(cpu, table).updated(table)
        return f"{opening}\n{shown.write(by_cpu)}\n{closing}"

    for path in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]:
        text, places = _PLACE.subn(fill, path.read_text(encoding="utf-8"))
        if places:
            path.write_text(text, encoding="utf-8")
            say(f"Wrote the tables of {path.relative_to(ROOT)}")
    (ROOT / "docs/bench.svg").write_text(chart.draw(published["peers"]), encoding="utf-8")
    say("Wrote docs/bench.svg")
