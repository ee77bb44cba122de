"""What a proof says of itself: formats/proof.md and formats/recursive.md, "The header"."""

from typing import NamedTuple

from encoding import Reader, Rejected, checksum, require
from entering import bind_entering_links
from key import Circuit, Key
from transcript import Transcript

BLAKE2B, POSEIDON2 = 1, 2
ORIGAMI, PROTOSTAR = 1, 2
HALO2, LOGUP = 1, 2
SUCCINCT, REVEAL = 0, 1


class Header(NamedTuple):
    circuit: Circuit
    recursion: Circuit | None
    protostar: bool
    final: int
    context: bytes
    steps: int


def read_header(proof: Reader, key: Key) -> Header:
    proof.envelope(b"\x89ORIPROF")
    start = proof.offset
    hash, kind, scheme, lookup, final = proof.take(5)
    context, steps = proof.take(32), proof.number(8)
    require(checksum(proof.since(start))[:4] == proof.take(4), "the header is damaged")
    plain = hash == BLAKE2B and scheme in (ORIGAMI, PROTOSTAR) and final in (SUCCINCT, REVEAL)
    known = plain or (hash, scheme, final) == (POSEIDON2, PROTOSTAR, SUCCINCT)
    require(known and lookup in (HALO2, LOGUP), "the header names an unknown kind of proof")
    require(kind == key.commitments.encoded[0], "the commitments are not the key's")

    variant = -1 if lookup == LOGUP else 0
    circuit, recursion = key.variants[variant], None if plain else key.recursions[variant]
    bind_entering_links(circuit)
    if plain:
        own = Transcript("context", proof, version=1, circuit=circuit.digest, scheme=scheme)
    elif recursion:
        own = Transcript("recursive context", proof, version=1, hash=hash, circuit=circuit.digest)
        own.bind("recursion circuit", recursion.digest)
    else:
        raise Rejected("this proof needs a key with the recursion circuit")
    own.bind("lookup", lookup)
    own.bind("commitments", key.commitments.encoded)
    require(context == own.digest(), "the context is not the key's")
    return Header(circuit, recursion, scheme == PROTOSTAR, final, context, steps)
