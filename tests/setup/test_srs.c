// Setups on disk: sound ones give the right bases, and each kind of bad one is refused.
#include <string.h>

#include "base/envelope.h"
#include "poly/domain.h"
#include "setup/srs.h"
#include "support/ceremony.h"
#include "support/test.h"

// Libraries agree on the roots of unity below 64 rows, so a smaller test would prove less.
enum { POWER = 6, ROWS = 1 << POWER };
static const char PATH[] = "setup.ptau";

static void save_and_free(writer *file) {
    save_bytes(PATH, file->data, file->size);
    writer_free(file);
}

static void save_ceremony(fr tau, uint32_t power, bool prepared) {
    ceremony made = ceremony_of(tau, power, prepared);
    save_and_free(&made.file);
}

static origami_status load_key(size_t rows) {
    SCRATCH(owner);
    commit_key key;
    return srs_read_key(PATH, rows, &owner, &key, &error);
}

static void assert_key_refused(writer *file, const char *words) {
    save_and_free(file);
    assert_fails(load_key(ROWS), ORIGAMI_INVALID, words);
    assert_non_null(strstr(error.message, PATH));
}

// By a verifier too, who reads only the scheme.
static void assert_refused(writer *file, const char *words) {
    commit_scheme scheme;
    assert_key_refused(file, words);
    assert_fails(srs_read_scheme(PATH, &scheme, &error), ORIGAMI_INVALID, words);
}

static void swap_points(writer *file, size_t start, size_t i, size_t k) {
    uint8_t *points = file->data + start;
    g1_affine kept;
    memcpy(&kept, points + i * sizeof kept, sizeof kept);
    memcpy(points + i * sizeof kept, points + k * sizeof kept, sizeof kept);
    memcpy(points + k * sizeof kept, &kept, sizeof kept);
}

static void assert_gives_bases(fr tau, size_t rows) {
    SCRATCH(owner);
    commit_key wanted = known_kzg_key(tau, rows, &owner);
    commit_key key;
    assert_ok(srs_read_key(PATH, rows, &owner, &key, &error));
    assert_int_equal(key.rows, rows);
    assert_int_equal(key.scheme.kind, COMMIT_KZG);
    assert_true(g2_equal(&key.scheme.tau, &wanted.scheme.tau));
    assert_memory_equal(key.points, wanted.points, rows * sizeof(g1_affine));
}

TEST(a_ceremony_gives_the_lagrange_bases_prepared_or_not) {
    const size_t sizes[] = {1, 2, 8, ROWS};
    for (int prepared = 0; prepared < 2; prepared++) {
        save_ceremony(known_secret(1), POWER, prepared);
        srs_facts facts;
        assert_ok(srs_read_facts(PATH, &facts, &error));
        assert_true(facts.format == SRS_PTAU && facts.prepared == prepared);
        assert_true(facts.rows == ROWS && facts.contributions == 3);
        for (size_t i = 0; i < COUNT_OF(sizes); i++) {
            assert_gives_bases(known_secret(1), sizes[i]);
        }
    }
}

// The first powers of a ceremony, laid out anew. halo2's Lagrange points are here the powers again.
static writer relaid(srs_format format) {
    ceremony made = ceremony_of(known_secret(1), POWER, false);
    const uint8_t *in_g1 = made.file.data + made.g1_powers,
                  *in_g2 = made.file.data + made.g2_powers;
    writer file = {0};
    if (format == SRS_HALO2) {
        write_u32(&file, POWER);
        write_bytes(&file, in_g1, ROWS * sizeof(g1_affine));
        write_bytes(&file, in_g1, ROWS * sizeof(g1_affine));
        write_bytes(&file, in_g2, 2 * sizeof(g2_affine));
    } else {
        write_bytes(&file, "ptau\1\0\0\0\3\0\0\0", 12);
        write_section(&file, 1, made.file.data + made.header, 40);
        write_section(&file, 2, in_g1, ROWS * sizeof(g1_affine));
        write_section(&file, 3, in_g2, 2 * sizeof(g2_affine));
    }
    writer_free(&made.file);
    return file;
}

