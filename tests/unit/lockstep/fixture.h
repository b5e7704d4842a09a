/* fixture.h: a vector in lockstep, against a copy of the model whose answers a test may spoil. */
#ifndef LOCKSTEP_FIXTURE_H
#define LOCKSTEP_FIXTURE_H

#include <stdlib.h>
#include <string.h>

#include "bus/catalog.h"
#include "dut/model_dut.h"
#include "lockstep/lockstep.h"
#include "stimulus/vector_player.h"
#include "unit.h"

typedef struct fixture fixture;

struct fixture {
    dut design; /* the follower */
    dut *model;
    uint64_t cycle; /* the follower's next */
    /* Returns false for a simulator that breaks down. May be NULL. */
    bool (*spoil)(fixture *r, const cart_cycle *cycle, cart_answer *answer);
    uint64_t when; /* for `spoil` */

    vector vector;
    board board;
    vector_player player;
    trace_window window;
    lockstep_setup setup;
    lockstep_result result;
    error err;
};

static inline bool fixture_power_on(dut *self, uint64_t seed, cart_in held) {
    fixture *r = (fixture *)self;
    r->cycle = 0;
    return r->model->ops->power_on(r->model, seed, held);
}

static inline bool fixture_follow(dut *self, const cart_cycle *cycles, size_t count,
                                  cart_answer *answers) {
    fixture *r = (fixture *)self;
    r->model->ops->run(r->model, cycles, count, answers);
    for (size_t i = 0; i < count; i++, r->cycle++)
        if (r->spoil && !r->spoil(r, &cycles[i], &answers[i]))
            return false;
    return true;
}

/* A `spoil` that lights the LED in cycle `when` alone. */
static inline bool light_once(fixture *r, const cart_cycle *cycle, cart_answer *answer) {
    (void)cycle;
    answer->high.out |= r->cycle == r->when ? CART_LED : 0;
    return true;
}

static inline fixture *fixture_open(const char *text) {
    static const dut_ops ops = {.power_on = fixture_power_on, .run = fixture_follow};
    fixture *r = xcalloc(1, sizeof *r);
    ck_assert_msg(vector_parse("v", text, strlen(text), NULL, &r->vector, &r->err), "%s",
                  r->err.text);
    const cart_desc *cart = r->vector.cart;
    const cart_variant *variant = vector_variant(&r->vector, NULL);
    r->design = (dut){.ops = &ops, .error = {.text = "it broke down"}};
    r->model = model_dut_open(cart, variant);
    board_init(&r->board, cart, variant, NULL, NULL, 1);
    vector_player_start(&r->player, &r->vector, &r->board, false);
    r->setup = (lockstep_setup){
        .board = &r->board,
        .follower = &r->design,
        .window = &r->window,
        .judge = {.cart = cart,
                  .how = comparison_for(cart, variant, COMPARE_PINS, (cart_sample){0}),
                  .compared = true}};
    return r;
}

static inline bool fixture_run(fixture *r, uint64_t limit) {
    return lockstep_run(&r->setup, &r->player.stimulus, limit, &r->result, &r->err);
}

static inline void fixture_close(fixture *r) {
    vector_player_free(&r->player);
    board_free(&r->board);
    vector_free(&r->vector);
    r->model->ops->close(r->model);
    free(r);
}

#endif
