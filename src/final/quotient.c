// The prover computes each piece as identity / (s^n - 1) on the coset of s. The verifier gets t(z)
// from the pieces' values at z, by Lagrange interpolation from the points s^n to z^n.
//
// Moving to a coset and back is linear, and leaves a polynomial of degree below n as it was. So the
// identity's linear terms are added on the domain, with no transform. The other terms are added on
// the cosets, one group at a time, which lets the groups use the same memory in turn.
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
static origami_status interpolate_input(quotient_job *job, quotient_input *input,
                                        origami_error *err) {
    bool one_coset = job->a->pieces.count == 1;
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
    for (size_t i = 0; i < count; i++) {
        TRY(interpolate_input(job, &inputs[i], err));
    }
    for (size_t k = 0; k < pieces; k++) {
        progress_report("Computing the quotient", done * pieces + k * count, total * pieces);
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

static int fewest_inputs_first(const void *a, const void *b) {
    size_t first = ((const quotient_part *)a)->inputs.count;
    size_t second = ((const quotient_part *)b)->inputs.count;
    return (first > second) - (first < second);
}

// Small groups go first, since the vectors that they free serve the large ones.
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
    qsort(groups, parts->groups.count, sizeof *groups, fewest_inputs_first);
    for (size_t i = 0, done = 0; i < parts->groups.count; done += groups[i++].inputs.count) {
        TRY(add_group(job, &groups[i], done, total, err));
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
        vec_scale(piece, piece, fr_inverse(fr_sub(fr_pow(shift, rows), FR_ONE)), rows);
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
