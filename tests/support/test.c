#include "support/test.h"

#include <stdlib.h>
#include <string.h>

origami_error error;

// ORIGAMI_TEST_CASE, which may hold * and ?, limits a test program to the cases of that name.
__attribute__((constructor)) static void choose_cases(void) {
    cmocka_set_test_filter(getenv("ORIGAMI_TEST_CASE"));
}

void check_status(origami_status got, origami_status wanted, const char *words, const char *file,
                  int line) {
    if (got == wanted && (got == ORIGAMI_OK || strstr(error.message, words))) {
        return;
    }
    print_error("wanted status %d \"%s\", got %d \"%s\"\n", wanted, words, got,
                got == ORIGAMI_OK ? "" : error.message);
    _fail(file, line);
}
