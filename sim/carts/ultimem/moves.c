/* The UltiMem's moves for the fuzzer. */
#include "carts/checks.h"
#include "carts/flash_moves.h"

static void set_mapping(traffic *t) {
    const uint16_t addr = one_in(t, 2) ? 0x9FF1 + draw(t, 2) : 0x9FF4 + draw(t, 12);
    add_write(t, addr, draw_byte(t));
}

/* The three reads and a fourth, sometimes with a wrong address or another cycle between them. */
static void unhide(traffic *t) {
    static const uint16_t sequence[] = {0x9F55, 0x9FAA, 0x9F01};
    static void (*const between[])(traffic *) = {move_window, move_anywhere, move_read_register,
                                                 set_mapping};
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
static void soft_reset(traffic *t) {
    static void (*const meanwhile[])(traffic *) = {move_window, move_read_register,
                                                   move_write_register, move_anywhere, move_press};
    add_write(t, 0x9FF0, 0x40 | (draw_byte(t) & 0x3F));
    for (unsigned n = draw(t, 4); n; n--)
        DRAW_FROM(t, meanwhile)(t);
}

static void map_and_use_flash(traffic *t) {
    add_write(t, 0x9FF2, 0x55);
    move_flash(t);
}

const traffic_move ultimem_moves[] = {
    {move_window, 120}, {set_mapping, 50}, {move_read_register, 30}, {move_write_register, 8},
    {unhide, 8},        {soft_reset, 2},   {map_and_use_flash, 2},   {move_anywhere, 20},
    {move_video, 6},    {move_press, 2},   {add_reset, 1},           {NULL, 0}};
