// The arithmetic back end, chosen once when the library is loaded.
#pragma once

#include "base/error.h"

// Each needs all that the ones before it need: with FMA or IFMA, scalar products use ADX.
typedef enum { BACKEND_PORTABLE, BACKEND_ADX, BACKEND_FMA, BACKEND_IFMA, BACKEND_COUNT } backend;

// The best that the CPU has, or the one that ORIGAMI_BACKEND names. Only tests assign to it.
extern __attribute__((visibility("hidden"))) backend cpu_backend;

// Of three things that do one job, the one for the back end in use.
#ifdef __x86_64__
#define FOR_BACKEND(scalar, fma, ifma)                                                             \
    (cpu_backend == BACKEND_IFMA ? (ifma) : cpu_backend == BACKEND_FMA ? (fma) : (scalar))
#else
#define FOR_BACKEND(scalar, fma, ifma) (scalar)
#endif

bool cpu_has(backend wanted);
const char *backend_name(backend which);
// Fails if ORIGAMI_BACKEND names a back end that is unknown, or that the CPU lacks.
MUST_CHECK origami_status cpu_check_choice(origami_error *err);
