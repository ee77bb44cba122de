"""Keccak-256, which differs from SHA3-256 (FIPS 202) only in the first byte of its padding."""

import struct
from functools import cache

ROUNDS, RATE, LANE_MASK = 24, 136, 2**64 - 1


def lane_moves() -> list[tuple[int, int, int]]:
    """ρ and π: each lane x + 5y, where it goes, and by how many bits it is rotated."""
    moves, x, y = [(0, 0, 0)], 1, 0
    for t in range(24):
        source, x, y = x + 5 * y, y, (2 * x + 3 * y) % 5
        moves.append((source, x + 5 * y, (t + 1) * (t + 2) // 2 % 64))
    return moves


def round_constants() -> list[int]:
    """ι: from the shift register of x⁸ + x⁶ + x⁵ + x⁴ + 1."""
    constants, register = [0] * ROUNDS, 1
    for round in range(ROUNDS):
        for j in range(7):
            constants[round] |= (register & 1) << (2**j - 1)
            register = register << 1 ^ (register >> 7) * 0x171
    return constants


MOVES, CONSTANTS = lane_moves(), round_constants()
ROW_NEIGHBOURS = [
    (y + x, y + (x + 1) % 5, y + (x + 2) % 5) for y in range(0, 25, 5) for x in range(5)
]


def rotate(lane: int, bits: int) -> int:
    return (lane << bits | lane >> 64 - bits) & LANE_MASK


@cache  # Tests verify many copies of a proof that differ in one place.
def permute(*lanes: int) -> tuple[int, ...]:
    a, b = list(lanes), [0] * 25
    for constant in CONSTANTS:
        parities = [a[x] ^ a[x + 5] ^ a[x + 10] ^ a[x + 15] ^ a[x + 20] for x in range(5)]
        theta = [parities[x - 1] ^ rotate(parities[(x + 1) % 5], 1) for x in range(5)]
        for source, target, bits in MOVES:
            b[target] = rotate(a[source] ^ theta[source % 5], bits)
        a = [b[i] ^ ~b[j] & b[k] for i, j, k in ROW_NEIGHBOURS]
        a[0] ^= constant
    return tuple(a)


def keccak256(data: bytes, padding: int = 0x01) -> bytes:
    """With the padding 0x06, this is SHA3-256."""
    padded = bytearray(data) + bytes([padding]) + bytes(-(len(data) + 1) % RATE)
    padded[-1] |= 0x80
    lanes: tuple[int, ...] = (0,) * 25
    for block in struct.iter_unpack(f"<{RATE // 8}Q", padded):
        lanes = permute(*(lane ^ new for lane, new in zip(lanes, block)), *lanes[len(block) :])
    return struct.pack("<4Q", *lanes[:4])
