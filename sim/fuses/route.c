#include "fuses/route.h"

routing_choices *routing_choices_new(const device *chip) {
    routing_choices *self = xcalloc(1, sizeof *self);
    for (unsigned block = 0; block < chip->block_count; block++)
        for (unsigned input = 0; input < chip->block_inputs; input++) {
            const field *selector = &chip->selectors[block][input];
            for (size_t i = 0; i < selector->value_count; i++)
                if (selector->values[i].signal != SIGNAL_NONE)
                    self->inputs[block][selector->values[i].signal] |= UINT64_C(1) << input;
        }
    return self;
}

static bool augment(block_routing *self, const uint64_t *choices, int signal, uint64_t *tried) {
    const uint64_t vacant = choices[signal] & ~self->taken;
    if (vacant) {
        self->signals[__builtin_ctzll(vacant)] = (int16_t)signal;
        self->taken |= vacant & -vacant;
        return true;
    }
    for (uint64_t left; (left = choices[signal] & ~*tried);) {
        const int input = __builtin_ctzll(left);
        *tried |= left & -left;
        if (augment(self, choices, self->signals[input], tried)) {
            self->signals[input] = (int16_t)signal;
            return true;
        }
    }
    return false;
}

bool route_add(block_routing *self, const uint64_t *choices, int signal) {
    uint64_t tried = 0;
    return augment(self, choices, signal, &tried);
}
