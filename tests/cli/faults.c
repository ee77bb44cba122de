// Preloaded into the command, this makes the system fail in the ways that FAULTS names.
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#pragma GCC visibility push(default)
// NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): the C library's are reserved

static bool has(const char *fault) {
    const char *faults = getenv("FAULTS");
    return faults && strstr(faults, fault);
}

static int fail(int cause) {
    errno = cause;
    return -1;
}

int flock(int file, int operation) {
    return has("no-locks") ? fail(ENOLCK) : (int)syscall(SYS_flock, file, operation);
}

int fsync(int file) {
    struct stat facts;
    bool is_folder = fstat(file, &facts) == 0 && S_ISDIR(facts.st_mode);
    if (is_folder && has("folder-sync")) {
        return fail(has("folder-sync-unknown") ? EINVAL : EIO);
    }
    return (int)syscall(SYS_fsync, file);
}

int rename(const char *from, const char *to) {
    static bool was_busy;
    if (has("killed-at-rename")) {
        (void)raise(SIGKILL);
    }
    if (has("busy-once") && !was_busy) {
        was_busy = true;
        return fail(EBUSY);
    }
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}

// Without this folder a file cannot get its name later, so it has one from the start.
int access(const char *path, int mode) {
    bool is_hidden = has("no-proc") && strcmp(path, "/proc/self/fd") == 0;
    return is_hidden ? fail(ENOENT) : faccessat(AT_FDCWD, path, mode, 0);
}

uid_t geteuid(void) {
    return getuid() + has("another-user");
}

// Each look at the clock takes a second.
int clock_gettime(clockid_t clock, struct timespec *time) {
    static _Atomic time_t seconds;
    if (has("slow") && clock == CLOCK_MONOTONIC) {
        *time = (struct timespec){.tv_sec = ++seconds};
        return 0;
    }
    return (int)syscall(SYS_clock_gettime, clock, time);
}

// NOLINTEND(readability-inconsistent-declaration-parameter-name)
#pragma GCC visibility pop
