// When the sumcheck is used, what it reads, and the claim that it leaves.
// See docs/protocol.md#the-sumcheck.
#include "final/sumcheck.h"

#include <string.h>

#include "field/vector.h"
#include "relation/encoding.h"

// A map that is not committed to can be read only by the gates. A rotated column is no multilinear
// polynomial that the linear claims know.
static bool has_only_gates_on_one_row(const relation *rel) {
    for (expr e = 0; e < rel->exprs.nodes.count; e++) {
        const expr_node *node = expr_at(&rel->exprs, e);
        if (expr_reads_column(node) && node->b != 0) {
            return false;
        }
    }
    return rel->sums.count == 0 && rel->copied.count == 0;
}

bool sumcheck_serves(const protocol *p, origami_final final) {
    const relation *rel = p->set->parts;
    return p->hash == TRANSCRIPT_BLAKE2B && p->scheme == ORIGAMI_SCHEME_PROTOSTAR &&
           final == ORIGAMI_FINAL_SUCCINCT && p->set->count == 1 && rel->has_maps &&
           has_only_gates_on_one_row(rel);
}

static origami_status read_gates(sumcheck *s, const relation *rel, arena *owner,
                                 origami_error *err) {
    SCRATCH(scratch);
    expr *roots;
    walk gates;
    bool *is_read;
    TRY(relation_roots(rel, &scratch, &roots, err));
    TRY(walk_from(&rel->exprs, roots, rel->gates.count, &scratch, &gates, err));
    NEW(&scratch, is_read, rel->columns.count);
    for (size_t i = 0; i < gates.steps.count; i++) {
        const expr_node *node = &gates.steps.items[i].node;
        s->degree = max_size(s->degree, node->column_degree + 1); // One more for the weights.
        if (expr_reads_column(node)) {
            is_read[node->a] = true;
        }
    }
    for (origami_column i = 0; i < rel->columns.count; i++) {
        if (is_read[i]) {
            PUSH(owner, s->result->columns, i);
        }
    }
    return ORIGAMI_OK;
}

origami_status sumcheck_init(sumcheck *s, const claim *c, arena *owner, origami_error *err) {
    const instance_layout *layout = c->layout;
    size_t weight_count = layout->scalars - layout->p;
    fr *weights;
    NEW_RAW(owner, weights, weight_count);
    memcpy(weights, c->scalars + layout->p, weight_count * sizeof(fr));
    *s = (sumcheck){.rounds = (size_t)__builtin_ctzll(c->rel->rows),
                    .degree = 1,
                    .p = {weights, layout->period},
                    .q = {weights + layout->period, weight_count - layout->period}};
    NEW(owner, s->result, 1);
    TRY(read_gates(s, c->rel, owner, err));
    NEW(owner, s->result->values, s->result->columns.count);
    NEW(owner, s->result->point, s->rounds);
    return ORIGAMI_OK;
}

void multilinear_halve(multilinear *m) {
    m->count /= 2;
    vec_sub(m->values + m->count, m->values + m->count, m->values, m->count);
}

void multilinear_move(const multilinear *m, fr distance) {
    const fr *slopes = m->values + m->count;
    if (fr_equal(distance, FR_ONE)) {
        vec_add(m->values, m->values, slopes, m->count);
    } else {
        vec_add_scaled(m->values, m->values, distance, slopes, m->count);
    }
}

origami_status sumcheck_replace_gates(const sumcheck *s, claim *c, arena *owner,
                                      origami_error *err) {
    instance_layout *without_weights;
    NEW(owner, without_weights, 1);
    *without_weights = layout_of(c->rel, ORIGAMI_SCHEME_ORIGAMI);
    c->layout = without_weights;
    c->is_plain = true;
    c->gate_sum = EXPR_ZERO;
    c->evaluations = s->result;
    return ORIGAMI_OK;
}
