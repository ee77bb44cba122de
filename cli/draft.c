#include "draft.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#define PREFIX ".origami-"

// Where there are no locks, only its age shows that a draft is abandoned.
enum { TAG_DIGITS = 16, SECONDS_TO_ABANDON = 3600, MOST_TRIES = 8 };

// False if a sweep came between making the file and locking it.
static bool lock_new(const draft *made) {
    bool is_taken = flock(made->file, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    return !made->is_named || (!is_taken && access(made->path, F_OK) == 0);
}

bool draft_open(draft *made, const char *folder, mode_t mode) {
    bool can_name_later = access("/proc/self/fd", X_OK) == 0;
    for (unsigned tries = 0; tries < MOST_TRIES; tries++) {
        unsigned long long tag = 0;
        if (getrandom(&tag, sizeof tag, 0) < 0) {
            tag = (unsigned long long)getpid() * MOST_TRIES + tries;
        }
        snprintf(made->path, sizeof made->path, "%s/" PREFIX "%0*llx", folder, TAG_DIGITS, tag);
        made->file = can_name_later ? open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, mode) : -1;
        made->is_named = made->file < 0;
        if (made->is_named) {
            made->file = open(made->path, O_CREAT | O_EXCL | O_RDWR | O_CLOEXEC, mode);
        }
        if (made->file < 0 || lock_new(made)) {
            return made->file >= 0;
        }
        close(made->file);
    }
    errno = EBUSY;
    return false;
}

bool draft_name(draft *made) {
    char handle[32];
    snprintf(handle, sizeof handle, "/proc/self/fd/%d", made->file);
    made->is_named =
        made->is_named || linkat(AT_FDCWD, handle, AT_FDCWD, made->path, AT_SYMLINK_FOLLOW) == 0;
    return made->is_named;
}

void draft_unname(const draft *made) {
    if (made->is_named) {
        unlink(made->path);
    }
}

static bool is_draft_name(const char *name) {
    size_t start = strlen(PREFIX);
    return strncmp(name, PREFIX, start) == 0 && strlen(name + start) == TAG_DIGITS &&
           strspn(name + start, "0123456789abcdef") == TAG_DIGITS;
}

static void remove_if_abandoned(int folder, const char *name) {
    struct stat facts;
    if (fstatat(folder, name, &facts, AT_SYMLINK_NOFOLLOW) != 0 || !S_ISREG(facts.st_mode) ||
        facts.st_uid != geteuid()) {
        return;
    }
    int file = openat(folder, name, O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (file < 0) {
        return;
    }
    if (flock(file, LOCK_EX | LOCK_NB) == 0 ||
        (errno != EWOULDBLOCK && time(NULL) - facts.st_mtime > SECONDS_TO_ABANDON)) {
        unlinkat(folder, name, 0);
    }
    close(file);
}

void draft_sweep(const char *folder) {
    DIR *entries = opendir(folder);
    if (!entries) {
        return;
    }
    for (const struct dirent *each = readdir(entries); each; each = readdir(entries)) {
        if (is_draft_name(each->d_name)) {
            remove_if_abandoned(dirfd(entries), each->d_name);
        }
    }
    closedir(entries);
}
