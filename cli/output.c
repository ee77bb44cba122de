#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/random.h>
#include <unistd.h>

#include "input.h"
#include "interrupt.h"

// A file in the making. Where the file system allows, it has no name until it is complete, so that
// not even `kill -9` leaves a part of it behind.
typedef struct {
    int file;
    bool is_named;
    char path[PATH_MAX + 32];
} draft;

static bool draft_open(draft *made, const char *folder, mode_t mode) {
    unsigned long long tag = 0;
    if (getrandom(&tag, sizeof tag, 0) < 0) {
        tag = (unsigned long long)getpid();
    }
    snprintf(made->path, sizeof made->path, "%s/.origami-%016llx", folder, tag);
    bool can_name_later = access("/proc/self/fd", X_OK) == 0;
    made->file = can_name_later ? open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, mode) : -1;
    made->is_named = made->file < 0;
    if (made->is_named) {
        made->file = open(made->path, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode);
    }
    return made->file >= 0;
}

static bool draft_name(draft *made) {
    char handle[32];
    snprintf(handle, sizeof handle, "/proc/self/fd/%d", made->file);
    made->is_named =
        made->is_named || linkat(AT_FDCWD, handle, AT_FDCWD, made->path, AT_SYMLINK_FOLLOW) == 0;
    return made->is_named;
}

static void draft_unname(const draft *made) {
    if (made->is_named) {
        unlink(made->path);
    }
}

origami_status output_open_scratch(int *file, origami_error *err) {
    const char *folder = getenv("TMPDIR");
    folder = folder && *folder ? folder : "/tmp";
    draft made;
    if (!draft_open(&made, folder, 0600)) {
        return SYSTEM_FAULT(folder, "make a temporary file there (TMPDIR names the folder)");
    }
    draft_unname(&made);
    *file = made.file;
    return ORIGAMI_OK;
}

bool output_write_all(int file, const void *bytes, size_t size) {
    for (size_t done = 0; done < size;) {
        ssize_t count = write(file, (const char *)bytes + done, size - done);
        if (count < 0 && !input_can_try_again(file, POLLOUT)) {
            return false;
        }
        done += count < 0 ? 0 : (size_t)count;
    }
    return true;
}

static const char *folder_of(const output *out, char copy[PATH_MAX]) {
    return dirname(memcpy(copy, out->path, PATH_MAX));
}

static bool same_file(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

static origami_status open_stream(output *out, bool is_stdout, origami_error *err) {
    out->is_stream = true;
    out->file = is_stdout ? dup(STDOUT_FILENO) : open(out->name, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    out->exists = out->file >= 0;
    if (!out->exists) {
        return SYSTEM_FAULT(out->name, "write it");
    }
    if (is_stdout) {
        report_yield_stdout();
    }
    return isatty(out->file) ? REFUSE("%s: a binary file is not for a terminal", out->name)
                             : ORIGAMI_OK;
}

origami_status output_open(output *out, const char *name, bool is_secret, origami_error *err) {
    *out = (output){.name = input_is_dash(name) ? "standard output" : name, .is_secret = is_secret};
    struct stat standard = {0};
    fstat(STDOUT_FILENO, &standard);
    if (input_is_dash(name)) {
        out->before = standard;
        return open_stream(out, true, err);
    }
    if (stat(name, &out->before) == 0) {
        bool is_stdout = same_file(&out->before, &standard);
        if (!S_ISREG(out->before.st_mode) || (is_stdout && strncmp(name, "/dev/", 5) == 0)) {
            return open_stream(out, is_stdout, err);
        }
        TRY(input_open_locked(name, true, &out->file, err));
        out->exists = true;
    } else if (errno != ENOENT || name[strlen(name) - 1] == '/') {
        return SYSTEM_FAULT(name, "write it");
    } else if (lstat(name, &standard) == 0) {
        return REFUSE("%s: cannot write it: it is a link to a file that does not exist", name);
    }
    if (!realpath(name, out->path)) {
        snprintf(out->path, sizeof out->path, "%s", name);
    }
    char folder[PATH_MAX];
    draft trial;
    if (!draft_open(&trial, folder_of(out, folder), 0600)) {
        return SYSTEM_FAULT(name, "write it");
    }
    draft_unname(&trial);
    close(trial.file);
    return ORIGAMI_OK;
}

origami_status output_spares(const output *out, const char *input, origami_error *err) {
    struct stat facts;
    if (S_ISREG(out->before.st_mode) &&
        (input_is_dash(input) ? fstat(STDIN_FILENO, &facts) : stat(input, &facts)) == 0 &&
        same_file(&facts, &out->before)) {
        return REFUSE("%s is both an input and the output: write to another file", out->name);
    }
    return ORIGAMI_OK;
}

// A new state must not replace one that another process has started meanwhile. Making a link
// fails then, where renaming would not.
static bool put_in_place(const output *out, const draft *made) {
    if (out->is_secret && !out->exists) {
        bool is_linked = link(made->path, out->path) == 0;
        if (is_linked || errno == EEXIST) {
            return is_linked;
        }
    }
    return rename(made->path, out->path) == 0;
}

static void sync_folder(const char *path) {
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0) {
        fsync(folder);
        close(folder);
    }
}

origami_status output_write(output *out, const origami_buffer *bytes, origami_error *err) {
    if (out->is_stream) {
        return output_write_all(out->file, bytes->data, bytes->size)
                   ? ORIGAMI_OK
                   : SYSTEM_FAULT(out->name, "write it");
    }
    interrupt_defer();
    char copy[PATH_MAX];
    const char *folder = folder_of(out, copy);
    draft made;
    if (!draft_open(&made, folder, out->is_secret ? 0600 : 0666)) {
        return SYSTEM_FAULT(out->name, "write it");
    }
    if (out->exists && !out->is_secret) {
        fchmod(made.file, out->before.st_mode & 0777);
    }
    flock(made.file, LOCK_EX | LOCK_NB);
    bool is_written = output_write_all(made.file, bytes->data, bytes->size) &&
                      fsync(made.file) == 0 && draft_name(&made) && put_in_place(out, &made);
    int cause = errno;
    draft_unname(&made);
    if (!is_written) {
        close(made.file);
        errno = cause;
        return cause == EEXIST ? REFUSE("%s: another process is writing it", out->name)
                               : SYSTEM_FAULT(out->name, "write it");
    }
    sync_folder(folder);
    output_close(out);
    out->file = made.file;
    out->exists = true;
    return ORIGAMI_OK;
}

void output_close(output *out) {
    if (out->exists) {
        close(out->file);
    }
    out->exists = false;
}
