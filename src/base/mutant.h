// Faults that are planted on purpose, to test the tests. See tools/mutants.py.
//
//     if (!MUTANT("seams_unhashed")) { ... }
//
// is the plain code in every build but one with ORIGAMI_MUTANTS. There the fault is on whenever the
// variable ORIGAMI_MUTANT names it. One name may stand in several places, such as the prover and
// the verifier. The test that must notice says so in the line above it:
//
//     // Catches: seams_unhashed
#pragma once

#include <stdbool.h>
#include <stddef.h>

#ifdef ORIGAMI_MUTANTS
#include <stdlib.h>
#include <string.h>

static inline bool mutant_is_on(const char *name) {
    const char *on = getenv("ORIGAMI_MUTANT");
    return on && strcmp(on, name) == 0;
}

#define MUTANT(name) mutant_is_on(name)
#define MUTANT_NAME getenv("ORIGAMI_MUTANT")
#else
#define MUTANT(name) false
#define MUTANT_NAME NULL
#endif
