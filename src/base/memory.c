#include "base/memory.h"

#include <sodium.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/limits.h"

enum { ALIGNMENT = 64, PAGE = 4096, HUGE_PAGE = 2 << 20, MEBIBYTE = 1 << 20 };

// Lies just before the memory that it describes.
struct chunk {
    chunk *next, *previous;
    void *start;
    size_t size;
};

static uint8_t *align_up(uint8_t *pointer, size_t alignment) {
    return pointer + (-(uintptr_t)pointer & (alignment - 1));
}

void *arena_alloc(arena *owner, size_t count, size_t size, bool zeroed) {
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > PTRDIFF_MAX / 2) {
        return NULL;
    }
    size_t padded = bytes + sizeof(chunk) + ALIGNMENT;
    uint8_t *start = zeroed ? calloc(1, padded) : malloc(padded);
    if (!start) {
        return NULL;
    }
    uint8_t *memory = align_up(start + sizeof(chunk), ALIGNMENT);
    if (bytes >= HUGE_PAGE) {
        (void)madvise(align_up(memory, PAGE), bytes - PAGE, MADV_HUGEPAGE);
    }
    chunk *header = (chunk *)memory - 1;
    *header = (chunk){.next = owner->chunks, .start = start, .size = bytes};
    if (owner->chunks) {
        owner->chunks->previous = header;
    }
    owner->chunks = header;
    return memory;
}

static void chunk_free(chunk *header, bool secret) {
    if (secret) {
        sodium_memzero(header + 1, header->size);
    }
    free(header->start);
}

void arena_release(arena *owner, void *pointer) {
    if (!pointer) {
        return;
    }
    chunk *header = (chunk *)pointer - 1;
    *(header->previous ? &header->previous->next : &owner->chunks) = header->next;
    if (header->next) {
        header->next->previous = header->previous;
    }
    chunk_free(header, owner->secret);
}

void arena_free(arena *owner) {
    arena old = *owner;
    owner->chunks = NULL;
    while (old.chunks) {
        chunk *header = old.chunks;
        old.chunks = header->next;
        chunk_free(header, old.secret);
    }
}

origami_status arena_string(arena *owner, const char *text, size_t length, const char **copy,
                            origami_error *err) {
    char *made;
    NEW(owner, made, length + 1);
    if (length > 0) {
        memcpy(made, text, length);
    }
    *copy = made;
    return ORIGAMI_OK;
}

origami_status list_reserve(arena *owner, void *items, size_t count, size_t *capacity, size_t more,
                            size_t size, origami_error *err) {
    if (more <= *capacity - count) {
        return ORIGAMI_OK;
    }
    size_t wanted = max_size(count + more, max_size(2 * *capacity, 4));
    void *grown = more <= SIZE_MAX - count ? arena_alloc(owner, wanted, size, false) : NULL;
    if (!grown) {
        return OUT_OF_MEMORY(err);
    }
    void *old;
    memcpy(&old, items, sizeof old);
    if (count > 0) {
        memcpy(grown, old, count * size);
    }
    arena_release(owner, old);
    memcpy(items, &grown, sizeof grown);
    *capacity = wanted;
    return ORIGAMI_OK;
}

void memory_discard(void *bytes, size_t size) {
    sodium_memzero(bytes, size);
    size_t page = (size_t)sysconf(_SC_PAGESIZE), ahead = -(uintptr_t)bytes & (page - 1);
    if (size >= ahead + page) {
        (void)madvise((uint8_t *)bytes + ahead, (size - ahead) / page * page, MADV_DONTNEED);
    }
}

origami_status memory_require(double bytes, const char *what, origami_error *err) {
    if (bytes < 16.0 * MEBIBYTE) {
        return ORIGAMI_OK;
    }
    double most = limits_memory();
    if (bytes > most) {
        return FAIL(err, ORIGAMI_NO_MEMORY,
                    "%s needs about %.0f MiB of memory, and this process can have %.0f MiB", what,
                    bytes / MEBIBYTE, most / MEBIBYTE);
    }
    return ORIGAMI_OK;
}
