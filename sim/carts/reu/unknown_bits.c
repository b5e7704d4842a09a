/* Which unknown bits of a capture decide what the REU does. */
#include "carts/checks.h"
#include "checks/capture/ask.h"
#include "reu.h"

#define REU_STARTS (REU_EXECUTE | REU_AT_ONCE)

static void variable(const void *power_on, void *mask) {
    (void)power_on;
    const uint8_t flags = REU_INTERRUPT | REU_END_OF_BLOCK | REU_FAULT;
    *(reu_state *)mask = (reu_state){.addr = REU_COUNTER_MASK,
                                     .addr_shadow = REU_COUNTER_MASK,
                                     .c64 = 0xFFFF,
                                     .c64_shadow = 0xFFFF,
                                     .length = 0xFFFF,
                                     .length_shadow = 0xFFFF,
                                     .upper_bank = 0xF8,
                                     .status = flags,
                                     .command = 0xFF,
                                     .irq_mask = flags,
                                     .control = REU_HOLD_C64 | REU_HOLD_ADDR,
                                     .step = 7,
                                     .latch = 0xFF,
                                     .kept_c64 = 0xFF,
                                     .kept_mem = 0xFF,
                                     .ba_was_high = 1,
                                     .ba_low_cycles = 3};
}

static void distinct(void *mask) {
    *(reu_state *)mask = (reu_state){
        .step = 7, .command = REU_STARTS | REU_KIND, .control = REU_HOLD_C64 | REU_HOLD_ADDR};
}

static ask_result ask_idle(const partial_cycle *c, question *q) {
    const reu_state *s = (const void *)&c->state.value, *u = (const void *)&c->state.unknown;
    ASK(command, REU_STARTS);
    if ((s->command & REU_STARTS) == REU_STARTS)
        return ASK_IMPOSSIBLE;
    ASK_IN(CART_READ);
    if (!(c->in & CART_READ) && reu_armed(s))
        ASK_IN_EQUALS(CART_IN_ADDR, cart_in_addr(REU_TRIGGER_ADDR));
    if (!(c->in & CART_IO2))
        return ASK_SETTLED;
    ASK_IN(cart_in_addr(REU_REG_OFFSET));
    if (!(c->in & CART_READ) && (cart_addr(c->in) & REU_REG_OFFSET) == REU_REG_COMMAND)
        ASK_IN(cart_in_data(REU_STARTS));
    return ASK_SETTLED;
}

/* A verify asks only whether its bytes differ. One unknown bit gives both answers, so the others
 * are made equal. */
static ask_result ask_bytes(partial_cycle *c, question *q) {
    const reu_state *s = (const void *)&c->state.value, *u = (const void *)&c->state.unknown;
    if (reu_in_empty_bank(s)) {
        if ((cart_data(c->in) ^ s->latch) & ~(cart_data(c->in_unknown) | u->latch))
            return ASK_SETTLED;
        ASK(latch, 0xFF);
        ASK_IN(CART_IN_DATA);
        return ASK_SETTLED;
    }
    const uint8_t unknown = cart_data(c->in_unknown) | cart_mem_data(c->in_unknown);
    const uint8_t others = unknown & (unknown - 1);
    const uint8_t level = (cart_data(c->in) | cart_mem_data(c->in)) & others;
    c->in |= cart_in_data(level) | cart_in_mem_data(level);
    c->in_unknown &= ~(cart_in_data(others) | cart_in_mem_data(others));
    ASK_IN(CART_IN_DATA | CART_IN_MEM_DATA);
    return ASK_SETTLED;
}

static ask_result ask_busy(partial_cycle *c, question *q) {
    const reu_state *s = (const void *)&c->state.value, *u = (const void *)&c->state.unknown;
    ASK(command, REU_KIND);
    ASK_IN(CART_BA_LOW | CART_BA_LOW_EARLY);
    if (c->in & (CART_BA_LOW | CART_BA_LOW_EARLY)) {
        ASK(ba_was_high, 1);
        ASK(ba_low_cycles, 3);
    }
    if (!((s->length ^ 1) & ~u->length))
        ASK(length, 0xFFFF);
    if (s->length == 1 || s->step == REU_STEP_VERIFY_EXTRA)
        ASK(command, REU_AUTOLOAD);
    ASK(control, REU_HOLD_C64 | REU_HOLD_ADDR);
    return c->memory_read && reu_kind(s) == REU_VERIFY ? ask_bytes(c, q) : ASK_SETTLED;
}

static ask_result ask(partial_cycle *c, question *q) {
    const reu_state *s = (const void *)&c->state.value, *u = (const void *)&c->state.unknown;
    ASK_IN(CART_RESET);
    if (c->in & CART_RESET)
        return ASK_SETTLED;
    ASK(step, 7);
    if (s->step > REU_STEP_VERIFY_EXTRA)
        return ASK_IMPOSSIBLE;
    ASK(status, REU_INTERRUPT);
    if (s->step != REU_STEP_IDLE && s->top == REU_1764_TOP)
        ASK(addr, REU_1764_TOP + 1);
    return reu_busy(s) ? ask_busy(c, q) : ask_idle(c, q);
}

/* Every bit from the lowest set one up. */
static uint32_t from_lowest(uint32_t bits) { return bits | -bits; }

static void widen(const partial_cycle *c, void *unknown_after) {
    const reu_state *s = (const void *)&c->state.value, *u = (const void *)&c->state.unknown;
    reu_state *after = unknown_after;
    if (!reu_busy(s) || !(reu_plan(s, c->in) & REU_COUNTS))
        return;
    after->length |= from_lowest(u->length);
    if (!(s->control & REU_HOLD_C64))
        after->c64 |= from_lowest(u->c64);
    if (!(s->control & REU_HOLD_ADDR))
        after->addr |= from_lowest(u->addr) & REU_COUNTER_MASK;
}

const unknown_bits reu_unknown_bits = {variable, distinct, ask, widen};
