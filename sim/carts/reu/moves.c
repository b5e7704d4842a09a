/* The REU's moves. A CPU access waits for DMA to end, so BA is always high again before one. */
#include "carts/checks.h"

enum { STATUS, COMMAND, C64_ADDR, REU_ADDR = 4, BANK = 6, LENGTH, MASK = 9, CONTROL, REGISTERS };
enum { EXECUTE = 0x80, AUTOLOAD = 0x20, AT_ONCE = 0x10, STASH = 0, VERIFY = 3 };
enum { SHORT = 0x200 }; /* a longer transfer is mostly cut short by a reset */

/* Any of the register's mirrors. */
static uint16_t mirror(traffic *t, unsigned offset) {
    return 0xDF00 | offset | (one_in(t, 8) ? draw(t, 8) << 5 : 0);
}

/* The memo holds the length as last written, inverted, since a reset leaves it at $FFFF. */
static uint16_t last_length(const traffic *t) { return (uint16_t)~t->memo; }

static void set(traffic *t, unsigned offset, uint8_t byte) {
    add_write(t, mirror(t, offset), byte);
    if (offset == LENGTH)
        t->memo = (t->memo & 0xFF00) | (byte ^ 0xFF);
    if (offset == LENGTH + 1)
        t->memo = (t->memo & 0x00FF) | (byte ^ 0xFF) << 8;
}

static void set_pair(traffic *t, unsigned offset, uint16_t value) {
    const unsigned first = one_in(t, 4);
    set(t, offset + first, (uint8_t)(value >> 8 * first));
    set(t, offset + !first, (uint8_t)(value >> 8 * !first));
}

static void set_ba(traffic *t, uint8_t levels) { add_step(t, STEP_BA, 0)->data = levels; }

static void poke_host(traffic *t, uint16_t addr, uint32_t count) {
    vector_step *step = add_step(t, STEP_FILL, count < 0x10000U - addr ? count : 0x10000U - addr);
    step->space = SPACE_HOST;
    step->addr = addr;
    step->first_value = (uint32_t)t->vector.value_count;
    step->value_count = step->count < 3 ? step->count : 3;
    for (uint32_t i = 0; i < step->value_count; i++)
        vector_add_value(&t->vector, draw_byte(t));
}

/* Just below a carry into any bit, so that each wrap is met. */
static uint32_t draw_before_carry(traffic *t, unsigned bits) {
    const uint32_t any = draw(t, 1U << bits);
    const uint32_t ones = (2U << draw(t, bits)) - 1;
    return one_in(t, 4) ? any : ((one_in(t, 2) ? any : 0) | ones) - draw(t, 4);
}

static uint16_t draw_c64_addr(traffic *t) {
    static const uint16_t edges[] = {0xFFFF, 0xDF01, 0xFF00, 0xE000, 0x0001, 0xDE00};
    if (!one_in(t, 4))
        return (uint16_t)draw_before_carry(t, 16);
    const uint16_t edge = DRAW_FROM(t, edges);
    return edge - draw(t, 4);
}

static uint16_t draw_length(traffic *t) {
    if (one_in(t, 64))
        return (uint16_t)(draw_before_carry(t, 16) + 3);
    return 1 + draw(t, one_in(t, 32) ? SHORT : one_in(t, 4) ? 24 : 4);
}

static void stall(traffic *t) {
    static const uint8_t falls[] = {BA_LOW_EARLY | BA_LOW_LATE, BA_LOW_EARLY | BA_LOW_LATE,
                                    BA_LOW_LATE, BA_LOW_EARLY};
    set_ba(t, DRAW_FROM(t, falls));
    add_step(t, STEP_IDLE, 1 + draw(t, one_in(t, 16) ? 43 : 6));
    set_ba(t, 0);
}

static void interrupt_with_reset(traffic *t) {
    add_step(t, STEP_HOLD, 0);
    add_step(t, STEP_IDLE, 1 + draw(t, 2));
    if (one_in(t, 2))
        add_access(t, mirror(t, draw(t, REGISTERS)));
    add_step(t, STEP_RELEASE, 0);
    t->memo = 0;
}

