// The limits of control groups, read from made-up files.
#include <sched.h>
#include <stdio.h>
#include <string.h>

#include "base/limits.h"
#include "support/test.h"

enum { CORES = 64, MEBIBYTE = 1 << 20 };

// Paths, each followed by its text, and then NULL.
static const char *const *files;
#define FILES(...)                                                                                 \
    (const char *const[]) {                                                                        \
        __VA_ARGS__, NULL                                                                          \
    }

__typeof__(fopen) __wrap_fopen;
__typeof__(sched_getaffinity) __wrap_sched_getaffinity;

FILE *__wrap_fopen(const char *path, const char *mode) {
    for (const char *const *file = files; *file; file += 2) {
        if (strcmp(file[0], path) == 0) {
            return fmemopen((void *)file[1], strlen(file[1]), mode);
        }
    }
    return NULL;
}

int __wrap_sched_getaffinity(pid_t process, size_t size, cpu_set_t *set) {
    (void)process;
    memset(set, 0, size);
    memset(set, 0xff, CORES / 8);
    return 0;
}

#define VERSION_2                                                                                  \
    "/proc/self/cgroup", "0::/jobs/mine\n", "/proc/self/mountinfo",                                \
        "22 1 8:1 / / rw - ext4 /dev/sda rw\n30 22 0:26 / /cg rw shared:4 - cgroup2 none rw\n"

TEST(without_a_quota_all_allowed_cores_count) {
    files = FILES(VERSION_2, "/cg/jobs/mine/cpu.max", "max 100000\n");
    assert_int_equal(limits_cores(), CORES);
    files = FILES("/proc/self/cgroup", "nonsense\n");
    assert_int_equal(limits_cores(), CORES);
}

TEST(the_least_limit_of_a_group_and_its_ancestors_binds) {
    files = FILES(VERSION_2, "/cg/jobs/mine/cpu.max", "250000 100000\n", "/cg/jobs/cpu.max",
                  "800000 100000\n", "/cg/jobs/mine/memory.max", "max\n", "/cg/jobs/memory.max",
                  "67108864\n", "/cg/memory.max", "134217728\n");
    assert_int_equal(limits_cores(), 3);
    assert_int_equal(limits_memory(), 64 * MEBIBYTE);
}

TEST(version_1_is_read_where_a_container_sees_only_its_own_group) {
    static const char mounts[] = "1 0 0:1 /box /cg/cpuset rw - cgroup cgroup rw,cpuset\n"
                                 "2 0 0:2 /box /cg/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
                                 "3 0 0:3 /box /cg/memory rw - cgroup cgroup rw,memory\n";
    files = FILES("/proc/self/cgroup", "5:cpuset:/other\n4:cpu,cpuacct:/box/a\n3:memory:/box\n",
                  "/proc/self/mountinfo", mounts, "/cg/cpu/a/cpu.cfs_quota_us", "200000\n",
                  "/cg/cpu/a/cpu.cfs_period_us", "50000\n", "/cg/cpu/cpu.cfs_quota_us", "-1\n",
                  "/cg/memory/memory.limit_in_bytes", "33554432\n");
    assert_int_equal(limits_cores(), 4);
    assert_int_equal(limits_memory(), 32 * MEBIBYTE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(without_a_quota_all_allowed_cores_count),
        cmocka_unit_test(the_least_limit_of_a_group_and_its_ancestors_binds),
        cmocka_unit_test(version_1_is_read_where_a_container_sees_only_its_own_group),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
