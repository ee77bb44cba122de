// Loops and tasks on several threads.
#include <errno.h>
#include <pthread.h>

#include "base/parallel.h"
#include "support/test.h"

enum { TEAM = 4, ITEMS = 1001, GRAIN = 10 };

static unsigned threads_left = MAX_THREADS;

__typeof__(pthread_create) __real_pthread_create, __wrap_pthread_create;

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*start)(void *), void *argument) {
    return threads_left == 0
               ? EAGAIN
               : (threads_left--, __real_pthread_create(thread, attributes, start, argument));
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
        cmocka_unit_test(tasks_report_the_first_failure),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
