#include "checks/capture/unknown_bits.h"

#include <string.h>

#include "checks/capture/wires.h"
#include "fe3.h"
#include "reu.h"
#include "ultimem.h"

/* These end the function with a question, unless all of `bits` are known. `u` is the mask of the
 * state's unknown bits, as the cartridge's own struct. */
#define ASK_IN(bits)                                                                               \
    if (c->in_unknown & (bits))                                                                    \
    return ask_in(q, c->in_unknown & (bits))
#define ASK(field, bits)                                                                           \
    if (u->field & (bits))                                                                         \
    return ask_state(q, &u->field, u, u->field & (bits))

/* The same, but only until it is known whether `bits` are as in `wanted`. */
#define ASK_IN_EQUALS(bits, wanted)                                                                \
    if (in_may_equal(c, bits, wanted))                                                             \
    ASK_IN(bits)

static steer_result ask_in(question *q, cart_in bits) {
    *q = (question){.in = lowest_bit(bits)};
    return STEER_ASKS;
}

static steer_result ask_state(question *q, const void *field, const void *state, uint64_t bits) {
    _Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a field's low byte comes first");
    *q = (question){.state_bit = 8 * (size_t)((const char *)field - (const char *)state) +
                                 (size_t)__builtin_ctzll(bits)};
    return STEER_ASKS;
}

static bool in_may_equal(const partial_cycle *c, cart_in bits, cart_in wanted) {
    return !((c->in ^ wanted) & bits & ~c->in_unknown);
}

/* ---- Final Expansion 3 ---- */

static void fe3_variable(const void *power_on, void *mask) {
    (void)power_on;
    *(fe3_state *)mask = (fe3_state){
        .mode = 0xFF, .resource = 0xFF, .locked = 1, .blk5_was_on = 1, .lock_missed = 1};
}

static void fe3_distinct(void *mask) {
    *(fe3_state *)mask = (fe3_state){.mode = 7 << FE3_MODE_SHIFT, .resource = FE3_HIDE};
}

static steer_result fe3_ask(partial_cycle *c, question *q) {
    const fe3_state *s = (const void *)&c->state.value, *u = (const void *)&c->state.unknown;
    const unsigned window = fe3_window(c->in);
    ASK_IN(CART_FULL_RESET);
    if (c->in & CART_IO3)
        ASK_IN(cart_in_addr(2));
    if (!window && !fe3_register_addressed(c->in))
        return STEER_SETTLED;
    ASK_IN(CART_READ);
    ASK(resource, window ? window : FE3_HIDE);
    ASK(mode, 7 << FE3_MODE_SHIFT);
    if (!window) {
        ASK(locked, fe3_mode_of(s) == FE3_START);
        ASK_IN(cart_in_addr(1));
        return STEER_SETTLED;
    }
    ASK(mode, window);
    if (window == FE3_BLK5) {
        ASK(blk5_was_on, 1);
        ASK_IN(s->blk5_was_on ? CART_SELECTS_GATED : 0);
    }
    return STEER_SETTLED;
}

/* ---- UltiMem ---- */

static void ultimem_variable(const void *power_on, void *mask) {
    const uint64_t bank = ((const ultimem_state *)power_on)->vic_midi ? 0x3F : 0x3FF;
    ultimem_state *u = mask;
    *u = (ultimem_state){.config = 0x3FFF, .led = 1, .hidden = 1, .unhide = 3, .soft_reset = 3};
    for (unsigned pair = 0; pair <= ultimem_pair_of(ULTIMEM_BLK5); pair++)
        u->banks |= bank << ULTIMEM_BANK_BITS * pair;
}

static void ultimem_distinct(void *mask) {
    *(ultimem_state *)mask = (ultimem_state){.hidden = 1, .unhide = 3, .soft_reset = 3};
}

static steer_result ultimem_ask_io3(const partial_cycle *c, question *q) {
    static const uint8_t unhide_steps[] = {0x55, 0xAA, 0x01};
    const ultimem_state *s = (const void *)&c->state.value, *u = (const void *)&c->state.unknown;
    ASK_IN_EQUALS(cart_in_addr(0x300), cart_in_addr(0x300));
    if (ultimem_unhide_read(c->in)) {
        ASK(unhide, 3);
        if (s->unhide != ULTIMEM_ARMED)
            ASK_IN_EQUALS(cart_in_addr(0xFF), cart_in_addr(unhide_steps[s->unhide]));
    }
    ASK_IN_EQUALS(cart_in_addr(0x3F0), cart_in_addr(0x3F0));
    if (!ultimem_register_addressed(c->in))
        return STEER_SETTLED;
    ASK(hidden, 1);
    ASK_IN(cart_in_addr(0xF));
    if (!(c->in & CART_READ) && (cart_addr(c->in) & 0xF) == ULTIMEM_CONTROL)
        ASK_IN(cart_in_data(ULTIMEM_SOFT_RESET));
    return STEER_SETTLED;
}

