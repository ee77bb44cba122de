#include "io/stream.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_BYTES = 1 << 16, SLACK = sizeof(uint64_t) };

origami_status stream_reserve(stream *in, size_t size, origami_error *err) {
    size_t left = stream_left(in);
    if (!in->data || left + size > in->capacity) {
        size_t capacity = max_size(left + size, 2 * in->capacity);
        TRY(memory_require(2.0 * (double)capacity, in->name, err));
        uint8_t *data;
        NEW_RAW(in->owner, data, capacity + SLACK);
        if (in->data) {
            memcpy(data, in->data + in->at, left);
        }
        arena_release(in->owner, in->data);
        in->data = data;
        in->capacity = capacity;
    } else if (in->at > 0) {
        memmove(in->data, in->data + in->at, left);
    }
    in->passed += in->at;
    in->at = 0;
    in->end = left;
    stream_extend(in, 0);
    return ORIGAMI_OK;
}

void stream_extend(stream *in, size_t size) {
    in->end += size;
    memset(in->data + in->end, 0, SLACK);
}

static origami_status stream_of_file(int file, const char *name, arena *owner, stream *in,
                                     origami_error *err) {
    *in = (stream){.name = name, .owner = owner, .file = file};
    struct stat facts;
    if (file < 0 || fstat(file, &facts) != 0) {
        return FAIL(err, ORIGAMI_SYSTEM, "%s: cannot open it: %s", name, strerror(errno));
    }
    in->size = S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;
    // A file without a name is somebody's copy of a pipe.
    in->is_piped = !S_ISREG(facts.st_mode) || facts.st_nlink == 0;
    return stream_reserve(in, READ_BYTES, err);
}

origami_status stream_open(const char *path, arena *owner, stream *in, origami_error *err) {
    return stream_of_file(open(path, O_RDONLY | O_CLOEXEC), path, owner, in, err);
}

origami_status stream_of_standard_input(arena *owner, stream *in, origami_error *err) {
    int own_copy = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
    return stream_of_file(own_copy, "standard input", owner, in, err);
}

origami_status stream_of(const void *bytes, size_t size, const char *name, arena *owner, stream *in,
                         origami_error *err) {
    *in = (stream){.name = name, .owner = owner, .file = -1};
    TRY(stream_reserve(in, size, err));
    if (size > 0) {
        memcpy(in->data, bytes, size);
    }
    stream_extend(in, size);
    return ORIGAMI_OK;
}

void stream_close(stream *in) {
    if (in->file >= 0) {
        close(in->file);
        in->file = -1;
    }
}

origami_status stream_peek(stream *in, size_t size, origami_error *err) {
    while (stream_left(in) < size && in->file >= 0) {
        TRY(stream_reserve(in, READ_BYTES, err));
        ssize_t got = read(in->file, in->data + in->end, READ_BYTES);
        if (got > 0) {
            stream_extend(in, (size_t)got);
        } else if (got == 0) {
            stream_close(in);
        } else if (errno == EAGAIN) { // Node.js hands its children pipes that do not block.
            (void)poll(&(struct pollfd){.fd = in->file, .events = POLLIN}, 1, -1);
        } else if (errno != EINTR) {
            return FAIL(err, ORIGAMI_SYSTEM, "%s: cannot read it: %s", in->name, strerror(errno));
        }
    }
    return ORIGAMI_OK;
}

origami_status stream_view(stream *in, size_t size, const uint8_t **bytes, origami_error *err) {
    TRY(stream_peek(in, size, err));
    if (stream_left(in) < size) {
        return STREAM_FAULT(in, in->passed + in->end, err,
                            "it ends too early, in the middle of a step");
    }
    *bytes = in->data + in->at;
    in->at += size;
    return ORIGAMI_OK;
}

origami_status stream_read(stream *in, void *bytes, size_t size, origami_error *err) {
    const uint8_t *view;
    TRY(stream_view(in, size, &view, err));
    memcpy(bytes, view, size);
    return ORIGAMI_OK;
}

origami_status stream_skip(stream *in, size_t size, origami_error *err) {
    while (size > 0) {
        size_t piece = min_size(size, READ_BYTES);
        const uint8_t *view;
        TRY(stream_view(in, piece, &view, err));
        size -= piece;
    }
    return ORIGAMI_OK;
}
