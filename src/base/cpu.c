#include "base/cpu.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#ifdef __x86_64__
#include <cpuid.h>
#include <immintrin.h>

// Some emulators, such as Valgrind, round to the nearest whatever the mode.
static bool fma_rounds_toward_zero(void) {
    const unsigned callers = _mm_getcsr(), own = _MM_ROUND_TOWARD_ZERO | _MM_MASK_MASK;
    double sum = 0x1p52;
    __asm__ volatile("ldmxcsr %[own]; vfmadd231pd %[small], %[small], %[sum]; ldmxcsr %[callers]"
                     : [sum] "+x"(sum)
                     : [small] "x"(0.875), [own] "m"(own), [callers] "m"(callers));
    return sum == 0x1p52;
}
#endif

backend cpu_backend;

bool cpu_has(backend wanted) {
#ifdef __x86_64__
    unsigned a = 0, b = 0, c = 0, d = 0;
    __builtin_cpu_init();
    bool adx = __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & bit_ADX) && (b & bit_BMI2);
    bool fma = adx && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
               fma_rounds_toward_zero();
    bool ifma = adx && __builtin_cpu_supports("avx512ifma") && __builtin_cpu_supports("avx512dq") &&
                __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
                __builtin_cpu_supports("avx512cd") && __builtin_cpu_supports("avx512vbmi") &&
                __builtin_cpu_supports("avx512vbmi2");
    return (const bool[BACKEND_COUNT]){true, adx, fma, ifma}[wanted];
#else
    return wanted == BACKEND_PORTABLE;
#endif
}

const char *backend_name(backend which) {
    static const char *const names[BACKEND_COUNT] = {"portable", "adx", "fma", "ifma"};
    return names[which];
}

static const char *forced_name(void) {
    const char *name = getenv("ORIGAMI_BACKEND");
    return name && *name ? name : NULL;
}

__attribute__((constructor)) static void choose_backend(void) {
    const char *forced = forced_name();
    for (backend which = BACKEND_PORTABLE; which < BACKEND_COUNT; which++) {
        if (cpu_has(which) && (!forced || strcmp(forced, backend_name(which)) == 0)) {
            cpu_backend = which;
        }
    }
    // Lets libsodium pick its vector code too. Its plain code works without this call, which would
    // abort where the system has no random source.
    char probe;
    if (getentropy(&probe, sizeof probe) == 0) {
        int unused = sodium_init();
        (void)unused;
    }
}

origami_status cpu_check_choice(origami_error *err) {
    const char *forced = forced_name();
    if (!forced) {
        return ORIGAMI_OK;
    }
    for (backend which = BACKEND_PORTABLE; which < BACKEND_COUNT; which++) {
        if (strcmp(forced, backend_name(which)) == 0) {
            return which == cpu_backend || cpu_has(which)
                       ? ORIGAMI_OK
                       : FAIL(err, ORIGAMI_INVALID, "ORIGAMI_BACKEND: this CPU lacks %s", forced);
        }
    }
    return FAIL(err, ORIGAMI_INVALID, "ORIGAMI_BACKEND is '%s': use portable, adx, fma or ifma",
                forced);
}
