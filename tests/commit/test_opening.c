// The batched opening under both schemes: honest provers pass, and cheating ones do not.
#include <string.h>

#include "base/envelope.h"
#include "commit/ipa.h"
#include "commit/opening.h"
#include "field/vector.h"
#include "poly/domain.h"
#include "support/ceremony.h"
#include "support/test.h"

enum { POLYNOMIALS = 4, CLAIMS = 7, POINT_BYTES = sizeof(g1_bytes) };

// Each test runs under both schemes.
static commit_kind kind;

typedef struct {
    arena owner;
    commit_key key;
    fr *values[POLYNOMIALS];
    g1_affine commitments[POLYNOMIALS];
    opening_claim list[CLAIMS];
    opening claims;
    writer proof;
    // With a label, challenges are drawn by a caller, who gives `forced` for that label.
    const char *forced_label;
    fr forced;
    origami_digest final_state; // of the last transcript
} trial;

static void trial_free(trial *run) {
    writer_free(&run->proof);
    arena_free(&run->owner);
}

#define TRIAL(name, rows)                                                                          \
    __attribute__((cleanup(trial_free))) trial name = {0};                                         \
    trial_start(&(name), rows)

// By the barycentric formula, apart from the code under test.
static fr evaluate(const fr *values, size_t rows, fr x) {
    fr sum = FR_ZERO;
    fr root = domain_root(rows);
    fr point = FR_ONE;
    for (size_t j = 0; j < rows; j++, point = fr_mul(point, root)) {
        sum = fr_add(sum, fr_mul(fr_mul(values[j], point), fr_inverse(fr_sub(x, point))));
    }
    return fr_mul(sum, fr_mul(fr_sub(fr_pow(x, rows), FR_ONE), fr_inverse(fr_from_u64(rows))));
}

// Polynomial 1 has no claim, polynomial 3 is zero, and one claim is made twice.
static void trial_start(trial *run, size_t rows) {
    static const int queries[CLAIMS][2] = {{0, 0}, {2, 1}, {0, -1}, {3, 0}, {2, 5}, {0, 1}, {2, 1}};
    if (kind == COMMIT_KZG) {
        run->key = known_kzg_key(known_secret(1), rows, &run->owner);
    } else {
        assert_ok(commit_key_pedersen(rows, &run->owner, &run->key, &error));
    }
    rng source = {.stream = rows};
    for (size_t i = 0; i < POLYNOMIALS; i++) {
        run->values[i] = arena_alloc(&run->owner, rows, sizeof(fr), true);
        vec_random(run->values[i], &source, i == 3 ? 0 : rows);
        g1 commitment;
        assert_ok(commit_values(&run->key, run->values[i], &commitment, &error));
        run->commitments[i] = g1_to_affine(&commitment);
    }
    run->claims = (opening){rows, fr_random(&source), run->list, CLAIMS};
    for (size_t k = 0; k < CLAIMS; k++) {
        opening_claim *claim = &run->list[k];
        *claim =
            (opening_claim){.polynomial = queries[k][0], .rotation = queries[k][1] & (rows - 1)};
        fr point = fr_mul(run->claims.z, fr_pow(domain_root(rows), claim->rotation));
        claim->value = evaluate(run->values[claim->polynomial], rows, point);
    }
}

static bool draw(void *user, const char *label, origami_value *challenge) {
    const trial *run = user;
    bool forced = strcmp(label, run->forced_label) == 0;
    fr_encode(forced ? run->forced : known_secret(strlen(label)), challenge->bytes);
    return true;
}

static bool keep_sent(void *user, const uint8_t *bytes, size_t size) {
    write_bytes(&((trial *)user)->proof, bytes, size);
    return true;
}

static origami_status prove(trial *run) {
    SCRATCH_WRITER(unsent);
    writer_rewind(&run->proof, 0);
    channel wire = {.out = &run->proof};
    if (run->forced_label) {
        wire = (channel){.out = &unsent, .send = keep_sent, .draw = draw, .user = run};
    }
    transcript t;
    transcript_start(&t, &wire, "test");
    TRY(opening_prove(&run->claims, &run->key, (const fr *const *)run->values, NULL, &t, &error));
    run->final_state = transcript_digest(&t);
    return channel_flush(&wire, &error);
}

static origami_status verify(trial *run) {
    reader in = reader_of(run->proof.data, run->proof.size, "proof");
    in.fault = ORIGAMI_FALSE;
    channel wire = {.in = &in, .draw = run->forced_label ? draw : NULL, .user = run};
    transcript t;
    transcript_start(&t, &wire, "test");
    commit_key scheme_only = {.scheme = run->key.scheme};
    origami_status status = opening_verify(
        &run->claims, kind == COMMIT_KZG ? &scheme_only : &run->key, run->commitments, &t, &error);
    run->final_state = transcript_digest(&t);
    return status == ORIGAMI_OK ? read_end(&in, &error) : status;
}

