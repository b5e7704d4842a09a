#include "cartmodel.h"
#include "dut/model_dut.h"
#include "run/probe.h"
#include "unit.h"

static const struct {
    const cart_desc *cart;
    size_t variant;
} subjects[] = {{&fe3_desc, 0}, {&ultimem_desc, 0}, {&reu_desc, 2} /* 256K, which has a latch */};

/* What the probes make of the model itself, when it follows `truth`. */
static reading_set found_for(const cart_desc *cart, const cart_variant *variant,
                             reading_set truth) {
    lockstep_setup setup = {
        .follower = model_dut_open(cart, variant),
        .judge = {.cart = cart,
                  .how = comparison_for(cart, variant, COMPARE_EFFECTS, (cart_sample){0}),
                  .readings.unreset = truth.unreset}};
    error err;
    model_dut_follow(setup.follower, &truth);
    ck_assert_msg(probe_readings(&setup, lockstep_run, variant, ~0U, &err), "%s", err.text);
    setup.follower->ops->close(setup.follower);
    return setup.judge.readings;
}

START_TEST(the_probes_tell_each_reading_from_every_other) {
    const cart_desc *cart = subjects[_i].cart;
    unsigned tried = 0;
    for (size_t i = 0; i < cart->choice_count; i++) {
        const cart_choice *choice = &cart->choices[i];
        const reading_set own = {.unreset = choice->kind == CART_CHOICE_POWER_ON};
        for (unsigned n = 0; choice->readings[n].name; n++) {
            const reading_set truth = reading_set_with(cart, own, i, n + 1);
            const cart_variant *variant = &cart->variants[subjects[_i].variant];
            /* A 1764 reads ahead in any case, so only another size shows those that all do. */
            if (cart == &reu_desc && (truth.bits & REU_ALL_SIZES_READ_AHEAD))
                variant = cart->variants;
            ck_assert_msg(found_for(cart, variant, truth).bits == truth.bits, "%s",
                          choice->readings[n].name);
            tried += truth.bits != 0;
        }
    }
    ck_assert_uint_gt(tried, 0);
}

START_TEST(the_probes_find_readings_of_all_choices_at_once) {
    const cart_desc *cart = subjects[_i].cart;
    reading_set truth = {0};
    for (size_t i = 0; i < cart->choice_count; i++)
        truth = reading_set_with(cart, truth, i, cart->choices[i].kind == CART_CHOICE_OPEN);
    const cart_variant *variant = &cart->variants[subjects[_i].variant];
    ck_assert_uint_eq(found_for(cart, variant, truth).bits, truth.bits);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_probes_tell_each_reading_from_every_other, 0,
                        CART_COUNT(subjects));
    tcase_add_loop_test(tests, the_probes_find_readings_of_all_choices_at_once, 0,
                        CART_COUNT(subjects));
}
