// Statuses and their messages. A function that can fail takes `origami_error *err` last.
#pragma once

#include "origami.h"

#define MUST_CHECK __attribute__((warn_unused_result))
#define PRINTF_LIKE(index) __attribute__((format(printf, index, (index) + 1)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

// Passes a failure on to the caller.
#define TRY(call)                                                                                  \
    do {                                                                                           \
        origami_status tried = (call);                                                             \
        if (tried != ORIGAMI_OK) {                                                                 \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

// Records a message, and evaluates to `status`: `return FAIL(err, ORIGAMI_INVALID, "...")`.
#define FAIL(err, status, ...) (error_set(err, __VA_ARGS__), (status))

// A check of the verifier: the proof is rejected unless it holds. A build with ORIGAMI_MUTANTS can
// switch off one at a time, to show that some test notices.
#define REQUIRE(holds, ...)                                                                        \
    TRY((holds) || CHECK_IS_OFF ? ORIGAMI_OK : FAIL(err, ORIGAMI_FALSE, __VA_ARGS__))

#ifdef ORIGAMI_MUTANTS
bool check_is_off(const char *file, int line);
#define CHECK_IS_OFF check_is_off(__FILE__, __LINE__)
#else
#define CHECK_IS_OFF false
#endif

// All three accept a NULL `err`, and keep the message printable whatever names it quotes.
void error_set(origami_error *err, const char *format, ...) PRINTF_LIKE(2);
void error_append(origami_error *err, const char *format, ...) PRINTF_LIKE(2);
void error_prefix(origami_error *err, const char *format, ...) PRINTF_LIKE(2);

// Replaces each byte that a terminal would not show as text, newlines aside, by '?'.
void text_make_printable(char *text);

// Where warnings go. With a NULL `warn` they are dropped.
typedef struct {
    origami_warning_fn *warn;
    void *user;
} warnings;

void warning(const warnings *to, const char *format, ...) PRINTF_LIKE(2);

static inline size_t min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t max_size(size_t a, size_t b) {
    return a > b ? a : b;
}
