// Failures and their messages. A function that can fail takes `err` last.
#pragma once

#include <origami.h>

#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define PLURAL(count) ((count) == 1 ? "" : "s")

#define TRY(call)                                                                                  \
    do {                                                                                           \
        origami_status outcome = (call);                                                           \
        if (outcome) {                                                                             \
            return outcome;                                                                        \
        }                                                                                          \
    } while (0)

// Each records a message, and evaluates to a status.
#define FAIL(status, ...) (message_set(err, __VA_ARGS__), (status))
#define REFUSE(...) FAIL(ORIGAMI_INVALID, __VA_ARGS__)
#define OUT_OF_MEMORY FAIL(ORIGAMI_NO_MEMORY, "out of memory")
#define SYSTEM_FAULT(path, action) (message_from_errno(err, path, action), ORIGAMI_SYSTEM)

// The arguments may include the message itself.
void message_set(origami_error *err, const char *format, ...) PRINTF_LIKE(2);
void message_from_errno(origami_error *err, const char *path, const char *action);
// Passes `status` on. After a failure, the message then starts with `name`.
origami_status message_about(const char *name, origami_status status, origami_error *err);
