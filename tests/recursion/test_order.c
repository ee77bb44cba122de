// The order of hashing on the machine: each message changes all challenges that follow it, and no
// other. The prover agrees with the machine, or no honest proof would hold.
//
// A script lists a transcript: 's' is a scalar of the input, 'p' a point, and '!' a draw or a
// digest. Spaces are for the reader.
#include "field/vector.h"
#include "final/succinct.h"
#include "recursion/closing.h"
#include "recursion/duel.h"
#include "recursion/stand_in.h"
#include "support/points.h"

enum { MOST_DRAWS = 256 };

typedef struct {
    fr values[MOST_DRAWS];
    size_t count;
} draws;

static draws drawn;

static var note(const machine *m, var value) {
    drawn.values[drawn.count++ % MOST_DRAWS] = machine_value(m, value);
    return value;
}

__typeof__(hasher_draw) __real_hasher_draw, __wrap_hasher_draw;
__typeof__(hasher_digest) __real_hasher_digest, __wrap_hasher_digest;

var __wrap_hasher_draw(hasher *h) {
    return note(h->m, __real_hasher_draw(h));
}

var __wrap_hasher_digest(hasher h) {
    return note(h.m, __real_hasher_digest(h));
}

typedef void reading(machine *m, const recursive_prover *p);

// The script's draws are the last that the reading makes.
static draws draws_of(reading *read, const recursive_prover *p, const writer *input, size_t count) {
    SCRATCH(scratch);
    reader in = reader_of(input->data, input->size, "the input");
    machine *m;
    assert_ok(machine_new(&in, &scratch, &m, &error));
    drawn.count = 0;
    read(m, p);
    assert_int_equal(reader_left(&in), 0);
    assert_int_not_equal(m->status, ORIGAMI_INVALID); // as it would be past the input's end
    assert_in_range(drawn.count, count, MOST_DRAWS);
    draws last = {.count = count};
    memcpy(last.values, drawn.values + drawn.count - count, count * sizeof(fr));
    return last;
}

// The input starts with `before`, which may be NULL.
static void assert_order(reading *read, const recursive_prover *p, const writer *before,
                         const char *script) {
    SCRATCH_WRITER(input);
    rng source = {0};
    size_t count = 0;
    write_bytes(&input, before ? before->data : NULL, before ? before->size : 0);
    size_t at = input.size;
    for (const char *c = script; *c; c++) {
        fr scalar = fr_random(&source);
        g1 point = times(&G1_GENERATOR, *c == 'p' ? scalar : FR_ONE);
        g1_bytes bytes = g1_encode((g1_affine[]){g1_to_affine(&point)});
        vec_write(&input, &scalar, *c == 's');
        write_bytes(&input, &bytes, *c == 'p' ? sizeof bytes : 0);
        count += *c == '!';
    }
    draws honest = draws_of(read, p, &input, count);
    size_t earlier = 0;
    for (const char *c = script; *c; earlier += *c++ == '!') {
        if (*c != 's' && *c != 'p') {
            continue;
        }
        uint8_t kept = input.data[at];
        change_element(input.data + at);
        draws changed = draws_of(read, p, &input, count);
        for (size_t i = 0; i < count; i++) {
            if (fr_equal(changed.values[i], honest.values[i]) != (i < earlier)) {
                fail_msg("draw %zu is out of order with the first message of \"%s\"", i, c);
            }
        }
        input.data[at] = kept;
        at += ELEMENT;
    }
}

static void repeat(writer *script, const char *text, size_t times_over) {
    while (times_over-- > 0) {
        write_text(script, "%s", text);
    }
}

// ---- A step ----

static void replay(machine *m, const recursive_prover *p, var context, var seed) {
    run_constants run;
    instance step;
    var early;
    assert_ok(run_constants_new(m, &p->setup, context, seed, &run, &error));
    assert_ok(instance_replay_step(m, &p->setup, &run, 0, &step, &early, &error));
}

static void read_step(machine *m, const recursive_prover *p) {
    replay(m, p, machine_read(m), VAR_ZERO);
}

// The context; a, the public value and the ends of two chains; c; then b and a late public value;
// the two weights, and the digest.
TEST(a_steps_challenges_follow_their_rounds) {
    duel d = recursive_duel("rows 32\nwitness a\npublic early = a@0\nchain short: a@0 -> a@1\n"
                            "chain long: a@0..16 -> a@1..17\nchallenge c\nwitness b = a * c\n"
                            "gate g: b = a * c\npublic late = b@0\n");
    assert_order(read_step, d.prover->recursion, NULL, "s  p s ss pp !  p s  !! !");
}

static const char ACROSS[] = "rows 2\nwitness a\nchallenge c across steps\nwitness b = a * c\n"
                             "gate g: b = a * c\n";

// The context, the salt and a; the early digest; b; the two weights, and the digest.
TEST(the_early_digest_follows_the_early_rounds) {
    assert_order(read_step, recursive_duel(ACROSS).prover->recursion, NULL, "s s p !  p  !! !");
}

