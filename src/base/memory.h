// Allocation. Memory belongs to an arena and is released with it, so a function may return from
// anywhere without a leak. An arena is for one thread at a time.
#pragma once

#include "base/error.h"

typedef struct chunk chunk;

// Starts as {0}. A secret one wipes what it releases.
typedef struct {
    chunk *chunks;
    bool secret;
} arena;

// An arena that is released when its scope ends.
#define SCRATCH(name) __attribute__((cleanup(arena_free))) arena name = {0}
#define SECRET_SCRATCH(name) __attribute__((cleanup(arena_free))) arena name = {.secret = true}

// Points `pointer` at `count` new elements, aligned to 64 bytes, or returns from the calling
// function, which must have an `err`. NEW zeroes them, and NEW_RAW does not.
#define NEW(owner, pointer, count) TRY(ALLOCATE(owner, pointer, count, true))
#define NEW_RAW(owner, pointer, count) TRY(ALLOCATE(owner, pointer, count, false))
#define ALLOCATE(owner, pointer, count, zeroed)                                                    \
    (((pointer) = arena_alloc(owner, count, sizeof *(pointer), zeroed)) ? ORIGAMI_OK               \
                                                                        : OUT_OF_MEMORY(err))
#define OUT_OF_MEMORY(err) FAIL(err, ORIGAMI_NO_MEMORY, "out of memory")

// NULL only when memory runs out; a count of 0 is fine.
void *arena_alloc(arena *owner, size_t count, size_t size, bool zeroed);
// Releases one allocation early. Accepts NULL.
void arena_release(arena *owner, void *pointer);
// Releases everything. The arena may itself lie in that memory.
void arena_free(arena *owner);
// A NUL-terminated copy of `length` bytes.
MUST_CHECK origami_status arena_string(arena *owner, const char *text, size_t length,
                                       const char **copy, origami_error *err);

// A growing array in an arena. Starts as {0}. PUSH returns from the caller as NEW does.
#define LIST(type)                                                                                 \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }
#define RESERVE(owner, list, more)                                                                 \
    TRY(list_reserve(owner, &(list).items, (list).count, &(list).capacity, more,                   \
                     sizeof *(list).items, err))
#define PUSH(owner, list, ...)                                                                     \
    do {                                                                                           \
        RESERVE(owner, list, 1);                                                                   \
        (list).items[(list).count] = (__VA_ARGS__);                                                \
        (list).count++;                                                                            \
    } while (0)

MUST_CHECK origami_status list_reserve(arena *owner, void *items, size_t count, size_t *capacity,
                                       size_t more, size_t size, origami_error *err);

// Wipes some memory of an arena, and lets the system have its pages until they are written again.
void memory_discard(void *bytes, size_t size);

// Refuses work that needs more memory than the machine or the process's limits allow.
MUST_CHECK origami_status memory_require(double bytes, const char *what, origami_error *err);
