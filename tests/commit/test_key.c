// Keys, their encoding, and the cache of bases.
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "base/file.h"
#include "commit/cache.h"
#include "support/ceremony.h"
#include "support/test.h"

enum { ROWS = CACHE_LEAST_POINTS };

static g1_affine hashed[ROWS];

static void assert_key_is_right(size_t rows) {
    SCRATCH(owner);
    commit_key key;
    assert_ok(commit_key_pedersen(rows, &owner, &key, &error));
    g1_hash_many("origami pedersen", 0, hashed, ROWS);
    assert_memory_equal(key.points, hashed, min_size(rows, ROWS) * sizeof(g1_affine));
}

// The path of the one file that matches, or NULL if none does. Good until the next call.
static const char *only_file(const char *pattern) {
    static char path[256];
    glob_t found;
    if (glob(pattern, 0, NULL, &found) != 0) {
        return NULL;
    }
    assert_int_equal(found.gl_pathc, 1);
    (void)snprintf(path, sizeof path, "%s", found.gl_pathv[0]);
    globfree(&found);
    return path;
}

// Stores the Pedersen bases under the origin that is all zeros, and gives the file's path.
static const char *store_entry(void) {
    g1_hash_many("origami pedersen", 0, hashed, ROWS);
    cache_store(&(origami_digest){0}, hashed, ROWS);
    return only_file("origami/*");
}

static bool entry_loads(origami_digest origin) {
    static g1_affine loaded[ROWS];
    memset(loaded, 0, sizeof loaded);
    bool hit = cache_load(&origin, loaded, ROWS);
    assert_true(!hit || memcmp(loaded, hashed, sizeof loaded) == 0);
    return hit;
}

TEST(smaller_pedersen_bases_are_a_prefix_of_larger) {
    for (size_t rows = 1; rows <= (size_t)4 * ROWS; rows *= 4) {
        assert_key_is_right(rows);
        assert_key_is_right(rows);
    }
}

TEST(the_families_of_bases_differ) {
    g1_affine firsts[4] = {commit_blinding_base(), commit_product_base()};
    commit_short_bases(&firsts[2], 1);
    g1_hash_many("origami pedersen", 0, &firsts[3], 1);
    for (size_t i = 0; i < COUNT_OF(firsts); i++) {
        for (size_t k = 0; k < i; k++) {
            assert_false(fq_equal(firsts[i].x, firsts[k].x));
        }
    }
}

static origami_status round_trip(commit_scheme scheme) {
    SCRATCH_WRITER(out);
    commit_scheme_write(&out, &scheme);
    reader in = reader_of(out.data, out.size, "key");
    commit_scheme read;
    TRY(commit_scheme_read(&in, &read, &error));
    assert_true(read.kind == scheme.kind && g2_equal(&read.tau, &scheme.tau));
    return read_end(&in, &error);
}

TEST(a_scheme_is_checked_as_it_is_read) {
    g2_affine generator = g2_generator();
    assert_ok(round_trip((commit_scheme){.kind = COMMIT_PEDERSEN}));
    assert_ok(round_trip((commit_scheme){COMMIT_KZG, g2_mul(&generator, known_secret(1))}));
    assert_fails(round_trip((commit_scheme){.kind = 3}), ORIGAMI_INVALID, "no kind of commitment");
    assert_fails(round_trip((commit_scheme){COMMIT_KZG, point_outside_g2()}), ORIGAMI_INVALID,
                 "not a point of G2");
    fr known[] = {FR_ZERO, FR_ONE, fr_neg(FR_ONE)};
    for (size_t i = 0; i < COUNT_OF(known); i++) {
        assert_fails(round_trip((commit_scheme){COMMIT_KZG, g2_mul(&generator, known[i])}),
                     ORIGAMI_INVALID, "0, 1 or -1");
    }
}

TEST(only_large_keys_are_cached_and_for_the_owner_alone) {
    assert_key_is_right(ROWS / 2);
    assert_null(only_file("*"));
    assert_key_is_right(ROWS);
    struct stat folder;
    struct stat first;
    struct stat second;
    assert_int_equal(stat("origami", &folder), 0);
    assert_int_equal(stat(only_file("origami/*"), &first), 0);
    assert_int_equal((folder.st_mode | first.st_mode) & (S_IRWXG | S_IRWXO), 0);
    assert_key_is_right(ROWS);
    assert_int_equal(stat(only_file("origami/*"), &second), 0);
    assert_int_equal(first.st_ino, second.st_ino); // it was a hit, so the file was not replaced
}

TEST(the_home_folder_stands_in_for_a_relative_cache_folder) {
    assert_int_equal(setenv("HOME", *state, 1), 0);
    assert_int_equal(setenv("XDG_CACHE_HOME", "relative", 1), 0);
    assert_key_is_right(ROWS);
    assert_non_null(only_file(".cache/origami/*-1024.bases"));
    assert_int_equal(unsetenv("HOME"), 0);
    assert_key_is_right(ROWS);
    assert_null(only_file("*"));
}

