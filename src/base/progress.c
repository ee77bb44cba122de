#include "base/progress.h"

static _Thread_local progress_sink current;

progress_sink progress_swap(progress_sink sink) {
    progress_sink before = current;
    current = sink;
    return before;
}

void progress_restore(const progress_sink *sink) {
    current = *sink;
}

void progress_report(const char *stage, uint64_t done, uint64_t total) {
    if (current.report) {
        current.report(current.user, stage, done, total);
    }
}
