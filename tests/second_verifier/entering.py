"""The rule on entering links: protocol.md, "What a step enters with"."""

from encoding import require
from key import Challenge, Circuit, Kind, Link, Op, Part, Scope


def constraints(part: Part) -> list[set[tuple[int, int]]]:
    """What each one reads: columns as (VARIABLE, number), and challenges as (CHALLENGE, number)."""
    reads: list[set[tuple[int, int]]] = []
    for node in part.nodes:
        if node.op in (Op.VARIABLE, Op.CHALLENGE):
            reads.append({(node.op, node.operands[0])})
        elif node.op in (Op.ADD, Op.SUBTRACT, Op.MULTIPLY):
            reads.append(reads[node.operands[0]] | reads[node.operands[1]])
        else:
            reads.append(set())
    copies = {(Op.VARIABLE, column) for column in part.copied}
    return [copies, *(reads[node] for node in part.gates + part.sums)]


def flows_into_a_chain(part: Part, index: int) -> bool:
    drawn = part.challenges[index].round
    later = {(Op.VARIABLE, c) for c, column in enumerate(part.columns) if column.round > drawn}
    reached, size, groups = {(Op.CHALLENGE, index)}, 0, constraints(part)
    while size < len(reached):
        size = len(reached)
        for group in groups:
            if group & reached:
                reached |= group & later
    cells = (cell for link in part.links if link.kind != Kind.TALLY for cell in link.cells)
    return any((Op.VARIABLE, column) in reached for column, _ in cells)


def chains_of(part: Part) -> set[str]:
    return {link.name for link in part.links if link.kind == Kind.ENTERING}


def in_second_pass(circuit: Circuit, part: Part, item: Challenge | Link) -> bool:
    return circuit.across and item.round > part.across_round


def bind_challenge(circuit: Circuit, part: Part, challenge: Challenge) -> None:
    unbound = f"the challenge '{challenge.name}' cannot bind what its step enters with"
    for other in map(chains_of, circuit.parts):
        require(other <= chains_of(part) or not other & chains_of(part), unbound)
    second_pass = in_second_pass(circuit, part, challenge)
    left_late = {
        link.name
        for other in circuit.parts
        for link in other.links
        if link.kind == Kind.LEAVING and in_second_pass(circuit, other, link)
    }
    for i, link in enumerate(part.links):
        committed = max(part.columns[column].round for column, _ in link.cells)
        if link.kind == Kind.ENTERING and min(committed, link.round) > challenge.round:
            require(second_pass or link.name not in left_late, unbound)
            part.links[i] = link._replace(round=part.across_round + 1 if second_pass else 0)


def bind_entering_links(circuit: Circuit) -> None:
    """Moves the links that a key of release 1.0.0 has too late, or rejects the circuit."""
    for part in circuit.parts:
        for index, challenge in enumerate(part.challenges):
            if challenge.scope == Scope.STEP and flows_into_a_chain(part, index):
                bind_challenge(circuit, part, challenge)
