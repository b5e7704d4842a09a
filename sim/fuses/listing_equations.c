/* Equations in the manner of CUPL: ! is not, & and, # or, $ exclusive or. */
#include "fuses/listing.h"

static void write_sum(const listing *self, const sum *of, buffer *text) {
    literal single;
    if (sum_is(of, false) || sum_is(of, true)) {
        buffer_printf(text, "'b'%d", sum_is(of, true));
        return;
    }
    if (sum_as_literal(of, &single)) {
        buffer_printf(text, "%s", single.inverted ? "!" : "");
        listing_signal(self, single.signal, text);
        return;
    }
    buffer_printf(text, "%s", of->inverted ? "!(" : "");
    for (unsigned i = 0; i < of->count; i++) {
        buffer_printf(text, "%s", i ? "\n    # " : "");
        listing_product(self, &of->products[i], "'b'1", text);
    }
    buffer_printf(text, "%s", of->inverted ? ")" : "");
}

static void write_equation(const listing *self, int signal, const char *extension, const sum *of,
                           buffer *text) {
    listing_signal(self, signal, text);
    buffer_printf(text, "%s = ", extension);
    write_sum(self, of, text);
    buffer_printf(text, ";\n");
}

static void write_result(const listing *self, const macrocell *cell, buffer *text) {
    const bool has_xor = !sum_is(&cell->sums[ROLE_XOR], false);
    buffer_printf(text, " = %s", has_xor ? "(" : "");
    write_sum(self, &cell->sums[ROLE_LOGIC], text);
    if (has_xor) {
        buffer_printf(text, ")\n    $ (");
        write_sum(self, &cell->sums[ROLE_XOR], text);
    }
    buffer_printf(text, "%s;\n", has_xor ? ")" : "");
}

static void write_register(const listing *self, unsigned index, buffer *text) {
    const macrocell *cell = &self->logic->cells[index];
    const int q = signal_of(FROM_REGISTER, index);
    const char *input = cell->stores == STORE_T ? ".t" : cell->stores == STORE_D ? ".d" : ".l";
    if (cell->bypassed) {
        write_equation(self, q, input, &cell->sums[ROLE_BYPASS], text);
    } else {
        listing_signal(self, q, text);
        buffer_printf(text, "%s", input);
        write_result(self, cell, text);
    }
    write_equation(self, q, cell->stores == STORE_LATCH ? ".le" : ".ck", &cell->sums[ROLE_CLOCK],
                   text);
    if (!sum_is(&cell->sums[ROLE_ENABLE], true))
        write_equation(self, q, ".ce", &cell->sums[ROLE_ENABLE], text);
    if (!sum_is(&cell->sums[ROLE_RESET], false))
        write_equation(self, q, ".ar", &cell->sums[ROLE_RESET], text);
    if (!sum_is(&cell->sums[ROLE_SET], false))
        write_equation(self, q, ".ap", &cell->sums[ROLE_SET], text);
}

static void write_cell(const listing *self, unsigned index, buffer *text) {
    const macrocell *cell = &self->logic->cells[index];
    const short_name name = device_cell_name(self->chip, index);
    const char *pin = self->chip->pinout->pins[index];
    buffer_printf(text, "\n/* %s", name.text);
    if (cell->name)
        buffer_printf(text, " is %s%s", cell->name, cell->keep ? ", kept" : "");
    if (cell->source)
        buffer_printf(text, " (%s)", cell->source);
    if (cell->pad >= 0 && *pin)
        buffer_printf(text, ", on pin %s, %s%s", pin, cell->fast ? "fast" : "slow",
                      cell->open_drain ? ", open drain" : "");
    if (cell->stores)
        buffer_printf(text, ", %d at power-up", cell->powers_up_high);
    buffer_printf(text, " */\n");
    if (cell->used && !(cell->feedback_registered && cell->pin_registered)) {
        buffer_printf(text, "%s%s", name.text, listing_result_suffix(cell));
        write_result(self, cell, text);
    }
    if (cell->stores)
        write_register(self, index, text);
    if (cell->folds_back)
        write_equation(self, signal_of(FROM_FOLDBACK, index), "", &cell->sums[ROLE_FOLDBACK], text);
    if (cell->pad < 0)
        return;
    listing_signal(self, signal_of(FROM_PAD, index), text);
    buffer_printf(text, " = %s%s;\n", name.text,
                  cell->pin_registered ? listing_register_suffix(cell)
                                       : listing_result_suffix(cell));
    if (!sum_is(&cell->sums[ROLE_DRIVE], true))
        write_equation(self, signal_of(FROM_PAD, index), ".oe", &cell->sums[ROLE_DRIVE], text);
}

void listing_equations(const listing *self, buffer *text) {
    unsigned pads[PADS_MAX];
    const unsigned count = listing_pads_in_order(self->chip, pads);
    buffer_printf(
        text,
        "/* The logic of an %s, decoded from its fuses.\n"
        " * ! is not, & and, # or, and $ exclusive or. A register has .d or .t (a latch .l),\n"
        " * a clock .ck (.le), and may have an enable .ce, a reset .ar and a set .ap.\n"
        " * " LISTING_CAUTION " */\n\n",
        device_title(self->chip).text);
    for (const unsigned *pad = pads; pad < pads + count; pad++) {
        const bool driven = logic_drives(self->logic, *pad);
        if (!driven && !self->logic->pad_read[*pad])
            continue;
        buffer_printf(text, "PIN %s = ", self->chip->pinout->pins[*pad]);
        listing_signal(self, signal_of(FROM_PAD, *pad), text);
        buffer_printf(text, "; /* %s */\n",
                      self->logic->pad_grounded[*pad] ? "grounded"
                      : !driven                       ? "input"
                      : self->logic->pad_read[*pad]   ? "input and output"
                                                      : "output");
    }
    for (unsigned i = 0; i < self->logic->cell_count; i++)
        if (self->logic->cells[i].used || self->logic->cells[i].folds_back)
            write_cell(self, i, text);
}
