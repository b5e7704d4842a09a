/* Which unknown bits of a capture decide what the UltiMem does. */
#include "carts/checks.h"
#include "checks/capture/ask.h"
#include "ultimem.h"

static void variable(const void *power_on, void *mask) {
    const uint64_t bank = ((const ultimem_state *)power_on)->vic_midi ? 0x3F : 0x3FF;
    ultimem_state *u = mask;
    *u = (ultimem_state){.config = 0x3FFF, .led = 1, .hidden = 1, .unhide = 3, .soft_reset = 3};
    for (unsigned pair = 0; pair <= ultimem_pair_of(ULTIMEM_BLK5); pair++)
        u->banks |= bank << ULTIMEM_BANK_BITS * pair;
}

static void distinct(void *mask) {
    *(ultimem_state *)mask = (ultimem_state){.hidden = 1, .unhide = 3, .soft_reset = 3};
}

static ask_result ask_io3(const partial_cycle *c, question *q) {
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
        return ASK_SETTLED;
    ASK(hidden, 1);
    ASK_IN(cart_in_addr(0xF));
    if (!(c->in & CART_READ) && (cart_addr(c->in) & 0xF) == ULTIMEM_CONTROL)
        ASK_IN(cart_in_data(ULTIMEM_SOFT_RESET));
    return ASK_SETTLED;
}

static ask_result ask(partial_cycle *c, question *q) {
    const ultimem_state *u = (const void *)&c->state.unknown;
    ASK(soft_reset, 3);
    ASK_IN(CART_RESET | CART_READ);
    if (!(c->in & ULTIMEM_SELECTS))
        return ASK_SETTLED;
    ASK_IN(c->in & CART_RESET ? CART_SWITCH(0) : 0);
    ASK(config, 3U << 2 * ultimem_window_of(c->in));
    return c->in & CART_IO3 ? ask_io3(c, q) : ASK_SETTLED;
}

const unknown_bits ultimem_unknown_bits = {variable, distinct, ask, NULL};
