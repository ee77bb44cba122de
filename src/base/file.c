#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static origami_status read_open_file(int file, const char *path, size_t most, arena *owner,
                                     reader *contents, origami_error *err) {
    struct stat facts;
    size_t expected = fstat(file, &facts) == 0 ? min_size((size_t)facts.st_size, most) : 0;
    TRY(memory_require((double)expected, path, err));
    LIST(uint8_t) bytes = {0};
    RESERVE(owner, bytes, expected + 2);
    for (;;) {
        size_t room = min_size(bytes.capacity - bytes.count - 1, most - bytes.count);
        ssize_t got = read(file, bytes.items + bytes.count, room);
        if (got == 0) {
            break;
        }
        if (got < 0 && errno != EINTR) {
            return FAIL(err, ORIGAMI_SYSTEM, "%s: cannot read it: %s", path, strerror(errno));
        }
        bytes.count += got > 0 ? (size_t)got : 0;
        if (bytes.count + 2 > bytes.capacity) {
            TRY(memory_require(4.0 * (double)bytes.count, path, err));
            RESERVE(owner, bytes, 4096);
        }
    }
    bytes.items[bytes.count] = '\0';
    *contents = reader_of(bytes.items, bytes.count, path);
    return ORIGAMI_OK;
}

origami_status file_read_start(const char *path, size_t most, arena *owner, reader *contents,
                               origami_error *err) {
    int file = open(path, O_RDONLY | O_CLOEXEC);
    if (file < 0) {
        return FAIL(err, ORIGAMI_SYSTEM, "%s: cannot open it: %s", path, strerror(errno));
    }
    origami_status status = read_open_file(file, path, most, owner, contents, err);
    close(file);
    return status;
}

origami_status file_read(const char *path, arena *owner, reader *contents, origami_error *err) {
    return file_read_start(path, SIZE_MAX, owner, contents, err);
}
