/* An ATF15xxAS's macrocell, by the routing tables of Project Bureau's documents.
 *
 * Each of its five terms goes to the sum or to a job of its own: 1 foldback, 2 XOR, 3 reset,
 * 4 clock or clock enable, 5 set or output enable. A fuse at 0 joins a line to a term. */
#include <stdio.h>

#include "fuses/decoder.h"

enum { PT1, PT2, PT3, PT4, PT5 };

static bool is_summed(decoder *d, unsigned cell, unsigned term) {
    const char name[] = {'p', 't', (char)('1' + term), '_', 'm', 'u', 'x', '\0'};
    return cell_has(d, cell, name, "sum");
}

static void add_term(decoder *d, sum *to, unsigned cell, unsigned term, unsigned delay_ps) {
    const device *chip = d->chip;
    const uint8_t *fuses = d->fuses + chip->term_starts[cell][term];
    product found = {.delay_ps = delay_ps};
    if (cell_has(d, cell, "pt_power", "off")) {
        if (memchr(fuses, 1, chip->term_width))
            decoder_fail(d,
                         "term %u of %s is switched off but not blank, and what a part makes of "
                         "that is not known",
                         term + 1, device_cell_name(chip, cell).text);
        return;
    }
    if (!decoder_term(d, cell, term, false, &found))
        return;
    const unsigned first = cell - cell % chip->block_cells;
    for (unsigned other = first; other < first + chip->block_cells; other++)
        if (!fuses[chip->foldback_points[other]])
            product_add(&found, signal_of(FROM_FOLDBACK, other), false);
    found.delay_ps += cell_has(d, cell, "low_power", "on") ? chip->speed.low_power_ps : 0;
    sum_add(d->out->logic, to, &found);
}

/* The macrocell's own terms, and those that cascade to it from the ones before. */
static void add_sum(decoder *d, sum *to, unsigned cell) {
    const speed_grade *speed = &d->chip->speed;
    for (unsigned from = cell;; from--) {
        const unsigned before = to->count;
        for (unsigned term = PT1; term <= PT5; term++)
            if (is_summed(d, from, term))
                add_term(d, to, from, term,
                         speed->logic_ps + (cell - from) * speed->next_lender_ps);
        if (from != cell && to->count > before)
            decoder_uses(d, USES_BORROWED_TERMS);
        if (from % d->chip->block_cells == 0 || !cell_has(d, from - 1, "cas_mux", "sum"))
            return;
    }
}

/* An input of the XOR gate that is a term while the term is not summed, and else is 1. */
static void add_xor_term(decoder *d, sum *to, unsigned cell, unsigned term) {
    to->inverted = is_summed(d, cell, term);
    if (!to->inverted) {
        add_term(d, to, cell, term, d->chip->speed.logic_ps);
        decoder_uses(d, USES_XOR_TERM);
    }
}

/* A global net, such as GCLK1, which is `signal` unless it has a selector. */
static void add_global(decoder *d, sum *to, const char *net, int signal, unsigned delay_ps) {
    char name[48];
    snprintf(name, sizeof name, "%s.invert", net);
    const bool inverted = chip_has(d, name, "on");
    snprintf(name, sizeof name, "%s.mux", net);
    if (signal == SIGNAL_NONE)
        signal = decoder_field(d, &d->chip->global_fields, "the part", name)->signal;
    if (signal == SIGNAL_NONE) {
        to->inverted = inverted;
        return;
    }
    const product wire = product_direct(signal, inverted, delay_ps);
    sum_add(d->out->logic, to, &wire);
}

/* Gives whether the XOR gate reads the register. */
static bool decode_result(decoder *d, unsigned index, macrocell *cell) {
    sum *a = &cell->sums[ROLE_LOGIC];
    sum *b = &cell->sums[ROLE_XOR];
    const bool lends = cell_has(d, index, "cas_mux", "sum");
    const bool inverts = cell_has(d, index, "xor_invert", "on");
    const bool reads_register = cell_has(d, index, "xor_b_mux", "ff_qn");
    if (lends)
        add_xor_term(d, a, index, PT2);
    else
        add_sum(d, a, index);
    if (reads_register || inverts)
        b->inverted = true;
    else
        add_xor_term(d, b, index, lends ? PT1 : PT2);
    a->inverted ^= inverts ^ b->inverted;
    b->inverted = false;
    if (!inverts)
        decoder_uses(d, USES_INVERTED_SUM);
    return reads_register;
}

static void decode_clock(decoder *d, unsigned index, macrocell *cell) {
    const speed_grade *speed = &d->chip->speed;
    sum *clock = &cell->sums[ROLE_CLOCK];
    const bool has_term = !is_summed(d, index, PT4);
    if (cell_has(d, index, "pt4_func", "clk")) {
        clock->inverted = !has_term;
        if (has_term)
            add_term(d, clock, index, PT4, speed->clock_term_ps);
        return;
    }
    add_global(d, clock, decoder_cell(d, index, "gclk_mux")->name, SIGNAL_NONE,
               speed->global_clock_ps);
    if (clock->count && clock->products->literals->inverted)
        decoder_uses(d, USES_INVERTED_CLOCK);
    cell->sums[ROLE_ENABLE].inverted = !has_term;
    if (has_term)
        add_term(d, &cell->sums[ROLE_ENABLE], index, PT4, speed->enable_term_ps);
}

