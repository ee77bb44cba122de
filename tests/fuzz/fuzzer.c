// libFuzzer's way in. FUZZ_TARGET names the target; without it, this lists the targets. The seeds
// are written to the first argument, if that is a folder. Paths must be absolute.
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "fuzz/targets.h"

int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static const target *chosen;
static const char *corpus;
static void *folder;

static void save_seed(const void *bytes, size_t size) {
    static unsigned number;
    if (corpus) {
        SCRATCH_WRITER(path);
        write_text(&path, "%s/seed-%u", corpus, number++);
        save_bytes((char *)path.data, bytes, size);
    }
}

static void end(void) {
    end_targets(&folder);
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
    const char *name = getenv("FUZZ_TARGET");
    chosen = name ? target_named(name) : NULL;
    if (!chosen) {
        for (const target *const *t = targets; *t; t++) {
            puts((*t)->name);
        }
        exit(name ? EXIT_FAILURE : EXIT_SUCCESS);
    }
    struct stat facts;
    if (*count > 1 && stat((*arguments)[1], &facts) == 0 && S_ISDIR(facts.st_mode)) {
        corpus = (*arguments)[1];
    }
    if (setenv("CMOCKA_TEST_ABORT", "1", 1) != 0 || begin_targets(&folder) != 0 ||
        atexit(end) != 0) {
        abort();
    }
    chosen->seeds(save_seed);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    run_target(chosen, bytes, size);
    return 0;
}
