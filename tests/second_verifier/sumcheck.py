"""The final proof of version 2: formats/proof.md, "The sumcheck"."""

from claim import MaskedClaim
from curve import Point, R
from domain import dot, interpolate, lagrange
from encoding import require
from key import Op, Role
from opening import Commitments
from succinct import Succinct
from transcript import Channel


def halve(entries: list[int], r: int) -> list[int]:
    half = len(entries) // 2
    return [((1 - r) * a + r * b) % R for a, b in zip(entries[:half], entries[half:], strict=True)]


def read_sumcheck(transcript: Channel, claim: MaskedClaim) -> tuple[list[int], dict[int, int]]:
    """Gives the rows' weights R_j, and the evaluation of each read column."""
    # A part without sums has only nodes that the gates reach.
    nodes = claim.part.nodes
    read = sorted({node.operands[0] for node in nodes if node.op in (Op.FIXED, Op.VARIABLE)})
    degree = 1 + max((node.column_degree for node in nodes), default=0)

    total, p, q, weights = claim.e, claim.p, claim.q, [1]
    for _ in range(claim.part.log_n):
        first, *rest = transcript.scalars("round sums", degree)
        r = transcript.draw("bit")
        total = interpolate(list(range(degree + 1)), [first, total - first, *rest], r)
        p, q = (p, halve(q, r)) if len(q) > 1 else (halve(p, r), q)
        weights = [weight * factor % R for weight in weights for factor in (1 - r, r)]

    evaluations = dict(zip(read, transcript.scalars("evaluations", len(read))))
    gates, _ = claim.evaluate(lambda column, _: evaluations[column])
    require(total == p[0] * q[0] * gates % R, "the sum is false")
    return weights, evaluations


class Evaluations(Succinct):
    """Shows the ties, and the evaluations that the sumcheck ends with."""

    def __init__(self, transcript: Channel, claim: MaskedClaim):
        self.weights, self.evaluations = read_sumcheck(transcript, claim)
        super().__init__(transcript, claim)

    def count_pieces(self) -> int:
        return 1

    def receive_maps(self, transcript: Channel) -> dict[int, Point]:
        return {}

    def receive_gate_sums(self, transcript: Channel) -> None:
        pass

    def evaluation_claim(self, column: int) -> tuple[int, int]:
        evaluation = self.evaluations[column]
        if self.part.columns[column].role != Role.MAP:
            return self.column(column) * dot(
                self.weights, lagrange(self.part.n, self.z)
            ), evaluation
        terms, constant = self.weighted_source(column, self.weights)
        return terms, evaluation - constant

    def constraints(self) -> list[int]:
        claims = [*self.tie_claims(), *map(self.evaluation_claim, self.evaluations)]
        return [self.running_sum_constraint(claims)]


def check_sumcheck(scheme: Commitments, transcript: Channel, claim: MaskedClaim) -> None:
    Evaluations(transcript, claim).check(scheme, transcript)
