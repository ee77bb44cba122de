"""The wrapping circuit's 31 gates, in the page's letters: formats/evm.md, "The gates"."""

from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from curve import Q, R
from domain import divide, dot, powers
from sponge import WIDTH, mix_full, mix_partial

Rotations = dict[int, int]  # For each k, a polynomial's value at z·ω^k
Values = dict[str, Rotations]

B = 2**52
WORDS = 5  # Of a coordinate
BLOCK = 10  # Rows


class LookupChallenges(NamedTuple):
    beta_range: int
    thetas: list[int]
    beta_addend: int


def span(rotations: Rotations, first: int, count: int = WORDS) -> list[int]:
    return [rotations[first + i] for i in range(count)]


def partial_rounds(s: Rotations, c: Rotations) -> Iterator[int]:
    """e₀ to e₁₀."""
    v = span(s, 0, WIDTH)
    for j in range(8):
        v = mix_partial([pow(v[0] + c[j], 5, R), *v[1:]])
        if j < 7:
            yield v[0]
            v[0] = s[4 + j]
    yield from v


def scalar_gates(values: Values) -> Iterator[int]:
    """Gates 0 to 19."""
    s, c = values["scalars"], values["constants"]
    yield values["is_gate"][0] * ((c[0] * s[1] + c[1]) * s[0] + c[2] * s[2] + c[3] - s[3])
    powered = [pow(s[j] + c[j], 5, R) for j in range(WIDTH)]
    for selector, results in (
        ("is_mix", mix_full(span(s, 0, WIDTH))),
        ("is_full_round", mix_full(powered)),
        ("is_partial_rounds", list(partial_rounds(s, c))),
    ):
        yield from (values[selector][0] * (e - s[4 + i]) for i, e in enumerate(results))


def block_coefficients(w: Rotations, o: Rotations, k: Rotations) -> list[int]:
    """C₀ to C₈."""
    v, v1, v2 = (span(w, -BLOCK * back) for back in range(3))
    x, x1, x2 = (span(o, -BLOCK * back) for back in range(3))
    y, y2 = span(o, 5), span(o, -15)
    c = [k[9]] + [0] * (2 * WORDS - 2)
    for i, j in product(range(WORDS), repeat=2):
        c[i + j] += (v[i] + k[5] * (v1[i] - v[i])) * (k[0] * x[j] + k[1] * v1[j] + k[2] * v2[j])
        c[i + j] += v2[i] * (k[3] * (x2[j] - v1[j]) + k[4] * v2[j])
    for i in range(WORDS):
        c[i] += k[6] * v[i] + k[7] * v1[i] + k[8] * v2[i]
        c[i] -= k[0] * y[i] + k[3] * y2[i] + k[5] * (x[i] + x1[i])
    return c


def word_gates(values: Values) -> Iterator[int]:
    """Gates 20 to 23."""
    w, o = values["words"], values["operands"]
    is_block, is_addition = values["is_block"][0], values["is_addition"][0]
    c = block_coefficients(w, o, values["coefficients"])
    k0 = w[5] + B * w[6] + B**2 * values["limb_0"][9] - 2**116
    k1 = w[7] + B * w[8] + B**2 * values["limb_1"][9] - 2**116
    weights, low = [pow(B, i, Q) for i in range(len(c))], 2**120
    yield is_block * (dot(c, weights) - Q * k0)
    yield is_block * (dot(c, (weight % low for weight in weights)) - Q % low * k0 - low * k1)
    yield is_addition * (o[6] ** 2 - 1)
    g = dot(powers(B, WORDS), (o[i - BLOCK] - o[i] for i in range(WORDS)))
    yield is_addition * (g * (g**2 - Q**2) * o[7] - 1)


def lookup_gates(values: Values, challenges: LookupChallenges) -> Iterator[int]:
    """Gates 24 to 30."""
    beta_range, (theta_1, *thetas), beta_addend = challenges
    at = {name: rotations[0] for name, rotations in values.items()}
    limbs = [at[f"limb_{i}"] for i in range(3)]
    rest = at["words"] - dot(limbs, powers(2**13, 3))
    limbs.append(divide(rest * (1 + 63 * values["is_block"][-4]), 2**39))
    for i, limb in enumerate(limbs):
        yield at[f"limb_terms_{i}"] * (beta_range + limb) - 1
    yield at["range_terms"] * (beta_range + at["range"]) - at["range_counts"]

    o = values["operands"]
    signed_point = span(o, -BLOCK) + [o[6] * word for word in span(o, WORDS - BLOCK)]
    addend = -at["tags"] + theta_1 * o[6] * o[5] + dot(thetas, signed_point)
    entry = at["tags"] + theta_1 * values["tags"][1] + dot(thetas, span(o, 0, BLOCK))
    yield at["is_addition"] * (at["addend_terms"] * (beta_addend + addend) - 1)
    yield at["entry_terms"] * (beta_addend + entry) - at["entry_counts"]


def gates(values: Values, challenges: LookupChallenges) -> list[int]:
    return [*scalar_gates(values), *word_gates(values), *lookup_gates(values, challenges)]
