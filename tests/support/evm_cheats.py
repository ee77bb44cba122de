"""False proofs for the EVM, of the small circuit of tests/evm/toy.h. Every verifier meets them."""

import os
import subprocess
from pathlib import Path

from support.command import PATIENCE

R = 0x30644E72E131A029B85045B68181585D2833E84879B9709143E1F593F0000001
Q = 0x30644E72E131A029B85045B68181585D97816A916871CA8D3C208C16D87CFD47
HEADER = 61  # bytes of a proof file
# Among the words that follow it, in a toy proof:
STEPS, DIGEST, START, END, PROOF = 0, 1, 2, 4, 6
VALUES = PROOF + 48


def write_toys(folder):
    """Writes toy.key, true.proof, false-pair.proof and false-witness.proof."""
    program = Path(os.environ["ORIGAMI_BUILD"]) / "tests/evm_write_toys"
    subprocess.run([program], cwd=folder, check=True, timeout=PATIENCE)


def words_of(path):
    body = path.read_bytes()[HEADER:]
    return [int.from_bytes(body[at : at + 32], "big") for at in range(0, len(body), 32)]


def pack(words):
    return b"".join(word.to_bytes(32, "big") for word in words)


def with_words(path, words):
    """The bytes of that proof, with these words after its header."""
    return path.read_bytes()[:HEADER] + pack(words)


def changed(words, place, *new):
    return [*words[:place], *new, *words[place + len(new) :]]


def false_proofs(toys):
    """From the toys in that folder. As the words of a file, each with the contract's error."""
    w = words_of(toys / "true.proof")
    return [
        (w[:-1], "WrongProofLength"),
        ([*w, 0], "WrongProofLength"),
        *[(changed(w, i, w[i] + R), "StatementNotReduced") for i in range(PROOF)],
        *[(changed(w, i, w[i] + R), "ValueNotReduced") for i in (VALUES, VALUES + 117)],
        *[(changed(w, i, w[i] + Q), "CoordinateNotReduced") for i in (PROOF, len(w) - 1)],
        *[(changed(w, i, 0, 0), "PointNotOnCurve") for i in (PROOF, VALUES - 2, len(w) - 2)],
        (words_of(toys / "false-witness.proof"), "ConstraintsDoNotHold"),
        (words_of(toys / "false-pair.proof"), "PairingIsFalse"),
        (changed(w, len(w) - 2, 1, 2), "PairingIsFalse"),
        (changed(w, len(w) - 4, 1, 2), "PairingIsFalse"),
    ]
