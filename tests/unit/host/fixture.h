/* fixture.h: a machine and its typist, with plain RAM behind some of the selects for a cartridge.
 */
#ifndef HOST_FIXTURE_H
#define HOST_FIXTURE_H

#include <string.h>

#include "host/screen.h"
#include "stimulus/typist.h"
#include "util/buffer.h"

static struct {
    machine *m;
    typist op;
    cart_in ram_selects;
    cart_lines lines; /* what the cartridge pulls */
    uint8_t ram[0x10000];
    uint64_t cycle;
    cart_cycle last;
} fixture;

static inline void fixture_power_on(cart_host kind, machine_options options, cart_in ram_selects) {
    const machine_type *type = kind == CART_HOST_C64 ? &c64_machine : &vic20_machine;
    machine *m = xrealloc(fixture.m, type->size);
    memset(&fixture, 0, sizeof fixture);
    fixture.m = memset(m, 0, type->size);
    fixture.ram_selects = ram_selects;
    type->power_on(m, &options);
}

static inline void fixture_cycle(void) {
    host *h = &fixture.m->host;
    cart_cycle *c = &fixture.last;
    c->low = h->ops->low(h, fixture.lines);
    c->high = h->ops->high(h, fixture.lines);
    c->answer.low.lines = c->answer.high.lines = fixture.lines;
    if (c->high & fixture.ram_selects && c->high & CART_READ)
        c->high = (c->high & ~CART_IN_DATA) | cart_in_data(fixture.ram[cart_addr(c->high)]);
    else if (c->high & fixture.ram_selects)
        fixture.ram[cart_addr(c->high)] = cart_data(c->high);
    h->ops->end(h, c);
    fixture.cycle++;
}

/* Runs the plan until the typist or the program has an outcome, or the cycles are used up. */
static inline typist_status fixture_operate(typist_plan plan, bool has_basic, uint64_t cycles) {
    typist_start(&fixture.op, fixture.m, has_basic, &plan);
    while (fixture.cycle < cycles && fixture.op.status < TYPIST_SEEN && fixture.m->verdict < 0) {
        fixture.m->host.stop = false;
        for (int i = 0; i < 4096 && !fixture.m->host.stop; i++)
            fixture_cycle();
        typist_poll(&fixture.op, fixture.cycle);
    }
    return fixture.op.status;
}

static inline const char *fixture_screen(void) {
    static char text[SCREEN_TEXT_MAX];
    screen_text(fixture.m, text, sizeof text);
    return text;
}

#endif
