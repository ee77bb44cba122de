"""Checks that each folder of src/ includes only those before it, and that the command and the
examples use the public header alone."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LAYERS = (
    "base field curve poly transcript commit expr circuit relation fold final format api".split()
)
INCLUDE = re.compile(r'\s*#\s*include\s*["<](.+?)[">]')


def layer_of(path: Path) -> str | None:
    """The folder of src/ that holds this file, if any does."""
    inside = path.is_relative_to(ROOT / "src") and path.is_file()
    return path.relative_to(ROOT / "src").parts[0] if inside else None


def faults(path: Path) -> Iterator[str]:
    own = layer_of(path)
    place = path.relative_to(ROOT)
    if own is not None and own not in LAYERS:
        yield f"{place}: the folder has no place in the order"
        return
    allowed = LAYERS[: LAYERS.index(own) + 1] if own else []
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        if match := INCLUDE.match(line):
            for start in (path.parent, ROOT / "src"):
                used = layer_of((start / match[1]).resolve())
                if used is not None and used not in allowed:
                    yield f"{place}:{number}: {place.parent}/ may not include src/{used}/"


def main() -> int:
    found = [
        fault
        for folder in ("src", "include", "cli", "examples")
        for path in sorted((ROOT / folder).rglob("*.[ch]"))
        if "node_modules" not in path.parts
        for fault in faults(path)
    ]
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
