// Runs the fuzz targets on their seeds, and on findings/TARGET-NAME: inputs that once made one
// fail.
#include <glob.h>
#include <string.h>

#include "base/file.h"
#include "fuzz/targets.h"

static const target *at_hand;
static size_t seeds;

static void try_seed(const void *bytes, size_t size) {
    seeds++;
    assert_ok(run_target(at_hand, bytes, size));
}

TEST(no_finding_comes_back) {
    glob_t found;
    assert_int_equal(glob(SOURCE_DIR "/tests/fuzz/findings/*", 0, NULL, &found), 0);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        SCRATCH(scratch);
        reader file;
        const char *name = strrchr(found.gl_pathv[i], '/') + 1;
        print_message("%s\n", name);
        assert_non_null(target_named(name));
        assert_ok(file_read(found.gl_pathv[i], &scratch, &file, &error));
        run_target(target_named(name), file.data, file.size);
    }
    globfree(&found);
}

TEST(each_target_accepts_its_seeds) {
    for (const target *const *t = targets; *t; t++) {
        print_message("%s\n", (*t)->name);
        at_hand = *t;
        seeds = 0;
        at_hand->seeds(try_seed);
        assert_true(seeds > 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_target_accepts_its_seeds),
        cmocka_unit_test(no_finding_comes_back),
    };
    return cmocka_run_group_tests(tests, begin_targets, end_targets);
}
