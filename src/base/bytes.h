// Writing bytes to memory, and reading them within bounds. Integers are little-endian.
#pragma once

#include "base/memory.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "integers are stored as they lie");

// Starts as {0}. Once memory runs out it ignores what it is given: ask writer_status at the end.
// The bytes are always followed by a NUL, and are wiped when they move or are released.
typedef struct {
    uint8_t *data;
    size_t size, capacity;
    bool failed;
} writer;

// A writer that is released when its scope ends.
#define SCRATCH_WRITER(name) __attribute__((cleanup(writer_free))) writer name = {0}

// Appends `size` bytes for the caller to fill, or gives NULL.
uint8_t *write_space(writer *out, size_t size);
void write_bytes(writer *out, const void *bytes, size_t size);
void write_u8(writer *out, uint8_t value);
void write_u32(writer *out, uint32_t value);
void write_u64(writer *out, uint64_t value);
// Its length as a u32, then its bytes.
void write_string(writer *out, const char *text);
void write_text(writer *out, const char *format, ...) PRINTF_LIKE(2);

MUST_CHECK origami_status writer_status(const writer *out, origami_error *err);
// Goes back to an earlier size, and forgets a failure since.
void writer_rewind(writer *out, size_t size);
// Moves the bytes to a public buffer, and leaves the writer empty.
MUST_CHECK origami_status writer_hand_over(writer *out, origami_buffer *buffer, origami_error *err);
void writer_free(writer *out);

// Faults are reported as "NAME: offset N: cause", with the status `fault`.
typedef struct {
    const uint8_t *data;
    size_t size, at;
    const char *name;
    origami_status fault;
} reader;

// A reader whose faults are ORIGAMI_INVALID.
reader reader_of(const void *data, size_t size, const char *name);

#define READ_FAULT(in, err, ...)                                                                   \
    (error_set(err, __VA_ARGS__), error_prefix(err, "%s: offset %zu: ", (in)->name, (in)->at),     \
     (in)->fault == ORIGAMI_FALSE ? ORIGAMI_FALSE : ORIGAMI_INVALID)

// REQUIRE, for the checks that proofs share with other files.
#define READ_REQUIRE(in, holds, ...)                                                               \
    TRY((holds) || CHECK_IS_OFF ? ORIGAMI_OK : READ_FAULT(in, err, __VA_ARGS__))

static inline size_t reader_left(const reader *in) {
    return in->size - in->at;
}

// Points at the next `size` bytes, which need not be aligned.
MUST_CHECK origami_status read_view(reader *in, size_t size, const uint8_t **bytes,
                                    origami_error *err);
MUST_CHECK origami_status read_bytes(reader *in, void *bytes, size_t size, origami_error *err);
MUST_CHECK origami_status read_u8(reader *in, uint8_t *value, origami_error *err);
MUST_CHECK origami_status read_u32(reader *in, uint32_t *value, origami_error *err);
MUST_CHECK origami_status read_u64(reader *in, uint64_t *value, origami_error *err);
// A u32 that must be below `bound`.
MUST_CHECK origami_status read_below(reader *in, size_t bound, uint32_t *value, origami_error *err);
// A u32 that counts items of at least `item_size` bytes, which must fit in what is left.
MUST_CHECK origami_status read_count(reader *in, size_t item_size, uint32_t *count,
                                     origami_error *err);
MUST_CHECK origami_status read_string(reader *in, arena *owner, const char **text,
                                      origami_error *err);
// Fails if any byte is left.
MUST_CHECK origami_status read_end(const reader *in, origami_error *err);
