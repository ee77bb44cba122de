// The machine's two readings agree with each other, and with the native hash and curve.
#include "circuit/check.h"
#include "field/vector.h"
#include "gadget/hasher.h"
#include "gadget/rows.h"
#include "msm/msm.h"
#include "support/cells.h"
#include "support/test.h"
#include "transcript/transcript.h"

enum { TERMS = 2 };

typedef struct {
    var challenge;
    multiplier factors[2][TERMS];
    point_var points[TERMS], sums[2];
} results;

static results program_on(machine *m) {
    results out;
    hasher h = hasher_start(m, "test");
    var scalar = hasher_receive(&h);
    for (size_t i = 0; i < TERMS; i++) {
        out.points[i] = hasher_receive_point(&h);
    }
    out.challenge = hasher_draw(&h);
    machine_term terms[2][TERMS];
    for (size_t i = 0; i < TERMS; i++) {
        out.factors[0][i] = multiplier_short(m, i == 0 ? out.challenge : hasher_draw(&h));
        out.factors[1][i] = multiplier_full(m, i == 0 ? scalar : hasher_draw(&h));
    }
    for (size_t kind = 0; kind < 2; kind++) {
        for (size_t i = 0; i < TERMS; i++) {
            terms[kind][i] = (machine_term){out.factors[kind][i], out.points[i]};
        }
        out.sums[kind] = point_sum(m, out.points[0], terms[kind], TERMS);
        hasher_absorb_point(&h, out.sums[kind]);
    }
    machine_publish(m, hasher_draw(&h));
    return out;
}

static void check_input(const machine_circuit *c, fr scalar, const g1 points[TERMS],
                        bool changes_cells) {
    SCRATCH(scratch);
    SCRATCH_WRITER(input);
    transcript t;
    transcript_start_with(&t, TRANSCRIPT_POSEIDON2, &(channel){.out = &input}, "test");
    transcript_send_scalars(&t, "", &scalar, 1);
    transcript_send_points(&t, "", points, TERMS);
    fr drawn = transcript_hash_challenge(&t, "");

    reader in = reader_of(input.data, input.size, "the input");
    machine *m;
    assert_ok(machine_new(&in, &scratch, &m, &error));
    results got = program_on(m);
    assert_ok(machine_status(m, &error));
    assert_true(fr_equal(machine_value(m, got.challenge), drawn));
    assert_true(fr_equal(machine_value(m, got.factors[0][0].value), transcript_shorten(drawn)));
    for (size_t kind = 0; kind < 2; kind++) {
        g1 wanted = points[0];
        for (size_t i = 0; i < TERMS; i++) {
            g1 term;
            g1_mul(&term, &points[i], machine_value(m, got.factors[kind][i].value));
            g1_add(&wanted, &wanted, &term);
        }
        g1 sum = g1_from_affine((g1_affine[]){point_value(m, got.sums[kind])});
        assert_true(g1_equal(&sum, &wanted));
    }

    if (changes_cells) {
        assert_true(assert_cells_are_bound(c, m) > machine_height_of(m).words);
    }
    origami_step *step;
    assert_ok(step_new(c->circuit, 0, &step, &error));
    assert_ok(machine_circuit_fill(c, m, step, &error));
    assert_ok(step_check(step, 0, NULL, &error));
    origami_step_free(step);
}

// On the last input, no cell can be changed either.
TEST(one_circuit_holds_for_every_input_that_the_program_accepts) {
    SCRATCH(scratch);
    machine *blank;
    machine_circuit c;
    assert_ok(machine_new(NULL, &scratch, &blank, &error));
    program_on(blank);
    assert_ok(machine_circuit_new(blank, machine_rows_for(machine_height_of(blank)), &c, &error));
    rng source = {0};
    g1 generator = g1_from_affine(&G1_GENERATOR);
    const fr scalars[] = {FR_ZERO, FR_ONE, fr_neg(FR_ONE), fr_random(&source), fr_random(&source)};
    for (size_t i = 0; i < COUNT_OF(scalars); i++) {
        g1 points[TERMS];
        g1_mul(&points[0], &generator, fr_random(&source));
        g1_mul(&points[1], &points[0], i == 0 ? FR_ONE : scalars[i]); // equal, and opposite
        check_input(&c, scalars[i], points, i + 1 == COUNT_OF(scalars));
    }
    origami_circuit_free(c.circuit);
}

// A script has a digit for each scalar that is absorbed, and '!' for each draw. Gives the last.
static fr hash_both_ways(const char *label, const char *script) {
    SCRATCH(scratch);
    machine *m;
    assert_ok(machine_new(NULL, &scratch, &m, &error));
    hasher h = hasher_start(m, label);
    sponge native = sponge_start(label);
    fr drawn = FR_ZERO;
    for (; *script; script++) {
        fr value = fr_from_u64((uint64_t)(*script - '0'));
        if (*script == '!') {
            drawn = sponge_draw(&native);
            assert_true(fr_equal(machine_value(m, hasher_draw(&h)), drawn));
        } else {
            sponge_absorb(&native, value);
            hasher_absorb(&h, machine_hint(m, value));
        }
    }
    return drawn;
}

TEST(no_two_messages_hash_alike_whatever_their_zeros_boundaries_and_labels) {
    static const char *const scripts[] = {
        "!",     "0!",   "00!",   "000!",  "0000!",    "000000!", "1!",     "10!", "100!",
        "1000!", "01!",  "123!",  "1230!", "1!23!",    "12!3!",   "123!!",  "1!!", "1!!!",
        "1!!!!", "1!0!", "1!00!", "!1!",   "123!000!", "123000!", "1!!!!0!"};
    static const char *const labels[] = {"", "a", "ab", "b"};
    fr seen[COUNT_OF(scripts) * COUNT_OF(labels)];
    for (size_t i = 0; i < COUNT_OF(seen); i++) {
        seen[i] = hash_both_ways(labels[i % COUNT_OF(labels)], scripts[i / COUNT_OF(labels)]);
        for (size_t k = 0; k < i; k++) {
            assert_false(fr_equal(seen[k], seen[i]));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_circuit_holds_for_every_input_that_the_program_accepts),
        cmocka_unit_test(no_two_messages_hash_alike_whatever_their_zeros_boundaries_and_labels),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
