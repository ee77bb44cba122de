#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <termios.h>
#include <unistd.h>

#include "draft.h"
#include "input.h"
#include "interrupt.h"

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

// mpirun relays a rank's output through a terminal too, but one that leaves line feeds as they are.
static bool is_screen(int file) {
    struct termios modes;
    return tcgetattr(file, &modes) == 0 && (modes.c_oflag & ONLCR);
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
    return is_screen(out->file) ? REFUSE("%s: a binary file is not for a terminal", out->name)
                                : ORIGAMI_OK;
}

// Being allowed to write a file is not enough for putting another in its place.
static origami_status check_replaceable(const output *out, const char *folder, origami_error *err) {
    struct statx own;
    if (statx(AT_FDCWD, out->path, 0, 0, &own) == 0 &&
        (own.stx_attributes & STATX_ATTR_MOUNT_ROOT)) {
        return REFUSE(
            "%s: cannot replace it: the file itself is mounted here; mount its folder instead",
            out->name);
    }
    struct stat around;
    uid_t user = geteuid();
    if (stat(folder, &around) == 0 && (around.st_mode & S_ISVTX) && user != 0 &&
        user != around.st_uid && user != out->before.st_uid) {
        return REFUSE("%s: cannot replace it: it is another user's, in a sticky folder", out->name);
    }
    return ORIGAMI_OK;
}

static origami_status open_file(output *out, bool exists, origami_error *err) {
    if (!realpath(out->name, out->path)) {
        snprintf(out->path, sizeof out->path, "%s", out->name);
    }
    char copy[PATH_MAX];
    const char *folder = folder_of(out, copy);
    draft_sweep(folder); // Ahead of our lock: a draft may be a second name of this very file.
    if (exists) {
        TRY(check_replaceable(out, folder, err));
        TRY(input_open_locked(out->name, true, &out->file, err));
        out->exists = true;
    }
    draft trial;
    if (!draft_open(&trial, folder, 0600)) {
        return SYSTEM_FAULT(out->name, "write it");
    }
    if (out->is_secret && flock(trial.file, LOCK_EX | LOCK_NB) != 0) {
        report_warn("%s: cannot lock it (%s): let no other process write it meanwhile", out->name,
                    strerror(errno));
    }
    draft_unname(&trial);
    close(trial.file);
    return ORIGAMI_OK;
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
        bool is_stream =
            !S_ISREG(out->before.st_mode) || (is_stdout && strncmp(name, "/dev/", 5) == 0);
        return is_stream ? open_stream(out, is_stdout, err) : open_file(out, true, err);
    }
    if (errno != ENOENT || name[strlen(name) - 1] == '/') {
        return SYSTEM_FAULT(name, "write it");
    }
    if (lstat(name, &standard) == 0) {
        return REFUSE("%s: cannot write it: it is a link to a file that does not exist", name);
    }
    return open_file(out, false, err);
}

