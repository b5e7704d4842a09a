/* A design may be wired to connector lines that the cartridge never drives, such as IRQ on an
 * UltiMem. The comparison knows only the descriptor's pins, so these are watched here. */
#include "dut/adapter.h"
#include "dut/backends.h"

typedef struct {
    adapter base;
    cart_lines unused;
} watcher;

static const struct {
    cart_lines line;
    const char *deed;
} deeds[] = {{CART_MASTER_OE, "drives the address bus or R/W"},
             {CART_PULL_DMA, "pulls dma_n low"},
             {CART_PULL_IRQ, "pulls irq_n low"},
             {CART_PULL_NMI, "pulls nmi_n low"},
             {CART_PULL_RESET, "pulls the reset line low"}};

static bool kept_off(dut *self, cart_lines seen) {
    for (size_t i = 0; i < CART_COUNT(deeds); i++)
        if (seen & ((watcher *)self)->unused & deeds[i].line)
            return fail(&self->error,
                        "the design %s, which this cartridge never does; if the board does not "
                        "connect that port, `ignore` it in the pin map",
                        deeds[i].deed);
    return true;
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
    for (size_t i = 0; i < CART_COUNT(deeds); i++) {
        link_kind kind = map->links[BIT_LINES + __builtin_ctz(deeds[i].line)].kind;
        unused |= kind != LINK_NONE && kind != LINK_ABSENT ? deeds[i].line : 0;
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
