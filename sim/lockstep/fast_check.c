#include "lockstep/fast_check.h"

void fast_check_start(fast_check *s, const judge *j, const batch *b) {
    /* A setting of 0 has no output on, so the empty table holds only a harmless one. */
    *s = (fast_check){.judge = j, .batch = b, .selects = board_inputs(j->cart) & CART_SELECTS};
    for (cart_out enables = 0; enables <= FAST_CHECK_ENABLES; enables++)
        s->care_out[enables] = compare_pins_out(enables) & j->how.present.out;
    const cart_lines lines = j->how.present.lines | j->how.board.flags;
    s->care_lines[0] = compare_pins_lines(0) & lines;
    s->care_lines[1] = compare_pins_lines(CART_MASTER_OE) & lines;
}

void fast_check_overlook(fast_check *s, cart_lines flags) {
    s->care_lines[0] &= ~flags;
    s->care_lines[1] &= ~flags;
}

static inline uint64_t difference(const fast_check *s, const cart_sample *want,
                                  const cart_sample *got) {
    return ((want->out ^ got->out) & s->care_out[want->out & FAST_CHECK_ENABLES]) |
           ((want->lines ^ got->lines) & s->care_lines[(want->lines & CART_MASTER_OE) != 0]) |
           got->unknown;
}

/* All that the bus rules see of each phase. */
#define SEEN (BUS_SEES_IN | BUS_SEES_OUT | BUS_SEES_LINES)
#define SEEN_LOW (BUS_SEES_IN_LOW | BUS_SEES_OUT | BUS_SEES_LINES)
enum { LOW_SHIFT = 7 };
_Static_assert(SEEN == BUS_SEES_IN + BUS_SEES_OUT + BUS_SEES_LINES, "the three words overlap");
_Static_assert(!(SEEN & SEEN_LOW << LOW_SHIFT) && !(SEEN_LOW >> (64 - LOW_SHIFT)),
               "the phases overlap");

static inline uint64_t seen(cart_in in, const cart_sample *side) {
    return in | (side->out & BUS_SEES_OUT) | (side->lines & BUS_SEES_LINES);
}

static __attribute__((noinline)) bool breaks_bus_rule(const judge *j, const cart_cycle *cycle,
                                                      const cart_answer *side) {
    return bus_rules_broken(&j->how, j->cart->host, cycle->low & ~CART_PHI2, side->low) ||
           bus_rules_broken(&j->how, j->cart->host, cycle->high | CART_PHI2, side->high);
}

static inline bool is_harmless(fast_check *s, const cart_cycle *cycle, const cart_answer *side) {
    const uint64_t setting = seen(cycle->high & BUS_SEES_IN, &side->high) |
                             seen(bus_seen_in_low(cycle->low), &side->low) << LOW_SHIFT;
    uint64_t *known = &s->harmless[setting * 0x9E3779B97F4A7C15U >> 56];
    if (__builtin_expect(*known == setting, 1))
        return true;
    if (breaks_bus_rule(s->judge, cycle, side))
        return false;
    *known = setting;
    return true;
}

static inline __attribute__((always_inline)) size_t check_as(fast_check *s, size_t i, bool compared,
                                                             bool design_leads) {
    const batch *b = s->batch;
    const size_t count = b->count;
    const cart_in selects = s->selects;
    uint64_t selected = 0;
    for (; i < count; i++) {
        const cart_cycle *cycle = &b->cycles[i];
        const cart_answer *want = design_leads ? &b->followed[i] : &cycle->answer;
        const cart_answer *got = design_leads ? &cycle->answer : &b->followed[i];
        selected += (cycle->high & selects) != 0;
        if (compared && (difference(s, &want->low, &got->low) | want->low.unknown |
                         difference(s, &want->high, &got->high) | want->high.unknown))
            break;
        if (!is_harmless(s, cycle, want))
            break;
    }
    s->selected += selected;
    return i;
}

size_t fast_check_next(fast_check *s, size_t from) {
    if (s->judge->design_leads)
        return check_as(s, from, true, true);
    return s->judge->compared ? check_as(s, from, true, false) : check_as(s, from, false, false);
}
