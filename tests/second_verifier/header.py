"""What a proof says of itself: formats/proof.md and formats/recursive.md, "The header"."""

from typing import NamedTuple

from encoding import Reader, Rejected, checksum, require
from entering import bind_entering_links
from evm_key import EvmKey
from key import Circuit, Key, Op, Role
from transcript import Transcript

BLAKE2B, POSEIDON2 = 1, 2
ORIGAMI, PROTOSTAR = 1, 2
HALO2, LOGUP = 1, 2
SUCCINCT, REVEAL, EVM = 0, 1, 2
KZG = 2
WITH_SUMCHECK = 2  # A version


class Header(NamedTuple):
    circuit: Circuit
    recursion: Circuit | None
    protostar: bool
    final: int
    context: bytes
    steps: int
    sumcheck: bool


def read_fields(proof: Reader) -> tuple[bytes, bytes, int, bool]:
    """The five bytes of the proof's kind, the context, the steps, and whether it has a sumcheck."""
    sumcheck = proof.envelope(b"\x89ORIPROF", newest=WITH_SUMCHECK) == WITH_SUMCHECK
    start = proof.offset
    fields = proof.take(5), proof.take(32), proof.number(8)
    require(checksum(proof.since(start))[:4] == proof.take(4), "the header is damaged")
    hash, _, scheme, _, final = fields[0]
    suits = (hash, scheme, final) == (BLAKE2B, PROTOSTAR, SUCCINCT)
    require(suits or not sumcheck, "version 2 is not for this kind of proof")
    return *fields, sumcheck


def allows_sumcheck(circuit: Circuit) -> bool:
    part, *others = circuit.parts
    rotates = any(node.op in (Op.FIXED, Op.VARIABLE) and node.operands[1] for node in part.nodes)
    return bool(part.having(Role.MAP)) and not (others or part.sums or part.copied or rotates)


def read_evm_header(proof: Reader, key: EvmKey) -> int:
    """Gives the number of steps. See formats/evm.md."""
    (hash, kind, scheme, lookup, final), context, steps, _ = read_fields(proof)
    for_evm = (hash, kind, scheme, final) == (POSEIDON2, KZG, PROTOSTAR, EVM)
    require(for_evm, "this key serves only proofs for the EVM")
    require(lookup == key.lookup, "the lookup argument is not the key's")
    require(context == key.recursive_context, "the context is not the key's")
    return steps


def read_header(proof: Reader, key: Key) -> Header:
    (hash, kind, scheme, lookup, final), context, steps, sumcheck = read_fields(proof)
    require(final != EVM, "this proof needs a key for the EVM")
    plain = hash == BLAKE2B and scheme in (ORIGAMI, PROTOSTAR) and final in (SUCCINCT, REVEAL)
    known = plain or (hash, scheme, final) == (POSEIDON2, PROTOSTAR, SUCCINCT)
    require(known and lookup in (HALO2, LOGUP), "the header names an unknown kind of proof")
    require(kind == key.commitments.encoded[0], "the commitments are not the key's")

    variant = -1 if lookup == LOGUP else 0
    circuit, recursion = key.variants[variant], None if plain else key.recursions[variant]
    require(not sumcheck or allows_sumcheck(circuit), "version 2 is not for this circuit")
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
    return Header(circuit, recursion, scheme == PROTOSTAR, final, context, steps, sumcheck)
