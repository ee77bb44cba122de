// The fold with log n weights, against its definition, row by row.
#include <stdio.h>

#include "field/vector.h"
#include "fold/row_weights.h"
#include "recursion/duel.h"
#include "recursion/stand_in.h"
#include "support/points.h"

static fr row_weight(const instance_layout *layout, const fr *betas, size_t row) {
    fr weight = FR_ONE;
    for (size_t bit = 0; bit < layout_betas(layout); bit++) {
        weight = row >> bit & 1 ? fr_mul(weight, betas[bit]) : weight;
    }
    return weight;
}

static fr plain_slack(const instance_layout *layout, const relaxed *x, const fr *betas) {
    const relation *rel = layout->rel;
    bindings at = relaxed_bindings(x);
    fr sum = FR_ZERO;
    for (size_t i = 0; i < rel->gates.count; i++) {
        fr raise = fr_pow(at.u, layout->degree - relation_gate_degree(rel, i));
        fr weight = fr_mul(x->scalars[layout->w + i], raise);
        for (size_t row = 0; row < rel->rows; row++) {
            fr value;
            assert_ok(expr_evaluate(&rel->exprs, rel->gates.items[i].polynomial, &at, row, &value,
                                    &error));
            sum = fr_add(sum, fr_mul(fr_mul(weight, row_weight(layout, betas, row)), value));
        }
    }
    return sum;
}

static fr polynomial_at(const fr *coefficients, size_t length, fr x) {
    fr sum = FR_ZERO;
    while (length-- > 0) {
        sum = fr_add(fr_mul(sum, x), coefficients[length]);
    }
    return sum;
}

static relaxed random_instance(const instance_layout *layout, rng *source, arena *owner) {
    relaxed x;
    assert_ok(relaxed_new(layout, 0, owner, &x, &error));
    assert_ok(relaxed_make_mask(layout, MASK_ALL, source, &x, &error));
    vec_random(x.scalars + layout->beta, source, layout_betas(layout));
    return x;
}

static void check_slack_and_ratios(const gate_engine *engine, const relaxed *x, arena *owner) {
    const instance_layout *layout = engine->layout;
    const fr *betas = x->scalars + layout->beta;
    size_t rows = layout->rel->rows;
    fr *unused, slack;
    assert_ok(row_weights_slack(engine, x, owner, &unused, &slack, &error));
    assert_true(fr_equal(slack, plain_slack(layout, x, betas)));
    fr *ratios = allocate(owner, rows, sizeof *ratios);
    row_weights_fill_ratios(layout, betas, ratios);
    for (size_t row = 0; row < rows; row++) {
        fr next = row + 1 < rows ? row_weight(layout, betas, row + 1) : FR_ZERO;
        assert_true(fr_equal(fr_mul(ratios[row], row_weight(layout, betas, row)), next));
    }
}

static void check_reweighing(const gate_engine *engine, const relaxed *x, rng *source,
                             arena *owner) {
    const instance_layout *layout = engine->layout;
    size_t bits = layout_betas(layout);
    const fr *betas = x->scalars + layout->beta;
    fr *slopes = random_scalars(owner, bits + 1, source);
    fr *terms = allocate(owner, bits + 1, sizeof *terms);
    fr alpha = fr_random(source);
    terms[0] = plain_slack(layout, x, betas);
    assert_ok(row_weights_terms(engine, x, betas, slopes, terms + 1, &error));
    vec_add_scaled(slopes, betas, alpha, slopes, bits);
    assert_true(fr_equal(polynomial_at(terms, bits + 1, alpha), plain_slack(layout, x, slopes)));
}

static void check_cross_terms(const gate_engine *engine, relaxed *left, rng *source, arena *owner) {
    const instance_layout *layout = engine->layout;
    relaxed right = random_instance(layout, source, owner);
    pending_fold fold = {
        .line = {left, &right, .betas = random_scalars(owner, layout_betas(layout) + 1, source)},
        .blinds = allocate(owner, layout->cross_terms, sizeof(fr)),
        .r = fr_random(source),
    };
    size_t top = layout_slack_degree(layout, 0);
    fr *terms = allocate(owner, layout->degree + WEIGHT_DEGREE + 1, sizeof *terms);
    assert_ok(cross_term_scalars(engine, &fold.line, terms, &error));
    // The verifier has the two ends from the reweighing.
    terms[0] = plain_slack(layout, left, fold.line.betas);
    terms[top] = plain_slack(layout, &right, fold.line.betas);
    fold_apply(layout, &fold, left);
    assert_true(fr_equal(polynomial_at(terms, top + 1, fold.r),
                         plain_slack(layout, left, left->scalars + layout->beta)));
}

TEST(slacks_ratios_reweighing_and_cross_terms_are_as_defined) {
    rng source = {0};
    for (unsigned rows = 1; rows <= 512; rows *= 2, release_all()) {
        SCRATCH(scratch);
        char text[256];
        (void)snprintf(text, sizeof text,
                       "rows %u\nfixed f = row + 1\nwitness a, b\nchallenge c\nwitness d = a * c\n"
                       "gate low on 0: a = f\ngate high: a * a * b[1] = b\ngate late: d = a * c\n"
                       "lookup l: a in b\n",
                       rows);
        const gate_engine *engine = &recursive_duel(text).prover->core.parts->context.engine;
        relaxed x = random_instance(engine->layout, &source, &scratch);
        check_slack_and_ratios(engine, &x, &scratch);
        check_reweighing(engine, &x, &source, &scratch);
        check_cross_terms(engine, &x, &source, &scratch);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(slacks_ratios_reweighing_and_cross_terms_are_as_defined),
    };
    return run_with_setup(tests);
}
