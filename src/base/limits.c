// A process is in one control group of version 2, or in one of version 1 for each controller.
// /proc/self/cgroup names the groups, /proc/self/mountinfo says where their folders are, and the
// limits of a group's ancestors bind it too. See cgroups(7) and proc_pid_mountinfo(5).
#include "base/limits.h"

#include <limits.h>
#include <math.h>
#include <sched.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

// The limit that one group's folder sets, or infinity.
typedef double limit_fn(const char *folder);

// Word `index` of a file, as a limit: infinite where it is missing, "max" or -1.
static double read_limit(const char *folder, const char *name, int index) {
    char path[PATH_MAX], line[64] = "";
    bool fits = snprintf(path, sizeof path, "%s/%s", folder, name) < (int)sizeof path;
    FILE *file = fits ? fopen(path, "re") : NULL;
    if (file) {
        if (!fgets(line, sizeof line, file)) {
            line[0] = '\0';
        }
        (void)fclose(file);
    }
    const char *word = index == 0 ? line : strchrnul(line, ' ');
    long long limit = strtoll(word, NULL, 10);
    return limit > 0 ? (double)limit : INFINITY;
}

static double memory_of_group(const char *folder) {
    return fmin(read_limit(folder, "memory.max", 0),
                read_limit(folder, "memory.limit_in_bytes", 0));
}

static double cores_of_group(const char *folder) {
    double quota =
        fmin(read_limit(folder, "cpu.max", 0), read_limit(folder, "cpu.cfs_quota_us", 0));
    if (isinf(quota)) {
        return quota;
    }
    return quota /
           fmin(read_limit(folder, "cpu.max", 1), read_limit(folder, "cpu.cfs_period_us", 0));
}

// Whether a list with commas holds `word`.
static bool lists(const char *list, const char *word) {
    size_t length = strlen(word);
    for (const char *at = list; (at = strstr(at, word)); at += length) {
        if ((at == list || at[-1] == ',') && (at[length] == ',' || at[length] == '\0')) {
            return true;
        }
    }
    return false;
}

// The least limit from a group's folder up to the mount, which shows the groups below `root`.
static double least_on_path(const char *mount, const char *root, const char *group,
                            limit_fn *limit) {
    size_t hidden = strcmp(root, "/") == 0 ? 0 : strlen(root);
    if (strncmp(group, root, hidden) != 0 || (group[hidden] != '/' && group[hidden] != '\0')) {
        return INFINITY;
    }
    char folder[PATH_MAX];
    if (snprintf(folder, sizeof folder, "%s%s", mount, group + hidden) >= (int)sizeof folder) {
        return INFINITY;
    }
    double least = limit(folder);
    for (char *slash; (slash = strrchr(folder + strlen(mount), '/'));) {
        *slash = '\0';
        least = fmin(least, limit(folder));
    }
    return least;
}

// The least limit on `group`, of version 1 with a `controller` or of version 2 with NULL.
static double least_in_mounts(const char *group, const char *controller, limit_fn *limit) {
    double least = INFINITY;
    FILE *file = fopen("/proc/self/mountinfo", "re");
    for (char line[PATH_MAX]; file && fgets(line, sizeof line, file);) {
        char root[1024], mount[1024], type[16], options[256];
        const char *rest = strstr(line, " - ");
        if (rest && sscanf(line, "%*s %*s %*s %1023s %1023s", root, mount) == 2 &&
            sscanf(rest, " - %15s %*s %255s", type, options) == 2 &&
            strcmp(type, controller ? "cgroup" : "cgroup2") == 0 &&
            (!controller || lists(options, controller))) {
            least = fmin(least, least_on_path(mount, root, group, limit));
        }
    }
    if (file) {
        (void)fclose(file);
    }
    return least;
}

static double least_in_groups(const char *controller, limit_fn *limit) {
    double least = INFINITY;
    FILE *file = fopen("/proc/self/cgroup", "re");
    for (char line[PATH_MAX]; file && fgets(line, sizeof line, file);) {
        char *rest = line; // NUMBER:CONTROLLERS:GROUP
        (void)strsep(&rest, ":");
        const char *controllers = strsep(&rest, ":"), *group = strsep(&rest, "\n");
        if (group && (!*controllers || lists(controllers, controller))) {
            least = fmin(least, least_in_mounts(group, *controllers ? controller : NULL, limit));
        }
    }
    if (file) {
        (void)fclose(file);
    }
    return least;
}

unsigned limits_cores(void) {
    cpu_set_t allowed[8]; // room for the 8192 CPUs that Linux can have
    double cores = sched_getaffinity(0, sizeof allowed, allowed) == 0
                       ? CPU_COUNT_S(sizeof allowed, allowed)
                       : (double)sysconf(_SC_NPROCESSORS_ONLN);
    return (unsigned)fmax(1, fmin(cores, ceil(least_in_groups("cpu", cores_of_group))));
}

double limits_memory(void) {
    double most = fmin((double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE),
                       least_in_groups("memory", memory_of_group));
    struct rlimit limit;
    return getrlimit(RLIMIT_AS, &limit) == 0 ? fmin(most, (double)limit.rlim_cur) : most;
}
