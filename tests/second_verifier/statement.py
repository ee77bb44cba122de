"""What a proof shows, in the form of `origami verify --json`."""

from key import Circuit, Part

Step = tuple[Part, list[list[int]]]  # With the values of each of its publics
Chains = dict[str, dict[str, list[int]]]  # By name, the "start" and the "end"
Statement = dict[str, object]


def decimal(vectors: dict[str, list[int]]) -> dict[str, list[str]]:
    return {name: [str(value) for value in values] for name, values in vectors.items()}


def outline(steps: int, chains: Chains) -> Statement:
    chain = {name: decimal(ends) for name, ends in chains.items()}
    return {"valid": True, "steps": steps, "chain": chain}


def listing(circuit: Circuit, steps: list[Step]) -> Statement:
    publics = [
        decimal({public.name: values for public, values in zip(part.publics, sent)})
        for part, sent in steps
    ]
    names = {"circuits": [part.name for part, _ in steps]} if len(circuit.parts) > 1 else {}
    return {"public": publics, **names}