TEST(a_pruned_ceremony_and_a_setup_of_halo2_give_the_same_bases_after_the_same_checks) {
    for (srs_format format = SRS_PRUNED_PTAU; format <= SRS_HALO2; format++) {
        writer file = relaid(format);
        save_and_free(&file);
        srs_facts facts;
        const char *kind;
        assert_ok(srs_read_facts(PATH, &facts, &error));
        assert_true(facts.format == format && facts.rows == ROWS && !facts.prepared);
        assert_ok(origami_identify(PATH, &kind, &error));
        assert_string_equal(kind, "setup");
        assert_gives_bases(known_secret(1), 1);
        assert_gives_bases(known_secret(1), ROWS);
        assert_fails(load_key((size_t)2 * ROWS), ORIGAMI_INVALID, "too few powers");

        file = relaid(format);
        swap_points(&file, format == SRS_HALO2 ? 4 : 76, ROWS - 2, ROWS - 1);
        assert_key_refused(&file, "are not the powers");
        file = relaid(format);
        file.size--;
        assert_refused(&file, format == SRS_HALO2 ? "cut short" : "ends too early");
    }
}

TEST(a_setup_of_halo2_with_compressed_points_is_named) {
    writer file = {0};
    write_u32(&file, POWER);
    write_bytes(&file, (const uint8_t[FQ_BYTES]){1}, FQ_BYTES);
    assert_refused(&file, "SerdeFormat::RawBytes");
}

TEST(cached_bases_of_two_ceremonies_are_kept_apart) {
    for (uint64_t turn = 0; turn < 4; turn++) {
        save_ceremony(known_secret(turn % 2), 10, false);
        assert_gives_bases(known_secret(turn % 2), 1024);
    }
}

TEST(two_sizes_of_one_ceremony_have_one_scheme) {
    commit_scheme small;
    commit_scheme large;
    save_ceremony(known_secret(1), 1, false);
    assert_ok(srs_read_scheme(PATH, &small, &error));
    save_ceremony(known_secret(1), POWER, true);
    assert_ok(srs_read_scheme(PATH, &large, &error));
    assert_true(small.kind == large.kind && g2_equal(&small.tau, &large.tau));
}

TEST(only_the_part_that_is_needed_is_read) {
    ceremony made = ceremony_of(known_secret(1), POWER + 1, true);
    memset(made.file.data + made.g1_powers + ROWS * sizeof(g1_affine), 0xff, sizeof(g1_affine));
    memset(made.file.data + made.lagrange, 0xff, (ROWS - 1) * sizeof(g1_affine));
    save_and_free(&made.file);
    assert_gives_bases(known_secret(1), ROWS);
    assert_fails(load_key((size_t)2 * ROWS), ORIGAMI_INVALID, "a point is not on the curve");
}

TEST(swapped_powers_are_refused) {
    for (int prepared = 0; prepared < 2; prepared++) {
        ceremony made = ceremony_of(known_secret(1), POWER, prepared);
        swap_points(&made.file, made.g1_powers, 20, 41);
        assert_key_refused(&made.file, "are not the powers");
        made = ceremony_of(known_secret(1), POWER, prepared);
        swap_points(&made.file, made.g1_powers, ROWS - 1, ROWS);
        assert_key_refused(&made.file, "are not the powers");
    }
}

TEST(powers_of_another_generator_are_refused) {
    ceremony made = ceremony_of(known_secret(1), POWER, false);
    uint8_t *powers = made.file.data + made.g1_powers;
    memmove(powers, powers + sizeof(g1_affine), ROWS * sizeof(g1_affine));
    assert_refused(&made.file, "first point in G1 is not the generator");
}

