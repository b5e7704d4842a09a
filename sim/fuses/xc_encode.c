/* Writes an XC9500XL's macrocells. What does not matter stays erased, as in the maker's files. */
#include <stdio.h>

#include "fuses/encoder.h"

enum { PT_CLOCK, PT_DRIVE, PT_RESET, PT_SET, PT_XOR };
enum { UP = 1, DOWN = -1 }; /* the way that terms travel round a block */

/* The terms of each macrocell of the block that have been given out, a bit to each. */
typedef uint8_t term_masks[BLOCK_CELLS_MAX];

static void put_term(encoder *e, term_masks taken, unsigned n, unsigned term, const product *of,
                     const char *use) {
    char name[32];
    snprintf(name, sizeof name, "PT[%u].ALLOC", term);
    encoder_cell(e, e->first_cell + n, name, use);
    snprintf(name, sizeof name, "PT[%u].HP", term);
    encoder_cell(e, e->first_cell + n, name, e->settings.low_power ? "off" : "on");
    encoder_term(e, e->first_cell + n, term, of, true);
    taken[n] |= 1U << term;
}

static void put_control(encoder *e, term_masks taken, unsigned n, unsigned term, role which) {
    const product *of = control_term(&e->placed->cells[e->first_cell + n], which);
    if (of)
        put_term(e, taken, n, term, of, "SPECIAL");
}

static void encode_clock(encoder *e, unsigned index, const literal *wire) {
    encoder_cell(e, index, "CLK_MUX", "PT");
    for (unsigned net = 0; wire && net < CLOCKS_MAX; net++) {
        if (e->chip->clock_pads[net] != (int)signal_index(wire->signal))
            continue;
        char name[32];
        snprintf(name, sizeof name, "FCLK%u", net);
        encoder_cell(e, index, "CLK_MUX", name);
        encoder_cell(e, index, "CLK_INV", wire->inverted ? "on" : "off");
        snprintf(name, sizeof name, "FCLK%u_ENABLE", net);
        encoder_global(e, name, "on");
    }
}

static void encode_register(encoder *e, term_masks taken, unsigned n) {
    const unsigned index = e->first_cell + n;
    const macrocell *cell = &e->placed->cells[index];
    encoder_cell(e, index, "REG_MODE", cell->stores == STORE_T ? "TFF" : "DFF");
    encoder_cell(e, index, "REG_INIT", cell->powers_up_high ? "on" : "off");
    encode_clock(e, index, control_wire(cell, ROLE_CLOCK));
    put_control(e, taken, n, PT_CLOCK, ROLE_CLOCK);
    put_control(e, taken, n, PT_RESET, ROLE_RESET);
    put_control(e, taken, n, PT_SET, ROLE_SET);
    const literal *clear = control_wire(cell, ROLE_RESET);
    encoder_cell(e, index, "SET_MUX", "PT");
    encoder_cell(e, index, "RST_MUX", clear ? "FSR" : "PT");
    if (clear)
        encoder_global(e, "FSR_INV", clear->inverted ? "on" : "off");
    if (control_term(cell, ROLE_ENABLE)) {
        const bool has_set = cell->sums[ROLE_SET].count;
        encoder_cell(e, index, "CE_MUX", has_set ? "PT2" : "PT3");
        put_control(e, taken, n, has_set ? PT_RESET : PT_SET, ROLE_ENABLE);
    }
}

static void encode_cell(encoder *e, term_masks taken, unsigned n) {
    const unsigned index = e->first_cell + n;
    const macrocell *cell = &e->placed->cells[index];
    encoder_cell(e, index, "INV", cell->sums[ROLE_LOGIC].inverted ? "on" : "off");
    encoder_cell(e, index, "SUM_HP", e->settings.low_power ? "off" : "on");
    encoder_cell(e, index, "OUT_MUX", cell->stores ? "FF" : "COMB");
    encoder_cell(e, index, "IOB_SLEW", cell->fast ? "FAST" : "SLOW");
    encoder_cell(e, index, "OE_INV", cell->sums[ROLE_DRIVE].inverted ? "on" : "off");
    put_control(e, taken, n, PT_DRIVE, ROLE_DRIVE);
    if (cell->stores)
        encode_register(e, taken, n);
}

static unsigned step(unsigned n, int way) {
    return (unsigned)((int)n + BLOCK_CELLS_MAX + way) % BLOCK_CELLS_MAX;
}

/* How many terms leave the macrocell that way. */
static int outflow(const encoder *e, unsigned n, int way) {
    const int flow = way == UP ? e->flows[n] : -e->flows[step(n, DOWN)];
    return flow > 0 ? flow : 0;
}

/* Fills up to `count` free terms of a macrocell from the sum, and gives how many. */
static int fill(encoder *e, term_masks taken, unsigned n, int count, const sum *from,
                unsigned *next, const char *use) {
    int filled = 0;
    for (unsigned term = 0; term < CELL_TERMS && filled < count && *next < from->count; term++)
        if (!(taken[n] >> term & 1)) {
            put_term(e, taken, n, term, &from->products[(*next)++], use);
            filled++;
        }
    return filled;
}

static void encode_sum(encoder *e, term_masks taken, unsigned n) {
    const sum *total = &e->placed->cells[e->first_cell + n].sums[ROLE_LOGIC];
    unsigned next = 0;
    for (int way = DOWN; e->demands[n].need > e->demands[n].room && way <= UP; way += UP - DOWN) {
        int wanted = outflow(e, step(n, -way), way);
        if (wanted) {
            encoder_cell(e, e->first_cell + n, way == UP ? "IMPORT_UP_ALLOC" : "IMPORT_DOWN_ALLOC",
                         "SUM");
            encoder_set(e, &e->chip->block_fields[e->first_cell / BLOCK_CELLS_MAX], "EXPORT_ENABLE",
                        "on");
        }
        for (unsigned from = step(n, -way); wanted && from != n; from = step(from, -way)) {
            const int spare = e->demands[from].room - e->demands[from].need;
            encoder_cell(e, e->first_cell + from, "EXPORT_CHAIN_DIR", way == UP ? "UP" : "DOWN");
            wanted -= fill(e, taken, from, spare >= 0 && spare < wanted ? spare : wanted, total,
                           &next, "EXPORT");
        }
    }
    fill(e, taken, n, CELL_TERMS, total, &next, "SUM");
}

static void encode_block(encoder *e) {
    const field_list *options = &e->chip->block_fields[e->first_cell / BLOCK_CELLS_MAX];
    term_masks taken = {0};
    encoder_set(e, options, "ENABLE", "on");
    encoder_set(e, options, "PULLUP_DISABLE", "on");
    for (unsigned n = 0; n < BLOCK_CELLS_MAX; n++)
        if (!e->demands[n].vacant)
            encode_cell(e, taken, n);
    for (unsigned n = 0; n < BLOCK_CELLS_MAX; n++)
        encode_sum(e, taken, n);
}

static void encode_globals(encoder *e) { encoder_global(e, "TERM_MODE", "KEEPER"); }

const family_encoder xc_encoder = {encode_globals, encode_block, "NONE"};
