/* Writes an ATF15xxAS's macrocells. Where a setting does not matter, it is the one that the FE3's
 * own file has. */
#include <stdio.h>

#include "fuses/encoder.h"

enum { PT1, PT2, PT3, PT4, PT5 };

static const char *const clock_nets[CLOCKS_MAX] = {"GCLK1", "GCLK2", "GCLK3"};

static void set_net(encoder *e, const char *net, const char *option, const char *value) {
    char name[32];
    snprintf(name, sizeof name, "%s.%s", net, option);
    encoder_global(e, name, value);
}

/* The nets are given out in the order that the macrocells ask for them. */
static unsigned clock_net(const encoder *e, literal wanted) {
    literal nets[CLOCKS_MAX];
    unsigned count = 0;
    for (unsigned i = 0; i < e->placed->cell_count; i++) {
        const literal *wire = control_wire(&e->placed->cells[i], ROLE_CLOCK);
        unsigned net = 0;
        while (wire && net < count &&
               (nets[net].signal != wire->signal || nets[net].inverted != wire->inverted))
            net++;
        if (wire && wire->signal == wanted.signal && wire->inverted == wanted.inverted)
            return net % CLOCKS_MAX;
        if (wire && net == count && count < CLOCKS_MAX)
            nets[count++] = *wire;
    }
    return 0;
}

static void drive_clock_net(encoder *e, unsigned net, literal from) {
    char name[32];
    snprintf(name, sizeof name, "%s.mux", clock_nets[net]);
    encoder_pick(e, &e->chip->global_fields, name, from.signal);
    set_net(e, clock_nets[net], "invert", from.inverted ? "on" : "off");
}

static void encode_globals(encoder *e) {
    static const char *const enable_nets[] = {"GOE1", "GOE2", "GOE3", "GOE4", "GOE5", "GOE6"};
    static const char *const settings[][2] = {{"GCLR.invert", "off"},
                                              {"termination", "bus_keeper"},
                                              {"pd1_pin_func", "user"},
                                              {"pd2_pin_func", "user"},
                                              {"reset_hysteresis", "small"},
                                              {"arming_switch", "armed"},
                                              {"read_protection", "off"},
                                              {"pins.TMS.termination", "high_z"},
                                              {"pins.TDI.termination", "high_z"}};
    static const char *const wakeups[] = {"pins.CLK1", "pins.CLK2", "pins.CLK3"};
    for (size_t i = 0; i < sizeof settings / sizeof *settings; i++)
        encoder_global(e, settings[i][0], settings[i][1]);
    encoder_global(e, "jtag_pin_func", e->settings.jtag_off ? "user" : "jtag");
    for (size_t i = 0; i < sizeof enable_nets / sizeof *enable_nets; i++) {
        set_net(e, enable_nets[i], "mux", "GND1");
        set_net(e, enable_nets[i], "invert", "off");
    }
    for (unsigned net = 0; net < CLOCKS_MAX; net++) {
        const int own_pad = signal_of(FROM_PAD, (unsigned)e->chip->clock_pads[net]);
        drive_clock_net(e, net, (literal){(int16_t)own_pad, false});
        set_net(e, wakeups[net], "standby_wakeup", "on");
    }
}

static void set_all(encoder *e, unsigned index, const char *const (*settings)[2], size_t count) {
    for (size_t i = 0; i < count; i++)
        encoder_cell(e, index, settings[i][0], settings[i][1]);
}

static void encode_idle(encoder *e, unsigned index) {
    static const char *const settings[][2] = {
        {"cas_mux", "GND"},   {"d_mux", "comb"},     {"fb_mux", "comb"},
        {"o_mux", "comb"},    {"gclk_mux", "GCLK2"}, {"gclr_mux", "GND"},
        {"low_power", "off"}, {"oe_mux", "GND"},     {"output_driver", "push_pull"},
        {"pt1_mux", "sum"},   {"pt2_mux", "sum"},    {"pt3_mux", "sum"},
        {"pt4_mux", "sum"},   {"pt5_mux", "sum"},    {"pt4_func", "clk"},
        {"pt5_func", "as"},   {"pt_power", "off"},   {"slew_rate", "slow"},
        {"storage", "latch"}, {"xor_invert", "on"},  {"xor_b_mux", "VCC_pt12"}};
    set_all(e, index, settings, sizeof settings / sizeof *settings);
    for (unsigned term = PT1; term <= PT5; term++)
        memset(e->fuses + e->chip->term_starts[index][term], 0, e->chip->term_width);
}

