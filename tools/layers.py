"""Checks that each folder of src/ includes only what the table below allows, and that the command
and the examples use the public header alone. Also that no two types have one name."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# A folder may use those that it names here, and all that they may use.
USES = {
    "base": "",
    "field": "base",
    "io": "field",
    "curve": "field",
    "msm": "curve",
    "pairing": "curve",
    "poly": "field",
    "hash": "field",
    "transcript": "curve hash",
    "commit": "msm pairing poly transcript",
    "setup": "commit io",
    "expr": "field",
    "circuit": "expr",
    # The front ends see circuits and files, and no prover.
    "ori": "circuit io",
    "wasm": "base",
    "circom": "circuit io",
    "witness": "circom wasm",
    "trace": "circom witness",
    "relation": "circuit msm",
    "fold": "relation commit",
    "final": "fold",
    "gadget": "circuit msm hash",
    "recursion": "final gadget",
    "evm": "recursion io",
    "store": "evm",
    "report": "store setup trace",
    "api": "report ori",
}
INCLUDE = re.compile(r'\s*#\s*include\s*["<](.+?)[">]')
TYPE = re.compile(r"^(?:\}|typedef [^(;\n]*) \*?(\w+);", re.MULTILINE)
# A file includes just one of these, and they give the same names.
BACK_END = re.compile(r"^word_\w+\.h$")


def allowed_in(folder: str) -> set[str]:
    return {folder}.union(*map(allowed_in, USES[folder].split()))


def folder_of(path: Path) -> str | None:
    """The folder of src/ that holds this file, if any does."""
    inside = path.is_relative_to(ROOT / "src") and path.is_file()
    return path.relative_to(ROOT / "src").parts[0] if inside else None


def faults(path: Path) -> Iterator[str]:
    own = folder_of(path)
    place = path.relative_to(ROOT)
    if own is not None and own not in USES:
        yield f"{place}: the folder has no place in the table"
        return
    allowed = allowed_in(own) if own else set()
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        if match := INCLUDE.match(line):
            for start in (path.parent, ROOT / "src"):
                used = folder_of((start / match[1]).resolve())
                if used is not None and used not in allowed:
                    yield f"{place}:{number}: {place.parent}/ may not include src/{used}/"


def doubled_types() -> Iterator[str]:
    homes: dict[str, Path] = {}
    for path in sorted([*(ROOT / "src").rglob("*.[ch]"), *(ROOT / "cli").rglob("*.[ch]")]):
        for name in TYPE.findall(path.read_text(encoding="utf-8")):
            home = homes.setdefault(name, path)
            if home != path and not all(BACK_END.search(p.name) for p in (home, path)):
                yield f"{path.relative_to(ROOT)}: {home.relative_to(ROOT)} has a type {name} too"


def main() -> int:
    found = [
        fault
        for folder in ("src", "include", "cli", "examples")
        for path in sorted((ROOT / folder).rglob("*.[ch]"))
        if "node_modules" not in path.parts
        for fault in faults(path)
    ]
    found += doubled_types()
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
