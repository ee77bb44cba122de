// How many threads a rank of origami-mpi takes.
#include "../../cli/mpi/cores.h"
#include "support/test.h"

TEST(ranks_divide_the_cores_of_the_job_and_not_of_the_machine) {
    assert_int_equal(cores_share((core_counts){.of_rank = 8, .of_job = 8, .usable = 8}, 4), 2);
    assert_int_equal(cores_share((core_counts){.of_rank = 2, .of_job = 2, .usable = 2}, 4), 1);
}

TEST(a_rank_that_is_bound_keeps_to_its_own_cores) {
    assert_int_equal(cores_share((core_counts){.of_rank = 4, .of_job = 16, .usable = 4}, 4), 4);
    assert_int_equal(cores_share((core_counts){.of_rank = 1, .of_job = 9, .usable = 1}, 2), 1);
}

TEST(ranks_divide_a_quota) {
    assert_int_equal(cores_share((core_counts){.of_rank = 64, .of_job = 64, .usable = 6}, 2), 3);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ranks_divide_the_cores_of_the_job_and_not_of_the_machine),
        cmocka_unit_test(a_rank_that_is_bound_keeps_to_its_own_cores),
        cmocka_unit_test(ranks_divide_a_quota),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
