#include "curve/roots.h"

void fq_root_candidates(fq *values, size_t count) {
#ifdef __x86_64__
    if (cpu_backend == BACKEND_IFMA && count > 1) {
        fq_root_candidates_ifma(values, count);
        return;
    }
#endif
    for (size_t i = 0; i < count; i++) {
        bool unused = fq_sqrt(values[i], &values[i]);
        (void)unused;
    }
}
