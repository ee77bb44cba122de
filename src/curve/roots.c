#include "curve/roots.h"

static void one_by_one(fq *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        bool unused = fq_sqrt(values[i], &values[i]);
        (void)unused;
    }
}

void fq_root_candidates(fq *values, size_t count) {
    // So few do not pay for the lanes that would idle.
    if (count <= FOR_BACKEND(0U, 4U, 1U)) {
        one_by_one(values, count);
    } else {
        FOR_BACKEND(one_by_one, fq_root_candidates_fma, fq_root_candidates_ifma)(values, count);
    }
}
