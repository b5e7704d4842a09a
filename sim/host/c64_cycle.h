/* c64_cycle.h: the C64's usual cycle, inline for the cycle loop.
 *
 * Nearly every cycle is the CPU's, in plain memory, and takes the short path in each of low, high
 * and end. The chips are run only when one of their pins is due to change, in c64.c. */
#ifndef C64_CYCLE_H
#define C64_CYCLE_H

#include "chips/cpu6502_tick.h"
#include "host/c64.h"

#define RARELY(condition) __builtin_expect(!!(condition), 0)

#define C64_PULLS (CART_PULL_DMA | CART_PULL_IRQ | CART_PULL_NMI | CART_PULL_RESET | CART_MAP_LINES)

/* Pull-ups hold this on an address bus that nobody drives. */
#define C64_IDLE_ADDR 0xFFFF

extern const host_ops c64_ops;

void c64_run_chips(c64 *c);
cart_in c64_unusual_high(c64 *c, cart_lines lines);
int c64_unusual_end(c64 *c, cart_in bus);

static inline cart_in c64_held_lines(const c64 *c, cart_lines lines) {
    return c->machine.host.held | (lines & CART_PULL_RESET ? CART_RESET : 0);
}

static inline cart_in c64_low(host *self, cart_lines lines) {
    c64 *c = (c64 *)self;
    if (RARELY(c->now >= c->wake))
        c64_run_chips(c);
    const cart_in video =
        RARELY(lines & CART_MAP_LINES) ? c64_video_low(c, lines) : cart_in_addr(C64_IDLE_ADDR);
    return video | CART_READ | (c->ba & (CART_BA_LOW | CART_BA_LOW_EARLY)) |
           c64_held_lines(c, lines);
}

/* A transfer that is under way, in plain memory, with the VIC-II asking for nothing. */
static inline bool c64_plain_dma(const c64 *c, cart_lines lines) {
    return (lines & (C64_PULLS | CART_MASTER_OE)) == (CART_PULL_DMA | CART_MASTER_OE) &&
           c->cart_pulls == CART_PULL_DMA && !c->video_lines && !c->machine.host.held &&
           !c->vic.ba_low && c->map[(lines & CART_MASTER_ADDR) >> 12] != C64_IO;
}

static inline cart_in c64_plain_dma_high(c64 *c, cart_lines lines, bool may_float) {
    const uint16_t addr = lines & CART_MASTER_ADDR;
    const cart_in pins = CART_PHI2 | CART_CPU_OFF | cart_in_addr(addr);
    if (!(lines & CART_MASTER_READ))
        return pins | cart_in_data(may_float ? c64_floating_byte(c) : 0);
    return pins | CART_READ | CART_HOST_DRIVES | cart_in_data(c->memory[c->map[addr >> 12] + addr]);
}

static inline cart_in c64_high_as(host *self, cart_lines lines, bool may_float) {
    c64 *c = (c64 *)self;
    const cpu6502 *cpu = &c->cpu;
    if (c64_plain_dma(c, lines))
        return c64_plain_dma_high(c, lines, may_float);
    int32_t offset = c->map[cpu->addr >> 12];
    if (RARELY(c->unusual || (self->held | (lines & C64_PULLS)) || offset == C64_IO ||
               cpu->addr < 2))
        return c64_unusual_high(c, lines);
    cart_in pins = CART_PHI2 | CART_HOST_DRIVES | cart_in_addr(cpu->addr);
    if (!cpu->read)
        return pins | cart_in_data(cpu->data);
    return pins | CART_READ | cart_in_data(c->memory[offset + cpu->addr]) |
           (cpu6502_fetching(cpu) ? CART_FETCH : 0);
}

static inline cart_in c64_high(host *self, cart_lines lines) {
    return c64_high_as(self, lines, true);
}

/* For a bus master that drives the byte of each of its writes, and does not look at the bus then.
 */
static inline cart_in c64_driven_high(host *self, cart_lines lines) {
    return c64_high_as(self, lines, false);
}

CPU6502_INLINE void c64_end(host *self, const cart_cycle *cycle) {
    c64 *c = (c64 *)self;
    cpu6502 *cpu = &c->cpu;
    int data = cart_data(cycle->high);
    if (c64_plain_dma(c, cycle->answer.high.lines) && cpu->read) {
        if (!(cycle->high & CART_READ))
            c->memory[cart_addr(cycle->high)] = data;
        cpu6502_stall(cpu);
        data = -1;
    } else if (RARELY(c->unusual)) {
        data = c64_unusual_end(c, cycle->high);
    } else if (!cpu->read) {
        c->memory[cpu->addr] = data;
    }
    c->now++;
    if (RARELY(data < 0))
        return;
    if (RARELY(cpu->addr == USUAL_KEY_COUNT))
        c->machine.key_polls += cpu->read;
    cpu6502_tick(cpu, data);
}

#define C64_OPS                                                                                    \
    { c64_low, c64_high, c64_end }
#define C64_DRIVEN_OPS                                                                             \
    { c64_low, c64_driven_high, c64_end }

#endif
