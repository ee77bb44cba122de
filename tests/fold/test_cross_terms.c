// The compiled, blocked and threaded cross terms, against the gates evaluated row by row.
#include "base/parallel.h"
#include "field/vector.h"
#include "support/backends.h"
#include "support/cheat.h"

// Selectors that are contiguous, scattered and not 0 or 1, and all kinds of homogenizing.
static const char GATES[] = "rows 512\nfixed f = row % 3\nfixed g = row + 1\nwitness a, b\n"
                            "challenge beta\n"
                            "gate challenged: beta * a * b = a[1]\n"
                            "gate constant on 5..400: a * b[-1] = 7\n"
                            "gate fixed_term on 1..511 by 3: f * (a**5 - b) = g\n"
                            "gate scaled: f * (a * a - b) * g = 0\n"
                            "gate linear on 0, 77, last: a + 2 * b = 3\n"
                            "gate fixed_only: f * (f - 1) * (f - 2) = 0\n";

static relaxed random_instance(const instance_layout *layout, rng *source, arena *owner) {
    relaxed x;
    assert_ok(relaxed_new(layout, 0, owner, &x, &error));
    assert_ok(relaxed_make_mask(layout, MASK_WITNESS, source, &x, &error));
    vec_random(x.scalars, source, layout->scalars);
    return x;
}

static fr gate_on_row(const instance_layout *layout, size_t number, const relaxed *x, size_t row) {
    bindings at = relaxed_bindings(x);
    fr value;
    assert_ok(expr_evaluate(&layout->rel->exprs, layout->rel->gates.items[number].polynomial, &at,
                            row, &value, &error));
    return value;
}

// Two relaxed instances, each with u other than 1 and slack other than 0, and their fold.
typedef struct {
    const fold_context *context;
    relaxed left, right, folded;
    fr r;
} triple;

static triple random_triple(origami_scheme scheme, arena *owner) {
    rng source = {.key = {1}};
    duel d = duel_over(GATES, (variant){.scheme = scheme});
    parallel_use(3);
    triple t = {.context = &d.prover->core.parts[0].context, .r = fr_random(&source)};
    t.left = random_instance(t.context->layout, &source, owner);
    t.right = random_instance(t.context->layout, &source, owner);
    t.folded = random_instance(t.context->layout, &source, owner);
    fr blinds[16] = {0};
    pending_fold fold = {.line = {.left = &t.left, .right = &t.right}, .blinds = blinds, .r = t.r};
    fold_apply(t.context->layout, &fold, &t.folded);
    return t;
}

TEST(cross_term_columns_give_the_folded_slack) {
    SCRATCH(scratch);
    triple t = random_triple(ORIGAMI_SCHEME_ORIGAMI, &scratch);
    const instance_layout *layout = t.context->layout;
    fold_line line = {&t.left, &t.right, .of_mask = true, .right_holds = true};
    for (size_t b = 0; b < t.context->engine.batches.count; b++) {
        const gate_batch *batch = &t.context->engine.batches.items[b];
        fr **terms;
        assert_ok(cross_term_columns(&t.context->engine, batch, &line, &scratch, &terms, &error));
        for (size_t i = 0; i < batch->count; i++) {
            size_t number = batch->gates[i], degree = relation_gate_degree(layout->rel, number);
            for (size_t row = 0; row < layout->rel->rows; row++) {
                fr sum = FR_ZERO;
                for (size_t k = degree; k-- > 0 && row < row_span_end(batch->rows);) {
                    sum = fr_mul(fr_add(sum, terms[k][row]), t.r);
                }
                sum = fr_add(sum, gate_on_row(layout, number, &t.left, row));
                assert_true(fr_equal(sum, gate_on_row(layout, number, &t.folded, row)));
            }
            terms += degree;
        }
    }
    assert_false(line.right_holds);
    release_all();
}

static fr compressed_slack(const instance_layout *layout, const relaxed *x) {
    fr sum = FR_ZERO;
    for (size_t i = 0; i < layout->rel->gates.count; i++) {
        fr raise =
            fr_pow(x->scalars[SCALAR_U], layout->degree - relation_gate_degree(layout->rel, i));
        for (size_t row = 0; row < layout->rel->rows; row++) {
            fr weight = fr_mul(x->scalars[layout->p + row % layout->period],
                               x->scalars[layout->q + row / layout->period]);
            weight = fr_mul(weight, fr_mul(x->scalars[layout->w + i], raise));
            sum = fr_add(sum, fr_mul(weight, gate_on_row(layout, i, x, row)));
        }
    }
    return sum;
}

TEST(cross_term_scalars_give_the_folded_slack) {
    SCRATCH(scratch);
    triple t = random_triple(ORIGAMI_SCHEME_PROTOSTAR, &scratch);
    fr terms[5 + 4];
    fold_line line = {&t.left, &t.right, .right_holds = true};
    assert_int_equal(layout_slack_degree(t.context->layout, 0) + 1, COUNT_OF(terms));
    assert_ok(cross_term_scalars(&t.context->engine, &line, terms, &error));
    fr sum = FR_ZERO;
    for (size_t k = COUNT_OF(terms); k-- > 0;) {
        sum = fr_add(fr_mul(sum, t.r), terms[k]);
    }
    assert_true(fr_equal(terms[0], compressed_slack(t.context->layout, &t.left)));
    assert_true(
        fr_equal(terms[COUNT_OF(terms) - 1], compressed_slack(t.context->layout, &t.right)));
    assert_true(fr_equal(sum, compressed_slack(t.context->layout, &t.folded)));
    assert_false(line.right_holds);
    release_all();
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cross_term_columns_give_the_folded_slack),
        cmocka_unit_test(cross_term_scalars_give_the_folded_slack),
    };
    return run_on_backends(tests);
}
