"""Draws our times beside the peers' as SVG, in colours that suit light and dark pages alike."""

from html import escape

from .shell import THREADS
from .shown import ByCpu
from .summary import HEADLINES, describe

OURS, PEER, TEXT = "#d9601a", "#8b949e", "#737d89"
WIDTH, TOP, CAPTION, ROW = 1010, 36, 30, 48
BAR_LEFT, BAR_WIDTH, BAR_HEIGHT = 390, 210, 14


def _text(x: float, y: float, text: str, style: str = "", colour: str = TEXT) -> str:
    return f'<text x="{x:.1f}" y="{y}" fill="{colour}" {style}>{escape(text)}</text>'


def _bar(y: int, share: float, colour: str, label: str) -> list[str]:
    width = max(share * BAR_WIDTH, 2)
    size = f'width="{width:.1f}" height="{BAR_HEIGHT}"'
    return [
        f'<rect x="{BAR_LEFT}" y="{y}" {size} rx="2" fill="{colour}"/>',
        _text(BAR_LEFT + width + 8, y + 12, label),
    ]


def _row(y: int, cells: dict[str, str]) -> list[str]:
    ratio = float(cells["Speed-up"].removesuffix("×").replace(",", ""))
    longer = max(1, ratio)
    work, compared = describe(cells["Name"].strip("`"))
    speedup = 'font-size="18" font-weight="bold" text-anchor="end"'
    return [
        _text(8, y + 12, work, 'font-size="14" font-weight="bold"'),
        _text(8, y + 29, compared),
        *_bar(y, 1 / longer, OURS, f"{cells['Origami']} Origami"),
        *_bar(y + BAR_HEIGHT + 3, ratio / longer, PEER, f"{cells['Its time']} {cells['Peer']}"),
        _text(WIDTH - 8, y + 22, cells["Speed-up"], speedup, OURS),
    ]


def draw(comparisons: ByCpu) -> str:
    title = f"Time on {THREADS} threads; shorter is better, and each pair has its own scale"
    body: list[str] = []
    height = TOP
    for cpu, table in comparisons.items():
        body.append(_text(8, height + 16, f"On {cpu}", 'font-size="14" font-style="italic"'))
        height += CAPTION
        for row in table.rows:
            if row[0].strip("`") in HEADLINES:
                body += _row(height, dict(zip(table.headings, row, strict=True)))
                height += ROW
    size = f'width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}"'
    font = 'font-family="Helvetica, Arial, sans-serif" font-size="13"'
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" {size} {font}>',
        f"<title>{title}</title>",
        _text(8, 22, title, 'font-size="14"'),
        _text(WIDTH - 8, 22, "Speed-up", 'font-size="14" text-anchor="end"'),
        *body,
        "</svg>",
    ]
    return "\n".join(lines) + "\n"
