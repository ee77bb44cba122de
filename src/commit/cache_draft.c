#include "commit/cache_draft.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

int cache_draft_open(char *path) {
    int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor >= 0) {
        (void)flock(descriptor, LOCK_EX | LOCK_NB);
    }
    return descriptor;
}

static void remove_if_abandoned(int folder, const char *name) {
    int draft = openat(folder, name, O_RDWR | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC);
    if (draft < 0) {
        return;
    }
    struct stat facts;
    if (fstat(draft, &facts) == 0 && S_ISREG(facts.st_mode) && facts.st_uid == geteuid() &&
        (flock(draft, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)) {
        (void)unlinkat(folder, name, 0);
    }
    close(draft);
}

void cache_draft_sweep(char *path) {
    char *slash = strrchr(path, '/');
    *slash = '\0';
    DIR *folder = opendir(path);
    *slash = '/';
    if (!folder) {
        return;
    }
    for (const struct dirent *each = readdir(folder); each; each = readdir(folder)) {
        if (fnmatch("*-*.bases.??????", each->d_name, 0) == 0) {
            remove_if_abandoned(dirfd(folder), each->d_name);
        }
    }
    closedir(folder);
}
