// What every test program includes: cmocka, and assertions on statuses.
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/error.h"

#define TEST(name) static void name(__attribute__((unused)) void **state)

// The sanitizers are several times slower, so the long tests do less under them.
#ifdef __SANITIZE_ADDRESS__
#define IS_SANITIZED true
#else
#define IS_SANITIZED false
#endif

// Where the calls under test leave their messages: pass `&error`.
extern origami_error error;

#define assert_ok(call) check_status(call, ORIGAMI_OK, "", __FILE__, __LINE__)
// The call returns `status`, with `words` somewhere in its message.
#define assert_fails(call, status, words) check_status(call, status, words, __FILE__, __LINE__)

void check_status(origami_status got, origami_status wanted, const char *words, const char *file,
                  int line);
