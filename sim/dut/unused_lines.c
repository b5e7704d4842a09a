/* A design may be wired to connector lines that the cartridge never drives, such as IRQ on an
 * UltiMem. The comparison knows only the descriptor's pins, so these are watched here. */
#include "dut/adapter.h"
#include "dut/backends.h"

typedef struct {
    adapter base;
    cart_lines unused;
} watcher;

static const char *deed(cart_lines lines, buffer *words) {
    if (lines & CART_MASTER_OE)
        return "drives the address bus or R/W";
    if (lines == CART_PULL_RESET)
        return "pulls the reset line low";
    for (const connector_pin *each = connector_pins; each->label; each++)
        if (each->pin.word == CART_WORD_LINES && each->pin.mask == (lines & -lines))
            buffer_printf(words, "pulls %s low", each->pin.name);
    return buffer_text(words);
}

static bool kept_off(dut *self, cart_lines seen) {
    const cart_lines used = seen & ((watcher *)self)->unused;
    if (!used)
        return true;
    buffer words = {0};
    error_set(&self->error,
              "the design %s, which this cartridge never does; if the board does not "
              "connect that port, `ignore` it in the pin map",
              deed(used, &words));
    self->error.is_fault = true;
    buffer_free(&words);
    return false;
}

static bool run(dut *self, const cart_cycle *cycles, size_t count, cart_answer *answers) {
    if (!adapter_run(self, cycles, count, answers))
        return false;
    cart_lines seen = 0;
    for (size_t i = 0; i < count; i++)
        seen |= answers[i].low.lines | answers[i].high.lines;
    return kept_off(self, seen);
}

static bool step(dut *self, cart_in in, cart_sample *sample) {
    return adapter_step(self, in, sample) && kept_off(self, sample->lines);
}

dut *watch_unused_lines(dut *watched, const pin_map *map) {
    cart_lines unused = 0;
    for (cart_lines left = CART_MASTER_OE | connector_of(map->cart)->lines; left;
         left &= left - 1) {
        link_kind kind = map->links[BIT_LINES + __builtin_ctz(left)].kind;
        unused |= kind != LINK_NONE && kind != LINK_ABSENT ? left & -left : 0;
    }
    for (size_t i = 0; i < map->cart->pin_count; i++)
        if (map->cart->pins[i].word == CART_WORD_LINES)
            unused &= ~(cart_lines)map->cart->pins[i].mask;
    if (!unused)
        return watched;
    watcher *w = xcalloc(1, sizeof *w);
    adapter_init(&w->base, watched);
    w->base.ops.run = run;
    w->base.ops.step = step;
    w->unused = unused;
    return &w->base.dut;
}