origami_status output_keeps_kind(const output *out, const char *kind, origami_error *err) {
    static const char *const precious[] = {"circuit", "trace", "state", "setup"};
    if (out->is_stream || out->before.st_size == 0) {
        return ORIGAMI_OK;
    }
    const char *found = NULL;
    TRY(origami_identify(out->path, &found, err));
    for (size_t i = 0; i < COUNT_OF(precious); i++) {
        if (strcmp(found, precious[i]) == 0 && strcmp(found, kind) != 0) {
            return REFUSE("%s looks like a %s, and would be replaced by a %s: name another output, "
                          "or give --force",
                          out->name, found, kind);
        }
    }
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

// Where locks do not work, this is how we learn of another writer.
static bool was_replaced(const output *out) {
    struct stat held, named;
    return stat(out->path, &named) == 0 &&
           (fstat(out->file, &held) != 0 || !same_file(&held, &named));
}

// A state must not replace one that another process has written meanwhile: that fails with EEXIST.
// For a new one, making a link does so where renaming would not.
static bool put_in_place(const output *out, const draft *made) {
    if (out->is_secret && out->exists && was_replaced(out)) {
        errno = EEXIST;
        return false;
    }
    if (out->is_secret && !out->exists) {
        bool is_linked = link(made->path, out->path) == 0;
        if (is_linked || errno == EEXIST) {
            return is_linked;
        }
    }
    return rename(made->path, out->path) == 0;
}

// A result may have taken hours, so one that cannot have its name gets another. A state has its
// last checkpoint, and must not be strewn about.
static origami_status fail_to_place(const output *out, const draft *made, origami_error *err) {
    if (out->is_secret) {
        return errno == EEXIST ? REFUSE("%s: another process is writing it", out->name)
                               : SYSTEM_FAULT(out->name, "write it");
    }
    message_from_errno(err, out->name, "write it");
    char spare[PATH_MAX + 8];
    snprintf(spare, sizeof spare, "%s.XXXXXX", out->path);
    int file = mkostemp(spare, O_CLOEXEC);
    if (file < 0) {
        return ORIGAMI_SYSTEM;
    }
    close(file);
    if (rename(made->path, spare) != 0) {
        unlink(spare);
        return ORIGAMI_SYSTEM;
    }
    return FAIL(ORIGAMI_SYSTEM, "%s; the result is kept as %s", err->message, spare);
}

static origami_status fill_and_place(const output *out, draft *made, output_fill_fn *fill,
                                     void *user, origami_error *err) {
    if (out->exists && !out->is_secret) {
        fchmod(made->file, out->before.st_mode & 0777);
    }
    TRY(fill(user, out, made->file, err));
    if (fsync(made->file) != 0 || !draft_name(made)) {
        return SYSTEM_FAULT(out->name, "write it");
    }
    return put_in_place(out, made) ? ORIGAMI_OK : fail_to_place(out, made, err);
}

// Some folders may be written but not read, and some file systems cannot sync one.
static origami_status sync_folder(const output *out, const char *path, origami_error *err) {
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    int cause = folder < 0 || fsync(folder) != 0 ? errno : 0;
    if (folder >= 0) {
        close(folder);
    }
    if (cause == 0 || cause == EACCES || cause == EINVAL || cause == ENOTSUP) {
        return ORIGAMI_OK;
    }
    return FAIL(ORIGAMI_SYSTEM,
                "%s is written, but may not outlast a crash: cannot sync its folder: %s", out->name,
                strerror(cause));
}

origami_status output_append(void *bytes, const output *out, int file, origami_error *err) {
    const origami_buffer *all = bytes;
    return output_write_all(file, all->data, all->size) ? ORIGAMI_OK
                                                        : SYSTEM_FAULT(out->name, "write it");
}

origami_status output_write(output *out, const origami_buffer *bytes, origami_error *err) {
    return output_fill(out, output_append, (void *)bytes, err);
}

origami_status output_fill(output *out, output_fill_fn *fill, void *user, origami_error *err) {
    if (out->is_stream) {
        return fill(user, out, out->file, err);
    }
    interrupt_defer();
    char copy[PATH_MAX];
    const char *folder = folder_of(out, copy);
    draft made;
    if (!draft_open(&made, folder, out->is_secret ? 0600 : 0666)) {
        return SYSTEM_FAULT(out->name, "write it");
    }
    origami_status status = fill_and_place(out, &made, fill, user, err);
    draft_unname(&made);
    if (status) {
        close(made.file);
        return status;
    }
    output_close(out);
    out->file = made.file;
    out->exists = true;
    out->writes++;
    return sync_folder(out, folder, err);
}

void output_remove(const output *out) {
    if (out->exists && !was_replaced(out)) {
        unlink(out->path);
    }
}

void output_close(output *out) {
    if (out->exists) {
        close(out->file);
    }
    out->exists = false;
}
