// Handles of the public API that are released when their scope ends: `SCOPED(prover, p);`.
#pragma once

#include "origami.h"

#define SCOPED(kind, name) __attribute__((cleanup(release_##kind))) origami_##kind *name = NULL
#define SCOPED_BUFFER(name) __attribute__((cleanup(origami_buffer_free))) origami_buffer name = {0}

#define RELEASER(kind)                                                                             \
    static inline void release_##kind(origami_##kind **handle) {                                   \
        origami_##kind##_free(*handle);                                                            \
        *handle = NULL;                                                                            \
    }

RELEASER(options)
RELEASER(builder)
RELEASER(circuit)
RELEASER(step)
RELEASER(trace)
RELEASER(generator)
RELEASER(checker)
RELEASER(prover)
RELEASER(verifier)
RELEASER(statement)
