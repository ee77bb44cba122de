// The prover computes each piece as identity / (s^n - 1) on the coset of s. The verifier gets t(z)
// from the pieces' values at z, by Lagrange interpolation from the points s^n to z^n.
//
// Moving to a coset and back is linear, and leaves a polynomial of degree below n as it was. So the
// identity's linear terms are added on the domain, with no transform. The other terms are added on
// the cosets, one group at a time, which lets the groups use the same memory in turn.
// Groups of degree 2 need only the first coset: see extend_quadratics.
// See docs/protocol.md#the-final-proof.
#include "final/quotient.h"

#include <stdlib.h>

#include "base/progress.h"
#include "expr/split.h"
#include "field/vector.h"
#include "poly/ntt.h"

typedef struct {
    uint32_t number;
    bool is_fixed; // so its values may not be written to
    fr *coefficients;
} quotient_input;

// A part of the identity.
typedef struct {
    const program *code;
    bool is_quadratic;
    LIST(quotient_input) inputs;
} quotient_part;

typedef struct {
    const argument *a;
    fr *const *values; // by polynomial, like the next two
    fr **on_coset;
    bool *is_kept; // its values are needed after its group
    const ntt *plan;
    arena *scratch;
    LIST(fr *) spare; // vectors that are free to use
} quotient_job;

// `listed` has a place for each polynomial that the part may read, and marks those that it does.
static origami_status compile_part(const quotient_job *job, expr e, bool *listed,
                                   quotient_part *sum, origami_error *err) {
    SCRATCH(scratch);
    walk w;
    TRY(walk_from(job->a->g, &e, 1, &scratch, &w, err));
    for (size_t i = 0; i < w.steps.count; i++) {
        const expr_node *node = &w.steps.items[i].node;
        if (expr_reads_column(node) && !listed[node->a]) {
            listed[node->a] = true;
            PUSH(job->scratch, sum->inputs,
                 (quotient_input){node->a, .is_fixed = node->op == OP_FIXED});
        }
    }
    sum->is_quadratic = expr_at(job->a->g, e)->column_degree <= 2;
    return program_compile(job->a->g, &e, 1, job->scratch, &sum->code, err);
}

static void add_output(void *sums, const program_output *output) {
    block sum;
    block_load(&sum, (fr *)sums + output->rows.first, output->rows.count);
    block_add(&sum, &sum, output->values, output->rows.count);
    block_store_rows(sums, &sum, output->rows);
}

static origami_status add_to_piece(const quotient_job *job, const quotient_part *sum,
                                   fr *const *inputs, size_t k, origami_error *err) {
    bindings at = claim_bindings(job->a->claim, (const fr *const *)inputs);
    return program_run(sum->code, &at, relation_all_rows(job->a->claim->rel), add_output,
                       job->values[job->a->pieces.first + k], err);
}

static origami_status take_spare(quotient_job *job, fr **vector, origami_error *err) {
    if (job->spare.count > 0) {
        *vector = job->spare.items[--job->spare.count];
    } else {
        NEW_RAW(job->scratch, *vector, job->a->g->rows);
    }
    return ORIGAMI_OK;
}

// For a single coset, one vector holds the coefficients and then the values there. For several, the
// coefficients replace the values on the domain, which are found again afterwards.
static origami_status interpolate_input(quotient_job *job, quotient_input *input, bool one_coset,
                                        origami_error *err) {
    fr *values = job->values[input->number], **on_coset = &job->on_coset[input->number];
    input->coefficients = values;
    if (input->is_fixed || (one_coset && job->is_kept[input->number])) {
        TRY(take_spare(job, &input->coefficients, err));
    }
    *on_coset = input->coefficients;
    TRY(one_coset ? ORIGAMI_OK : take_spare(job, on_coset, err));
    ntt_interpolate(job->plan, FR_ONE, values, input->coefficients);
    return ORIGAMI_OK;
}

static origami_status release_input(quotient_job *job, const quotient_input *input,
                                    origami_error *err) {
    if (job->on_coset[input->number] != input->coefficients) {
        PUSH(job->scratch, job->spare, job->on_coset[input->number]);
    }
    if (input->coefficients == job->values[input->number] && job->is_kept[input->number]) {
        ntt_evaluate(job->plan, FR_ONE, input->coefficients, input->coefficients);
    } else {
        PUSH(job->scratch, job->spare, input->coefficients);
    }
    return ORIGAMI_OK;
}

