// Exact integers, with Python's operators: in a word where they fit, and otherwise through GMP.
#pragma once

#include "field/fr.h"
#include "ori/lexer.h"

enum { MAX_INTEGER_BITS = 1 << 16 };

typedef struct {
    int size; // the number of limbs, with the number's sign
    uint64_t limbs[];
} big_integer;

// `big` is NULL exactly where the value fits in `small`.
typedef struct {
    int64_t small;
    const big_integer *big;
} integer;

typedef struct {
    const integer *items;
    size_t count;
} integer_list;

static inline integer integer_of(int64_t value) {
    return (integer){value, NULL};
}

static inline bool integer_is_negative(integer a) {
    return a.big ? a.big->size < 0 : a.small < 0;
}

// The limbs of its absolute value, from the lowest.
size_t integer_limbs(integer a);
uint64_t integer_limb(integer a, size_t place);

// Roughly how many operations on words it took to get `result` from `a` and `b`.
static inline size_t integer_work(integer a, integer b, integer result) {
    if (!a.big && !b.big && !result.big) {
        return 1;
    }
    size_t limbs = max_size(max_size(integer_limbs(a), integer_limbs(b)), integer_limbs(result));
    return 16 + limbs + limbs * limbs / 64;
}

// Messages give the cause but not the place. A large result lies in `owner`.

// Decimal or 0x hex; with `hex`, hex with or without the 0x.
MUST_CHECK origami_status integer_parse(const char *text, size_t length, bool hex, arena *owner,
                                        integer *out, origami_error *err);
// Any binary operator. `out` is written last, so it may be where an operand came from.
MUST_CHECK origami_status integer_apply(token_kind op, integer a, integer b, arena *owner,
                                        integer *out, origami_error *err);
MUST_CHECK origami_status integer_entry(integer_list list, integer place, integer *out,
                                        origami_error *err);

fr integer_reduced(integer a);
// Is its absolute value below the field's modulus?
bool integer_fits_field(integer a);