/* Gives the command, and lets BA and the reset line disturb what follows. */
static void launch(traffic *t, uint8_t command) {
    const bool waits = !(command & AT_ONCE);
    add_step(t, STEP_WAIT, 0);
    if (waits) {
        set(t, COMMAND, command | EXECUTE);
        if (one_in(t, 4))
            add_read(t, 0xFF00);
        if (one_in(t, 4))
            add_write(t, 0xFF00 ^ 1U << draw(t, 16), 0);
        if (one_in(t, 16))
            set(t, COMMAND, command & ~EXECUTE);
    }
    /* The CPU goes on writing for three cycles after BA falls. */
    const bool early = one_in(t, 8);
    if (early) {
        add_step(t, STEP_WAIT, 0);
        set_ba(t, one_in(t, 2) ? BA_LOW_LATE : BA_LOW_EARLY | BA_LOW_LATE);
        add_step(t, STEP_IDLE, draw(t, 3));
    }
    if (waits)
        add_write(t, 0xFF00, draw_byte(t));
    else
        set(t, COMMAND, command | EXECUTE);
    if (early) {
        add_step(t, STEP_IDLE, draw(t, 6));
        set_ba(t, 0);
    }
    for (unsigned n = one_in(t, 2) ? 1 + draw(t, 3) : 0; n; n--) {
        add_step(t, STEP_IDLE, draw(t, 5));
        stall(t);
    }
    if (last_length(t) == 0 || last_length(t) > SHORT || one_in(t, 32)) {
        add_step(t, STEP_IDLE, draw(t, 8));
        interrupt_with_reset(t);
    }
}

static void read_back(traffic *t) {
    for (unsigned n = draw(t, 5); n; n--)
        add_read(t, mirror(t, one_in(t, 3) ? STATUS : draw(t, REGISTERS)));
}

static void set_addresses(traffic *t, uint16_t c64) {
    const uint32_t addr = draw_before_carry(t, 24);
    set_pair(t, C64_ADDR, c64);
    set_pair(t, REU_ADDR, (uint16_t)addr);
    set(t, BANK, (uint8_t)(addr >> 16));
}

static void transfer(traffic *t) {
    const uint16_t c64 = draw_c64_addr(t);
    /* One that is not set up afresh goes on from where the last one ended. */
    if (!one_in(t, 4))
        set_addresses(t, c64);
    if (last_length(t) > SHORT || !one_in(t, 4))
        set_pair(t, LENGTH, draw_length(t));
    if (one_in(t, 4))
        set(t, CONTROL, one_in(t, 2) ? draw_byte(t) : 0);
    poke_host(t, c64, 8);
    const uint8_t command = (uint8_t)draw(t, 0x100);
    launch(t, one_in(t, 2) ? command | AT_ONCE : command);
    read_back(t);
}

/* Stashes a block, changes up to two of its bytes, and verifies it. */
static void verify(traffic *t) {
    const uint16_t c64 = draw_c64_addr(t);
    const uint16_t length = 1 + draw(t, 6);
    set_addresses(t, c64);
    set_pair(t, LENGTH, length);
    poke_host(t, c64, length);
    set(t, COMMAND, EXECUTE | AUTOLOAD | AT_ONCE | STASH);
    add_step(t, STEP_WAIT, 0);
    for (unsigned n = draw(t, 3); n; n--)
        poke_host(t, c64 + draw(t, length), 1);
    if (one_in(t, 2))
        add_read(t, mirror(t, STATUS));
    launch(t, (uint8_t)draw(t, 0x100) | VERIFY);
    read_back(t);
}

/* The longest there is. It comes only at the start, or little else would get a turn. */
static void whole_memory(traffic *t) {
    if (t->cycles > 40) {
        transfer(t);
        return;
    }
    set_addresses(t, draw_c64_addr(t));
    set_pair(t, LENGTH, one_in(t, 2) ? 0 : 0xFFFF);
    set(t, COMMAND, EXECUTE | AT_ONCE | (draw(t, 0x100) & (AUTOLOAD | 1)));
    add_step(t, STEP_IDLE, 0xFFFF);
    for (unsigned offset = 0; offset < REGISTERS; offset++)
        add_read(t, mirror(t, offset));
    set_pair(t, LENGTH, 1);
}

static void write_register(traffic *t) {
    const unsigned offset = one_in(t, 4) ? MASK : draw(t, one_in(t, 8) ? 0x20 : REGISTERS);
    set(t, offset, draw_byte(t) & (offset == COMMAND ? ~EXECUTE : 0xFF));
    read_back(t);
}

/* Accesses that must change nothing: other addresses, and the registers' own with I/O banked out.
 */
static void miss_registers(traffic *t) {
    const bool banked_out = one_in(t, 2);
    const uint16_t addr = banked_out     ? mirror(t, draw(t, 0x20))
                          : one_in(t, 2) ? 0xDE00 + draw(t, 0x100)
                                         : draw(t, 0xDF00);
    add_access(t, addr);
    t->vector.steps[t->vector.step_count - 1].flags |= banked_out ? FORCE_NO_IO : 0;
}

static void read_any_offset(traffic *t) { add_read(t, 0xDF00 + draw(t, 0x100)); }

const traffic_move reu_moves[] = {{transfer, 50},
                                  {verify, 15},
                                  {whole_memory, 8},
                                  {write_register, 40},
                                  {miss_registers, 15},
                                  {read_any_offset, 8},
                                  {stall, 4},
                                  {move_video, 2},
                                  {interrupt_with_reset, 1},
                                  {NULL, 0}};
