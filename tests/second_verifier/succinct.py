"""The final proof that shows one polynomial identity: formats/proof.md, "succinct"."""

from abc import ABC, abstractmethod

from claim import Claim, MaskedClaim
from curve import Point, R
from domain import divide, dot, interpolate, lagrange, powers, root_of_unity
from encoding import require
from key import Op, Role
from opening import Commitments, Evaluation, check_opening
from transcript import Channel

Name = tuple[str, int]  # Of a polynomial: its letter, and its number among those with that letter


class Succinct(ABC):
    """The messages, and the identity at z that they must satisfy."""

    def __init__(self, transcript: Channel, claim: Claim):
        self.claim = claim
        self.part = part = claim.part
        self.pieces = self.count_pieces()
        self.groups = -(-len(part.copied) // self.pieces)

        columns = part.fixed_points | claim.commitments | self.receive_maps(transcript)
        self.polynomials = {("column", c): columns[c] for c in sorted(columns)}
        self.add("sigma", part.sigma_points)
        self.receive_gate_sums(transcript)
        self.beta, self.gamma = transcript.draw("beta"), transcript.draw("gamma")
        self.add("Z", transcript.points("products", self.groups))
        self.alpha, self.rho = transcript.draw("alpha"), transcript.draw("rho")
        self.add("S", transcript.points("running sum", 1))
        self.combiner = transcript.draw("lambda")
        self.add("Q", transcript.points("quotient", self.pieces))
        self.z = transcript.draw("z")
        require(pow(self.z, part.n, R) != 1, "z lies on the domain")
        queries = [(name, k) for name in self.polynomials for k in self.rotations(name)]
        self.values = dict(zip(queries, transcript.scalars("values", len(queries))))

    @abstractmethod
    def receive_gate_sums(self, transcript: Channel) -> None: ...

    @abstractmethod
    def count_pieces(self) -> int: ...

    @abstractmethod
    def receive_maps(self, transcript: Channel) -> dict[int, Point]: ...

    @abstractmethod
    def constraints(self) -> list[int]: ...

    def on_row(self, j: int) -> int:
        return lagrange(self.part.n, self.z, [j])[0]

    def add(self, letter: str, commitments: list[Point]) -> None:
        self.polynomials |= {(letter, i): point for i, point in enumerate(commitments)}

    def rotations(self, name: Name) -> list[int]:
        if name in (("T", 0), ("Z", 0), ("S", 0)):
            return sorted({0, 1 % self.part.n})
        reads = (node.operands for node in self.part.nodes if node.op in (Op.FIXED, Op.VARIABLE))
        return sorted({0} | {k for column, k in reads if name == ("column", column)})

    def at(self, letter: str, number: int = 0, rotation: int = 0) -> int:
        return self.values[(letter, number), rotation % self.part.n]

    def column(self, column: int, rotation: int = 0) -> int:
        if column not in self.claim.public_columns:
            return self.at("column", column, rotation)
        point = self.z * pow(root_of_unity(self.part.n), rotation, R)
        values = self.claim.public_columns[column]
        return dot(values, lagrange(self.part.n, point, range(len(values))))

    def variable(self, column: int) -> int:
        return self.claim.scale(column) * self.column(column)

    def weighted_source(self, column: int, weights: list[int]) -> tuple[int, int]:
        """A map's weighted sum over the rows: its terms in the source, and its multiple of u."""
        c = [0] * (self.part.n + 1)
        for weight, row in zip(weights, self.part.tables.matrices[column]):
            for variable, coefficient in row:
                c[variable] += weight * coefficient
        source = self.column(self.part.columns[column].source)
        return source * dot(c[1:], lagrange(self.part.n, self.z)), c[0] * self.claim.u

    def tie_claims(self) -> list[tuple[int, int]]:
        return [(self.variable(c) * self.on_row(j), value) for (c, j), value in self.claim.ties]

    def running_sum_constraint(self, claims: list[tuple[int, int]]) -> int:
        alphas = powers(self.alpha, len(claims))
        terms, total = dot(alphas, (t for t, _ in claims)), dot(alphas, (v for _, v in claims))
        return self.at("S", rotation=1) - self.at("S") - terms + divide(total, self.part.n)

    def identity_holds(self) -> bool:
        constraints = self.constraints()
        identity = dot(reversed(constraints), powers(self.combiner, len(constraints)))
        cosets = [pow(5, (k + 1) * self.part.n, R) for k in range(self.pieces)]
        z_to_n = pow(self.z, self.part.n, R)
        quotient = interpolate(cosets, [self.at("Q", k) for k in range(self.pieces)], z_to_n)
        return identity == (z_to_n - 1) * quotient % R

    def check(self, scheme: Commitments, transcript: Channel) -> None:
        require(self.identity_holds(), "the identity is false")
        claims = [Evaluation(self.polynomials[name], k, v) for (name, k), v in self.values.items()]
        check_opening(scheme, transcript, self.part.n, self.z, claims)


class WholeRelation(Succinct):
    """Without a sumcheck, the identity covers the gates, the copies, the sums and the maps."""

    @abstractmethod
    def gate_claims(self) -> list[tuple[int, int]]: ...

    @abstractmethod
    def gate_constraints(self, gates: int) -> list[int]: ...

    @abstractmethod
    def map_weights(self) -> list[int]: ...

    def count_pieces(self) -> int:
        degrees = [node.column_degree for node in self.part.nodes]
        return max([*degrees, 3 if len(self.part.copied) > 1 else 2]) - 1

    def receive_maps(self, transcript: Channel) -> dict[int, Point]:
        return {c: transcript.point("map") for c in self.part.having(Role.MAP)}

    def map_claim(self, column: int) -> tuple[int, int]:
        weights, rows = self.map_weights(), lagrange(self.part.n, self.z)
        terms, constant = self.weighted_source(column, weights)
        return terms - self.column(column) * dot(weights, rows), -constant

    def linear_claims(self, sums: list[int]) -> list[tuple[int, int]]:
        """The terms and the value of each."""
        claims = self.gate_claims()
        if self.groups:
            claims.append((self.at("Z") * self.on_row(0), 1))
        claims += self.tie_claims()
        claims += [(node, 0) for node in sums]
        return claims + [self.map_claim(column) for column in self.part.having(Role.MAP)]

    def copy_constraint(self, group: int) -> int:
        x = self.z if self.part.n > 1 else 1
        before = self.at("Z", group)
        after = self.at("Z", group + 1) if group + 1 < self.groups else self.at("Z", rotation=1)
        for k, column in enumerate(self.part.copied):
            if k // self.pieces == group:
                shifted = self.variable(column) + self.gamma
                after *= shifted + self.beta * self.at("sigma", k)
                before *= shifted + self.beta * 5**k * x
        return after - before

    def constraints(self) -> list[int]:
        gates, sums = self.claim.evaluate(self.column)
        constraints = self.gate_constraints(gates)
        constraints += map(self.copy_constraint, range(self.groups))
        return [*constraints, self.running_sum_constraint(self.linear_claims(sums))]


class PlainSuccinct(WholeRelation):
    """The gates and the maps, as a proof without recursion treats them."""

    claim: MaskedClaim

    def receive_gate_sums(self, transcript: Channel) -> None:
        if self.claim.protostar:
            self.polynomials["E", 0], self.polynomials["T", 0] = transcript.points("gate sums", 2)
            self.tau = transcript.scalar("tau")
        else:
            self.add("E", [self.claim.slack_commitment])

    def gate_claims(self) -> list[tuple[int, int]]:
        if not self.claim.protostar:
            return []
        q, m, n = self.claim.q, self.part.m, self.part.n
        weight = dot((q[b - 1] - q[b] for b in range(len(q))), lagrange(n, self.z, range(0, n, m)))
        return [(self.at("T") * weight, self.claim.e - m * self.tau * sum(q))]

    def gate_constraints(self, gates: int) -> list[int]:
        e = self.at("E")
        if not self.claim.protostar:
            return [gates - e]
        p = dot(self.claim.p * len(self.claim.q), lagrange(self.part.n, self.z))
        return [gates - e, self.at("T", rotation=1) - self.at("T") - p * e + self.tau]

    def map_weights(self) -> list[int]:
        return powers(self.rho, self.part.n)


def check_succinct(scheme: Commitments, transcript: Channel, claim: MaskedClaim) -> None:
    PlainSuccinct(transcript, claim).check(scheme, transcript)
