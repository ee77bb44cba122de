// Each round's polynomial g must have g(0) + g(1) = the sum so far, which starts as e. The next sum
// is g at a challenge. The last must be p q F, from the columns' claimed values at those
// challenges. See docs/protocol.md#the-sumcheck.
#include "final/sumcheck.h"

// From its values at 0 to `degree`, which are used up, by Newton's forward differences.
static fr value_at(fr *values, size_t degree, fr x) {
    for (size_t order = 1; order <= degree; order++) {
        for (size_t i = degree; i >= order; i--) {
            values[i] = fr_sub(values[i], values[i - 1]);
        }
    }
    fr value = values[degree];
    for (size_t k = degree; k > 0; k--) {
        fr factor = fr_mul(fr_sub(x, fr_from_u64(k - 1)), fr_inverse(fr_from_u64(k)));
        value = fr_add(values[k - 1], fr_mul(factor, value));
    }
    return value;
}

static origami_status receive_rounds(sumcheck *s, transcript *t, fr *sum, origami_error *err) {
    SCRATCH(scratch);
    fr *g;
    NEW(&scratch, g, s->degree + 1);
    for (fr *r = s->result->point; r < s->result->point + s->rounds; r++) {
        TRY(transcript_receive_scalars(t, "round sums", g + 1, s->degree, err));
        g[0] = g[1];
        g[1] = fr_sub(*sum, g[0]);
        TRY(transcript_challenge(t, "bit", r, err));
        *sum = value_at(g, s->degree, *r);
        multilinear *weights = sumcheck_next_weights(s);
        multilinear_halve(weights);
        multilinear_move(weights, *r);
    }
    return ORIGAMI_OK;
}

static origami_status evaluate_gates(const claim *c, const claim_evaluations *result, fr *value,
                                     origami_error *err) {
    SCRATCH(scratch);
    const fr **by_number;
    NEW(&scratch, by_number, c->rel->columns.count);
    for (size_t i = 0; i < result->columns.count; i++) {
        by_number[result->columns.items[i]] = &result->values[i];
    }
    bindings at = claim_bindings(c, by_number);
    return expr_evaluate(&c->exprs, c->gate_sum, &at, 0, value, err);
}

origami_status sumcheck_verify(claim *c, transcript *t, arena *owner, origami_error *err) {
    sumcheck s;
    fr sum = c->e, gates;
    TRY(sumcheck_init(&s, c, owner, err));
    TRY(receive_rounds(&s, t, &sum, err));
    TRY(transcript_receive_scalars(t, "evaluations", s.result->values, s.result->columns.count,
                                   err));
    TRY(evaluate_gates(c, s.result, &gates, err));
    REQUIRE(fr_equal(sum, fr_mul(fr_mul(s.p.values[0], s.q.values[0]), gates)),
            "the gates do not hold: their weighted sum is not the slack");
    return sumcheck_replace_gates(&s, c, owner, err);
}
