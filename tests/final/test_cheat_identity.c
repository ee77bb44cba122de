// Provers that forge the polynomials of the succinct proof. Each breaks just one of the constraints
// that its identity combines.
#include "field/vector.h"
#include "final/succinct.h"
#include "support/ceremony.h"
#include "support/cheat.h"

enum { ROWS = 4 };

static const char NO_MULTIPLE[] = "not a multiple of X^n - 1";

// Changes the polynomial `number` just before the prover commits to it.
typedef void forge_fn(argument *a, uint32_t number, fr *values);

typedef struct {
    forge_fn *forge;
    fr hidden_error; // is left out of the slack e
    uint32_t broken_product;
} forgery;

// While a forger is at work, on a circuit without maps.
static struct {
    forgery plan;
    argument *argument;
    uint32_t next_polynomial;
    bindings polynomials;
} forger;

// The linker gives these the library's calls.
// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
__typeof__(argument_init) __real_argument_init, __wrap_argument_init;
__typeof__(claim_weigh_rows) __real_claim_weigh_rows, __wrap_claim_weigh_rows;
__typeof__(commit_values) __real_commit_values, __wrap_commit_values;
__typeof__(relation_evaluate_rows) __real_relation_evaluate_rows, __wrap_relation_evaluate_rows;

origami_status __wrap_argument_init(argument *a, claim *c, arena *owner, origami_error *err) {
    TRY(__real_argument_init(a, c, owner, err));
    forger.argument = a;
    forger.next_polynomial = c->layout->compressed ? a->gate_sum : a->products.first;
    return ORIGAMI_OK;
}

fr __wrap_claim_weigh_rows(const claim *c, const fr *gate_sums) {
    return fr_sub(__real_claim_weigh_rows(c, gate_sums), forger.plan.hidden_error);
}

origami_status __wrap_commit_values(const commit_key *key, const fr *values, g1 *commitment,
                                    origami_error *err) {
    if (forger.plan.forge) {
        forger.plan.forge(forger.argument, forger.next_polynomial++, (fr *)values);
    }
    return __real_commit_values(key, values, commitment, err);
}

origami_status __wrap_relation_evaluate_rows(const graph *g, expr e, const bindings *at, fr *values,
                                             origami_error *err) {
    forger.polynomials = *at;
    return __real_relation_evaluate_rows(g, e, at, values, err);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

static void assert_forgery_fails(const duel *d, forgery plan) {
    forger.plan = plan;
    origami_buffer proof = proof_of(d->prover);
    forger.plan = (forgery){0};
    assert_rejected(d->verifier, proof, NO_MULTIPLE);
}

// Runs what follows for each scheme and kind of commitment.
#define FOR_SUCCINCT_VARIANTS FOR_VARIANTS(8) if (v.final == ORIGAMI_FINAL_SUCCINCT)

// ---- The weighted sum ----

// The step's only error is 1, with the weight 1. The prover opens the slack that was folded, which
// lacks that error, and is left to explain why the true values of F should add up to it.
static void assert_false_slack_fails(forge_fn *forge) {
    FOR_SUCCINCT_VARIANTS {
        if (v.scheme == ORIGAMI_SCHEME_PROTOSTAR) {
            duel d = duel_over("rows 4\nwitness x\ngate one: x = 1\n", v);
            fold_step(d.prover, d.circuit, "x 2 1 1 1");
            assert_forgery_fails(&d, (forgery){.forge = forge, .hidden_error = FR_ONE});
        }
    }
}

TEST(the_weighted_sum_must_come_to_the_slack) {
    assert_false_slack_fails(NULL);
}

// With 4 rows, the linear claim is (q_1 - q_0) (T@0 - T@2) + 2 tau (q_0 + q_1) = e.
static void forge_weighted_sum(argument *a, uint32_t number, fr *values) {
    const fr *q = a->claim->scalars + a->claim->layout->q;
    if (number == a->weighted_sum) {
        values[0] = fr_sub(values[0], fr_inverse(fr_sub(q[1], q[0])));
    }
}

static void forge_tau(argument *a, uint32_t number, fr *values) {
    (void)values;
    fr sum = vec_sum(a->claim->scalars + a->claim->layout->q, 2);
    if (number == a->weighted_sum) {
        a->tau = fr_sub(a->tau, fr_inverse(fr_add(sum, sum)));
    }
}

TEST(a_weighted_sum_forged_to_fit_the_slack_is_rejected) {
    assert_false_slack_fails(forge_weighted_sum);
}

TEST(a_tau_forged_to_fit_the_slack_is_rejected) {
    assert_false_slack_fails(forge_tau);
}

// ---- The copies ----

enum { PRODUCTS = 3 };

static duel duel_with_a_broken_copy(variant v) {
    duel d = duel_over("rows 4\nwitness x{0..5}\ncopy x{0..2}@0 = x{3..5}@1\n", v);
    fold_step(d.prover, d.circuit, "x0 1");
    return d;
}

static void clear_products(argument *a, uint32_t number, fr *values) {
    if (number >= a->products.first && number < a->running_sum) {
        vec_fill(values, FR_ZERO, ROWS);
    }
}

TEST(a_product_of_zeros_is_rejected) {
    FOR_SUCCINCT_VARIANTS {
        duel d = duel_with_a_broken_copy(v);
        assert_forgery_fails(&d, (forgery){.forge = clear_products});
    }
}

static fr product_over_rows(const argument *a, const expr *factors) {
    fr product = FR_ONE;
    for (size_t k = 0; k < a->products.count; k++) {
        fr values[ROWS];
        assert_ok(relation_evaluate_rows(a->g, factors[k], &forger.polynomials, values, &error));
        for (size_t row = 0; row < ROWS; row++) {
            product = fr_mul(product, values[row]);
        }
    }
    return product;
}

// Left alone, the last product fails to lead back to 1. This moves that jump to an earlier one.
static void move_the_jump(argument *a, uint32_t number, fr *values) {
    assert_int_equal(a->products.count, PRODUCTS);
    if (number > a->products.first + forger.plan.broken_product && number < a->running_sum) {
        fr back =
            fr_mul(product_over_rows(a, a->below), fr_inverse(product_over_rows(a, a->above)));
        values[ROWS - 1] = fr_mul(values[ROWS - 1], back);
    }
}

TEST(each_product_must_lead_to_the_next) {
    FOR_SUCCINCT_VARIANTS {
        duel d = duel_with_a_broken_copy(v);
        for (uint32_t k = 0; k < PRODUCTS; k++) {
            assert_forgery_fails(&d, (forgery){.forge = move_the_jump, .broken_product = k});
        }
    }
}

// ---- The ties ----

TEST(errors_that_cancel_over_public_cells_are_rejected) {
    FOR_SUCCINCT_VARIANTS {
        duel d = duel_with_impostor("rows 4\nwitness a\npublic p = (a@0, a@1)\n",
                                    "rows 4\nwitness a\npublic p = (a@1, a@0)\n", v);
        fold_step(d.prover, d.circuit, "a 1 2");
        assert_loses(d, NO_MULTIPLE);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_weighted_sum_must_come_to_the_slack),
        cmocka_unit_test(a_weighted_sum_forged_to_fit_the_slack_is_rejected),
        cmocka_unit_test(a_tau_forged_to_fit_the_slack_is_rejected),
        cmocka_unit_test(a_product_of_zeros_is_rejected),
        cmocka_unit_test(each_product_must_lead_to_the_next),
        cmocka_unit_test(errors_that_cancel_over_public_cells_are_rejected),
    };
    return run_with_setup(tests);
}