static origami_status add_group(quotient_job *job, const quotient_part *group, size_t done,
                                size_t total, origami_error *err) {
    quotient_input *inputs = group->inputs.items;
    size_t count = group->inputs.count, pieces = job->a->pieces.count;
    if (group->is_quadratic && pieces > 1) {
        TRY(add_to_piece(job, group, job->values, 1, err));
        pieces = 1;
    }
    for (size_t i = 0; i < count; i++) {
        TRY(interpolate_input(job, &inputs[i], pieces == 1, err));
    }
    for (size_t k = 0; k < pieces; k++) {
        progress_report("Computing the quotient", done + k * count / pieces, total);
        fr shift = argument_piece_shift(k);
        for (size_t i = 0; i < count; i++) {
            ntt_evaluate(job->plan, shift, inputs[i].coefficients, job->on_coset[inputs[i].number]);
        }
        TRY(add_to_piece(job, group, job->on_coset, k, err));
    }
    for (size_t i = 0; i < count; i++) {
        TRY(release_input(job, &inputs[i], err));
    }
    return ORIGAMI_OK;
}

static fr vanishing_on_coset(size_t k, size_t rows) {
    return fr_sub(fr_pow(argument_piece_shift(k), rows), FR_ONE);
}

// A polynomial of degree below 2n is N + (X^n - 1) Q, where N has its values on the domain and Q
// too has a degree below n. Piece 0 holds such a sum on its coset, and piece 1 holds it on the
// domain. That gives N and Q, and so the sum on the other pieces' cosets.
static origami_status extend_quadratics(quotient_job *job, origami_error *err) {
    fr *const *pieces = job->values + job->a->pieces.first;
    size_t rows = job->a->g->rows;
    fr *remainder = pieces[1], *gain;
    TRY(take_spare(job, &gain, err));
    ntt_interpolate(job->plan, FR_ONE, remainder, remainder);
    ntt_interpolate(job->plan, argument_piece_shift(0), pieces[0], gain);
    vec_sub(gain, gain, remainder, rows);
    for (size_t k = job->a->pieces.count - 1; k > 0; k--) {
        fr factor = fr_mul(vanishing_on_coset(k, rows), fr_inverse(vanishing_on_coset(0, rows)));
        vec_add_scaled(pieces[k], remainder, factor, gain, rows);
        ntt_evaluate(job->plan, argument_piece_shift(k), pieces[k], pieces[k]);
    }
    PUSH(job->scratch, job->spare, gain);
    return ORIGAMI_OK;
}

// Quadratic groups go first, and then small ones, whose vectors can serve the large ones.
static int compare_groups(const void *first, const void *second) {
    const quotient_part *a = first, *b = second;
    if (a->is_quadratic != b->is_quadratic) {
        return a->is_quadratic ? -1 : 1;
    }
    return (a->inputs.count > b->inputs.count) - (a->inputs.count < b->inputs.count);
}

static origami_status add_groups(quotient_job *job, const expr_parts *parts, origami_error *err) {
    quotient_part *groups;
    bool *listed;
    size_t total = 0;
    NEW(job->scratch, groups, parts->groups.count);
    NEW(job->scratch, listed, job->a->polys.count);
    for (size_t i = 0; i < parts->groups.count; i++) {
        TRY(compile_part(job, parts->groups.items[i], listed, &groups[i], err));
        total += groups[i].inputs.count;
    }
    qsort(groups, parts->groups.count, sizeof *groups, compare_groups);
    for (size_t i = 0, done = 0; i < parts->groups.count; done += groups[i++].inputs.count) {
        TRY(add_group(job, &groups[i], done, total, err));
        bool next_is_quadratic = i + 1 < parts->groups.count && groups[i + 1].is_quadratic;
        if (groups[i].is_quadratic && !next_is_quadratic && job->a->pieces.count > 1) {
            TRY(extend_quadratics(job, err));
        }
    }
    return ORIGAMI_OK;
}

origami_status quotient_fill(const argument *a, fr *const *values, origami_error *err) {
    SCRATCH(scratch);
    size_t rows = a->g->rows;
    quotient_job job = {.a = a, .values = values, .scratch = &scratch};
    expr_parts parts;
    quotient_part linear = {0};
    NEW(&scratch, job.on_coset, a->polys.count);
    NEW(&scratch, job.is_kept, a->polys.count);
    TRY(ntt_new(rows, &scratch, &job.plan, err));
    TRY(expr_split(a->g, a->identity, a->polys.count, &scratch, &parts, err));
    TRY(compile_part(&job, parts.linear, job.is_kept, &linear, err));
    for (size_t i = 0; i < a->polys.count; i++) {
        job.is_kept[i] |= a->polys.items[i].kind == POLY_OPENED;
    }
    TRY(add_groups(&job, &parts, err));
    for (size_t k = 0; k < a->pieces.count; k++) {
        fr shift = argument_piece_shift(k), *piece = values[a->pieces.first + k];
        ntt_interpolate(job.plan, shift, piece, piece);
        ntt_evaluate(job.plan, FR_ONE, piece, piece);
        TRY(add_to_piece(&job, &linear, values, k, err));
        vec_scale(piece, piece, fr_inverse(vanishing_on_coset(k, rows)), rows);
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
