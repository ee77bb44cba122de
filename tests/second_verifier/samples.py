"""Small circuits that together reach all parts of the protocol, and their traces."""

import struct

from curve import R
from encoding import checksum

VERSION = 8  # Its offset in a proof

MIXED = """rows 4
fixed t = [1, 2, 3, 4]
fixed square = [1, 4, 9, 16]
witness total, a, aa, b, c
public shown
gate add on 0..2: total[1] = total + shown[1] * a
lookup squares: (a, aa) in (t, square)
shuffle same: a = b
copy c@0..2 = (a@3, t@1, shown@0)
public corner = (b@0, t@3)
chain balance: total@0 -> total@3
"""


def mixed_trace(start, **changes):
    """A step that adds 10 to the balance."""
    columns = {
        "total": [start, start + 2, start + 4, start + 10],
        "a": [2, 1, 2, 3],
        "aa": [4, 1, 4, 9],
        "b": [3, 2, 2, 1],
        "c": [3, 2, start, 0],
        "shown": [start, 1, 2, 3],
        **changes,
    }
    return csv(**columns)


BLIND = """rows 8
blind 3
fixed t = [1, 2, 3, 4]
witness a, b
public shown
challenge beta
witness z = 1 then z * (a + beta) / (b + beta)
gate ends on 0, last+1: z = 1
gate product: z[1] * (b + beta) = z * (a + beta)
lookup small on 1..2: shown in t
copy a@0 = b@3
"""

RUNNING_SUM = """rows 2
witness a
challenge beta
witness s = 0 then s + a * beta
gate sum on 0: s[1] = s + a * beta
chain total: s@0 -> s@1
"""

# The challenge flows into `late` and moves its link. It leaves `early` as it is.
TWO_PASSES = """rows 2
witness a
challenge point across steps
witness h = a * point
challenge beta
witness s = 0 then s + h * beta
gate scaled: h = a * point
gate sum on 0: s[1] = s + h * beta
chain late: s@0 -> s@1
chain early: a@0 -> a@1
"""

# The chain `total` does not exist yet when the challenge that flows into it is drawn.
LEFT_LATE = """rows 2
witness a
challenge beta
challenge point across steps
witness s = a * beta * point
gate product: s = a * beta * point
chain total: s@0 -> s@1
"""

# The chain `aside` passes the steps of `add` by.
PASSED_BY = f"""circuit add
{RUNNING_SUM}
circuit keep
rows 1
witness s, kept
chain total: s@0 -> kept@0
chain aside: kept@0 -> s@0
"""

ONE_ROW = """rows 1
witness x, y, same
public shown
gate square: y = x * x + shown
copy x@0 = same@0
chain value: x@0 -> y@0
"""

NO_GATES = """rows 2
witness x
copy x@0 = x@1
public first = x@0
"""

SMALL = """rows 2
fixed t = [1, 2]
witness x
lookup small: x in t
public first = x@0
chain value: x@0 -> x@1
"""

# No step of `idle` is ever given, so there is a part, a chain and a tally that a run does not use.
ACROSS = """circuit idle
rows 1
witness x, y
shuffle unused across steps: x = y
chain never: x@0 -> y@0

circuit give
rows 2
witness a, b
challenge point across steps
witness h = a * point
gate scaled: h = a * point
shuffle goods across steps: a = b
chain first: a@0 -> a@1

circuit take
rows 1
witness a, b
shuffle goods across steps: a = b
public taken = b@0
"""

SEVERAL = """circuit left
rows 2
witness x
gate double on 0: x[1] = 2 * x
chain doubled: x@0 -> x@1

circuit both
rows 2
witness x, y, z
gate cube on 0: y[1] = y * y * y
copy (x@0, z@0) = (x@1, z@1)
chain cubed: (y@0, z@0) -> (y@1, z@1)
chain doubled: x@0 -> x@1

circuit neither
rows 1
witness bit
gate bit: bit * bit = bit
public shown = bit@0
"""


