#include "checks/pins/fuse_pins.h"

#include "bus/catalog.h"
#include "checks/pins/guess.h"
#include "fuses/fuse_map.h"
#include "hdl/jed.h"
#include "hdl/original_board.h"
#include "util/bit_range.h"

bool fuse_pins_wanted(word_list files) {
    return jed_is_whole_design(files) ||
           (files.count == 2 &&
            ((jed_is_file(files.items[0]) && constraints_is_file(files.items[1])) ||
             (jed_is_file(files.items[1]) && constraints_is_file(files.items[0]))));
}

static int pad_of(const device *chip, const port *p) {
    return package_pad(chip->pinout, p->name + strlen("pin"));
}

/* Each port is one bit, so addr[3] becomes addr_3, which the guesser takes for bit 3 of a bus. */
static void name_ports(fuse_pins *self, const device *chip) {
    const port_list *ports = &self->source.ports;
    self->named = (port_list){.module = ports->module, .count = ports->count};
    self->named.items = xcalloc(ports->count + 1, sizeof(port));
    buffer_printf(&self->legend, "%s", self->names.count ? "\n" : "");
    for (size_t i = 0; i < ports->count; i++) {
        const port *p = &ports->items[i];
        const constraint *on = constraints_on_pad(&self->names, chip->pinout, pad_of(chip, p));
        char *name = xprintf("%s%s", on ? on->name : p->name, on && on->active_low ? "_n" : "");
        for (char *c = name; *c; c++)
            *c = (char)(*c == '[' || *c == ']' ? '_' : *c);
        string_list_add(&self->port_names, name);
        free(name);
        self->named.items[i] = *p;
        self->named.items[i].name = self->port_names.items[i];
        if (on)
            buffer_printf(&self->legend, "# %-7s %s%s\n", p->name, on->active_low ? "!" : "",
                          on->name);
    }
}

/* Whether a name that is clearly one of the cartridge's pins is on another pin than the board's. */
static bool names_disagree(const fuse_pins *self, const original_board *board, const device *chip) {
    guess by_name;
    bool disagree = false;
    guess_by_name(&by_name, board->cart, &self->named);
    for (const guessed_pin *g = by_name.pins; g < by_name.pins + board->cart->pin_count; g++)
        for (unsigned bit = 0; !g->vague && bit < cart_pin_width(g->pin); bit++) {
            if (g->bits[bit] == BIT_NONE)
                continue;
            buffer name = {0};
            const int index = g->pin->lsb + (int)bit;
            bit_range_append(&name, g->pin->name, index, index, cart_pin_width(g->pin) == 1);
            const constraint *own = constraints_named(&board->pins, name.data);
            disagree |= own && package_pad(chip->pinout, own->pin) !=
                                   pad_of(chip, &self->source.ports.items[g->bits[bit]]);
            buffer_free(&name);
        }
    guess_free(&by_name);
    return disagree;
}

/* Whether the board's pin map connects every port, each in a direction that it allows. */
static bool suits_board(fuse_pins *self, const original_board *board, const device *chip) {
    if (!original_board_has(board, chip) || names_disagree(self, board, chip))
        return false;
    dut_options on_board = self->options;
    on_board.cart = board->cart;
    on_board.variant = NULL;
    on_board.quiet = true;
    design trial;
    error does_not_suit;
    const bool suits = design_prepare(&trial, &on_board, &does_not_suit);
    design_free(&trial);
    return suits;
}

static void find_board(fuse_pins *self, const device *chip) {
    for (size_t i = 0; i < catalog_count() && !self->board_map.size; i++) {
        original_board board;
        if (original_board_read(&board, catalog_at(i)) &&
            (!self->options.cart || self->options.cart == board.cart) &&
            suits_board(self, &board, chip))
            original_board_pin_map(&board, chip, &self->names, &self->board_map);
        original_board_free(&board);
    }
}

bool fuse_pins_open(fuse_pins *self, const dut_options *options, error *err) {
    const bool names_first = !jed_is_file(options->files.items[0]);
    const char *names = options->files.count > 1 ? options->files.items[!names_first] : NULL;
    *self = (fuse_pins){.options = *options, .jed = options->files.items[names_first]};
    self->options.files = (word_list){&self->jed, 1};
    if (names && !constraints_read(&self->names, names, err))
        return false;
    original_board board;
    const bool has_board = original_board_read(&board, options->cart);
    constraints_list_pins(names || !has_board ? &self->names : &board.pins, &self->pins);
    original_board_free(&board);
    self->options.fuses.pins = words_of(&self->pins);
    self->options.fuses.named_part = self->names.part;

    fuse_map map;
    bool ok = fuse_map_read(&map, self->jed, &self->options.fuses, err) &&
              design_read(&self->source, &self->options, err);
    if (ok) {
        name_ports(self, map.chip);
        find_board(self, map.chip);
    }
    fuse_map_free(&map);
    return ok &&
           (self->board_map.size || names ||
            fail(err,
                 "%s is for no original board that is known, and a fuse map has no names. Give "
                 "its .pld, .ucf or .qsf file too. `cartbench fuses %s --equations -` shows "
                 "its pins and logic.",
                 self->jed, self->jed));
}

void fuse_pins_close(fuse_pins *self) {
    buffer_free(&self->board_map);
    buffer_free(&self->legend);
    design_free(&self->source);
    free(self->named.items);
    constraints_free(&self->names);
    string_list_free(&self->pins);
    string_list_free(&self->port_names);
}
