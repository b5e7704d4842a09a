#include "checks/capture/unknown_bits.h"

#include <string.h>

#include "bus/catalog.h"
#include "checks/capture/ask.h"

static void all_distinct(void *mask) { memset(mask, 0xFF, sizeof(cart_state)); }

static ask_result ask_every_input(partial_cycle *c, question *q) {
    ASK_IN(c->logic_inputs & (c->memory_read ? CART_IN_MEM_DATA : ~CART_IN_MEM_DATA));
    return ASK_SETTLED;
}

const unknown_bits *unknown_bits_of(const cart_desc *cart) {
    static const unknown_bits other = {NULL, all_distinct, ask_every_input, NULL};
    const unknown_bits *own = cart_checks_of(cart)->unknown_bits;
    return own ? own : &other;
}
