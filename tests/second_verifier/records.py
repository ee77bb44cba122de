"""Steps and merges: formats/proof.md, "Records"."""

from dataclasses import dataclass, field
from enum import IntEnum

from curve import INFINITY, H, Point, R
from domain import powers
from encoding import Reader, Rejected, encode_point, require
from instance import Instance, fold, slack_degrees
from key import Challenge, Circuit, Kind, Part, Scope
from statement import Step
from transcript import Transcript

Record = IntEnum("Record", "SHARD STEP MERGE END")

NO_DIGEST = bytes(32)


@dataclass
class Shard:
    history: bytes = NO_DIGEST
    roots: dict[int, Instance] = field(default_factory=dict)
    starts: dict[str, Point] = field(default_factory=dict)
    ends: dict[str, Point] = field(default_factory=dict)


class Run:
    """One reading of the records, under one seed."""

    def __init__(
        self, proof: Reader, circuit: Circuit, protostar: bool, context: bytes, seed: bytes
    ):
        self.proof, self.circuit, self.protostar = proof, circuit, protostar
        self.context, self.seed = context, seed
        self.steps: list[Step] = []
        self.early_digests = b""
        self.tallies = dict.fromkeys(circuit.tallies, INFINITY)
        self.whole = self.read_records()

    def read_records(self) -> Shard:
        stack: list[Shard] = []
        while True:
            match proof_byte := self.proof.number(1), len(stack):
                case Record.SHARD, _:
                    stack.append(Shard())
                    self.add_step(stack[-1])
                case Record.STEP, shards if shards >= 1:
                    self.add_step(stack[-1])
                case Record.MERGE, shards if shards >= 2:
                    right = stack.pop()
                    self.merge(stack[-1], right)
                case Record.END, 1:
                    return stack[0]
                case _:
                    raise Rejected(f"a record of kind {proof_byte} cannot stand here")

    def true_seed(self) -> bytes:
        steps, digests = len(self.steps), self.early_digests
        seed = Transcript("seed", self.proof, context=self.context, steps=steps, digests=digests)
        return seed.digest()

    def pair(self, name: str, left: bytes, right: bytes) -> Transcript:
        return Transcript(name, self.proof, left=left, right=right)

    def join(self, shard: Shard, index: int, other: Instance) -> None:
        if root := shard.roots.get(index):
            degrees = slack_degrees(self.circuit.parts[index], self.protostar)
            other = fold(self.pair("fold", root.digest, other.digest), degrees, root, other)
        shard.roots[index] = other

    def add_step(self, shard: Shard) -> None:
        index = self.proof.number() if len(self.circuit.parts) > 1 else 0
        require(index < len(self.circuit.parts), "a step names no part of the circuit")
        part = self.circuit.parts[index]
        transcript = Transcript("step", self.proof, context=self.context, part=index)
        step = self.read_step(transcript, part, shard)
        for link, point in zip(part.links, step.links):
            if link.kind == Kind.ENTERING:
                shard.starts.setdefault(link.name, point)
            elif link.kind == Kind.LEAVING:
                shard.ends[link.name] = point
            else:
                self.tallies[link.name] += point
        shard.history = self.pair("history", shard.history, step.digest).digest()
        self.join(shard, index, step)
        self.steps.append((part, step.publics))

    def read_step(self, transcript: Transcript, part: Part, shard: Shard) -> Instance:
        columns: dict[int, Point] = {}
        publics, links, challenges = {}, {}, {}
        for round in range(part.rounds):
            sent = [c for c in part.committed if part.columns[c].round == round]
            columns.update(zip(sent, transcript.points("columns", len(sent))))
            for i, public in enumerate(part.publics):
                if public.round == round:
                    publics[i] = transcript.scalars("public", public.size)
            for i, link in enumerate(part.links):
                if link.round != round:
                    continue
                if link.kind == Kind.ENTERING and link.name in shard.ends:
                    links[i] = shard.ends[link.name]
                    transcript.bind("link", encode_point(links[i]))
                else:
                    links[i] = transcript.point("link")
            if self.circuit.across and round == part.across_round:
                self.early_digests += transcript.digest()
                transcript.bind("seed", self.seed)
            for i, challenge in enumerate(part.challenges):
                if challenge.round == round:
                    challenges[i] = self.draw(transcript, challenge)
        weights = draw_weights(transcript, part) if self.protostar else []
        return Instance(
            columns=[columns[c] for c in part.committed],
            links=[links[i] for i in range(len(part.links))],
            publics=[publics[i] for i in range(len(part.publics))],
            challenges=[challenges[i] for i in range(len(part.challenges))],
            weights=weights,
            u=1,
            slacks=[INFINITY for _ in slack_degrees(part, self.protostar)],
            digest=transcript.digest(),
        )

    def draw(self, transcript: Transcript, challenge: Challenge) -> int:
        if challenge.scope != Scope.STEP:
            transcript = Transcript("across", self.proof, seed=self.seed, scope=challenge.scope)
        return transcript.draw(challenge.name)

    def merge(self, left: Shard, right: Shard) -> None:
        transcript = self.pair("merge", left.history, right.history)
        for chain in self.circuit.chains:
            if chain in left.ends and chain in right.starts:
                start = right.starts[chain] + transcript.scalar("seam") * H
                require(left.ends[chain] == start, "a seam is false")
        left.history = transcript.digest()
        left.starts = right.starts | left.starts
        left.ends = left.ends | right.ends
        for index in sorted(right.roots):
            self.join(left, index, right.roots[index])


def draw_weights(transcript: Transcript, part: Part) -> list[list[int]]:
    a, b = transcript.draw("gate weights"), transcript.draw("row weights")
    m = part.m
    return [powers(a, len(part.gates)), powers(b, m), powers(pow(b, m, R), part.n // m)]
