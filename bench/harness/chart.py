"""Draws our times beside the peers' as SVG, in colours that suit light and dark pages alike."""

from html import escape

from .shell import THREADS
from .summary import describe, in_order
from .table import Record, Table, show_ratio, show_seconds

OURS, PEER, TEXT = "#d9601a", "#8b949e", "#737d89"
WIDTH, TOP, ROW = 800, 44, 48
BAR_LEFT, BAR_WIDTH, BAR_HEIGHT = 320, 220, 14


def _text(x: float, y: float, text: str, style: str = "", colour: str = TEXT) -> str:
    return f'<text x="{x:.1f}" y="{y}" fill="{colour}" {style}>{escape(text)}</text>'


def _bar(y: int, share: float, colour: str, label: str) -> list[str]:
    width = max(share * BAR_WIDTH, 2)
    size = f'width="{width:.1f}" height="{BAR_HEIGHT}"'
    return [
        f'<rect x="{BAR_LEFT}" y="{y}" {size} rx="2" fill="{colour}"/>',
        _text(BAR_LEFT + width + 8, y + 12, label),
    ]


def _row(y: int, record: Record) -> list[str]:
    ours, peer = record["seconds"], record["peer_seconds"]
    longer = max(ours, peer)
    work, compared = describe(record["name"])
    speedup = 'font-size="18" font-weight="bold" text-anchor="end"'
    return [
        _text(8, y + 12, work, 'font-size="14" font-weight="bold"'),
        _text(8, y + 29, compared),
        *_bar(y, ours / longer, OURS, f"{show_seconds(ours)} Origami"),
        *_bar(y + BAR_HEIGHT + 3, peer / longer, PEER, f"{show_seconds(peer)} {record['peer']}"),
        _text(WIDTH - 8, y + 22, show_ratio(peer / ours), speedup, OURS),
    ]


def draw(table: Table) -> str:
    title = f"Time on {THREADS} threads; shorter is better, and each pair has its own scale"
    rows = enumerate(in_order(table))
    height = TOP + ROW * len(table)
    size = f'width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}"'
    font = 'font-family="Helvetica, Arial, sans-serif" font-size="13"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" {size} {font}>',
        f"<title>{title}</title>",
        _text(8, 22, title, 'font-size="14"'),
        _text(WIDTH - 8, 22, "Speed-up", 'font-size="14" text-anchor="end"'),
        *(line for i, record in rows for line in _row(TOP + ROW * i, record)),
        "</svg>",
    ]
    return "\n".join(lines) + "\n"
