// Text as people save it: UTF-8 or UTF-16 or UTF-32, with or without a byte-order mark, or a legacy
// code page, with any line ends. It comes out as UTF-8 with "\n" line ends and no mark.
#pragma once

#include "base/bytes.h"

// All of `size` bytes, followed by a NUL, as a reader named by `name`. Text that holds a NUL is
// refused, as binary.
MUST_CHECK origami_status text_decode(const void *bytes, size_t size, const char *name,
                                      arena *owner, reader *text, origami_error *err);
// The same for a file or a pipe.
MUST_CHECK origami_status text_read(const char *path, arena *owner, reader *text,
                                    origami_error *err);