static void decode_register(decoder *d, unsigned index, macrocell *cell) {
    const device *chip = d->chip;
    cell->stores = cell_has(d, index, "storage", "latch") ? STORE_LATCH : STORE_D;
    cell->powers_up_high = cell_has(d, index, "reset", "VCC");
    if (cell->powers_up_high)
        decoder_warn(d,
                     "%s is taken to power up at 1, as the database says, but a real ATF1508AS "
                     "is reported to start at 0",
                     device_cell_name(chip, index).text);
    cell->bypassed = cell_has(d, index, "d_mux", "fast");
    if (cell->bypassed && cell_has(d, index, "dfast_mux", "pad")) {
        const product wire =
            product_direct(signal_of(FROM_PAD, index), false, chip->speed.fast_input_ps);
        sum_add(d->out->logic, &cell->sums[ROLE_BYPASS], &wire);
    } else if (cell->bypassed) {
        add_term(d, &cell->sums[ROLE_BYPASS], index, PT2, chip->speed.logic_ps);
    }
    decode_clock(d, index, cell);
    if (cell_has(d, index, "gclr_mux", "GCLR"))
        add_global(d, &cell->sums[ROLE_RESET], "GCLR",
                   signal_of(FROM_PAD, (unsigned)chip->clear_pad), chip->speed.global_clear_ps);
    if (!is_summed(d, index, PT3))
        add_term(d, &cell->sums[ROLE_RESET], index, PT3, chip->speed.clear_term_ps);
    if (!is_summed(d, index, PT5) && cell_has(d, index, "pt5_func", "as"))
        add_term(d, &cell->sums[ROLE_SET], index, PT5, chip->speed.clear_term_ps);
}

/* With term 5 as the enable but empty or summed, the driver is off: the maker buries cells so. */
static sum decode_drive(decoder *d, unsigned index) {
    const char *source = decoder_cell(d, index, "oe_mux")->name;
    sum drive = {0};
    if (strncmp(source, "GOE", 3) == 0)
        add_global(d, &drive, source, SIGNAL_NONE, d->chip->speed.global_drive_ps);
    else if (strcmp(source, "VCC_pt5") == 0 && cell_has(d, index, "pt5_func", "as"))
        drive.inverted = true;
    else if (strcmp(source, "VCC_pt5") == 0 && !is_summed(d, index, PT5))
        add_term(d, &drive, index, PT5, d->chip->speed.drive_term_ps);
    return drive;
}

static bool drives(decoder *d, unsigned index) {
    if (!chip_has(d, "arming_switch", "armed"))
        return false;
    const sum drive = decode_drive(d, index);
    return !sum_is(&drive, false);
}

static void decode_cell(decoder *d, unsigned index, bool for_feedback, bool for_pin) {
    macrocell *cell = &d->out->logic->cells[index];
    const bool feedback_registered = cell_has(d, index, "fb_mux", "sync");
    const bool pin_registered = cell_has(d, index, "o_mux", "sync");
    cell->feedback_registered = for_feedback ? feedback_registered : pin_registered;
    cell->pin_registered = for_pin ? pin_registered : feedback_registered;
    const bool shows_result = !cell->feedback_registered || !cell->pin_registered;
    const bool reads_register =
        (shows_result || !cell_has(d, index, "d_mux", "fast")) && decode_result(d, index, cell);
    if (cell->feedback_registered || cell->pin_registered || reads_register)
        decode_register(d, index, cell);
    if (reads_register && !shows_result && cell->stores == STORE_D) {
        cell->stores = STORE_T;
    } else if (reads_register) {
        const product wire = product_direct(signal_of(FROM_REGISTER, index), false, 0);
        sum_add(d->out->logic, &cell->sums[ROLE_XOR], &wire);
        decoder_uses(d, USES_XOR_TERM);
    }
    if (for_pin) {
        cell->sums[ROLE_DRIVE] = decode_drive(d, index);
        cell->open_drain = cell_has(d, index, "output_driver", "open_drain");
        cell->fast = cell_has(d, index, "slew_rate", "fast");
    }
}

/* The inverse of term 1, unless that term is summed or has gone to the XOR gate. */
static void decode_foldback(decoder *d, unsigned index) {
    sum *foldback = &d->out->logic->cells[index].sums[ROLE_FOLDBACK];
    const bool for_xor = cell_has(d, index, "cas_mux", "sum") &&
                         cell_has(d, index, "xor_b_mux", "VCC_pt12") &&
                         cell_has(d, index, "xor_invert", "off");
    foldback->inverted = true;
    if (!is_summed(d, index, PT1) && !for_xor)
        add_term(d, foldback, index, PT1, d->chip->speed.foldback_ps);
}

static void decode_globals(decoder *d) {
    d->out->jtag_off = chip_has(d, "jtag_pin_func", "user");
    d->out->read_protected = chip_has(d, "read_protection", "on");
    d->out->bus_keepers = chip_has(d, "termination", "bus_keeper");
    if (!chip_has(d, "arming_switch", "armed"))
        decoder_warn(d, "its arming fuse is not programmed, so the part drives no pin");
    if (chip_has(d, "pd1_pin_func", "pd") || chip_has(d, "pd2_pin_func", "pd"))
        decoder_warn(d, "it has a power-down pin, which freezes the part while it is high; that is "
                        "not simulated");
}

const family_decoder atf_decoder = {decode_globals, drives, decode_cell, decode_foldback};
