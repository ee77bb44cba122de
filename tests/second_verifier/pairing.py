"""Compares two pairings on BN254.

All pairings of G1 and G2 are powers of one another, so they agree on every equation. This is the
simplest: Tate's, by Miller's algorithm.

Fq12 is Fq[w] / (w¹² − 18w⁶ + 82), in which w⁶ = 9 + u. An element is its 12 coefficients. Those
without odd powers of w are the subfield Fq6.
"""

from functools import cache

from curve import Affine, Q, R

Fq12 = list[int]
Twisted = tuple[int, ...]  # A point of G2: x.c0, x.c1, y.c0, y.c1

ONE = [1] + [0] * 11
G2 = (
    10857046999023057135944570762232829481370756359578518086990519993285655852781,
    11559732032986387107991004021392285783925812861821192530917403151452391805634,
    8495653923123431417604973247489272438418190587263600148770280649306958101930,
    4082367875863433681332203403145435568316851327593401208105741076214120093531,
)


def multiply(a: Fq12, b: Fq12) -> Fq12:
    product = [0] * 23
    for i, x in enumerate(a):
        if x:
            for k, y in enumerate(b, i):
                product[k] += x * y
    for k in range(22, 11, -1):
        product[k - 6] += 18 * product[k]
        product[k - 12] -= 82 * product[k]
    return [c % Q for c in product[:12]]


def power(a: Fq12, exponent: int) -> Fq12:
    result = ONE
    for bit in f"{exponent:b}":
        result = multiply(result, result)
        if bit == "1":
            result = multiply(result, a)
    return result


def chord(a: Affine, b: Affine, at: Twisted) -> tuple[Fq12, Affine]:
    """The value of the line through a and b at the untwisted point (x·w², y·w³), and a + b."""
    rise, run = (3 * a[0] ** 2, 2 * a[1]) if a == b else (b[1] - a[1], b[0] - a[0])
    slope = rise * pow(run, -1, Q) % Q
    x0, x1, y0, y1 = at
    line = [0] * 12
    line[0] = slope * a[0] - a[1]
    line[2], line[8] = -slope * (x0 - 9 * x1), -slope * x1
    line[3], line[9] = y0 - 9 * y1, y1
    x = (slope * slope - a[0] - b[0]) % Q
    return [c % Q for c in line], (x, (slope * (a[0] - x) - a[1]) % Q)


def miller(base: Affine | None, at: Twisted) -> Fq12:
    """Vertical lines have their values in Fq6, which the final power sends to 1, so they are left
    out. The step from r − 1 to r is one of them."""
    value = ONE
    if base is None:
        return value
    multiple = base
    for bit in f"{R - 1:b}"[1:]:
        line, multiple = chord(multiple, multiple, at)
        value = multiply(line, multiply(value, value))
        if bit == "1":
            line, multiple = chord(multiple, base, at)
            value = multiply(line, value)
    return value


@cache
def pairings_equal(a: Affine | None, b: Twisted, c: Affine | None, d: Twisted) -> bool:
    """Whether e(a, b) = e(c, d).

    The final power is (q⁶ + 1) / r times q⁶ − 1, and the latter gives 1 on Fq6 and nowhere else.
    """
    ratio = multiply(miller(a, b), miller(c and (c[0], Q - c[1]), d))
    return not any(power(ratio, (Q**6 + 1) // R)[1::2])