static steer_result ultimem_ask(partial_cycle *c, question *q) {
    const ultimem_state *u = (const void *)&c->state.unknown;
    ASK(soft_reset, 3);
    ASK_IN(CART_RESET | CART_READ);
    if (!(c->in & ULTIMEM_SELECTS))
        return STEER_SETTLED;
    ASK_IN(c->in & CART_RESET ? CART_SWITCH(0) : 0);
    ASK(config, 3U << 2 * ultimem_window_of(c->in));
    return c->in & CART_IO3 ? ultimem_ask_io3(c, q) : STEER_SETTLED;
}

/* ---- REU ---- */

#define REU_STARTS (REU_EXECUTE | REU_AT_ONCE)

static void reu_variable(const void *power_on, void *mask) {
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

static void reu_distinct(void *mask) {
    *(reu_state *)mask = (reu_state){
        .step = 7, .command = REU_STARTS | REU_KIND, .control = REU_HOLD_C64 | REU_HOLD_ADDR};
}

static steer_result reu_ask_idle(const partial_cycle *c, question *q) {
    const reu_state *s = (const void *)&c->state.value, *u = (const void *)&c->state.unknown;
    ASK(command, REU_STARTS);
    if ((s->command & REU_STARTS) == REU_STARTS)
        return STEER_IMPOSSIBLE;
    ASK_IN(CART_READ);
    if (!(c->in & CART_READ) && reu_armed(s))
        ASK_IN_EQUALS(CART_IN_ADDR, cart_in_addr(REU_TRIGGER_ADDR));
    if (!(c->in & CART_IO2))
        return STEER_SETTLED;
    ASK_IN(cart_in_addr(REU_REG_OFFSET));
    if (!(c->in & CART_READ) && (cart_addr(c->in) & REU_REG_OFFSET) == REU_REG_COMMAND)
        ASK_IN(cart_in_data(REU_STARTS));
    return STEER_SETTLED;
}

/* A verify asks only whether its bytes differ. One unknown bit gives both answers, so the others
 * are made equal. */
static steer_result reu_ask_bytes(partial_cycle *c, question *q) {
    const reu_state *s = (const void *)&c->state.value, *u = (const void *)&c->state.unknown;
    if (reu_in_empty_bank(s)) {
        if ((cart_data(c->in) ^ s->latch) & ~(cart_data(c->in_unknown) | u->latch))
            return STEER_SETTLED;
        ASK(latch, 0xFF);
        ASK_IN(CART_IN_DATA);
        return STEER_SETTLED;
    }
    const uint8_t unknown = cart_data(c->in_unknown) | cart_mem_data(c->in_unknown);
    const uint8_t others = unknown & (unknown - 1);
    const uint8_t level = (cart_data(c->in) | cart_mem_data(c->in)) & others;
    c->in |= cart_in_data(level) | cart_in_mem_data(level);
    c->in_unknown &= ~(cart_in_data(others) | cart_in_mem_data(others));
    ASK_IN(CART_IN_DATA | CART_IN_MEM_DATA);
    return STEER_SETTLED;
}

static steer_result reu_ask_busy(partial_cycle *c, question *q) {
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
    return c->memory_read && reu_kind(s) == REU_VERIFY ? reu_ask_bytes(c, q) : STEER_SETTLED;
}

static steer_result reu_ask(partial_cycle *c, question *q) {
    const reu_state *s = (const void *)&c->state.value, *u = (const void *)&c->state.unknown;
    ASK_IN(CART_RESET);
    if (c->in & CART_RESET)
        return STEER_SETTLED;
    ASK(step, 7);
    if (s->step > REU_STEP_VERIFY_EXTRA)
        return STEER_IMPOSSIBLE;
    ASK(status, REU_INTERRUPT);
    if (s->step != REU_STEP_IDLE && s->top == REU_1764_TOP)
        ASK(addr, REU_1764_TOP + 1);
    return reu_busy(s) ? reu_ask_busy(c, q) : reu_ask_idle(c, q);
}

/* Every bit from the lowest set one up. */
static uint32_t from_lowest(uint32_t bits) { return bits | -bits; }

static void reu_widen(const partial_cycle *c, void *unknown_after) {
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

/* ---- Any other cartridge ---- */

static void all_distinct(void *mask) { memset(mask, 0xFF, sizeof(cart_state)); }

static steer_result ask_every_input(partial_cycle *c, question *q) {
    ASK_IN(c->logic_inputs & (c->memory_read ? CART_IN_MEM_DATA : ~CART_IN_MEM_DATA));
    return STEER_SETTLED;
}

const unknown_bits *unknown_bits_of(const cart_desc *cart) {
    static const unknown_bits fe3 = {fe3_variable, fe3_distinct, fe3_ask, NULL};
    static const unknown_bits ultimem = {ultimem_variable, ultimem_distinct, ultimem_ask, NULL};
    static const unknown_bits reu = {reu_variable, reu_distinct, reu_ask, reu_widen};
    static const unknown_bits other = {NULL, all_distinct, ask_every_input, NULL};
    return cart->model == &fe3_model       ? &fe3
           : cart->model == &ultimem_model ? &ultimem
           : cart->model == &reu_model     ? &reu
                                           : &other;
}
