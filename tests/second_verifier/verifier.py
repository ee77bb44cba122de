"""A second verifier: python3 verifier.py KEY PROOF [SETUP]

It prints what `origami verify --json` prints, and ends with status 1 on a rejection. It was written
from the pages in docs/ without a look at the library, and must stay so: it tests that those pages
are complete and true. It is slow, and meant for small circuits.
"""

import argparse
import json
import sys
from pathlib import Path
from typing import NamedTuple

from claim import Claim
from curve import H, short_commitment
from encoding import Reader, Rejected, checksum, require
from instance import fold_with_mask, slack_degrees
from key import Circuit, read_key
from opening import Commitments
from records import NO_DIGEST, Run
from reveal import check_reveal
from succinct import check_succinct
from transcript import Transcript

BLAKE2B, PROTOSTAR, LOGUP = 1, 2, 2
FINAL_PROOFS = {0: check_succinct, 1: check_reveal}


class Header(NamedTuple):
    circuit: Circuit
    protostar: bool
    final: int
    context: bytes
    steps: int


def read_header(proof: Reader, commitments: Commitments, variants: list[Circuit]) -> Header:
    proof.envelope(b"\x89ORIPROF")
    start = proof.offset
    hash, kind, scheme, lookup, final = proof.take(5)
    context, steps = proof.take(32), proof.number(8)
    require(checksum(proof.since(start))[:4] == proof.take(4), "the header is damaged")
    known = hash == BLAKE2B and scheme in (1, 2) and lookup in (1, 2) and final in FINAL_PROOFS
    require(known, "the header names an unknown kind of proof")
    require(kind == commitments.encoded[0], "the commitments are not the key's")
    circuit = variants[-1 if lookup == LOGUP else 0]
    own = Transcript(
        "context",
        proof,
        version=1,
        circuit=circuit.digest,
        scheme=scheme,
        lookup=lookup,
        commitments=commitments.encoded,
    )
    require(context == own.digest(), "the context is not the key's")
    return Header(circuit, scheme == PROTOSTAR, final, context, steps)


def read_run(proof: Reader, header: Header) -> Run:
    start = proof.offset
    run = Run(proof, header.circuit, header.protostar, header.context, NO_DIGEST)
    require(len(run.steps) == header.steps, "the number of steps is wrong")
    if not header.circuit.across:
        return run
    proof.offset = start
    return Run(proof, header.circuit, header.protostar, header.context, run.true_seed())


def decimal(values: list[int]) -> list[str]:
    return [str(value) for value in values]


def open_chains(transcript: Transcript, run: Run) -> dict[str, dict[str, list[str]]]:
    chains: dict[str, dict[str, list[str]]] = {}
    for name, size in run.circuit.chains.items():
        if name not in run.whole.starts:
            continue
        chains[name] = {}
        for side, point in ("start", run.whole.starts[name]), ("end", run.whole.ends[name]):
            values, blind = transcript.scalars(side, size), transcript.scalar("blind")
            require(point == short_commitment(values, blind), f"a chain's {side} does not open")
            chains[name][side] = decimal(values)
    return chains


def verify(key: bytes, data: bytes, setup: bytes | None = None) -> dict[str, object]:
    """The statement that the proof shows. Raises Rejected if there is none."""
    commitments, variants = read_key(key, setup)
    proof = Reader("proof", data)
    header = read_header(proof, commitments, variants)
    run = read_run(proof, header)
    parts, roots = header.circuit.parts, run.whole.roots

    closing = Transcript(
        "closing", proof, context=header.context, final=header.final, history=run.whole.history
    )
    for index in range(len(parts)):
        closing.bind("root", roots[index].digest if index in roots else NO_DIGEST)
    chains = open_chains(closing, run)
    for total in run.tallies.values():
        require(total == closing.scalar("blind") * H, "a tally is false")
    for index in sorted(roots):
        part = parts[index]
        masked = fold_with_mask(closing, slack_degrees(part, header.protostar), roots[index])
        claim = Claim(closing, part, masked, header.protostar)
        FINAL_PROOFS[header.final](commitments, closing, claim)
    proof.finish()

    publics = [
        {public.name: decimal(values) for public, values in zip(part.publics, sent)}
        for part, sent in run.steps
    ]
    statement = {"valid": True, "steps": header.steps, "chain": chains, "public": publics}
    if len(parts) > 1:
        statement["circuits"] = [part.name for part, _ in run.steps]
    return statement


def main() -> int:
    parser = argparse.ArgumentParser(description="Checks a proof of Origami.")
    parser.add_argument("key", type=Path)
    parser.add_argument("proof", type=Path)
    parser.add_argument("setup", type=Path, nargs="?", help="for `reveal` proofs under KZG")
    given = parser.parse_args()
    try:
        setup = given.setup.read_bytes() if given.setup else None
        print(json.dumps(verify(given.key.read_bytes(), given.proof.read_bytes(), setup)))
    except OSError as error:
        parser.error(str(error))
    except Rejected as rejection:
        print(json.dumps({"valid": False, "reason": str(rejection)}))
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
