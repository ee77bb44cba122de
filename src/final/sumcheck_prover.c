// In each round the prover sends g(X): the sum of p q F over the rows that are left, with X for
// their highest bit. It sends g(0), g(2), g(3) and so on, since g(1) follows from the claim.
// See docs/protocol.md#the-sumcheck.
#include <string.h>

#include "field/vector.h"
#include "final/sumcheck.h"

typedef struct {
    sumcheck s;
    const program *gates;
    bindings at;
    multilinear *columns; // those that the gates read
    fr *gate_sums, *message;
} sumcheck_prover;

// The maps are worked on in place. The succinct proof still needs the other columns.
static origami_status take_columns(sumcheck_prover *p, const claim *c, const relaxed *masked,
                                   arena *owner, origami_error *err) {
    size_t rows = c->rel->rows;
    const fr **by_number;
    NEW(owner, by_number, c->rel->columns.count);
    NEW(owner, p->columns, p->s.result->columns.count);
    for (size_t i = 0; i < p->s.result->columns.count; i++) {
        origami_column number = p->s.result->columns.items[i];
        fr *values = masked->columns[number];
        if (c->rel->columns.items[number].role != ROLE_MAP) {
            NEW_RAW(owner, values, rows);
            memcpy(values, masked->columns[number], rows * sizeof(fr));
        }
        p->columns[i] = (multilinear){values, rows};
        by_number[number] = values;
    }
    p->at = claim_bindings(c, by_number);
    return ORIGAMI_OK;
}

static void move_all(const sumcheck_prover *p, const multilinear *weights, fr distance) {
    multilinear_move(weights, distance);
    for (size_t i = 0; i < p->s.result->columns.count; i++) {
        multilinear_move(&p->columns[i], distance);
    }
}

static origami_status sum_rows(const sumcheck_prover *p, fr *sum, origami_error *err) {
    const sumcheck *s = &p->s;
    row_span rows = {.count = s->p.count * s->q.count};
    TRY(program_fill(p->gates, &p->at, rows, &p->gate_sums, err));
    *sum = vec_dot_tensor(s->p.values, s->p.count, s->q.values, s->q.count, p->gate_sums);
    return ORIGAMI_OK;
}

static origami_status prove_round(sumcheck_prover *p, transcript *t, fr *r, origami_error *err) {
    multilinear *weights = sumcheck_next_weights(&p->s);
    size_t degree = p->s.degree;
    multilinear_halve(weights);
    for (size_t i = 0; i < p->s.result->columns.count; i++) {
        multilinear_halve(&p->columns[i]);
    }
    TRY(sum_rows(p, &p->message[0], err));
    for (size_t x = 2; x <= degree; x++) {
        move_all(p, weights, fr_from_u64(x == 2 ? 2 : 1));
        TRY(sum_rows(p, &p->message[x - 1], err));
    }
    transcript_send_scalars(t, "round sums", p->message, degree);
    TRY(transcript_challenge(t, "bit", r, err));
    move_all(p, weights, fr_sub(*r, fr_from_u64(degree > 1 ? degree : 0)));
    return ORIGAMI_OK;
}

origami_status sumcheck_prove(claim *c, const relaxed *masked, fr *gate_sums, transcript *t,
                              arena *owner, origami_error *err) {
    SCRATCH(scratch);
    sumcheck_prover p = {.gate_sums = gate_sums};
    TRY(sumcheck_init(&p.s, c, owner, err));
    TRY(take_columns(&p, c, masked, &scratch, err));
    TRY(program_compile(&c->exprs, &c->gate_sum, 1, &scratch, &p.gates, err));
    NEW(&scratch, p.message, p.s.degree);
    claim_evaluations *result = p.s.result;
    for (size_t round = 0; round < p.s.rounds; round++) {
        TRY(prove_round(&p, t, &result->point[round], err));
    }
    for (size_t i = 0; i < result->columns.count; i++) {
        result->values[i] = p.columns[i].values[0];
    }
    transcript_send_scalars(t, "evaluations", result->values, result->columns.count);
    return sumcheck_replace_gates(&p.s, c, owner, err);
}
