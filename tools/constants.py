"""Derives the constants of the fields and the curve from BN254's parameter x.

With no argument, it checks that each file below holds just these words of 64 bits, in this order.
With --print, it lists them.
"""

import re
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"

# Barreto and Naehrig, "Pairing-friendly elliptic curves of prime order", with the x of EIP-196.
X = 4965661367192848881
Q = 36 * X**4 + 36 * X**3 + 24 * X**2 + 6 * X + 1
R = Q - 6 * X**2

Fq2 = tuple[int, int]  # a + bi, where i^2 = -1
XI = (9, 1)
# From EIP-197.
G2_GENERATOR = (
    10857046999023057135944570762232829481370756359578518086990519993285655852781,
    11559732032986387107991004021392285783925812861821192530917403151452391805634,
    8495653923123431417604973247489272438418190587263600148770280649306958101930,
    4082367875863433681332203403145435568316851327593401208105741076214120093531,
)


def words(number: int, count: int = 4) -> list[int]:
    return [number >> 64 * i & 2**64 - 1 for i in range(count)]


def montgomery(p: int, *numbers: int) -> list[int]:
    return [word for number in numbers for word in words((number << 256) % p)]


def fq2_mul(a: Fq2, b: Fq2) -> Fq2:
    return (a[0] * b[0] - a[1] * b[1]) % Q, (a[0] * b[1] + a[1] * b[0]) % Q


def fq2_pow(a: Fq2, exponent: int) -> Fq2:
    power = (1, 0)
    for bit in f"{exponent:b}":
        power = fq2_mul(fq2_mul(power, power), a if bit == "1" else (1, 0))
    return power


def field(p: int) -> dict[str, list[int]]:
    return {
        "p": words(p),
        "one": montgomery(p, 1),
        "one_squared": montgomery(p, 2**256),
        "negated_inverse": [pow(-p, -1, 2**64)],
        "ONE": montgomery(p, 1),
    }


def lifted(p: int) -> list[int]:
    return [word for i in range(3) for word in words(pow(2, 52 * (i - 3), p))]


def lattice() -> dict[str, list[int]]:
    a, b, c = 2 * X + 1, 6 * X**2 + 2 * X, 6 * X**2 + 4 * X + 1
    return {
        "A": [a],
        "B": words(b, 2)[::-1],
        "C": words(c, 2)[::-1],
        "A_OVER_R": words((a << 256) // R, 1),
        "B_OVER_R": words((b << 256) // R, 2),
    }


def frobenius() -> list[int]:
    return montgomery(Q, *(part for k in range(1, 6) for part in fq2_pow(XI, k * (Q - 1) // 6)))


CONSTANTS = {
    "field/fq.h": field(Q),
    "field/fq.c": {"exponent": words((Q + 1) // 4)},
    "field/fr.h": field(R) | {"QUOTIENT_FACTOR": [2**302 // R]},
    "field/lanes.h": {"FR_LIFTED": lifted(R), "FQ_LIFTED": lifted(Q)},
    "curve/g1.c": {"G1_GENERATOR": montgomery(Q, 1, 2)},
    "curve/glv.h": {
        "GLV_BETA": montgomery(Q, 18 * X**3 + 18 * X**2 + 9 * X + 1),
        "GLV_LAMBDA": montgomery(R, 36 * X**3 + 18 * X**2 + 6 * X + 1),
    },
    "curve/glv.c": lattice(),
    "poly/domain.c": {"root": montgomery(R, pow(5, (R - 1) >> 28, R))},
    "pairing/fq12.c": {"FROBENIUS": frobenius()},
    "pairing/g2.c": {
        "TWIST_B": montgomery(Q, *fq2_mul((3, 0), fq2_pow(XI, Q**2 - 2))),
        "g2_generator": montgomery(Q, *G2_GENERATOR),
    },
    "pairing/pairing.c": {"BN_X": [X]},
}


def main() -> int:
    status = 0
    for path, named in CONSTANTS.items():
        if "--print" in sys.argv:
            for name, values in named.items():
                print(f"{path}: {name} =", ", ".join(f"{word:#018x}" for word in values))
        found = re.findall(r"0x[0-9a-f]{12,}", (SOURCE / path).read_text())
        if [int(word, 16) for word in found] != [w for values in named.values() for w in values]:
            print(f"src/{path}: its constants differ from those of --print", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
