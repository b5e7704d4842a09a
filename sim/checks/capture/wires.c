#include "checks/capture/wires.h"

#include "bus/connector.h"
#include "util/bit_range.h"

cart_in pin_shared_input(const cart_pin *pin) {
    for (const two_way_wire *shared = two_way_wires; shared->in; shared++)
        if (pin->word == shared->word && (pin->mask & shared->out))
            return shared->in;
    return 0;
}

static void add_input(signals *all, const char *name, cart_in mask) {
    all->list[all->count++] = (cart_pin){.name = name, .word = CART_WORD_IN, .mask = mask};
}

void signals_of(const cart_desc *cart, signals *all) {
    /* Every connector has these, whatever the logic itself is wired to. */
    const cart_in buses = CART_PHI2 | CART_READ | CART_IN_ADDR | CART_IN_DATA | CART_IN_MEM_DATA;
    *all = (signals){.outputs.word[CART_WORD_IN] = CART_IN_DATA};
    add_input(all, "phi2", CART_PHI2);
    add_input(all, "rw", CART_READ);
    add_input(all, "addr", cart_in_addr(CART_BIT(connector_of(cart)->addr_lines) - 1));
    add_input(all, "data", CART_IN_DATA);
    if (cart->wiring == CART_MEMORY_BEHIND_LOGIC)
        add_input(all, "mem_data", CART_IN_MEM_DATA);

    for (size_t i = 0; i < cart->pin_count; i++) {
        const cart_pin *pin = &cart->pins[i];
        if (pin->word == CART_WORD_IN) {
            if (!(pin->mask & buses))
                all->list[all->count++] = *pin;
        } else if (pin_shared_input(pin)) {
            all->outputs.word[CART_WORD_IN] |= pin_shared_input(pin);
        } else {
            all->outputs.word[pin->word] |= pin->mask;
            all->list[all->count++] = *pin;
        }
    }
}

static int index_of(const cart_pin *signal, uint64_t mask) {
    return __builtin_ctzll(mask) - __builtin_ctzll(signal->mask) + signal->lsb;
}

static void append_run(buffer *text, const cart_pin *signal, uint64_t top, uint64_t bottom) {
    bit_range_append(text, signal->name, index_of(signal, top), index_of(signal, bottom),
                     cart_pin_width(signal) == 1);
}

void signal_append_wire(buffer *text, const cart_pin *signal, uint64_t mask) {
    append_run(text, signal, mask, mask);
}

void signal_append_wires(buffer *text, const cart_pin *signal, wires set) {
    uint64_t left = set.word[signal->word] & signal->mask;
    while (left) {
        const uint64_t top = CART_BIT(63 - __builtin_clzll(left));
        uint64_t bottom = top;
        while (left & bottom >> 1)
            bottom >>= 1;
        left &= bottom - 1;
        buffer_printf(text, " ");
        append_run(text, signal, top, bottom);
    }
}
