#include "support/backends.h"

#include "base/cpu.h"
#include "base/memory.h"

TEST(lacking) {
    skip();
}

static bool is_on_plain_lanes(backend which) {
#ifdef PLAIN_LANES
    return which == BACKEND_IFMA && cpu_has(BACKEND_ADX);
#else
    (void)which;
    return false;
#endif
}

void skip_on_plain_lanes(void) {
    if (is_on_plain_lanes(cpu_backend)) {
        skip();
    }
}

bool backend_is_fast(void) {
    return cpu_backend >= BACKEND_FMA && !is_on_plain_lanes(cpu_backend);
}

int run_group_on_backends(const struct CMUnitTest *tests, size_t count) {
    SCRATCH(memory);
    struct CMUnitTest *skipped = arena_alloc(&memory, count, sizeof *skipped, true);
    if (!skipped) {
        return 1;
    }
    for (size_t i = 0; i < count; i++) {
        skipped[i] = (struct CMUnitTest){.name = tests[i].name, .test_func = lacking};
    }
    const backend chosen = cpu_backend;
    bool failed = false;
    for (backend which = BACKEND_PORTABLE; which < BACKEND_COUNT; which++) {
        bool plain = is_on_plain_lanes(which), present = plain || cpu_has(which);
        const char *name = backend_name(which);
        print_message("Back end %s%s\n", name,
                      plain     ? ", on plain C lanes"
                      : present ? ""
                                : ": skipped, this CPU lacks it");
        cpu_backend = present ? which : chosen;
        failed |= _cmocka_run_group_tests(name, present ? tests : skipped, count, NULL, NULL) != 0;
    }
    cpu_backend = chosen;
    return failed;
}
