#include "fuses/logic.h"

const char *const role_names[ROLE_COUNT] = {"logic", "xor", "bypass", "clock",   "enable",
                                            "reset", "set", "drive",  "foldback"};

logic *logic_new(unsigned cell_count) {
    logic *self = xcalloc(1, sizeof *self);
    self->cell_count = cell_count;
    for (macrocell *cell = self->cells; cell < self->cells + CELLS_MAX; cell++) {
        cell->sums[ROLE_ENABLE].inverted = true;
        cell->pad = -1;
    }
    return self;
}

void logic_free(logic *self) {
    if (self)
        pool_free(&self->memory);
    free(self);
}

bool product_add(product *self, int signal, bool inverted) {
    for (unsigned i = 0; i < self->count; i++)
        if (self->literals[i].signal == signal)
            return self->literals[i].inverted == inverted;
    self->literals[self->count++] = (literal){(int16_t)signal, inverted};
    return true;
}

product product_direct(int signal, bool inverted, unsigned delay_ps) {
    return (product){{{(int16_t)signal, inverted}}, 1, true, delay_ps};
}

void sum_add(logic *owner, sum *self, const product *term) {
    if ((self->count & (self->count - 1)) == 0) { /* full at each power of two */
        product *grown = pool_take(&owner->memory, 2 * (size_t)self->count, sizeof *grown);
        if (self->count)
            memcpy(grown, self->products, self->count * sizeof *grown);
        self->products = grown;
    }
    self->products[self->count++] = *term;
}

bool sum_is(const sum *self, bool level) {
    for (unsigned i = 0; i < self->count; i++)
        if (!self->products[i].count)
            return self->inverted != level;
    return !self->count && self->inverted == level;
}

bool sum_as_literal(const sum *self, literal *found) {
    if (self->count != 1 || self->products->count != 1)
        return false;
    *found = self->products->literals[0];
    found->inverted ^= self->inverted;
    return true;
}

unsigned logic_path_ps(const logic *self, const product *term, literal input) {
    const signal_kind kind = signal_kind_of(input.signal);
    return term->delay_ps + (term->direct            ? 0
                             : kind == FROM_PAD      ? self->timing.input_ps
                             : kind == FROM_FEEDBACK ? self->timing.feedback_ps
                                                     : 0);
}
