// The digest of a caller's list, against that of a stored recursive proof.
#include "base/file.h"
#include "support/scoped.h"
#include "support/test.h"

#define STORED SOURCE_DIR "/tests/stored/v2/"

static const uint32_t parts[] = {0, 0, 1};
static const origami_value sums[] = {{{3}}, {{4}}};

static origami_verifier *stored_verifier(arena *owner) {
    reader key;
    origami_verifier *verifier;
    assert_ok(file_read(STORED "kzg.key", owner, &key, &error));
    assert_ok(origami_verifier_load(key.data, key.size, NULL, &verifier, &error));
    return verifier;
}

TEST(only_the_true_list_has_the_digest_of_the_proof) {
    SCRATCH(scratch);
    SCOPED(verifier, verifier);
    SCOPED(statement, statement);
    reader proof;
    origami_value digest;
    verifier = stored_verifier(&scratch);
    assert_ok(file_read(STORED "kzg-digest.proof", &scratch, &proof, &error));
    assert_ok(origami_verify(verifier, proof.data, proof.size, &statement, &error));
    assert_ok(origami_verifier_digest(verifier, parts, 3, sums, 2, &digest, &error));
    assert_memory_equal(&digest, origami_statement_digest(statement), sizeof digest);
    assert_ok(
        origami_verifier_digest(verifier, (uint32_t[]){0, 1, 0}, 3, sums, 2, &digest, &error));
    assert_memory_not_equal(&digest, origami_statement_digest(statement), sizeof digest);
}

TEST(a_faulty_list_is_refused) {
    SCRATCH(scratch);
    SCOPED(verifier, v);
    origami_value digest, large = {.bytes[31] = 0xff};
    v = stored_verifier(&scratch);
    assert_fails(origami_verifier_digest(v, parts, 0, sums, 0, &digest, &error), ORIGAMI_INVALID,
                 "at least one step");
    assert_fails(origami_verifier_digest(v, NULL, 2, sums, 2, &digest, &error), ORIGAMI_INVALID,
                 "each step's part");
    assert_fails(origami_verifier_digest(v, (uint32_t[]){2}, 1, sums, 1, &digest, &error),
                 ORIGAMI_INVALID, "no part 2");
    assert_fails(origami_verifier_digest(v, parts, 3, sums, 1, &digest, &error), ORIGAMI_INVALID,
                 "2 public values, not 1");
    assert_fails(origami_verifier_digest(v, parts, 1, &large, 1, &digest, &error), ORIGAMI_INVALID,
                 "modulus");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_the_true_list_has_the_digest_of_the_proof),
        cmocka_unit_test(a_faulty_list_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
