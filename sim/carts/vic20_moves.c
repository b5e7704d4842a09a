/* The moves of the Final Expansion 3 and the UltiMem. */
#include "checks/fuzz/traffic.h"

static const uint16_t blocks[] = {0x2000, 0x4000, 0x6000, 0xA000};

/* ---- Flash ---- */

/* Both chips' pairs of unlock addresses, so that each also meets the other's. */
static void add_flash_command(traffic *t, uint16_t block, bool wide, uint16_t addr, uint8_t code) {
    add_write(t, draw_near(t, block | (wide ? 0xAAA : 0x555)), 0xAA);
    add_write(t, block | (wide ? 0x555 : 0x2AA), 0x55);
    add_write(t, addr ? addr : block | (wide ? 0xAAA : 0x555), code);
}

/* Identifies, programs or erases a sector, and polls. */
static void use_flash(traffic *t) {
    static const uint8_t codes[] = {0x90, 0xA0, 0xA0, 0x80};
    const uint16_t block = DRAW_FROM(t, blocks);
    const uint16_t addr = block + draw(t, 0x2000);
    const uint8_t code = DRAW_FROM(t, codes);
    const bool wide = one_in(t, 2);
    add_flash_command(t, block, wide, 0, code);
    if (code == 0xA0)
        add_write(t, addr, draw_byte(t));
    else if (code == 0x80 && one_in(t, 16))
        add_flash_command(t, block, wide, addr, 0x30);
    for (unsigned n = draw(t, 4); n; n--)
        add_read(t, code == 0x90 ? block + n - 1 : addr);
    if (one_in(t, 16))
        move_press(t);
    add_step(t, STEP_PAUSE, 10000000);
    add_write(t, block, 0xF0);
}

/* ---- Final Expansion 3 ---- */

/* Any of the register's mirrors. */
static uint16_t fe3_register(traffic *t, unsigned offset) {
    return 0x9C00 | offset | (one_in(t, 4) ? draw(t, 0x100) << 2 : 0);
}

static void fe3_set_mode(traffic *t) {
    const uint16_t addr = fe3_register(t, 2);
    add_write(t, addr, draw_byte(t));
}

/* The hide bit would end the fun until the next reset, so it is rare. */
static void fe3_set_resource(traffic *t) {
    static const uint8_t masks[] = {0x00, 0x60, 0x7F, 0x7F};
    const uint16_t addr = fe3_register(t, 3);
    const uint8_t mask = one_in(t, 32) ? 0xFF : DRAW_FROM(t, masks);
    add_write(t, addr, draw_byte(t) & mask);
}

static void fe3_try_lock(traffic *t) {
    if (one_in(t, 2))
        add_write(t, 0x9C02, draw_byte(t) & 0x1F);
    for (unsigned n = 1 + draw(t, 3); n; n--) {
        add_access(t, 0xA000 + draw(t, 0x2000));
        if (one_in(t, 2))
            add_step(t, STEP_IDLE, 1);
    }
    move_read_register(t);
}

static void fe3_use_flash(traffic *t) {
    add_write(t, 0x9C02, 0x20 | draw(t, 0x20));
    use_flash(t);
}

const traffic_move fe3_moves[] = {
    {move_window, 120}, {fe3_set_mode, 30},  {fe3_set_resource, 12},   {move_read_register, 20},
    {fe3_try_lock, 10}, {move_anywhere, 20}, {move_write_register, 1}, {fe3_use_flash, 2},
    {move_video, 6},    {move_press, 2},     {add_reset, 1},           {NULL, 0}};

/* ---- UltiMem ---- */

static void ultimem_set_mapping(traffic *t) {
    const uint16_t addr = one_in(t, 2) ? 0x9FF1 + draw(t, 2) : 0x9FF4 + draw(t, 12);
    add_write(t, addr, draw_byte(t));
}

/* The three reads and a fourth, sometimes with a wrong address or another cycle between them. */
static void ultimem_unhide(traffic *t) {
    static const uint16_t sequence[] = {0x9F55, 0x9FAA, 0x9F01};
    static void (*const between[])(traffic *) = {move_window, move_anywhere, move_read_register,
                                                 ultimem_set_mapping};
    if (one_in(t, 2))
        add_write(t, 0x9FF0, 0x80 | draw(t, 2));
    for (size_t i = 0; i < CART_COUNT(sequence); i++) {
        add_read(t, draw_near(t, sequence[i]));
        if (one_in(t, 32))
            add_access(t, DRAW_FROM(t, sequence));
        else if (one_in(t, 64))
            move_press(t);
        else if (one_in(t, 8))
            DRAW_FROM(t, between)(t);
    }
    add_read(t, one_in(t, 2) ? 0x9FF0 + draw(t, 16) : 0x9F00 + draw(t, 0x100));
    move_read_register(t);
}

/* Anything may happen in the three cycles that a soft reset takes. */
static void ultimem_soft_reset(traffic *t) {
    static void (*const meanwhile[])(traffic *) = {move_window, move_read_register,
                                                   move_write_register, move_anywhere, move_press};
    add_write(t, 0x9FF0, 0x40 | (draw_byte(t) & 0x3F));
    for (unsigned n = draw(t, 4); n; n--)
        DRAW_FROM(t, meanwhile)(t);
}

static void ultimem_use_flash(traffic *t) {
    add_write(t, 0x9FF2, 0x55);
    use_flash(t);
}

const traffic_move ultimem_moves[] = {{move_window, 120},       {ultimem_set_mapping, 50},
                                      {move_read_register, 30}, {move_write_register, 8},
                                      {ultimem_unhide, 8},      {ultimem_soft_reset, 2},
                                      {ultimem_use_flash, 2},   {move_anywhere, 20},
                                      {move_video, 6},          {move_press, 2},
                                      {add_reset, 1},           {NULL, 0}};
