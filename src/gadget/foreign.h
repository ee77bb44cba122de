// Arithmetic modulo q, the modulus of the coordinates, in a circuit over the scalars.
//
// It is done in blocks of ten rows. Among the words, a block has a value V and two quotients. Among
// the operands it has two more values, X and Y. With V1 for the V of the block before, V2 for the
// one before that, and so on, each block proves
//
//     (V + square (V1 - V)) (addend X + by_v1 V1 + by_v2 V2)  +  V2 (line (X2 - V1) + v2_squared
//     V2)
//       +  v V + v1 V1 + v2 V2  -  addend Y  -  line Y2  -  square (X + X1)  +  constant  =  0
//
// modulo q, for small fixed coefficients. Every formula of curve_rows.c is a case of this.
// See docs/recursion.md#the-rows.
#pragma once

#include "gadget/sheet.h"

enum { BLOCK_HEIGHT = 2 * COORDINATE_WORDS, OPERAND_X = 0, OPERAND_Y = COORDINATE_WORDS };

// Coefficient i lies on the block's row i.
typedef enum {
    FOREIGN_ADDEND,
    FOREIGN_BY_V1,
    FOREIGN_BY_V2,
    FOREIGN_LINE,
    FOREIGN_V2_SQUARED,
    FOREIGN_SQUARE, // 0 or 1
    FOREIGN_V,
    FOREIGN_V1,
    FOREIGN_V2,
    FOREIGN_CONSTANT,
} foreign_coefficient;

typedef struct {
    int8_t of[BLOCK_HEIGHT];
} foreign_relation;

// Word i of a value in `in`, whose first word is `rotation` rows on.
static inline expr foreign_word(builder *b, sheet_column in, int rotation, size_t i) {
    return builder_read(b, in, rotation + (int64_t)i);
}

// Sets the coefficients of the block at this row.
void foreign_plan_block(sheet *s, size_t row, foreign_relation relation);

// Adds the gates of the blocks, and the range checks of all words. `quotients` gets the formulas
// for a block's two quotients.
MUST_CHECK origami_status foreign_constrain(builder *b, expr quotients[2], origami_error *err);

// Once the values and operands are in place: fills the quotients of the first `blocks` blocks, and
// then the words' column and the limbs, all from `words`.
MUST_CHECK origami_status foreign_fill(const graph *g, const expr quotients[2], size_t blocks,
                                       uint64_t *words, fr *const *columns, origami_error *err);