def csv(**columns):
    return "".join(",".join(map(str, row)) + "\n" for row in [columns, *zip(*columns.values())])


def scalar(value):
    return (value % R).to_bytes(32, "little")


def circom_file(magic, version, header, body):
    sections = struct.pack("<I", 32) + R.to_bytes(32, "little") + header, body
    framed = (struct.pack("<IQ", kind, len(data)) + data for kind, data in enumerate(sections, 1))
    return magic + struct.pack("<II", version, len(sections)) + b"".join(framed)


def r1cs(constraints, wires, outputs, inputs):
    """A constraint is A, B and C, each from wires to factors. Inputs: public, private."""
    body = b"".join(
        struct.pack("<I", len(terms))
        + b"".join(struct.pack("<I", wire) + scalar(factor) for wire, factor in terms.items())
        for constraint in constraints
        for terms in constraint
    )
    header = struct.pack("<IIIIQI", wires, outputs, *inputs, wires, len(constraints))
    return circom_file(b"r1cs", 1, header, body)


def witness(*wires):
    return circom_file(b"wtns", 2, struct.pack("<I", len(wires)), b"".join(map(scalar, wires)))


def cubic_r1cs():
    """out = x³ − 2·y + 5, on the wires 1, out, x, y, x² and x³."""
    constraints = [
        ({2: 1}, {2: 1}, {4: 1}),
        ({4: 1}, {2: 1}, {5: 1}),
        ({5: 1, 3: -2, 0: 5}, {0: 1}, {1: 1}),
    ]
    return r1cs(constraints, wires=6, outputs=1, inputs=(1, 1))


def cubic_witness(x, y, out):
    return witness(1, out, x, y, x**2, x**3)


def full_r1cs(rows):
    """Wires and constraints fill all rows. Wire 1 is 2 or 3, and wire k is its k-th power."""
    constraints = [({1: 1, 0: -2}, {1: 1, 0: -3}, {})]
    constraints += [({k: 1}, {1: 1}, {k + 1: 1}) for k in range(1, rows)]
    return r1cs(constraints, wires=rows + 1, outputs=1, inputs=(0, 0))


def full_witness(rows, base, error=0):
    """An error in the last wire breaks the last constraint only."""
    return witness(*(base**k for k in range(rows)), base**rows + error)


def words(*numbers):
    return struct.pack(f"<{len(numbers)}I", *numbers)


def named(name):
    return words(len(name)) + name.encode()


def saved_with_map(copy=False):
    """x * (x + 1) = t * shown on row 0 of 2, where a map gives x + 1: formats/circuit.md.

    Unlike those of an R1CS, its gate reads columns of every role.
    """
    nodes = [(2, 0, 0), (2, 1, 0), (1, 2, 0), (2, 3, 0), (7, 0, 1), (7, 2, 3)]
    matrix = words(2, 3, 2, 4, 0, 1, 0, 2) + b"\1\1" * 4
    fields = (
        b"\x89ORICIRC" + words(1, 1) + named("") + words(2, 2**32 - 1, 2),
        words(len(nodes)) + b"".join(bytes([op]) + words(a, b) for op, a, b in nodes),
        words(4, 1) + named("x") + words(6) + named("next") + words(0) + matrix,
        words(0) + named("t") + b"\1\2\1\3" + words(2) + named("shown"),
        words(1) + named("product") + words(1, 0, 0, 1, 4, 5),
        words(0, 0),
        words(1, 0, 0, 0, 1) if copy else words(0),
        words(0, 0, 0),
    )
    return b"".join(fields) + checksum(b"".join(fields))


def with_version(proof, version):
    """The header's checksum does not cover the version."""
    return proof[:VERSION] + bytes([version]) + proof[VERSION + 1 :]


def flipped(proof, offset, bits):
    changed = bytearray(proof)
    changed[offset] ^= bits
    return bytes(changed)
