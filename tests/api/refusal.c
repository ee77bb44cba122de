#include "api/refusal.h"

#include <errno.h>
#include <iconv.h>
#include <jansson.h>
#include <stdio.h>
#include <unistd.h>

#include "base/random.h"
#include "setup/checks.h"
#include "support/run.h"

// A request is known by its size, or is one of these.
enum { RANDOM_BYTES = -1, STREAM = -2, CONVERTER = -3 };

// An attempt is granted all that the one before asked for, and is refused the first request beyond
// that. So none is missed where an object keeps some work from an attempt that failed.
static struct {
    long asked[1 << 14];
    size_t known, count;
    bool armed, refused;
    uint64_t calls, draws;
} attempt;

static long blocks_held;

static bool is_refused(long request) {
    if (!attempt.armed || attempt.refused) {
        return false;
    }
    size_t place = attempt.count++;
    if (place < attempt.known && attempt.asked[place] == request) {
        return false;
    }
    assert_true(place < COUNT_OF(attempt.asked));
    attempt.asked[place] = request;
    attempt.known = place + 1;
    errno = request == RANDOM_BYTES ? EIO : ENOMEM;
    return attempt.refused = true;
}

void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void __real_free(void *block), __wrap_free(void *block);
FILE *__real_fdopen(int file, const char *mode), *__wrap_fdopen(int file, const char *mode);
iconv_t __real_iconv_open(const char *to, const char *from),
    __wrap_iconv_open(const char *to, const char *from);
int __wrap_getentropy(void *bytes, size_t size);
__typeof__(setup_check_order) __real_setup_check_order, __wrap_setup_check_order;

void *__wrap_malloc(size_t size) {
    return is_refused((long)size) ? NULL : (blocks_held++, __real_malloc(size));
}

void *__wrap_calloc(size_t count, size_t size) {
    return is_refused((long)(count * size)) ? NULL : (blocks_held++, __real_calloc(count, size));
}

void __wrap_free(void *block) {
    blocks_held -= block != NULL;
    __real_free(block);
}

FILE *__wrap_fdopen(int file, const char *mode) {
    return is_refused(STREAM) ? NULL : __real_fdopen(file, mode);
}

iconv_t __wrap_iconv_open(const char *to, const char *from) {
    return is_refused(CONVERTER) ? (iconv_t)-1 : __real_iconv_open(to, from);
}

// All attempts at a call get the same bytes, so that they ask for the same memory.
int __wrap_getentropy(void *bytes, size_t size) {
    rng_bytes(&(rng){.stream = attempt.calls, .block = attempt.draws++}, bytes, size);
    return is_refused(RANDOM_BYTES) ? -1 : 0;
}

// The full search for a root of unity is the same work at many times the length.
origami_status __wrap_setup_check_order(const g1_affine *tau_g1, unsigned bits,
                                        origami_error *err) {
    return __real_setup_check_order(tau_g1, bits < 6 ? bits : 6, err);
}

void begin_attempt(bool first) {
    attempt.known = first ? 0 : attempt.known;
    attempt.calls += first;
    attempt.count = attempt.draws = 0;
    attempt.refused = false;
    attempt.armed = true;
    error.message[0] = '\0';
}

bool has_failed(origami_status status, origami_status answer, const char *file, int line) {
    attempt.armed = false;
    if (!attempt.refused || status == ORIGAMI_OK) {
        check_status(status, answer, "", file, line);
        return false;
    }
    bool random = attempt.asked[attempt.known - 1] == RANDOM_BYTES;
    check_status(status, random ? ORIGAMI_SYSTEM : ORIGAMI_NO_MEMORY,
                 random ? "random source" : "memory", file, line);
    return true;
}

bool was_refused(void) {
    return attempt.refused;
}

static long blocks_before;
static int files_before;

static int lowest_unused_file(void) {
    int file = dup(STDOUT_FILENO);
    close(file);
    return file;
}

int count_resources(__attribute__((unused)) void **state) {
    json_set_alloc_funcs(__wrap_malloc, __wrap_free);
    blocks_before = blocks_held;
    files_before = lowest_unused_file();
    return 0;
}

int find_leaks(__attribute__((unused)) void **state) {
    attempt.armed = false;
    release_all();
    assert_int_equal(blocks_held, blocks_before);
    assert_int_equal(lowest_unused_file(), files_before);
    return 0;
}