TEST(a_secret_that_everyone_knows_is_refused) {
    ceremony made = ceremony_of(FR_ONE, POWER, true);
    assert_refused(&made.file, "tau is 1");
    made = ceremony_of(FR_ZERO, POWER, true);
    assert_refused(&made.file, "at infinity");
    for (size_t order = 2; order <= 256; order *= 2) {
        made = ceremony_of(fr_pow(domain_root(order), order - 1), POWER, false);
        assert_refused(&made.file, "root of unity");
    }
    const uint64_t exponents[] = {1, 123456789, 1 << 14, (1 << 27) + 1, (1 << 28) - 1};
    for (size_t i = 0; i < COUNT_OF(exponents); i++) {
        made = ceremony_of(fr_pow(domain_root(1 << 28), exponents[i]), POWER, false);
        assert_key_refused(&made.file, "root of unity");
    }
}

static void assert_g2_power_refused(size_t which, g2_affine point, const char *words) {
    ceremony made = ceremony_of(known_secret(1), POWER, true);
    memcpy(made.file.data + made.g2_powers + which * sizeof point, &point, sizeof point);
    assert_refused(&made.file, words);
}

TEST(bad_points_in_g2_are_refused) {
    g2_affine generator = g2_generator();
    g2_affine other = g2_mul(&generator, known_secret(2));
    assert_g2_power_refused(0, other, "first point in G2 is not the generator");
    assert_g2_power_refused(1, other, "are not the powers");
    assert_g2_power_refused(1, (g2_affine){0}, "at infinity");
    assert_g2_power_refused(1, point_outside_g2(), "outside the subgroup");
    assert_g2_power_refused(1, (g2_affine){other.x, generator.y}, "not on the curve");
}

static void assert_bases_refused(const g1_affine *bases) {
    ceremony made = ceremony_of(known_secret(1), POWER, true);
    memcpy(made.file.data + made.lagrange + (ROWS - 1) * sizeof *bases, bases,
           ROWS * sizeof *bases);
    assert_key_refused(&made.file, "Lagrange points for 64 rows do not match");
}

TEST(lagrange_points_that_do_not_match_are_refused) {
    g1_affine right[ROWS];
    g1_affine wrong[ROWS] = {0};
    known_lagrange(known_secret(1), ROWS, right);
    assert_bases_refused(wrong);
    known_lagrange(known_secret(2), ROWS, wrong);
    assert_bases_refused(wrong);
    for (size_t j = 0; j < ROWS; j++) {
        wrong[j] = right[33 * j % ROWS]; // the order of halo2's root of unity
    }
    assert_bases_refused(wrong);
    for (size_t j = 0; j < ROWS; j++) {
        wrong[j] = (g1_affine){right[j].x, fq_neg(right[j].y)}; // a common factor
    }
    assert_bases_refused(wrong);
}

TEST(too_few_powers_name_a_file_that_would_do) {
    save_ceremony(known_secret(1), POWER, true);
    assert_fails(load_key(128), ORIGAMI_INVALID, "powersOfTau28_hez_final_08.ptau would do");
    assert_fails(load_key(1 << 17), ORIGAMI_INVALID, "powersOfTau28_hez_final_17.ptau would do");
}

static void assert_header_refused(size_t offset, uint8_t byte, const char *words) {
    ceremony made = ceremony_of(known_secret(1), POWER, false);
    made.file.data[made.header + offset] = byte;
    assert_refused(&made.file, words);
}

TEST(a_wrong_header_is_refused) {
    assert_header_refused(0, 48, "another curve, probably BLS12-381");
    assert_header_refused(4, 1, "another curve");
    assert_header_refused(36, 0, "its power is 0");
    assert_header_refused(36, 64, "its power is 64");
    assert_header_refused(36, POWER + 1, "the powers in G1 take");
}

TEST(other_files_are_named_for_what_they_are) {
    writer file = {0};
    write_text(&file, "\n<!DOCTYPE html>\n<title>403 Forbidden</title>\n");
    assert_refused(&file, "looks like a web page");
    write_text(&file, "r1cs");
    assert_refused(&file, "it is a .r1cs file");
    envelope_begin(&file, FILE_PROOF);
    assert_refused(&file, "this is a proof, not a setup");
    write_space(&file, 0);
    assert_refused(&file, "it is empty");
    srs_facts facts;
    assert_fails(srs_read_facts("missing.ptau", &facts, &error), ORIGAMI_SYSTEM, "cannot open it");
    assert_fails(srs_read_facts(".", &facts, &error), ORIGAMI_SYSTEM, "not a regular file");
}