static void power_up(encoder *e, unsigned index) {
    encoder_cell(e, index, "pt_power", "on");
    encoder_cell(e, index, "low_power", e->settings.low_power ? "on" : "off");
    encoder_cell(e, index, "storage", "dff");
}

/* Gives a bit for each term that it takes. */
static unsigned encode_controls(encoder *e, unsigned index, const macrocell *cell) {
    static const struct {
        role in;
        unsigned term;
        const char *settings[2][2];
    } jobs[] = {{ROLE_RESET, PT3, {{"pt3_mux", "ar"}, {"gclr_mux", "GND"}}},
                {ROLE_CLOCK, PT4, {{"pt4_mux", "clk_ce"}, {"pt4_func", "clk"}}},
                {ROLE_ENABLE, PT4, {{"pt4_mux", "clk_ce"}, {"pt4_func", "ce"}}},
                {ROLE_SET, PT5, {{"pt5_mux", "as_oe"}, {"pt5_func", "as"}}},
                {ROLE_DRIVE, PT5, {{"pt5_mux", "as_oe"}, {"pt5_func", "oe"}}}};
    const literal *clock = control_wire(cell, ROLE_CLOCK);
    const literal *clear = control_wire(cell, ROLE_RESET);
    if (clock) {
        const unsigned net = clock_net(e, *clock);
        drive_clock_net(e, net, *clock);
        encoder_cell(e, index, "gclk_mux", clock_nets[net]);
        encoder_cell(e, index, "pt4_func", "ce");
    }
    if (clear) {
        encoder_global(e, "GCLR.invert", clear->inverted ? "on" : "off");
        encoder_cell(e, index, "gclr_mux", "GCLR");
    }
    unsigned taken = 0;
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) {
        const product *term = control_term(cell, jobs[i].in);
        if (!term)
            continue;
        set_all(e, index, jobs[i].settings, 2);
        encoder_term(e, index, jobs[i].term, term, false);
        taken |= 1U << jobs[i].term;
    }
    return taken;
}

static void encode_cell(encoder *e, unsigned index) {
    const macrocell *cell = &e->placed->cells[index];
    const sum *total = &cell->sums[ROLE_LOGIC];
    power_up(e, index);
    encoder_cell(e, index, "xor_invert", total->inverted ? "off" : "on");
    encoder_cell(e, index, "xor_b_mux", cell->stores == STORE_T ? "ff_qn" : "VCC_pt12");
    encoder_cell(e, index, "fb_mux", cell->stores ? "sync" : "comb");
    encoder_cell(e, index, "o_mux", cell->stores && cell->pad >= 0 ? "sync" : "comb");
    encoder_cell(e, index, "oe_mux", cell->pad >= 0 ? "VCC_pt5" : "GND");
    encoder_cell(e, index, "slew_rate", cell->fast ? "fast" : "slow");
    unsigned taken = encode_controls(e, index, cell);
    for (unsigned next = 0, holder = index; next < total->count; taken = 0, holder--) {
        if (holder != index) {
            power_up(e, holder);
            encoder_cell(e, holder, "cas_mux", "sum");
        }
        for (unsigned term = PT1; term <= PT5 && next < total->count; term++)
            if (!(taken >> term & 1))
                encoder_term(e, holder, term, &total->products[next++], false);
    }
}

static void encode_block(encoder *e) {
    for (unsigned index = e->first_cell; index < e->first_cell + e->chip->block_cells; index++) {
        encode_idle(e, index);
        if (e->placed->cells[index].used)
            encode_cell(e, index);
    }
}

const family_encoder atf_encoder = {encode_globals, encode_block, "GND1"};
