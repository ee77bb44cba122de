// Writing a file whole or not at all.
#pragma once

#include <limits.h>
#include <sys/stat.h>

#include "report.h"

typedef struct {
    const char *name;    // as the user gave it; NULL until it is opened
    char path[PATH_MAX]; // with symbolic links followed
    bool is_secret;      // for its owner's eyes only
    bool is_stream;      // a pipe, a device or standard output: written in place
    bool exists;
    int file;           // where it exists: open and, unless it is a stream, locked
    struct stat before; // what the name stood for at the start; all 0 if nothing
    uint64_t writes;    // how often the file has been replaced
} output;

// Changes nothing, but finds out now whether `name` can be written. "-" is standard output.
origami_status output_open(output *out, const char *name, bool is_secret, origami_error *err);
// Refuses an input that is the same file.
origami_status output_spares(const output *out, const char *input, origami_error *err);
// Refuses to replace a circuit, trace, state or setup by a file of another `kind`.
origami_status output_keeps_kind(const output *out, const char *kind, origami_error *err);
// Replaces the file, durably and in one step. It can be called again.
origami_status output_write(output *out, const origami_buffer *bytes, origami_error *err);
// The same for contents that come in pieces: `fill` writes them to the file that it is given.
typedef origami_status output_fill_fn(void *user, const output *out, int file, origami_error *err);
origami_status output_fill(output *out, output_fill_fn *fill, void *user, origami_error *err);
// Such a function, which writes an origami_buffer.
output_fill_fn output_append;
// Removes the file that we wrote, unless another has taken its place.
void output_remove(const output *out);
void output_close(output *out);

// An unnamed file in $TMPDIR, open to read and write.
origami_status output_open_scratch(int *file, origami_error *err);
// False with errno set, if it fails.
bool output_write_all(int file, const void *bytes, size_t size);
