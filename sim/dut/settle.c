/* A real computer leaves a cartridge alone for many milliseconds after a reset, in which a design
 * may lock a PLL or start its SDRAM. A vector does not, so the pin map can ask for that time. */
#include "dut/adapter.h"
#include "dut/backends.h"

enum { PIECE = 64 };

typedef struct {
    adapter base;
    unsigned cycles;
    cart_in resets;
    /* The last cycle was in a reset that the design itself did not pull. */
    bool in_reset, kept[DUT_SLOTS];
} settler;

static bool idle(dut *self, cart_in held) {
    cart_cycle cycles[PIECE];
    cart_answer ignored[PIECE];
    for (size_t i = 0; i < PIECE; i++)
        cycles[i] = (cart_cycle){.low = CART_IDLE | held, .high = CART_IDLE | held | CART_PHI2};
    bool ok = true;
    dut_hide(self->inner, true);
    for (unsigned left = ((settler *)self)->cycles; ok && left; left -= left < PIECE ? left : PIECE)
        ok = adapter_run(self, cycles, left < PIECE ? left : PIECE, ignored);
    dut_hide(self->inner, self->hidden);
    return ok;
}

static bool power_on(dut *self, uint64_t seed, cart_in held) {
    ((settler *)self)->in_reset = true;
    return adapter_power_on(self, seed, held) && idle(self, held | ((settler *)self)->resets);
}

static bool before(dut *self, cart_in in) {
    return !((settler *)self)->in_reset || (in & CART_RESET) || idle(self, in & CART_CONTROLS);
}

static void after(dut *self, cart_in in, cart_lines lines) {
    ((settler *)self)->in_reset = (in & CART_RESET) && !(lines & CART_PULL_RESET);
}

static bool run(dut *self, const cart_cycle *cycles, size_t count, cart_answer *answers) {
    for (size_t from = 0, to = 0; from < count; from = to) {
        while (to < count && !((cycles[to].low ^ cycles[from].low) & CART_RESET))
            to++;
        if (!before(self, cycles[from].low) ||
            !adapter_run(self, cycles + from, to - from, answers + from))
            return false;
        after(self, cycles[to - 1].low, answers[to - 1].low.lines);
    }
    return true;
}

static bool step(dut *self, cart_in in, cart_sample *sample) {
    if (!before(self, in) || !adapter_step(self, in, sample))
        return false;
    if (!(in & CART_RESET) || (in & CART_PHI2))
        after(self, in, sample->lines);
    return true;
}

static void save(dut *self, unsigned slot) {
    ((settler *)self)->kept[slot] = ((settler *)self)->in_reset;
    adapter_save(self, slot);
}

static void restore(dut *self, unsigned slot) {
    ((settler *)self)->in_reset = ((settler *)self)->kept[slot];
    adapter_restore(self, slot);
}

dut *give_time_to_settle(dut *inner, unsigned cycles, cart_in resets) {
    if (!cycles)
        return inner;
    settler *s = xcalloc(1, sizeof *s);
    adapter_init(&s->base, inner);
    s->base.ops.power_on = power_on;
    s->base.ops.run = run;
    s->base.ops.step = step;
    s->base.ops.save = inner->ops->save ? save : NULL;
    s->base.ops.restore = inner->ops->restore ? restore : NULL;
    s->cycles = cycles;
    s->resets = resets;
    return &s->base.dut;
}
