"""Keys: formats/key.md. A key is trusted, so only its digests are checked."""

import struct
from collections.abc import Callable
from enum import IntEnum
from itertools import pairwise
from typing import NamedTuple

from curve import Point, R
from encoding import Reader, Rejected, checksum, require
from evm_key import EvmKey
from opening import Commitments, Kzg, Pedersen

Role = IntEnum("Role", "FIXED PUBLIC COMMITTED MAP", start=0)
Scope = IntEnum("Scope", "STEP RUN SHUFFLE", start=0)
Kind = IntEnum("Kind", "ENTERING LEAVING TALLY", start=0)
Op = IntEnum("Op", "CONSTANT FIXED VARIABLE CHALLENGE U ADD SUBTRACT MULTIPLY", start=0)

NO_COLUMN = 2**32 - 1

Cell = tuple[int, int]  # A column and a row
Matrix = list[list[tuple[int, int]]]  # For each row, its terms: a variable and a coefficient


class Column(NamedTuple):
    role: int
    round: int
    source: int


class Challenge(NamedTuple):
    name: str
    scope: int
    round: int


class Node(NamedTuple):
    op: int
    operands: list[int]
    degree: int
    column_degree: int


class Public(NamedTuple):
    name: str
    round: int
    column: int
    size: int
    cells: list[Cell]


class Link(NamedTuple):
    name: str
    kind: int
    round: int
    cells: list[Cell]
    round_offset: int  # In the key


class Tables(NamedTuple):
    fixed: dict[int, list[int]]
    matrices: dict[int, Matrix]
    permutation: list[int]


def read_column(key: Reader) -> Column:
    role, round = key.number(), key.number()
    return Column(role, round, key.number() if role == Role.MAP else NO_COLUMN)


def read_cells(key: Reader) -> list[Cell]:
    return key.items(lambda: (key.number(), key.number()))


def read_node(key: Reader, earlier: list[Node]) -> Node:
    op = key.number(1)
    match op:
        case Op.CONSTANT:
            return Node(op, [key.scalar()], 0, 0)
        case Op.FIXED | Op.VARIABLE:
            return Node(op, [key.number(), key.number()], int(op == Op.VARIABLE), 1)
        case Op.CHALLENGE:
            return Node(op, [key.number()], 1, 0)
        case Op.U:
            return Node(op, [], 1, 0)
    operands = [key.number(), key.number()]
    both = [earlier[i] for i in operands]
    degrees, column_degrees = [n.degree for n in both], [n.column_degree for n in both]
    if op == Op.MULTIPLY:
        return Node(op, operands, sum(degrees), sum(column_degrees))
    return Node(op, operands, max(degrees), max(column_degrees))


def read_public(key: Reader) -> Public:
    name, round, column = key.string(), key.number(), key.number()
    if column != NO_COLUMN:
        return Public(name, round, column, key.number(), [])
    cells = read_cells(key)
    return Public(name, round, column, len(cells), cells)


def read_link(key: Reader) -> Link:
    name, kind, offset, round = key.string(), key.number(), key.offset, key.number()
    return Link(name, kind, round, read_cells(key), offset)


def read_matrix(key: Reader) -> Matrix:
    rows, _variables = key.number(), key.number()
    ends = [0] + [key.number() for _ in range(rows)]
    variables = [key.number() for _ in range(ends[-1])]
    terms = [(variable, key.short_scalar()) for variable in variables]
    return [terms[start:end] for start, end in pairwise(ends)]


