// The files of the Hermez ceremony, as snarkjs wrote them.
#include <stdio.h>
#include <stdlib.h>

#include "base/file.h"
#include "setup/srs.h"
#include "support/ceremony.h"
#include "support/test.h"

// Good until the next call.
static const char *hermez(unsigned power) {
    static char path[4096];
    const char *folder = getenv("ORIGAMI_TEST_DATA");
    if (folder) {
        (void)snprintf(path, sizeof path, "%s/ptau/powersOfTau28_hez_final_%02u.ptau", folder,
                       power);
    } else {
        skip();
    }
    return path;
}

TEST(the_facts_are_those_of_the_ceremony) {
    srs_facts facts;
    assert_ok(srs_read_facts(hermez(10), &facts, &error));
    assert_true(facts.format == SRS_PTAU && facts.prepared);
    assert_int_equal(facts.rows, 1024);
    assert_int_equal(facts.contributions, 55);
}

TEST(every_size_passes_its_checks_and_has_one_scheme) {
    commit_scheme smallest;
    assert_ok(srs_read_scheme(hermez(8), &smallest, &error));
    SCRATCH(owner);
    commit_key key;
    for (size_t rows = 1; rows <= 2048; rows *= 2) {
        assert_ok(srs_read_key(hermez(rows <= 1024 ? 10 : 11), rows, &owner, &key, &error));
        assert_true(g2_equal(&key.scheme.tau, &smallest.tau));
    }
    assert_fails(srs_read_key(hermez(10), 2048, &owner, &key, &error), ORIGAMI_INVALID,
                 "powersOfTau28_hez_final_11.ptau would do");
}

TEST(we_derive_the_bases_that_snarkjs_did) {
    SCRATCH(owner);
    reader file;
    commit_key theirs;
    commit_key ours;
    assert_ok(file_read(hermez(8), &owner, &file, &error));
    assert_ok(srs_read_key(hermez(8), 256, &owner, &theirs, &error));
    ((uint8_t *)file.data)[8] = 7; // the first seven sections are an unprepared file
    save_bytes("unprepared.ptau", file.data, file.size);
    srs_facts facts;
    assert_ok(srs_read_facts("unprepared.ptau", &facts, &error));
    assert_false(facts.prepared);
    assert_ok(srs_read_key("unprepared.ptau", 256, &owner, &ours, &error));
    assert_memory_equal(ours.points, theirs.points, 256 * sizeof(g1_affine));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_facts_are_those_of_the_ceremony),
        cmocka_unit_test(every_size_passes_its_checks_and_has_one_scheme),
        cmocka_unit_test(we_derive_the_bases_that_snarkjs_did),
    };
    return cmocka_run_group_tests(tests, enter_empty_folder, leave_empty_folder);
}
