// Reading whole files. The path "-" is standard input.
#pragma once

#include "report.h"

typedef struct {
    uint8_t *data; // followed by a NUL
    size_t size;
} input_bytes;

bool input_is_dash(const char *path);
// What messages call the file.
const char *input_name(const char *path);
// Can it be read only once, like a pipe?
bool input_is_stream(const char *path);
origami_status input_open(const char *path, int *file, origami_error *err);
// After a failed read or write. Waits for `event` on a pipe that does not block, as Node.js makes.
bool input_can_try_again(int file, short event);
// One read, of at least a byte unless the file has ended.
origami_status input_take(int file, const char *path, void *bytes, size_t room, size_t *got,
                          origami_error *err);
// The first bytes of a file that is no stream, and how many there were.
size_t input_peek(const char *path, uint8_t *bytes, size_t room);

// These replace what `out` held.
origami_status input_read(const char *path, input_bytes *out, origami_error *err);
// Refuses a state that another process is writing.
origami_status input_read_state(const char *path, input_bytes *out, origami_error *err);
origami_status input_read_rest(int file, const char *path, input_bytes *out, origami_error *err);
// Wipes and releases the bytes.
void input_bytes_free(input_bytes *bytes);

// Opens a file under an advisory lock: exclusive for a writer, shared for a reader. A writer passes
// its lock on to each file that it puts in the place of this one.
origami_status input_open_locked(const char *path, bool to_write, int *file, origami_error *err);
