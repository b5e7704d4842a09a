/* The FE3's moves for the fuzzer. */
#include "carts/checks.h"
#include "carts/flash_moves.h"

/* Any of the register's mirrors. */
static uint16_t mirror(traffic *t, unsigned offset) {
    return 0x9C00 | offset | (one_in(t, 4) ? draw(t, 0x100) << 2 : 0);
}

static void set_mode(traffic *t) {
    const uint16_t addr = mirror(t, 2);
    add_write(t, addr, draw_byte(t));
}

/* The hide bit would end the fun until the next reset, so it is rare. */
static void set_resource(traffic *t) {
    static const uint8_t masks[] = {0x00, 0x60, 0x7F, 0x7F};
    const uint16_t addr = mirror(t, 3);
    const uint8_t mask = one_in(t, 32) ? 0xFF : DRAW_FROM(t, masks);
    add_write(t, addr, draw_byte(t) & mask);
}

static void try_lock(traffic *t) {
    if (one_in(t, 2))
        add_write(t, 0x9C02, draw_byte(t) & 0x1F);
    for (unsigned n = 1 + draw(t, 3); n; n--) {
        add_access(t, 0xA000 + draw(t, 0x2000));
        if (one_in(t, 2))
            add_step(t, STEP_IDLE, 1);
    }
    move_read_register(t);
}

static void map_and_use_flash(traffic *t) {
    add_write(t, 0x9C02, 0x20 | draw(t, 0x20));
    move_flash(t);
}

const traffic_move fe3_moves[] = {
    {move_window, 120}, {set_mode, 30},      {set_resource, 12},       {move_read_register, 20},
    {try_lock, 10},     {move_anywhere, 20}, {move_write_register, 1}, {map_and_use_flash, 2},
    {move_video, 6},    {move_press, 2},     {add_reset, 1},           {NULL, 0}};
