"""Tables as a page shows them: in Markdown, each under the name of its CPU."""

import re
from dataclasses import dataclass

from .table import Table, heading, show

TEXT, FIGURES = "---", "--:"
NOTHING = "Not measured.\n"
_SECTION = re.compile(r"^On (.+):\n\n((?:\|.*\n)+)", re.MULTILINE)

Cells = list[str]


@dataclass(frozen=True)
class Shown:
    headings: Cells
    alignments: Cells
    rows: list[Cells]

    def markdown(self) -> str:
        lines = [self.headings, self.alignments, *self.rows]
        return "".join(f"| {' | '.join(cells)} |\n" for cells in lines)

    def updated(self, newer: "Shown") -> "Shown":
        """Keeps the rows that `newer` lacks, if the columns agree and the first names the rows."""
        is_named = self.alignments[0] == TEXT
        lacks_some = any(not newer._named(row[0]) for row in self.rows)
        if not (is_named and lacks_some and newer.headings == self.headings):
            return newer
        names = dict.fromkeys(row[0] for row in self.rows + newer.rows)
        rows = [row for name in names for row in newer._named(name) or self._named(name)]
        return Shown(newer.headings, newer.alignments, rows)

    def _named(self, name: str) -> list[Cells]:
        return [row for row in self.rows if row[0] == name]


ByCpu = dict[str, Shown]


def of(table: Table) -> Shown:
    keys = list(dict.fromkeys(key for record in table for key in record))
    is_text = [any(isinstance(record.get(key), str) for record in table) for key in keys]
    return Shown(
        [heading(key) for key in keys],
        [TEXT if text else FIGURES for text in is_text],
        [[show(key, record.get(key)) for key in keys] for record in table],
    )


def read(text: str) -> ByCpu:
    tables = {}
    for cpu, lines in _SECTION.findall(text):
        cells = [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines.splitlines()]
        tables[cpu] = Shown(cells[0], cells[1], cells[2:])
    return tables


def write(tables: ByCpu) -> str:
    return "\n".join(f"On {cpu}:\n\n{table.markdown()}" for cpu, table in tables.items()) or NOTHING
