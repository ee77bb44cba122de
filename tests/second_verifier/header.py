"""What a proof says of itself: formats/proof.md and formats/recursive.md, "The header"."""

from typing import NamedTuple

from encoding import Reader, Rejected, checksum, require
from entering import bind_entering_links
from evm_key import EvmKey
from key import Circuit, Key
from transcript import Transcript

BLAKE2B, POSEIDON2 = 1, 2
ORIGAMI, PROTOSTAR = 1, 2
HALO2, LOGUP = 1, 2
SUCCINCT, REVEAL, EVM = 0, 1, 2
KZG = 2


class Header(NamedTuple):
    circuit: Circuit
    recursion: Circuit | None
    protostar: bool
    final: int
    context: bytes
    steps: int


def read_fields(proof: Reader) -> tuple[bytes, bytes, int]:
    """The five bytes that give the kind of proof, the context and the number of steps."""
    proof.envelope(b"\x89ORIPROF")
    start = proof.offset
    fields = proof.take(5), proof.take(32), proof.number(8)
    require(checksum(proof.since(start))[:4] == proof.take(4), "the header is damaged")
    return fields


def read_evm_header(proof: Reader, key: EvmKey) -> int:
    """Gives the number of steps. See formats/evm.md."""
    (hash, kind, scheme, lookup, final), context, steps = read_fields(proof)
    for_evm = (hash, kind, scheme, final) == (POSEIDON2, KZG, PROTOSTAR, EVM)
    require(for_evm, "this key serves only proofs for the EVM")
    require(lookup == key.lookup, "the lookup argument is not the key's")
    require(context == key.recursive_context, "the context is not the key's")
    return steps


def read_header(proof: Reader, key: Key) -> Header:
    (hash, kind, scheme, lookup, final), context, steps = read_fields(proof)
    require(final != EVM, "this proof needs a key for the EVM")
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
