// Reading files. Faults name the path and the system's cause.
#pragma once

#include "base/bytes.h"

// The whole of a file or a pipe, followed by a NUL, as a reader named by `path`.
MUST_CHECK origami_status file_read(const char *path, arena *owner, reader *contents,
                                    origami_error *err);
// At most the first `most` bytes.
MUST_CHECK origami_status file_read_start(const char *path, size_t most, arena *owner,
                                          reader *contents, origami_error *err);
