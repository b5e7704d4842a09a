/* harness.c: the bench's side of a proof. It is never linked into cartbench: scripts/flows/formal/
 * has clang compile it with the model, and turns each function into a circuit.
 *
 * So the cycle's steps, the comparison and the bus rules are the very code that a run uses. */
#include "bus/bus_rules.h"
#include "bus/legal_bus.h"
#include "lockstep/board.h"

extern const cart_desc *const cartbench_cart;

#define MODEL (cartbench_cart->model)

size_t harness_bus_size(void) { return sizeof(legal_bus); }
size_t harness_sample_size(void) { return sizeof(cart_sample); }
size_t harness_cycle_size(void) { return sizeof(cart_cycle); }

void harness_power_on(void *state, uint32_t config) {
    cart_state whole;
    cart_power_on(MODEL, &whole, config, 0);
    __builtin_memcpy(state, &whole, MODEL->state_size);
}

cart_lines harness_drive(const void *state, cart_in in) { return MODEL->drive(state, in); }
cart_out harness_respond(const void *state, cart_in in) { return MODEL->respond(state, in); }

void harness_clock(void *state, cart_in in) {
    if (in & CART_PHI2)
        MODEL->clock(state, in);
}

/* The outputs whose differences in this cycle would be blamed on one of `rules`, as in judge.c. */
void harness_waive(const void *state, const cart_cycle *cycle, uint64_t rules,
                   cart_sample *waived) {
    const cart_desc *cart = cartbench_cart;
    for (size_t i = 0; rules && cart->rule_for_pin && i < cart->pin_count; i++) {
        const cart_pin *pin = &cart->pins[i];
        const int blamed =
            pin->word == CART_WORD_IN ? -1 : cart->rule_for_pin(state, cycle->high, pin);
        if (blamed < 0 || (size_t)blamed >= cart->rule_count || !(rules >> blamed & 1))
            continue;
        if (pin->word == CART_WORD_OUT)
            waived->out |= pin->mask;
        else
            waived->lines |= (cart_lines)pin->mask;
    }
}

/* A wish of all zeros is a plain idle cycle, so that a trace is tidied by clearing bits. */
#define PLAIN_HIGH (CART_IDLE | CART_SELECTS | CART_MEM_FORCED)

/* One cycle with the model leading, as in lockstep/lead.c. */
void harness_cycle(void *state, legal_bus *bus, cart_in low_wish, cart_in high_wish,
                   cart_cycle *cycle) {
    const cart_desc *cart = cartbench_cart;
    high_wish ^= PLAIN_HIGH;
    low_wish ^= CART_IDLE;

    const cart_in low = legal_low(cart, bus, low_wish, high_wish);
    cycle->low = low;
    cycle->answer.low = model_sample(MODEL, state, low);

    const cart_lines lines = MODEL->drive(state, low | CART_PHI2);
    cart_in high = legal_high(cart, bus, low, high_wish, lines);
    high = legal_memory(cart, high, high_wish, MODEL->respond(state, high));
    const cart_out out = MODEL->respond(state, high);
    cycle->high = board_resolve(cart, high, out);
    cycle->answer.high = (cart_sample){out, lines, 0};

    MODEL->clock(state, cycle->high);
    legal_end(bus, cycle->high, MODEL->drive(state, cycle->high & ~CART_PHI2));
}

/* The inputs at each of cart_cycle.h's five steps. */
cart_in harness_step(const cart_cycle *cycle, unsigned step) {
    const cart_in steps[] = {cycle->low, cart_step_setup(cycle), cart_step_rise(cycle),
                             cart_step_high(cycle), cart_step_fall(cycle)};
    return steps[step];
}

cart_in harness_idle(void) { return CART_IDLE; }

unsigned harness_power_on_cycle(cart_cycle *cycle) {
    const cart_in in = CART_IDLE | CART_RESET | CART_FULL_RESET;
    *cycle = (cart_cycle){.low = in, .high = in | CART_PHI2};
    return CART_POWER_ON_CYCLES;
}

/* Judges the design's outputs at the end of one phase. Fills in those that it does not have, and
 * returns the bus rules that either side breaks. */
unsigned harness_judge(const comparison *how, const cart_cycle *cycle, unsigned high,
                       cart_sample *got, cart_sample *difference) {
    const cart_in in = high ? cycle->high : cycle->low;
    const cart_sample want = high ? cycle->answer.high : cycle->answer.low;
    *difference = compare_difference(how, in, want, *got);
    *got = compare_filled(how, want, *got);
    return bus_rules_broken(how, cartbench_cart->host, in, want) |
           bus_rules_broken(how, cartbench_cart->host, in, *got);
}
