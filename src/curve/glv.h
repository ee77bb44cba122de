// The endomorphism (x, y) -> (beta x, y), which multiplies a point by lambda, a cube root of 1.
// With it, Gallant, Lambert and Vanstone halve the doublings of a multiplication.
#pragma once

#include "curve/g1.h"

static const fq GLV_BETA = {
    {0x71930c11d782e155, 0xa6bb947cffbe3323, 0xaa303344d4741444, 0x2c3b3f0d26594943}};

static const fr GLV_LAMBDA = {
    {0x93e7cede4a0329b3, 0x7d4fdca77a96c167, 0x8be4ba08b19a750a, 0x1cbd5653a5661c25}};

// Sets halves[0] + lambda halves[1] to the scalar. Each is below 2^127 in size, in two's
// complement.
void glv_split(fr scalar, u128 halves[2]);

enum { GLV_DIGITS = 129, GLV_MULTIPLES = 8 };

// The sum of (digit[i][0] + lambda digit[i][1]) 2^i. A digit is 0 or odd, and below
// 2 * GLV_MULTIPLES in size. About one in six is not 0.
typedef struct {
    int8_t digit[GLV_DIGITS][2];
    uint8_t length;    // digits from here on are 0
    uint8_t multiples; // how many of P, 3P, 5P, ... they call for
} glv_scalar;

void glv_recode(glv_scalar *out, fr scalar);
