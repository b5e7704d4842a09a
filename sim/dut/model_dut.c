#include "dut/model_dut.h"

#include <stdlib.h>

#include "util/buffer.h"

typedef struct {
    dut dut;
    const cart_desc *cart;
    const cart_model *model;
    reading_set readings;
    uint32_t config;
    cart_state state;
} model_dut;

static bool power_on(dut *self, uint64_t seed, cart_in held) {
    (void)seed;
    model_dut *m = (model_dut *)self;
    model_power_on(m->cart, &m->state, m->config, &m->readings, held);
    return true;
}

static bool run(dut *self, const cart_cycle *cycles, size_t count, cart_answer *answers) {
    model_dut *m = (model_dut *)self;
    for (size_t i = 0; i < count; i++) {
        answers[i] = (cart_answer){model_sample(m->model, &m->state, cycles[i].low),
                                   model_sample(m->model, &m->state, cycles[i].high)};
        m->model->clock(&m->state, cycles[i].high);
    }
    return true;
}

static void close_model(dut *self) { free(self); }

void model_dut_follow(dut *self, const reading_set *readings) {
    ((model_dut *)self)->readings = *readings;
}

dut *model_dut_open(const cart_desc *cart, const cart_variant *variant) {
    static const dut_ops ops = {.power_on = power_on, .run = run, .close = close_model};
    model_dut *m = xcalloc(1, sizeof *m);
    m->dut.ops = &ops;
    m->cart = cart;
    m->model = cart->model;
    m->config = variant->config;
    return &m->dut;
}
