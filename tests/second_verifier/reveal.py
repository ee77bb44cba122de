"""The final proof that sends the masked columns: formats/proof.md, "reveal"."""

from claim import MaskedClaim
from curve import R, combine
from domain import dot
from encoding import require
from opening import Commitments
from transcript import Transcript


def check_reveal(scheme: Commitments, transcript: Transcript, claim: MaskedClaim) -> None:
    part, n = claim.part, claim.part.n
    tables, bases = part.tables, scheme.bases(n)
    columns = {c: values + [0] * (n - len(values)) for c, values in claim.public_columns.items()}
    columns |= tables.fixed
    for c, commitment in claim.commitments.items():
        columns[c] = transcript.scalars("column", n)
        require(combine(columns[c], bases) == commitment, "a column does not open")
    for c, matrix in tables.matrices.items():
        variables = [claim.u, *columns[part.columns[c].source]]
        columns[c] = [sum(variables[v] * factor for v, factor in row) % R for row in matrix]
        columns[c] += [0] * (n - len(matrix))

    def on_row(j: int) -> tuple[int, list[int]]:
        return claim.evaluate(lambda column, rotation: columns[column][(j + rotation) % n])

    def value(column: int, row: int) -> int:
        return claim.scale(column) * columns[column][row] % R

    gates, summands = zip(*map(on_row, range(n)))
    if claim.protostar:
        require(dot(gates, (p * q for q in claim.q for p in claim.p)) == claim.e, "a gate is false")
    else:
        require(combine(gates, bases) == claim.slack_commitment, "a gate is false")
    require(all(sum(column) % R == 0 for column in zip(*summands)), "a sum is false")
    places = [value(column, row) for column in part.copied for row in range(n)]
    require(places == [places[place] for place in tables.permutation], "a copy is false")
    require(all(value(*cell) == tied for cell, tied in claim.ties), "a tie is false")
