/* An XC9500XL's macrocell, by Project Combine's account of it.
 *
 * Each of its five terms goes to the sum, to a neighbour, or to a job of its own: 0 clock, 1 output
 * enable, 2 reset, 3 set, 4 XOR. Term 2 or 3 may be the clock enable. A fuse at 1 joins an input.
 */
#include <stdio.h>

#include "fuses/decoder.h"

enum { PT_CLOCK, PT_DRIVE, PT_RESET, PT_SET, PT_XOR };
enum { UP = 1, DOWN = -1 }; /* the way that terms travel round a block */

static bool block_has(decoder *d, unsigned cell, const char *name) {
    const unsigned block = cell / d->chip->block_cells;
    const field_value *value = decoder_field(d, &d->chip->block_fields[block],
                                             device_block_name(d->chip, block).text, name);
    return strcmp(value->name, "on") == 0;
}

static bool term_has(decoder *d, unsigned cell, unsigned term, const char *name,
                     const char *value) {
    char whole[32];
    snprintf(whole, sizeof whole, "PT[%u].%s", term, name);
    return cell_has(d, cell, whole, value);
}

/* Adds the term if it is sent to `use`. In a block that is switched off, every term is 1. */
static void add_term(decoder *d, sum *to, unsigned cell, unsigned term, const char *use,
                     unsigned delay_ps) {
    product found = {.delay_ps = delay_ps};
    if (term_has(d, cell, term, "ALLOC", use) &&
        (!block_has(d, cell, "ENABLE") || decoder_term(d, cell, term, true, &found)))
        sum_add(d->out->logic, to, &found);
}

/* Low power slows the terms of a sum, and not the control terms. */
static void add_logic_term(decoder *d, sum *to, unsigned user, unsigned cell, unsigned term,
                           const char *use, unsigned extra_ps) {
    const speed_grade *speed = &d->chip->speed;
    const bool fast = term_has(d, cell, term, "HP", "on") && cell_has(d, user, "SUM_HP", "on");
    add_term(d, to, cell, term, use, speed->logic_ps + extra_ps + (fast ? 0 : speed->low_power_ps));
}

static unsigned upstream(unsigned cell, int way) {
    return cell - cell % BLOCK_CELLS_MAX +
           (unsigned)((int)(cell + BLOCK_CELLS_MAX) - way) % BLOCK_CELLS_MAX;
}

static bool imports(decoder *d, unsigned cell, int way, const char *use) {
    return cell_has(d, cell, way == UP ? "IMPORT_UP_ALLOC" : "IMPORT_DOWN_ALLOC", use);
}

static bool chains(decoder *d, unsigned cell, int way) {
    return cell_has(d, cell, "EXPORT_CHAIN_DIR", way == UP ? "UP" : "DOWN") &&
           (way == DOWN || cell % BLOCK_CELLS_MAX || block_has(d, cell, "EXPORT_ENABLE"));
}

/* What a macrocell exports: terms of its own, and those that it passes on. `on_way` has a bit for
 * each macrocell that the terms would go through, and `taken` for each that has been added. */
static void add_exports(decoder *d, unsigned user, unsigned cell, uint32_t on_way,
                        uint32_t *taken) {
    const speed_grade *speed = &d->chip->speed;
    sum *to = &d->out->logic->cells[user].sums[ROLE_LOGIC];
    const uint32_t bit = 1U << cell % BLOCK_CELLS_MAX;
    const unsigned before = to->count;
    if (on_way & bit)
        decoder_fail(d,
                     "the terms that %s borrows pass round in a loop, which would hold a 1 for "
                     "ever",
                     device_cell_name(d->chip, user).text);
    if (*taken & bit)
        return;
    *taken |= bit;
    for (unsigned term = 0; term < CELL_TERMS; term++)
        add_logic_term(d, to, user, cell, term, "EXPORT",
                       speed->first_lender_ps +
                           (unsigned)__builtin_popcount(on_way) * speed->next_lender_ps);
    if (to->count > before)
        decoder_uses(d, USES_BORROWED_TERMS);
    for (int way = DOWN; way <= UP; way += UP - DOWN)
        if (imports(d, cell, way, "EXPORT") && chains(d, upstream(cell, way), way))
            add_exports(d, user, upstream(cell, way), on_way | bit, taken);
}

static void decode_result(decoder *d, unsigned index, macrocell *cell) {
    uint32_t taken = 0;
    for (unsigned term = 0; term < CELL_TERMS; term++)
        add_logic_term(d, &cell->sums[ROLE_LOGIC], index, index, term, "SUM", 0);
    for (int way = DOWN; way <= UP; way += UP - DOWN)
        if (imports(d, index, way, "SUM"))
            add_exports(d, index, upstream(index, way), 0, &taken);
    add_logic_term(d, &cell->sums[ROLE_XOR], index, index, PT_XOR, "SPECIAL", 0);
    cell->sums[ROLE_LOGIC].inverted = cell_has(d, index, "INV", "on");
    if (cell->sums[ROLE_LOGIC].inverted)
        decoder_uses(d, USES_INVERTED_SUM);
    if (cell->sums[ROLE_XOR].count)
        decoder_uses(d, USES_XOR_TERM);
}

