// For the examples in C: passes a failure up to the caller.
#pragma once

#include <origami.h>

#define TRY(call)                                                                                  \
    do {                                                                                           \
        origami_status tried = (call);                                                             \
        if (tried != ORIGAMI_OK) {                                                                 \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)
