/* model_bus.h: bus cycles and pins, for the tests of the cartridge models. */
#ifndef MODEL_BUS_H
#define MODEL_BUS_H

#include "cart_desc.h"
#include "host/host.h"
#include "unit.h"

/* These two are a VIC-20's. */
static inline cart_in bus_read(uint16_t addr) {
    return CART_PHI2 | CART_READ | cart_in_addr(addr) | vic20_select(addr, 0);
}

static inline cart_in bus_write(uint16_t addr, uint8_t data) {
    return CART_PHI2 | cart_in_addr(addr) | cart_in_data(data) | vic20_select(addr, 0);
}

/* One whole cycle. Returns the answer in PHI2 high. */
static inline cart_out bus_cycle(const cart_model *model, void *state, cart_in high) {
    cart_out out = model->respond(state, high);
    model->clock(state, high);
    return out;
}

/* The byte that the logic drives, or -1. */
static inline int bus_byte(cart_out out) { return out & CART_DATA_OE ? cart_driven_data(out) : -1; }

static inline const cart_pin *pin_named(const cart_desc *desc, const char *name) {
    for (size_t i = 0; i < desc->pin_count; i++)
        if (__builtin_strcmp(desc->pins[i].name, name) == 0)
            return &desc->pins[i];
    __builtin_trap();
}

/* The bits of that word which have a pin. No two pins may share one. */
static inline uint64_t wired(const cart_desc *desc, cart_word word) {
    uint64_t mask = 0;
    for (size_t i = 0; i < desc->pin_count; i++)
        if (desc->pins[i].word == word) {
            ck_assert_uint_eq(mask & desc->pins[i].mask, 0);
            mask |= desc->pins[i].mask;
        }
    return mask;
}

/* The name of the rule that a difference on this pin would be blamed on. */
static inline const char *blamed(const cart_desc *desc, const void *state, cart_in high,
                                 const char *pin) {
    return desc->rules[desc->rule_for_pin(state, high, pin_named(desc, pin))].name;
}

#endif
