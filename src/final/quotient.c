// The prover computes each piece as identity / (s^n - 1) on the coset of s. The verifier gets t(z)
// from the pieces' values at z, by Lagrange interpolation from the points s^n to z^n.
// See docs/protocol.md#the-final-proof.
#include "final/quotient.h"

#include "base/progress.h"
#include "field/vector.h"
#include "poly/ntt.h"

typedef struct {
    uint32_t number;
    fr *coefficients;
} transformed;

typedef struct {
    const ntt *plan;
    LIST(transformed) read; // the polynomials that the identity reads
    fr **on_coset;          // by polynomial
} cosets;

static origami_status interpolate_inputs(const argument *a, fr *const *values, arena *owner,
                                         cosets *c, origami_error *err) {
    const relation *rel = a->claim->rel;
    walk w;
    TRY(walk_from(a->g, &a->identity, 1, owner, &w, err));
    NEW(owner, c->on_coset, a->polys.count);
    for (size_t i = 0; i < w.steps.count; i++) {
        const expr_node *node = &w.steps.items[i].node;
        if (!expr_reads_column(node) || c->on_coset[node->a]) {
            continue;
        }
        transformed made = {node->a, values[node->a]};
        if (node->op == OP_FIXED) {
            NEW_RAW(owner, made.coefficients, rel->rows);
        }
        NEW_RAW(owner, c->on_coset[node->a], rel->rows);
        PUSH(owner, c->read, made);
        ntt_interpolate(c->plan, FR_ONE, values[node->a], made.coefficients);
    }
    return ORIGAMI_OK;
}

origami_status quotient_fill(const argument *a, fr *const *values, origami_error *err) {
    SCRATCH(scratch);
    size_t rows = a->g->rows;
    cosets c = {0};
    const program *code;
    TRY(ntt_new(rows, &scratch, &c.plan, err));
    TRY(program_compile(a->g, &a->identity, 1, &scratch, &code, err));
    TRY(interpolate_inputs(a, values, &scratch, &c, err));
    bindings at = claim_bindings(a->claim, (const fr *const *)c.on_coset);
    for (size_t k = 0; k < a->pieces.count; k++) {
        progress_report("Computing the quotient", k, a->pieces.count);
        fr shift = argument_piece_shift(k);
        fr *piece = values[a->pieces.first + k];
        for (size_t i = 0; i < c.read.count; i++) {
            ntt_evaluate(c.plan, shift, c.read.items[i].coefficients,
                         c.on_coset[c.read.items[i].number]);
        }
        TRY(program_fill(code, &at, relation_all_rows(a->claim->rel), &piece, err));
        vec_scale(piece, piece, fr_inverse(fr_sub(fr_pow(shift, rows), FR_ONE)), rows);
        ntt_interpolate(c.plan, shift, piece, piece);
        ntt_evaluate(c.plan, FR_ONE, piece, piece);
    }
    for (size_t i = 0; i < c.read.count; i++) {
        transformed one = c.read.items[i];
        if (one.coefficients == values[one.number] &&
            a->polys.items[one.number].kind == POLY_OPENED) {
            ntt_evaluate(c.plan, FR_ONE, one.coefficients, one.coefficients);
        }
    }
    return ORIGAMI_OK;
}

fr quotient_at(const argument *a, fr z, const fr *pieces) {
    fr target = fr_pow(z, a->g->rows);
    fr ratio = fr_pow(argument_piece_shift(0), a->g->rows); // from each piece's s^n to the next's
    fr sum = FR_ZERO;
    fr own = ratio;
    for (size_t k = 0; k < a->pieces.count; k++, own = fr_mul(own, ratio)) {
        fr above = pieces[k];
        fr below = FR_ONE;
        fr other = ratio;
        for (size_t i = 0; i < a->pieces.count; i++, other = fr_mul(other, ratio)) {
            if (i != k) {
                above = fr_mul(above, fr_sub(target, other));
                below = fr_mul(below, fr_sub(own, other));
            }
        }
        sum = fr_add(sum, fr_mul(above, fr_inverse(below)));
    }
    return sum;
}