static void assert_cheat_fails(trial *run) {
    assert_ok(prove(run));
    assert_fails(verify(run), ORIGAMI_FALSE,
                 kind == COMMIT_KZG ? "pairing check fails" : "inner-product argument fails");
}

static void force(trial *run, const char *label, fr value) {
    run->forced_label = label;
    run->forced = value;
}

static void add_to_commitment(g1_affine *commitment, g1_affine more) {
    g1 sum = g1_from_affine(commitment);
    g1_add_affine(&sum, &sum, &more);
    *commitment = g1_to_affine(&sum);
}

TEST(true_claims_open_at_every_size) {
    for (size_t bits = 0; bits <= 11; bits++) {
        TRIAL(run, (size_t)1 << bits);
        assert_ok(prove(&run));
        origami_digest provers = run.final_state;
        assert_ok(verify(&run));
        assert_true(digest_equal(&provers, &run.final_state));
        assert_int_equal(run.proof.size, POINT_BYTES * (kind == COMMIT_KZG ? 2 : 2 + 2 * bits));
    }
}

TEST(any_number_of_claims_opens) {
    TRIAL(run, 8);
    for (run.claims.count = 0; run.claims.count < CLAIMS; run.claims.count++) {
        assert_ok(prove(&run));
        assert_ok(verify(&run));
    }
}

TEST(one_false_value_is_rejected) {
    for (size_t rows = 1; rows <= 64; rows *= 8) {
        for (size_t k = 0; k < CLAIMS; k++) {
            TRIAL(run, rows);
            run.list[k].value = fr_add(run.list[k].value, FR_ONE);
            assert_cheat_fails(&run);
        }
    }
}

TEST(errors_that_cancel_in_a_plain_sum_are_rejected) {
    TRIAL(run, 16);
    run.list[1].value = fr_add(run.list[1].value, FR_ONE);
    run.list[6].value = fr_sub(run.list[6].value, FR_ONE);
    assert_cheat_fails(&run);
    force(&run, "opening nu", FR_ONE); // so nu is what stops this cheat
    assert_ok(prove(&run));
    assert_ok(verify(&run));
}

TEST(a_value_from_another_rotation_is_rejected) {
    TRIAL(run, 16);
    run.list[4].rotation++;
    assert_cheat_fails(&run);
}

TEST(a_commitment_to_something_else_is_rejected) {
    g1_affine additions[] = {G1_GENERATOR, commit_blinding_base(), commit_product_base()};
    for (size_t i = 0; i < COUNT_OF(additions); i++) {
        TRIAL(run, 16);
        add_to_commitment(&run.commitments[2], additions[i]);
        assert_cheat_fails(&run);
    }
}

TEST(a_proof_under_another_setup_is_rejected) {
    TRIAL(run, 16);
    commit_key key = run.key;
    run.key = known_kzg_key(known_secret(2), 16, &run.owner);
    run.key.scheme = key.scheme;
    assert_ok(prove(&run));
    run.key = key;
    assert_fails(verify(&run), ORIGAMI_FALSE, "the opening is false");
}

// The cheat hides U in its commitment, and takes 1 off the value to make up for it.
TEST(the_value_cannot_hide_in_the_commitment) {
    TRIAL(run, 16);
    fr x = run.claims.z;
    fr y = fr_sub(run.list[0].value, FR_ONE);
    add_to_commitment(&run.commitments[0], commit_product_base());
    g1 commitment = g1_from_affine(&run.commitments[0]);
    for (uint64_t scale = 1; scale <= 2; scale++) {
        SCRATCH_WRITER(unsent);
        fr values[16];
        memcpy(values, run.values[0], sizeof values);
        force(&run, "ipa scale", fr_from_u64(scale));
        writer_rewind(&run.proof, 0);
        channel wire = {.out = &unsent, .send = keep_sent, .draw = draw, .user = &run};
        transcript t;
        transcript_start(&t, &wire, "test");
        assert_ok(ipa_prove(&run.key, values, x, &t, &error));
        assert_ok(channel_flush(&wire, &error));
        reader in = reader_of(run.proof.data, run.proof.size, "proof");
        wire = (channel){.in = &in, .draw = draw, .user = &run};
        transcript_start(&t, &wire, "test");
        assert_int_equal(ipa_verify(&run.key, &commitment, x, y, &t, &error),
                         scale == 1 ? ORIGAMI_OK : ORIGAMI_FALSE);
    }
}

