/* floating.h: when a pin that is neither 0 nor 1 counts. The judge and the proof both use it.
 *
 * Such a pin has its bit set in cart_sample.unknown. If it is X, all its bits are set too. If it
 * floats, the bits that float are clear. */
#ifndef FLOATING_H
#define FLOATING_H

#include "bus/bus_rules.h"

/* Of a pin that is unknown in `side`. */
static inline bool pin_floats(const cart_pin *pin, cart_sample side) {
    return (sample_word(side, pin) & pin->mask) != pin->mask;
}

/* An unknown enable or strobe might be on, so it matters even where a known one would not. */
static inline cart_sample unknown_care(const comparison *how, cart_in in, cart_sample want,
                                       cart_sample got) {
    const cart_out out = compare_filled(how, want, got).out;
    const cart_out may_read = chips_read(out | CART_MEM_OE, how->sram_oe_tied);
    const bool oe_decides = may_read != chips_read(out & ~CART_MEM_OE, how->sram_oe_tied);
    cart_sample care = compare_care(how, in, want, got);
    care.out |= how->present.out & (BUS_ACTIVE_OUT | CART_MEM_WE | (oe_decides ? CART_MEM_OE : 0) |
                                    (may_read ? CART_MEM_DATA_OE : 0));
    care.lines |= how->present.lines & BUS_ACTIVE_LINES;
    return care;
}

/* The outputs that might float and do no harm, on a board that we know nothing of: one that should
 * be off and that a pull-down would keep off, and /WE while no chip is enabled. */
static inline cart_out floats_excused(const comparison *how, cart_sample want, cart_sample got) {
    const bool idle = how->level != COMPARE_PINS && !((want.out | got.out) & CART_CHIPS);
    return (how->board.off_at_zero & ~want.out) | (idle ? CART_MEM_WE : 0);
}

typedef struct {
    uint32_t failing;  /* bit n: the descriptor's pin n is X or floats, and that is a failure */
    uint32_t floating; /* it floats where it matters, whether or not that is excused */
} unknown_pins;

static inline unknown_pins pins_unknown(const cart_desc *cart, const comparison *how, cart_in in,
                                        cart_sample want, cart_sample got) {
    unknown_pins pins = {0, 0};
    if (!(want.unknown | got.unknown))
        return pins;
    const cart_sample care = unknown_care(how, in, want, got);
    const cart_sample excused = {floats_excused(how, want, got), 0, 0};
    for (size_t i = 0; i < cart->pin_count; i++) {
        const cart_pin *pin = &cart->pins[i];
        const bool in_want = want.unknown >> i & 1;
        const bool in_got = got.unknown >> i & 1;
        const bool counts = (in_want || in_got) && (sample_word(care, pin) & pin->mask);
        const bool floats = in_got && pin_floats(pin, got) && (!in_want || pin_floats(pin, want));
        /* Two revisions of a design that both leave a pin floating do not differ. */
        const bool let_pass =
            floats && how->board.lenient && (in_want || (sample_word(excused, pin) & pin->mask));
        pins.failing |= (uint32_t)(counts && !let_pass) << i;
        pins.floating |= (uint32_t)(counts && floats) << i;
    }
    return pins;
}

#endif