static void add_wire(decoder *d, sum *to, int pad, bool inverted, unsigned delay_ps) {
    const product wire = product_direct(signal_of(FROM_PAD, (unsigned)pad), inverted, delay_ps);
    sum_add(d->out->logic, to, &wire);
}

/* `net` is FCLKn or FOEn, and `pads` has the pad of each n. A net that is not enabled is 0. */
static void add_global(decoder *d, sum *to, const char *net, const int *pads, unsigned count,
                       unsigned delay_ps) {
    char name[48];
    const unsigned n = (unsigned)(net[strcspn(net, "0123456789")] - '0');
    snprintf(name, sizeof name, "%s_ENABLE", net);
    if (!chip_has(d, name, "on"))
        return;
    if (n < count && pads[n] >= 0)
        add_wire(d, to, pads[n], false, delay_ps);
    else
        decoder_fail(d, "it uses the global net %s, which the %s does not have", net,
                     d->chip->name);
}

static void decode_clear(decoder *d, unsigned index, sum *to, const char *mux, unsigned term) {
    const device *chip = d->chip;
    if (cell_has(d, index, mux, "FSR"))
        add_wire(d, to, chip->clear_pad, chip_has(d, "FSR_INV", "on"), chip->speed.global_clear_ps);
    else if (!cell_has(d, index, "CE_MUX", term == PT_RESET ? "PT2" : "PT3"))
        add_term(d, to, index, term, "SPECIAL", chip->speed.clear_term_ps);
}

static void decode_register(decoder *d, unsigned index, macrocell *cell) {
    const device *chip = d->chip;
    const char *source = decoder_cell(d, index, "CLK_MUX")->name;
    sum *clock = &cell->sums[ROLE_CLOCK];
    cell->stores = cell_has(d, index, "REG_MODE", "TFF") ? STORE_T : STORE_D;
    cell->powers_up_high = cell_has(d, index, "REG_INIT", "on");
    if (strcmp(source, "PT") == 0)
        add_term(d, clock, index, PT_CLOCK, "SPECIAL", chip->speed.clock_term_ps);
    else
        add_global(d, clock, source, chip->clock_pads, CLOCKS_MAX, chip->speed.global_clock_ps);
    clock->inverted = cell_has(d, index, "CLK_INV", "on");
    if (clock->inverted)
        decoder_uses(d, USES_INVERTED_CLOCK);
    cell->sums[ROLE_ENABLE].inverted = cell_has(d, index, "CE_MUX", "NONE");
    if (!cell->sums[ROLE_ENABLE].inverted)
        add_term(d, &cell->sums[ROLE_ENABLE], index,
                 cell_has(d, index, "CE_MUX", "PT2") ? PT_RESET : PT_SET, "SPECIAL",
                 chip->speed.enable_term_ps);
    decode_clear(d, index, &cell->sums[ROLE_RESET], "RST_MUX", PT_RESET);
    decode_clear(d, index, &cell->sums[ROLE_SET], "SET_MUX", PT_SET);
}

static sum decode_drive(decoder *d, unsigned index) {
    const device *chip = d->chip;
    const char *source = decoder_cell(d, index, "OE_MUX")->name;
    sum drive = {.inverted = cell_has(d, index, "OE_INV", "on")};
    if (strcmp(source, "PT") == 0)
        add_term(d, &drive, index, PT_DRIVE, "SPECIAL", chip->speed.drive_term_ps);
    else
        add_global(d, &drive, source, chip->pinout->enable_pads, XC_ENABLES_MAX,
                   chip->speed.global_drive_ps);
    return drive;
}

static bool drives(decoder *d, unsigned index) {
    if (cell_has(d, index, "IOB_GND", "on")) {
        d->out->logic->pad_grounded[index] = true;
        decoder_uses(d, USES_GROUNDED_PIN);
        return false;
    }
    const sum drive = decode_drive(d, index);
    return !sum_is(&drive, false);
}

static void decode_cell(decoder *d, unsigned index, bool for_feedback, bool for_pin) {
    (void)for_feedback;
    macrocell *cell = &d->out->logic->cells[index];
    decode_result(d, index, cell);
    cell->feedback_registered = cell->pin_registered = cell_has(d, index, "OUT_MUX", "FF");
    if (cell->feedback_registered)
        decode_register(d, index, cell);
    if (for_pin) {
        cell->sums[ROLE_DRIVE] = decode_drive(d, index);
        cell->fast = cell_has(d, index, "IOB_SLEW", "FAST");
    }
}

static void decode_globals(decoder *d) {
    d->out->bus_keepers = chip_has(d, "TERM_MODE", "KEEPER");
    for (unsigned cell = 0; cell < d->chip->cell_count; cell += d->chip->block_cells)
        d->out->read_protected |= block_has(d, cell, "READ_PROT");
}

const family_decoder xc_decoder = {decode_globals, drives, decode_cell, NULL};
