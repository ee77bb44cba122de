"""A second verifier: python3 verifier.py KEY PROOF [SETUP]

It prints what `origami verify --json` prints, and ends with status 1 on a rejection. It was written
from the pages in docs/ without a look at the library, and must stay so: it tests that those pages
are complete and true. It is slow, and meant for small circuits.
"""

import argparse
import json
import sys
from pathlib import Path

from claim import MaskedClaim
from curve import H, short_commitment
from encoding import Reader, Rejected, require
from evm import verify_evm
from evm_key import EvmKey
from header import REVEAL, SUCCINCT, Header, read_header
from instance import fold_with_mask, slack_degrees
from key import Key, read_key
from opening import Commitments
from records import NO_DIGEST, Run
from recursive import verify_recursive
from reveal import check_reveal
from statement import Chains, Statement, listing, outline
from succinct import check_succinct
from sumcheck import check_sumcheck
from transcript import Transcript

FINAL_PROOFS = {SUCCINCT: check_succinct, REVEAL: check_reveal}


def read_run(proof: Reader, header: Header) -> Run:
    start = proof.offset
    run = Run(proof, header.circuit, header.protostar, header.context, NO_DIGEST)
    require(len(run.steps) == header.steps, "the number of steps is wrong")
    if not header.circuit.across:
        return run
    proof.offset = start
    return Run(proof, header.circuit, header.protostar, header.context, run.true_seed())


def open_chains(transcript: Transcript, run: Run) -> Chains:
    chains: Chains = {}
    for name, size in run.circuit.chains.items():
        if name not in run.whole.starts:
            continue
        chains[name] = {}
        for side, point in ("start", run.whole.starts[name]), ("end", run.whole.ends[name]):
            values, blind = transcript.scalars(side, size), transcript.scalar("blind")
            require(point == short_commitment(values, blind), f"a chain's {side} does not open")
            chains[name][side] = values
    return chains


def verify_plain(commitments: Commitments, proof: Reader, header: Header) -> Statement:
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
    check_final = check_sumcheck if header.sumcheck else FINAL_PROOFS[header.final]
    for index in sorted(roots):
        part = parts[index]
        masked = fold_with_mask(closing, slack_degrees(part, header.protostar), roots[index])
        claim = MaskedClaim(closing, part, masked, header.protostar)
        check_final(commitments, closing, claim)
    return outline(header.steps, chains) | listing(header.circuit, run.steps)


def verify_folded(key: Key, proof: Reader) -> Statement:
    header = read_header(proof, key)
    if header.recursion:
        return verify_recursive(key.commitments, proof, header, header.recursion.parts[0])
    return verify_plain(key.commitments, proof, header)


def read_statement(key: Key | EvmKey, proof: Reader) -> Statement:
    statement = verify_evm(key, proof) if isinstance(key, EvmKey) else verify_folded(key, proof)
    proof.finish()
    return statement


def verify(key: bytes, proof: bytes, setup: bytes | None = None) -> Statement:
    """The statement that the proof shows. Raises Rejected if there is none."""
    return read_statement(read_key(key, setup), Reader("proof", proof))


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
