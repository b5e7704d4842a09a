#include <stdio.h>

#include "lockstep/fixture.h"

enum { LENGTH = 9 * BATCH_CYCLES + 5 };

static fixture *idling(unsigned threads) {
    char text[40];
    snprintf(text, sizeof text, "cart ultimem\nidle %X\n", LENGTH);
    fixture *r = fixture_open(text);
    r->setup.threads = threads;
    r->player.stimulus.rules_at = NULL;
    return r;
}

static bool light_now_and_then(fixture *r, const cart_cycle *cycle, cart_answer *answer) {
    (void)cycle;
    answer->low.out |= r->cycle % 1000 == 999 ? CART_LED : 0;
    return true;
}

static bool break_down(fixture *r, const cart_cycle *cycle, cart_answer *answer) {
    (void)cycle, (void)answer;
    return r->cycle != r->when;
}

START_TEST(the_follower_meets_every_cycle_that_is_counted) {
    fixture *r = idling(_i);
    ck_assert(fixture_run(r, UINT64_MAX));
    ck_assert_uint_eq(r->result.cycles, LENGTH);
    ck_assert_uint_eq(r->cycle, LENGTH);
    ck_assert_uint_eq(r->result.found.count, 0);
    ck_assert(!r->result.hit_limit);
    ck_assert_uint_eq(r->window.record.first + r->window.focus, LENGTH - 1);
    fixture_close(r);
}

/* The ends of the run, of a batch, and of the part that runs before a second thread starts. */
static const uint64_t edges[] = {0,
                                 1,
                                 BATCH_CYCLES - 1,
                                 BATCH_CYCLES,
                                 4 * BATCH_CYCLES,
                                 5 * BATCH_CYCLES - 1,
                                 9 * BATCH_CYCLES,
                                 LENGTH - 1};

START_TEST(one_wrong_cycle_is_found_wherever_it_falls) {
    fixture *r = idling(_i % 3);
    r->spoil = light_once;
    r->when = edges[_i / 3];
    ck_assert(fixture_run(r, UINT64_MAX));
    const finding *found = findings_failure(&r->result.found);
    ck_assert_ptr_nonnull(found);
    ck_assert_uint_eq(found->cycle, r->when);
    ck_assert_str_eq(found->pin->name, "led");
    ck_assert_uint_eq(r->result.cycles, r->when + 1);

    const trace_window *kept = &r->window;
    ck_assert_uint_eq(kept->record.first + kept->focus, r->when);
    ck_assert_uint_ge(kept->focus, r->when < 1000 ? r->when : 1000);
    ck_assert(kept->record.followed[kept->focus].high.out & CART_LED);
    fixture_close(r);
}

START_TEST(the_last_cycle_before_the_limit_is_judged) {
    fixture *r = idling(_i % 3);
    r->spoil = light_once;
    r->when = edges[_i / 3];
    ck_assert(fixture_run(r, r->when + 1));
    ck_assert_ptr_nonnull(findings_failure(&r->result.found));
    fixture_close(r);
}

START_TEST(the_limit_is_exact_and_is_told_from_the_end) {
    fixture *r = idling(_i % 3);
    ck_assert(fixture_run(r, edges[_i / 3]));
    ck_assert_uint_eq(r->result.cycles, edges[_i / 3]);
    ck_assert(r->result.hit_limit);
    fixture_close(r);
}

START_TEST(keep_going_counts_each_cycle_and_keeps_the_first) {
    fixture *r = idling(_i);
    r->spoil = light_now_and_then;
    r->setup.judge.keep_going = true;
    ck_assert(fixture_run(r, UINT64_MAX));
    ck_assert_uint_eq(r->result.cycles, LENGTH);
    ck_assert_uint_eq(r->result.found.count, 1);
    ck_assert_uint_eq(r->result.found.list[0].count, LENGTH / 1000);
    ck_assert(r->result.found.list[0].in_low);
    ck_assert_uint_eq(r->window.record.first + r->window.focus, 999);
    fixture_close(r);
}

START_TEST(a_simulator_that_breaks_down_is_an_error) {
    fixture *r = idling(_i % 3);
    r->spoil = break_down;
    r->when = edges[_i / 3];
    ck_assert(!fixture_run(r, UINT64_MAX));
    ck_assert_str_eq(r->err.text, "it broke down");
    fixture_close(r);
}

START_TEST(both_sides_power_on_with_the_switch_held) {
    fixture *r = fixture_open("cart ultimem\nr 9FF2 00\n");
    r->player.stimulus.held = CART_SWITCH(0);
    ck_assert(fixture_run(r, UINT64_MAX));
    ck_assert(!r->player.stimulus.failed && !r->result.found.count);
    ck_assert_uint_eq(r->result.found.selected_cycles, 1);
    fixture_close(r);
}

void add_tests(TCase *tests) {
    const int cases = 3 * CART_COUNT(edges);
    tcase_add_loop_test(tests, the_follower_meets_every_cycle_that_is_counted, 0, 3);
    tcase_add_loop_test(tests, one_wrong_cycle_is_found_wherever_it_falls, 0, cases);
    tcase_add_loop_test(tests, the_last_cycle_before_the_limit_is_judged, 0, cases);
    tcase_add_loop_test(tests, the_limit_is_exact_and_is_told_from_the_end, 0, cases);
    tcase_add_loop_test(tests, keep_going_counts_each_cycle_and_keeps_the_first, 0, 3);
    tcase_add_loop_test(tests, a_simulator_that_breaks_down_is_an_error, 0, cases);
    tcase_add_test(tests, both_sides_power_on_with_the_switch_held);
}