TEST(every_truncation_is_refused) {
    ceremony made = ceremony_of(known_secret(1), 1, true);
    SCRATCH_WRITER(own);
    assert_ok(srs_write_new(2, &own, &error));
    const writer *files[] = {&made.file, &own};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        for (size_t size = 0; size < files[i]->size; size++) {
            save_bytes(PATH, files[i]->data, size);
            assert_fails(load_key(1), ORIGAMI_INVALID, PATH);
        }
    }
    writer_free(&made.file);
}

static g2_affine save_new_setup(size_t rows) {
    writer file = {0};
    commit_scheme scheme;
    assert_ok(srs_write_new(rows, &file, &error));
    save_and_free(&file);
    assert_ok(srs_read_scheme(PATH, &scheme, &error));
    return scheme.tau;
}

TEST(our_own_setup_serves_every_size_up_to_its_rows) {
    g2_affine first = save_new_setup(1);
    assert_ok(load_key(1));
    g2_affine second = save_new_setup(ROWS - 5);
    assert_false(g2_equal(&first, &second));
    srs_facts facts;
    assert_ok(srs_read_facts(PATH, &facts, &error));
    assert_true(facts.format == SRS_OWN && facts.prepared && facts.rows == ROWS);
    for (size_t rows = 1; rows <= ROWS; rows *= 2) {
        assert_ok(load_key(rows));
    }
    assert_fails(load_key((size_t)2 * ROWS), ORIGAMI_INVALID, "origami setup --rows 128");
}

TEST(our_own_setup_is_checked_like_a_ceremony) {
    writer file = {0};
    assert_ok(srs_write_new(ROWS, &file, &error));
    swap_points(&file, file.size - ROWS * sizeof(g1_affine), 5, 6);
    assert_key_refused(&file, "do not match");
    assert_ok(srs_write_new(ROWS, &file, &error));
    file.data[file.size - 9] ^= 1;
    assert_key_refused(&file, "not on the curve");
    assert_ok(srs_write_new(ROWS, &file, &error));
    write_u8(&file, 0);
    assert_refused(&file, "damaged or cut short");
    assert_fails(srs_write_new(0, &file, &error), ORIGAMI_INVALID, "not 0");
    assert_fails(srs_write_new(SIZE_MAX, &file, &error), ORIGAMI_INVALID, "1 to 2^28 rows");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_ceremony_gives_the_lagrange_bases_prepared_or_not),
        cmocka_unit_test(
            a_pruned_ceremony_and_a_setup_of_halo2_give_the_same_bases_after_the_same_checks),
        cmocka_unit_test(a_setup_of_halo2_with_compressed_points_is_named),
        cmocka_unit_test(cached_bases_of_two_ceremonies_are_kept_apart),
        cmocka_unit_test(two_sizes_of_one_ceremony_have_one_scheme),
        cmocka_unit_test(only_the_part_that_is_needed_is_read),
        cmocka_unit_test(swapped_powers_are_refused),
        cmocka_unit_test(powers_of_another_generator_are_refused),
        cmocka_unit_test(a_secret_that_everyone_knows_is_refused),
        cmocka_unit_test(bad_points_in_g2_are_refused),
        cmocka_unit_test(lagrange_points_that_do_not_match_are_refused),
        cmocka_unit_test(too_few_powers_name_a_file_that_would_do),
        cmocka_unit_test(a_wrong_header_is_refused),
        cmocka_unit_test(other_files_are_named_for_what_they_are),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(our_own_setup_serves_every_size_up_to_its_rows),
        cmocka_unit_test(our_own_setup_is_checked_like_a_ceremony),
    };
    return cmocka_run_group_tests(tests, enter_empty_folder, leave_empty_folder);
}
