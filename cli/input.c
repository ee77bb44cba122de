#include "input.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

bool input_is_dash(const char *path) {
    return strcmp(path, "-") == 0;
}

const char *input_name(const char *path) {
    return input_is_dash(path) ? "standard input" : path;
}

bool input_is_stream(const char *path) {
    struct stat facts;
    return input_is_dash(path) ||
           (stat(path, &facts) == 0 && !S_ISREG(facts.st_mode) && !S_ISDIR(facts.st_mode));
}

origami_status input_open(const char *path, int *file, origami_error *err) {
    *file = input_is_dash(path) ? dup(STDIN_FILENO) : open(path, O_RDONLY | O_CLOEXEC);
    return *file < 0 ? SYSTEM_FAULT(input_name(path), "open it") : ORIGAMI_OK;
}

bool input_can_try_again(int file, short event) {
    return errno == EINTR ||
           (errno == EAGAIN &&
            TEMP_FAILURE_RETRY(poll(&(struct pollfd){.fd = file, .events = event}, 1, -1)) > 0);
}

origami_status input_take(int file, const char *path, void *bytes, size_t room, size_t *got,
                          origami_error *err) {
    ssize_t count = 0;
    do {
        count = read(file, bytes, room);
    } while (count < 0 && input_can_try_again(file, POLLIN));
    *got = count < 0 ? 0 : (size_t)count;
    return count < 0 ? SYSTEM_FAULT(input_name(path), "read it") : ORIGAMI_OK;
}

size_t input_peek(const char *path, uint8_t *bytes, size_t room) {
    origami_error ignored; // Whoever reads the file in earnest says what is wrong with it.
    int file = -1;
    size_t got = 0;
    if (!input_open(path, &file, &ignored)) {
        input_take(file, path, bytes, room, &got, &ignored);
        close(file);
    }
    return got;
}

void input_bytes_free(input_bytes *bytes) {
    if (bytes->data) {
        explicit_bzero(bytes->data, bytes->size);
    }
    free(bytes->data);
    *bytes = (input_bytes){0};
}

// Not realloc, which would leave a copy of the bytes behind.
static origami_status grow(input_bytes *bytes, size_t room, const char *path, origami_error *err) {
    size_t memory = (size_t)sysconf(_SC_PHYS_PAGES) * (size_t)sysconf(_SC_PAGESIZE);
    input_bytes larger = {room < memory / 2 ? malloc(room + 1) : NULL, bytes->size};
    if (!larger.data) {
        return FAIL(ORIGAMI_NO_MEMORY, "%s: there is not enough memory to read it",
                    input_name(path));
    }
    if (bytes->data) {
        memcpy(larger.data, bytes->data, bytes->size);
    }
    input_bytes_free(bytes);
    *bytes = larger;
    return ORIGAMI_OK;
}

origami_status input_read_rest(int file, const char *path, input_bytes *out, origami_error *err) {
    struct stat facts;
    size_t room = 4096 + (fstat(file, &facts) == 0 ? (size_t)facts.st_size : 0);
    input_bytes_free(out);
    TRY(grow(out, room, path, err));
    for (size_t got = 1; got > 0; out->size += got) {
        if (out->size == room) {
            room *= 2;
            TRY(grow(out, room, path, err));
        }
        TRY(input_take(file, path, out->data + out->size, room - out->size, &got, err));
    }
    out->data[out->size] = '\0';
    return ORIGAMI_OK;
}

static origami_status read_and_close(int file, const char *path, input_bytes *out,
                                     origami_error *err) {
    origami_status status = input_read_rest(file, path, out, err);
    close(file);
    return status;
}

origami_status input_read(const char *path, input_bytes *out, origami_error *err) {
    int file = -1;
    TRY(input_open(path, &file, err));
    return read_and_close(file, path, out, err);
}

origami_status input_read_state(const char *path, input_bytes *out, origami_error *err) {
    int file = -1;
    TRY(input_is_stream(path) ? input_open(path, &file, err)
                              : input_open_locked(path, false, &file, err));
    return read_and_close(file, path, out, err);
}

origami_status input_open_locked(const char *path, bool to_write, int *file, origami_error *err) {
    for (int tries = 0; tries < 8; tries++) {
        *file = open(path, (to_write ? O_RDWR : O_RDONLY) | O_CLOEXEC);
        if (*file < 0) {
            return SYSTEM_FAULT(path, to_write ? "write it" : "open it");
        }
        // A file system without locks is no reason to stop: output.c warns, and watches the file.
        bool is_held =
            flock(*file, (to_write ? LOCK_EX : LOCK_SH) | LOCK_NB) != 0 && errno == EWOULDBLOCK;
        // A writer may have replaced the file between our opening and locking it.
        struct stat locked, named;
        if (!is_held && fstat(*file, &locked) == 0 && stat(path, &named) == 0 &&
            locked.st_dev == named.st_dev && locked.st_ino == named.st_ino) {
            return ORIGAMI_OK;
        }
        close(*file);
        *file = -1;
        if (is_held) {
            break;
        }
    }
    return REFUSE("%s: it is locked: another process is %s it", path,
                  to_write ? "writing or reading" : "writing");
}
