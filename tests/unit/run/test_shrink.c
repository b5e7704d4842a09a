#include "lockstep/fixture.h"
#include "run/shrink.h"

static const char failing[] = "cart ultimem\nreset\nr 9FF3 11\nw 9FF1 3F\nidle 20\nw 9FF2 03\n"
                              "w 9FFA 07\nr 4000 --\nw 9FF8 40\nidle 1000\nr 0400\n"
                              "w 2000 55 sram 80000\nr 2000 55\n";

static bool lose_a19(fixture *r, const cart_cycle *cycle, cart_answer *answer) {
    (void)r, (void)cycle;
    answer->high.out &= ~cart_out_mem_addr(1 << 19);
    return true;
}

static shrinker fail_and_prepare(fixture *r, uint64_t budget) {
    ck_assert(fixture_run(r, UINT64_MAX));
    ck_assert_ptr_nonnull(findings_failure(&r->result.found));
    return (shrinker){.engine = lockstep_run,
                      .setup = &r->setup,
                      .fault = findings_failure(&r->result.found),
                      .budget = budget,
                      .try_cost = 10};
}

START_TEST(only_the_steps_that_the_fault_needs_are_left) {
    fixture *r = fixture_open(failing);
    r->spoil = lose_a19;
    shrinker s = fail_and_prepare(r, 10000000);
    ck_assert(_i ? shrink_window(&s, &r->window) : shrink_vector(&s, &r->vector, false));
    ck_assert_str_eq(s.text.data, "cart ultimem 8m\nw 9FF2 03\nw 9FF8 40\nw 2000 55\n");
    ck_assert_uint_eq(s.cycles, 3);
    buffer_free(&s.text);
    fixture_close(r);
}

START_TEST(with_no_budget_the_vector_is_long_but_still_fails) {
    fixture *r = fixture_open(failing);
    r->spoil = lose_a19;
    shrinker s = fail_and_prepare(r, 0);
    ck_assert(shrink_vector(&s, &r->vector, false));
    fixture *again = fixture_open(s.text.data);
    again->spoil = lose_a19;
    ck_assert_uint_eq(fail_and_prepare(again, 0).fault->cycle, s.fault->cycle);
    buffer_free(&s.text);
    fixture_close(again);
    fixture_close(r);
}

START_TEST(no_vector_is_offered_that_does_not_show_the_fault) {
    fixture *r = fixture_open(failing);
    r->spoil = light_once;
    r->when = 4000;
    shrinker s = fail_and_prepare(r, 1000000);
    ck_assert(!shrink_window(&s, &r->window));
    r->spoil = lose_a19; /* another fault is not that one */
    ck_assert(!shrink_vector(&s, &r->vector, false));
    buffer_free(&s.text);
    fixture_close(r);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, only_the_steps_that_the_fault_needs_are_left, 0, 2);
    tcase_add_test(tests, with_no_budget_the_vector_is_long_but_still_fails);
    tcase_add_test(tests, no_vector_is_offered_that_does_not_show_the_fault);
}