TEST(a_damaged_entry_is_a_miss) {
    SCRATCH(owner);
    reader whole;
    const char *path = store_entry();
    assert_ok(file_read(path, &owner, &whole, &error));
    uint8_t *bytes = (uint8_t *)whole.data;
    const size_t places[] = {0, 8, 20, 44, 52, whole.size / 2, whole.size - 33, whole.size - 1};
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        save_bytes(path, bytes, places[i]);
        assert_false(entry_loads((origami_digest){0}));
        bytes[places[i]] ^= 1;
        save_bytes(path, bytes, whole.size);
        assert_false(entry_loads((origami_digest){0}));
        bytes[places[i]] ^= 1;
    }
    save_bytes(path, bytes, whole.size);
    assert_true(entry_loads((origami_digest){0}));
}

TEST(an_entry_of_another_origin_is_a_miss) {
    assert_int_equal(rename(store_entry(), "origami/0100000000000000-1024.bases"), 0);
    assert_false(entry_loads((origami_digest){{1}}));
    assert_int_equal(rename(only_file("origami/*"), "origami/0000000000000000-1024.bases"), 0);
    assert_true(entry_loads((origami_digest){0}));
}

TEST(an_entry_that_others_could_write_is_a_miss) {
    const char *path = store_entry();
    assert_int_equal(chmod(path, 0620), 0);
    assert_false(entry_loads((origami_digest){0}));
    assert_int_equal(unlink(path), 0);
    assert_int_equal(mkfifo(path, 0600), 0);
    assert_false(entry_loads((origami_digest){0}));
    store_entry();
    assert_true(entry_loads((origami_digest){0}));
}

TEST(an_entry_with_a_base_at_infinity_is_a_miss) {
    g1_hash_many("origami pedersen", 0, hashed, ROWS);
    hashed[ROWS - 1] = (g1_affine){0};
    cache_store(&(origami_digest){0}, hashed, ROWS);
    assert_non_null(only_file("origami/*"));
    assert_false(entry_loads((origami_digest){0}));
}

TEST(an_entry_that_is_a_link_is_a_miss) {
    const char *path = store_entry();
    assert_true(rename(path, "download") == 0 && symlink("../download", path) == 0);
    assert_false(entry_loads((origami_digest){0}));
}

TEST(a_folder_that_others_could_write_is_a_miss) {
    store_entry();
    assert_int_equal(chmod("origami", 01777), 0);
    assert_false(entry_loads((origami_digest){0}));
    assert_int_equal(chmod("origami", 0755), 0);
    assert_true(entry_loads((origami_digest){0}));
}

TEST(a_folder_or_a_link_of_another_user_is_a_miss) {
    static const char *const on_the_way[] = {".", "origami", "moved"};
    store_entry();
    assert_true(rename("origami", "moved") == 0 && symlink("moved", "origami") == 0);
    assert_true(entry_loads((origami_digest){0}));
    for (size_t i = 0; i < COUNT_OF(on_the_way); i++) {
        if (lchown(on_the_way[i], geteuid() + 1, (gid_t)-1) != 0) {
            skip(); // Only root can give a file away.
        }
        assert_false(entry_loads((origami_digest){0}));
        assert_int_equal(lchown(on_the_way[i], geteuid(), (gid_t)-1), 0);
    }
}

TEST(an_unwritable_cache_costs_only_time) {
    struct rlimit limit;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){4096, limit.rlim_max}), 0);
    assert_key_is_right(ROWS);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &limit), 0);
    assert_null(only_file("*"));

    save_bytes("origami", "a file where the folder should be", 6);
    assert_key_is_right(ROWS);
    assert_int_equal(unlink("origami"), 0);

    const char *path = store_entry();
    assert_true(unlink(path) == 0 && mkdir(path, 0700) == 0);
    assert_non_null(store_entry()); // and no draft is left beside it
    assert_false(entry_loads((origami_digest){0}));
}

#define IN_EMPTY_FOLDER(test)                                                                      \
    cmocka_unit_test_setup_teardown(test, enter_empty_folder, leave_empty_folder)

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_EMPTY_FOLDER(smaller_pedersen_bases_are_a_prefix_of_larger),
        IN_EMPTY_FOLDER(the_families_of_bases_differ),
        IN_EMPTY_FOLDER(a_scheme_is_checked_as_it_is_read),
        IN_EMPTY_FOLDER(only_large_keys_are_cached_and_for_the_owner_alone),
        IN_EMPTY_FOLDER(the_home_folder_stands_in_for_a_relative_cache_folder),
        IN_EMPTY_FOLDER(a_damaged_entry_is_a_miss),
        IN_EMPTY_FOLDER(an_entry_of_another_origin_is_a_miss),
        IN_EMPTY_FOLDER(an_entry_that_others_could_write_is_a_miss),
        IN_EMPTY_FOLDER(an_entry_with_a_base_at_infinity_is_a_miss),
        IN_EMPTY_FOLDER(an_entry_that_is_a_link_is_a_miss),
        IN_EMPTY_FOLDER(a_folder_that_others_could_write_is_a_miss),
        IN_EMPTY_FOLDER(a_folder_or_a_link_of_another_user_is_a_miss),
        IN_EMPTY_FOLDER(an_unwritable_cache_costs_only_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