// The seed is known before the step, but must not go into the early digest.
TEST(the_seed_gives_the_challenge_across_steps_and_follows_the_early_digest) {
    const recursive_prover *p = recursive_duel(ACROSS).prover->recursion;
    draws with[2];
    for (var seed = VAR_ZERO; seed <= VAR_ONE; seed++) {
        SCRATCH(scratch);
        machine *m;
        assert_ok(machine_new(NULL, &scratch, &m, &error));
        drawn.count = 0;
        replay(m, p, VAR_ZERO, seed);
        with[seed] = drawn;
    }
    assert_int_equal(drawn.count, 5);
    for (size_t i = 0; i < drawn.count; i++) {
        assert_int_equal(fr_equal(with[0].values[i], with[1].values[i]), i == 1);
    }
}

// ---- A fold ----

static void read_digests(machine *m, const recursive_prover *p, instance sides[2]) {
    for (size_t i = 0; i < 2; i++) {
        assert_ok(instance_new(m, p->setup.forms, &sides[i], &error));
        sides[i].digest = machine_read(m);
    }
}

static void read_fold(machine *m, const recursive_prover *p) {
    instance sides[2];
    read_digests(m, p, sides);
    assert_ok(instance_fold_step(m, &sides[0], &sides[1], machine_read(m), &error));
}

static void read_merge(machine *m, const recursive_prover *p) {
    instance sides[2];
    read_digests(m, p, sides);
    assert_ok(instance_merge(m, &sides[0], &sides[1], &error));
}

// Two digests, and a step's flag; three terms for each reweighing; alpha; two cross terms; r, and
// the digest.
// Catches: counts_unhashed
TEST(a_folds_challenges_follow_both_sides_and_whether_it_counts) {
    const recursive_prover *p =
        recursive_duel("rows 8\nwitness a\ngate g: a * a = a\n").prover->recursion;
    assert_order(read_fold, p, NULL, "ss s  sss !  ss ! !");
    assert_order(read_merge, p, NULL, "ss  sss sss !  ss ! !");
}

// ---- The proof ----

static proof_part_key keys[2];

static void read_proof(machine *m, const recursive_prover *p) {
    closing_result unused;
    assert_ok(closing_verify(m, &p->setup, keys, &unused, &error));
}

static void write_final_proof(writer *script, const instance_layout *layout) {
    SCRATCH(scratch);
    claim shape = {.layout = layout, .rel = layout->rel, .exprs = layout->rel->exprs};
    argument a;
    assert_ok(argument_init(&a, &shape, &scratch, &error));
    write_text(script, " p !! "); // T; beta and gamma
    repeat(script, "p", a.products.count);
    write_text(script, " !! p ! "); // alpha and rho; S; lambda
    repeat(script, "p", a.pieces.count);
    write_text(script, " ! "); // z
    repeat(script, "s", a.queries.count);
    write_text(script, " ! p ! p "); // the opening
}

static void write_own_part(writer *script, const instance_layout *layout) {
    // The last step: three columns, multiplicities and the public value; the lookup's challenge and
    // its two columns; the weights and the digest.
    write_text(script, "pppp s ! pp !! ! ");
    repeat(script, "p", layout_betas(layout));
    write_text(script, " ! ");
    repeat(script, "p", layout->cross_terms);
    write_text(script, " ! ");
    repeat(script, "p", layout->points + layout->cross_terms + 1); // the mask, and its fold
    write_text(script, " ! ");
    repeat(script, "s", layout->points + 2); // the blinding factors, and the slack
    write_final_proof(script, layout);
}

TEST(each_challenge_of_the_proof_follows_all_that_was_sent_before) {
    SCRATCH(scratch);
    SCRATCH_WRITER(script);
    enum { LINK = LONGEST_PLAIN_LINK + 1 };
    duel d = recursive_duel_with(
        circuit_of("rows 32\nwitness a\ncopy a@0 = a@1\nchain n: a@0..16 -> a@1..17\n"), true);
    const recursive_prover *p = d.prover->recursion;
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        const fold_context *context = batch_context(p, i);
        g1_affine *fixed;
        assert_ok(
            succinct_preprocess(context->layout->rel, context->key, &scratch, &fixed, &error));
        keys[i] = (proof_part_key){context->key, fixed};
    }
    write_own_part(&script, p->setup.own.layouts);
    for (size_t end = 0; end < 2; end++) {
        write_text(&script, " p");
        repeat(&script, "s", LINK);
    }
    repeat(&script, "s", 3 + 2 * LINK); // the blinding factors, and the links
    write_final_proof(&script, p->setup.user.layouts);
    assert_order(read_proof, p, &p->run.summary, (const char *)script.data);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_steps_challenges_follow_their_rounds),
        cmocka_unit_test(the_early_digest_follows_the_early_rounds),
        cmocka_unit_test(the_seed_gives_the_challenge_across_steps_and_follows_the_early_digest),
        cmocka_unit_test(a_folds_challenges_follow_both_sides_and_whether_it_counts),
        cmocka_unit_test(each_challenge_of_the_proof_follows_all_that_was_sent_before),
    };
    return run_with_setup(tests);
}