// Every challenge is a hash of the transcript, so it is enough that its state changes. The proof is
// cut after the changed point, which leaves the verifier's transcript at the next challenge.
TEST(each_point_of_a_proof_changes_the_next_challenge) {
    TRIAL(run, 16);
    assert_ok(prove(&run));
    size_t whole = run.proof.size;
    size_t points = kind == COMMIT_KZG ? 2 : whole / POINT_BYTES - 1;
    for (size_t i = 0; i < points; i++) {
        size_t item_end = kind == COMMIT_KZG ? i + 1 : i + 1 + i % 2;
        run.proof.size = item_end * POINT_BYTES;
        (void)verify(&run);
        origami_digest honest = run.final_state;
        uint8_t *sign = &run.proof.data[i * POINT_BYTES + POINT_BYTES - 1];
        *sign ^= 0x80;
        assert_int_equal(verify(&run), ORIGAMI_FALSE);
        assert_false(digest_equal(&honest, &run.final_state));
        run.proof.size = whole;
        assert_fails(verify(&run), ORIGAMI_FALSE, "the opening is false");
        *sign ^= 0x80;
    }
}

TEST(every_truncation_and_changed_byte_is_rejected) {
    TRIAL(run, 4);
    assert_ok(prove(&run));
    size_t whole = run.proof.size;
    for (size_t at = 0; at < whole; at++) {
        run.proof.size = at;
        assert_int_equal(verify(&run), ORIGAMI_FALSE);
        run.proof.size = whole;
        run.proof.data[at] ^= 1;
        assert_int_equal(verify(&run), ORIGAMI_FALSE);
        run.proof.data[at] ^= 1;
    }
}

// With nu = 0 only the first claim would count, and the cheat proves just that one.
TEST(a_zero_nu_cannot_erase_false_claims) {
    TRIAL(run, 8);
    force(&run, "opening nu", FR_ONE);
    run.claims.count = 1;
    assert_ok(prove(&run));
    run.claims.count = CLAIMS;
    run.list[2].value = FR_ZERO;
    force(&run, "opening nu", FR_ZERO);
    assert_fails(verify(&run), ORIGAMI_FALSE, "\"opening nu\" is 0");
    assert_fails(prove(&run), ORIGAMI_INVALID, "\"opening nu\" is 0");
}

static void assert_degenerate(trial *run, const char *label, fr value, const char *words) {
    force(run, label, known_secret(99));
    assert_ok(prove(run));
    assert_ok(verify(run));
    force(run, label, value);
    assert_fails(verify(run), ORIGAMI_FALSE, words);
    assert_fails(prove(run), ORIGAMI_INVALID, words);
}

TEST(degenerate_challenges_are_refused_by_both_sides) {
    TRIAL(run, 8);
    fr root = domain_root(8);
    assert_degenerate(&run, "opening x", root, "\"opening x\" is in the domain");
    assert_degenerate(&run, "opening x", fr_mul(run.claims.z, root), "is a rotation of the point");
    if (kind == COMMIT_PEDERSEN) {
        assert_degenerate(&run, "ipa scale", FR_ZERO, "\"ipa scale\" is 0");
        assert_degenerate(&run, "ipa fold", FR_ZERO, "\"ipa fold\" is 0");
    }
    force(&run, "opening x", FR_ZERO);
    assert_ok(prove(&run));
    assert_ok(verify(&run));
    run.claims.z = root;
    assert_fails(verify(&run), ORIGAMI_FALSE, "the point of the opening is in the domain");
    assert_fails(prove(&run), ORIGAMI_INVALID, "the point of the opening is in the domain");
}

TEST(a_larger_key_serves_only_under_pedersen) {
    TRIAL(run, 16);
    TRIAL(smaller, 8);
    TRIAL(larger, 32);
    run.key = smaller.key;
    assert_fails(prove(&run), ORIGAMI_INVALID, "a key for 8 rows cannot open columns of 16");
    run.key = larger.key;
    assert_fails(prove(&run), kind == COMMIT_KZG ? ORIGAMI_INVALID : ORIGAMI_OK,
                 "a key for 32 rows");
    if (kind == COMMIT_PEDERSEN) {
        assert_ok(verify(&run));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(true_claims_open_at_every_size),
        cmocka_unit_test(any_number_of_claims_opens),
        cmocka_unit_test(one_false_value_is_rejected),
        cmocka_unit_test(errors_that_cancel_in_a_plain_sum_are_rejected),
        cmocka_unit_test(a_value_from_another_rotation_is_rejected),
        cmocka_unit_test(a_commitment_to_something_else_is_rejected),
        cmocka_unit_test(a_proof_under_another_setup_is_rejected),
        cmocka_unit_test(the_value_cannot_hide_in_the_commitment),
        cmocka_unit_test(each_point_of_a_proof_changes_the_next_challenge),
        cmocka_unit_test(every_truncation_and_changed_byte_is_rejected),
        cmocka_unit_test(a_zero_nu_cannot_erase_false_claims),
        cmocka_unit_test(degenerate_challenges_are_refused_by_both_sides),
        cmocka_unit_test(a_larger_key_serves_only_under_pedersen),
    };
    kind = COMMIT_PEDERSEN;
    int failed = cmocka_run_group_tests(tests, enter_empty_folder, leave_empty_folder);
    kind = COMMIT_KZG;
    return failed + cmocka_run_group_tests(tests, enter_empty_folder, leave_empty_folder);
}
