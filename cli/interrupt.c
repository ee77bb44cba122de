#include "interrupt.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>

static atomic_int pending;

static void note_signal(int number) {
    pending = number;
}

void interrupt_defer(void) {
    const struct sigaction noting = {.sa_handler = note_signal,
                                     .sa_flags = SA_RESETHAND | SA_RESTART};
    for (const int *number = (const int[]){SIGINT, SIGTERM, SIGHUP, 0}; *number; number++) {
        struct sigaction before;
        if (!pending && sigaction(*number, NULL, &before) == 0 && before.sa_handler == SIG_DFL) {
            sigaction(*number, &noting, NULL);
        }
    }
}

bool interrupt_is_pending(void) {
    return pending != 0;
}

void interrupt_deliver(void) {
    if (pending) {
        signal(pending, SIG_DFL);
        raise(pending);
    }
}