class Part:
    """One relation. Its shape is read first, and the rest once all parts have their shapes."""

    def __init__(self, key: Reader):
        self.name = key.string()
        self.n, self.rounds, self.across_round = key.number(), key.number(), key.number()
        self.columns = key.items(lambda: read_column(key))
        self.challenges = key.items(lambda: Challenge(key.string(), key.number(), key.number()))
        self.nodes: list[Node] = []
        for _ in range(key.number()):
            self.nodes.append(read_node(key, self.nodes))
        gates, sums = key.number(), key.number()
        self.gates = [key.number() for _ in range(gates)]
        self.sums = [key.number() for _ in range(sums)]
        self.publics = key.items(lambda: read_public(key))
        self.links = key.items(lambda: read_link(key))
        self.copied = key.items(key.number)
        self.tables_digest = key.take(32)

        self.committed = self.having(Role.COMMITTED)
        self.degrees = [self.nodes[gate].degree for gate in self.gates]
        self.top_degree = max(self.degrees, default=1)
        self.log_n = self.n.bit_length() - 1
        self.m = 2 ** (self.n.bit_length() // 2)

    def read_preprocessed(self, key: Reader) -> None:
        self.fixed_points: dict[int, Point] = {c: key.point() for c in self.having(Role.FIXED)}
        self.sigma_points = [key.point() for _ in self.copied]
        self.held_tables = self.read_tables(key) if key.number() else None

    def read_tables(self, key: Reader) -> Tables:
        start = key.offset
        fixed, matrices = {}, {}
        for c, column in enumerate(self.columns):
            if column.role == Role.FIXED:
                fixed[c] = [key.short_scalar() for _ in range(self.n)]
            elif column.role == Role.MAP:
                matrices[c] = read_matrix(key)
        permutation = [key.number() for _ in range(len(self.copied) * self.n)]
        require(checksum(key.since(start)) == self.tables_digest, "the tables are not the shape's")
        return Tables(fixed, matrices, permutation)

    @property
    def tables(self) -> Tables:
        if self.held_tables is None:
            raise Rejected("this proof needs a key with tables")
        return self.held_tables

    def having(self, role: int) -> list[int]:
        return [c for c, column in enumerate(self.columns) if column.role == role]

    def evaluate(self, read: Callable[[int, int], int], challenges: list[int], u: int) -> list[int]:
        """The values of all nodes, where `read` gives that of a column and a rotation."""
        values: list[int] = []
        for node in self.nodes:
            match node.op, *node.operands:
                case Op.CONSTANT, constant:
                    values.append(constant)
                case Op.FIXED | Op.VARIABLE, column, rotation:
                    values.append(read(column, rotation))
                case Op.CHALLENGE, challenge:
                    values.append(challenges[challenge])
                case Op.ADD, a, b:
                    values.append((values[a] + values[b]) % R)
                case Op.SUBTRACT, a, b:
                    values.append((values[a] - values[b]) % R)
                case Op.MULTIPLY, a, b:
                    values.append(values[a] * values[b] % R)
                case _:
                    values.append(u)
        return values


class Circuit:
    """A variant of the key."""

    def __init__(self, key: Reader):
        self.start = key.offset
        self.across = bool(key.number())
        self.parts = key.items(lambda: Part(key))
        self.shape = key.since(self.start)
        for part in self.parts:
            part.read_preprocessed(key)
        self.chains, self.tallies = self.link_sizes(Kind.ENTERING), self.link_sizes(Kind.TALLY)

    @property
    def digest(self) -> bytes:
        """Of the shape, with each link in the round that it has now."""
        shape = bytearray(self.shape)
        for link in (link for part in self.parts for link in part.links):
            struct.pack_into("<I", shape, link.round_offset - self.start, link.round)
        return checksum(bytes(shape))

    def link_sizes(self, kind: int) -> dict[str, int]:
        """By name, in the order in which the names first appear."""
        links = (link for part in self.parts for link in part.links)
        return {link.name: len(link.cells) for link in links if link.kind == kind}


class Key(NamedTuple):
    commitments: Commitments
    variants: list[Circuit]
    recursions: list[Circuit | None]  # For each variant


def read_variants(key: Reader, version: int, setup: bytes | None) -> Key:
    commitments = Pedersen() if key.number(1) == 1 else Kzg(key, setup)
    variants = key.items(lambda: Circuit(key))
    recursions = [Circuit(key) if version == 2 and key.number() else None for _ in variants]
    return Key(commitments, variants, recursions)


def read_key(data: bytes, setup: bytes | None = None) -> Key | EvmKey:
    key = Reader("key", data[:-32])
    version = key.envelope(b"\x89ORIVKEY", newest=3)
    require(checksum(key.data) == data[-32:], "the key is damaged")
    contents = EvmKey(key) if version == 3 else read_variants(key, version, setup)
    key.finish()
    return contents
