// Preloaded into the command, this makes the system fail in the ways that FAULTS names.
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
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

// Work that grows too fast shows in the names that are compared, and ends the process.
static void count_comparison(void) {
    enum { MOST_COMPARISONS = 1000000 };
    static _Atomic long count;
    if (++count == MOST_COMPARISONS && has("few-comparisons")) {
        abort();
    }
}

int strncmp(const char *a, const char *b, size_t most) {
    size_t at = 0;
    count_comparison();
    while (at < most && a[at] && a[at] == b[at]) {
        at++;
    }
    return at == most ? 0 : (unsigned char)a[at] - (unsigned char)b[at];
}

int strcmp(const char *a, const char *b) {
    return strncmp(a, b, PTRDIFF_MAX);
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
