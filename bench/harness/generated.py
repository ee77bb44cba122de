"""Inputs that are written here, with no compiler: a large R1CS, and a trace of range checks."""

import random
import struct
from collections.abc import Iterator
from functools import cache
from pathlib import Path

from .inputs import CIRCUITS, Files, made

R = 21888242871839275222246405745257275088548364400416034343698204186575808495617
Q = 21888242871839275222246405745257275088696311157297823662689037894645226208583
RANGES_ROWS, RANGES_COLUMNS, LIMB_BITS, PRODUCT_LIMBS = 1 << 17, 12, 12, 60


def _scalar(value: int) -> bytes:
    return value.to_bytes(32, "little")


def _circom_file(magic: bytes, version: int, header: bytes, *rest: bytes) -> bytes:
    sections = [struct.pack("<I", 32) + _scalar(R) + header, *rest]
    parts = (struct.pack("<IQ", 1 + i, len(body)) + body for i, body in enumerate(sections))
    return magic + struct.pack("<II", version, len(sections)) + b"".join(parts)


def _combination(*wires: int) -> bytes:
    return struct.pack("<I", len(wires)) + b"".join(
        struct.pack("<I", w) + _scalar(1) for w in wires
    )


@cache
def r1cs(constraints: int) -> Files:
    """Each wire is the one before, times the sum of that and some earlier one. Values are wide."""

    def make(folder: Path) -> None:
        source = random.Random("r1cs")
        values, rows = [1, source.randrange(R), source.randrange(R)], []
        for last in range(2, 2 + constraints):
            other = source.randrange(max(0, last - 1000), last)
            values.append((values[other] + values[last]) * values[last] % R)
            rows.append(_combination(other, last) + _combination(last) + _combination(last + 1))
        wires = len(values)
        header = struct.pack("<IIIIQI", wires, 0, 1, 1, wires, constraints)
        labels = struct.pack(f"<{wires}Q", *range(wires))
        (folder / "step.r1cs").write_bytes(_circom_file(b"r1cs", 1, header, b"".join(rows), labels))
        witness = _circom_file(b"wtns", 2, struct.pack("<I", wires), b"".join(map(_scalar, values)))
        (folder / "step.wtns").write_bytes(witness)

    folder = made(f"r1cs-{constraints}", "", make)
    return Files(folder / "step.r1cs", [folder / "step.wtns"])


def _word(value: int, place: int) -> int:
    return value >> 72 * place & 2**72 - 1


def _products() -> Iterator[int]:
    """The limbs of each product of circuits/ranges.ori, as one number."""
    source = random.Random("ranges")
    b, a = source.randrange(Q), source.randrange(Q)
    yield from (b, a)
    while True:
        k, x = divmod(a * b, Q)
        digits = [
            sum(_word(a, i) * _word(b, d - i) - _word(k, i) * _word(Q, d - i) for i in range(d + 1))
            - _word(x, d)
            for d in range(4)
        ]
        low = digits[0] + (digits[1] << 72) >> 144
        high = low + digits[2] + (digits[3] << 72) >> 144
        fields = {0: x, 22: k, 44: low + 2**95, 52: high + 2**95}
        yield sum(value << LIMB_BITS * first for first, value in fields.items())
        b, a = a, x


@cache
def ranges() -> Files:
    """circuits/ranges.ori, with a binary trace."""
    circuit = CIRCUITS / "ranges.ori"

    def make(folder: Path) -> None:
        cells: list[int] = []
        products = _products()
        while len(cells) < RANGES_ROWS * RANGES_COLUMNS:
            limbs = next(products)
            cells += (limbs >> LIMB_BITS * i & 2**LIMB_BITS - 1 for i in range(PRODUCT_LIMBS))
        record = b"\x89ORITRAC" + struct.pack("<III", 1, RANGES_ROWS, RANGES_COLUMNS)
        for i in range(RANGES_COLUMNS):
            name, column = f"c{i}".encode(), cells[i::RANGES_COLUMNS][:RANGES_ROWS]
            record += struct.pack("<I", len(name)) + name + struct.pack("<B", 2)
            record += struct.pack(f"<{RANGES_ROWS}H", *column)
        (folder / "step.trace").write_bytes(record)

    return Files(circuit, [made("ranges", circuit.read_text(), make) / "step.trace"])
