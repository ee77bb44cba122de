// Loops and tasks on several threads.
#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/parallel.h"
#include "support/test.h"

enum { TEAM = 4, ITEMS = 1001, GRAIN = 10 };

static atomic_uint threads_left = MAX_THREADS;

__typeof__(pthread_create) __real_pthread_create, __wrap_pthread_create;

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *argument) {
    if (threads_left == 0) {
        return EAGAIN;
    }
    threads_left--;
    return __real_pthread_create(thread, attributes, start, argument);
}

typedef struct {
    unsigned visits[ITEMS], widths[ITEMS];
    size_t by_worker[TEAM];
} tally;

static void visit(void *context, size_t begin, size_t end, unsigned worker) {
    tally *t = context;
    for (size_t i = begin; i < end; i++) {
        t->visits[i]++;
        t->widths[i] = parallel_width();
        t->by_worker[worker]++;
    }
}

static void assert_covered(size_t count, size_t grain, unsigned width_inside) {
    tally t = {0};
    size_t total = 0;
    parallel_for(count, grain, visit, &t);
    for (size_t i = 0; i < ITEMS; i++) {
        assert_int_equal(t.visits[i], i < count);
        assert_int_equal(t.widths[i], i < count ? width_inside : 0);
    }
    for (size_t worker = 0; worker < parallel_width(); worker++) {
        total += t.by_worker[worker];
    }
    assert_int_equal(total, count);
}

TEST(a_team_is_as_large_as_the_system_allows) {
    threads_left = 1;
    parallel_use(TEAM);
    assert_int_equal(parallel_width(), 2);
    assert_covered(ITEMS, GRAIN, 1);
    threads_left = MAX_THREADS;
    parallel_use(TEAM);
    assert_int_equal(parallel_width(), TEAM);
}

TEST(a_loop_does_each_item_once_and_only_a_single_range_may_nest) {
    parallel_use(TEAM);
    assert_covered(0, GRAIN, 1);
    assert_covered(ITEMS, GRAIN, 1);
    assert_covered(GRAIN, GRAIN, TEAM);
}

typedef struct {
    atomic_uint arrived;
    long sleeps[TEAM];
} meeting;

// Holds each worker until all have come, so that every one of them takes part.
static void meet(void *context, size_t begin, size_t end, unsigned worker) {
    (void)begin, (void)end;
    meeting *m = context;
    struct rusage usage;
    getrusage(RUSAGE_THREAD, &usage);
    m->sleeps[worker] = usage.ru_nvcsw;
    for (m->arrived++; m->arrived < TEAM;) {
        sched_yield();
    }
}

// On a busy machine a thread may not get to run in a short pause, so the pauses grow.
TEST(threads_sleep_between_loops) {
    meeting first = {0};
    size_t slept = 0;
    parallel_use(TEAM);
    parallel_for(TEAM, 1, meet, &first);
    for (useconds_t pause = 1000; slept < TEAM && pause < 20000000; pause *= 2) {
        meeting later = {0};
        usleep(pause);
        parallel_for(TEAM, 1, meet, &later);
        slept = 0;
        for (size_t worker = 0; worker < TEAM; worker++) {
            slept += later.sleeps[worker] > first.sleeps[worker];
        }
    }
    assert_int_equal(slept, TEAM);
}

static void *meet_often(void *unused) {
    parallel_use(TEAM);
    for (int i = 0; i < 20; i++) {
        parallel_for(TEAM, 1, meet, &(meeting){0});
    }
    return parallel_width() == TEAM ? &error : unused;
}

TEST(callers_on_several_threads_each_get_a_whole_team) {
    pthread_t callers[3];
    for (size_t i = 0; i < COUNT_OF(callers); i++) {
        assert_int_equal(pthread_create(&callers[i], NULL, meet_often, NULL), 0);
    }
    for (size_t i = 0; i < COUNT_OF(callers); i++) {
        void *had_team = NULL;
        assert_int_equal(pthread_join(callers[i], &had_team), 0);
        assert_non_null(had_team);
    }
}

static origami_status fail_from(void *first, size_t index, origami_error *err) {
    return index < *(size_t *)first ? ORIGAMI_OK : FAIL(err, ORIGAMI_SYSTEM, "task %zu.", index);
}

TEST(tasks_report_the_first_failure) {
    parallel_use(TEAM);
    assert_ok(parallel_tasks(ITEMS, fail_from, &(size_t){ITEMS}, &error));
    assert_fails(parallel_tasks(ITEMS, fail_from, &(size_t){37}, &error), ORIGAMI_SYSTEM,
                 "task 37.");
    assert_int_equal(parallel_tasks(ITEMS, fail_from, &(size_t){0}, NULL), ORIGAMI_SYSTEM);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_team_is_as_large_as_the_system_allows),
        cmocka_unit_test(a_loop_does_each_item_once_and_only_a_single_range_may_nest),
        cmocka_unit_test(threads_sleep_between_loops),
        cmocka_unit_test(callers_on_several_threads_each_get_a_whole_team),
        cmocka_unit_test(tasks_report_the_first_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
