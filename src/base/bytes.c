#include "base/bytes.h"

#include <sodium.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void wipe_and_free(uint8_t *data, size_t size) {
    if (data) {
        sodium_memzero(data, size);
        free(data);
    }
}

static bool grow(writer *out, size_t more) {
    if (more > PTRDIFF_MAX / 4) {
        return false;
    }
    size_t capacity = max_size(out->size + more + 256, 2 * out->capacity);
    uint8_t *data = malloc(capacity);
    if (!data) {
        return false;
    }
    if (out->data) {
        memcpy(data, out->data, out->size);
    }
    wipe_and_free(out->data, out->size);
    out->data = data;
    out->capacity = capacity;
    return true;
}

uint8_t *write_space(writer *out, size_t size) {
    if (out->failed || (size >= out->capacity - out->size && !grow(out, size))) {
        out->failed = true;
        return NULL;
    }
    out->size += size;
    out->data[out->size] = '\0';
    return out->data + out->size - size;
}

void write_bytes(writer *out, const void *bytes, size_t size) {
    uint8_t *space = write_space(out, size);
    if (space && size > 0) {
        memcpy(space, bytes, size);
    }
}

void write_u8(writer *out, uint8_t value) {
    write_bytes(out, &value, sizeof value);
}

void write_u32(writer *out, uint32_t value) {
    write_bytes(out, &value, sizeof value);
}

void write_u64(writer *out, uint64_t value) {
    write_bytes(out, &value, sizeof value);
}

void write_string(writer *out, const char *text) {
    write_u32(out, (uint32_t)strlen(text));
    write_bytes(out, text, strlen(text));
}

void write_text(writer *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t length = (size_t)vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *space = (char *)write_space(out, length);
    if (space) {
        va_start(arguments, format);
        (void)vsnprintf(space, length + 1, format, arguments);
        va_end(arguments);
    }
}

origami_status writer_status(const writer *out, origami_error *err) {
    return out->failed ? OUT_OF_MEMORY(err) : ORIGAMI_OK;
}

void writer_rewind(writer *out, size_t size) {
    if (out->data) {
        sodium_memzero(out->data + size, out->size - size);
    }
    out->size = size;
    out->failed = false;
}

origami_status writer_hand_over(writer *out, origami_buffer *buffer, origami_error *err) {
    write_space(out, 0);
    TRY(writer_status(out, err));
    *buffer = (origami_buffer){out->data, out->size};
    *out = (writer){0};
    return ORIGAMI_OK;
}

void writer_free(writer *out) {
    wipe_and_free(out->data, out->size);
    *out = (writer){0};
}

reader reader_of(const void *data, size_t size, const char *name) {
    return (reader){data ? data : "", size, 0, name, ORIGAMI_INVALID};
}

origami_status read_view(reader *in, size_t size, const uint8_t **bytes, origami_error *err) {
    if (size > reader_left(in)) {
        return READ_FAULT(in, err, "it ends too early: %zu bytes are wanted, and %zu left", size,
                          reader_left(in));
    }
    *bytes = in->data + in->at;
    in->at += size;
    return ORIGAMI_OK;
}

origami_status read_bytes(reader *in, void *bytes, size_t size, origami_error *err) {
    const uint8_t *view;
    TRY(read_view(in, size, &view, err));
    if (size > 0) {
        memcpy(bytes, view, size);
    }
    return ORIGAMI_OK;
}

origami_status read_u8(reader *in, uint8_t *value, origami_error *err) {
    return read_bytes(in, value, sizeof *value, err);
}

origami_status read_u32(reader *in, uint32_t *value, origami_error *err) {
    return read_bytes(in, value, sizeof *value, err);
}

origami_status read_u64(reader *in, uint64_t *value, origami_error *err) {
    return read_bytes(in, value, sizeof *value, err);
}

origami_status read_below(reader *in, size_t bound, uint32_t *value, origami_error *err) {
    TRY(read_u32(in, value, err));
    if (*value >= bound) {
        return READ_FAULT(in, err, "the number %u should be below %zu", *value, bound);
    }
    return ORIGAMI_OK;
}

origami_status read_count(reader *in, size_t item_size, uint32_t *count, origami_error *err) {
    TRY(read_u32(in, count, err));
    if (*count > reader_left(in) / item_size) {
        return READ_FAULT(in, err, "a count of %u does not fit in the %zu bytes left", *count,
                          reader_left(in));
    }
    return ORIGAMI_OK;
}

origami_status read_string(reader *in, arena *owner, const char **text, origami_error *err) {
    uint32_t length;
    const uint8_t *bytes;
    TRY(read_count(in, 1, &length, err));
    TRY(read_view(in, length, &bytes, err));
    if (memchr(bytes, '\0', length)) {
        return READ_FAULT(in, err, "a name holds a NUL byte");
    }
    return arena_string(owner, (const char *)bytes, length, text, err);
}

origami_status read_end(const reader *in, origami_error *err) {
    if (reader_left(in) > 0) {
        return READ_FAULT(in, err, "%zu bytes follow its end", reader_left(in));
    }
    return ORIGAMI_OK;
}
