// The library loads where the system has no random source.
#include <errno.h>
#include <sodium.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/random.h"
#include "support/test.h"

__typeof__(getentropy) __wrap_getentropy;
__typeof__(sodium_init) __wrap_sodium_init;

int __wrap_getentropy(void *bytes, size_t size) {
    (void)bytes, (void)size;
    errno = ENOSYS;
    return -1;
}

// What libsodium does on such a system.
int __wrap_sodium_init(void) {
    abort();
}

TEST(only_what_needs_randomness_fails) {
    const char *name;
    rng source;
    assert_ok(origami_backend(&name, &error));
    assert_fails(rng_seed(&source, &error), ORIGAMI_SYSTEM, "random source");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(only_what_needs_randomness_fails)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
