/* Verilog-2005 for Verilator, Icarus and Yosys alike. With delays it is for Icarus. */
#include "fuses/listing.h"
#include "util/text.h"

typedef struct {
    const listing *from;
    buffer declarations, body;
} writer;

/* Defines the net NAME+SUFFIX as `value`, and empties that. */
static void define(writer *w, const char *name, const char *suffix, buffer *value,
                   unsigned delay_ps) {
    if (w->from->timed && delay_ps) {
        buffer_printf(&w->declarations, "    reg %s%s;\n    wire %s%s_now;\n", name, suffix, name,
                      suffix);
        buffer_printf(&w->body,
                      "    assign %s%s_now = %s;\n"
                      "    always begin %s%s <= #(SCALE * %u.%03u) %s%s_now; @(%s%s_now); end\n",
                      name, suffix, buffer_text(value), name, suffix, delay_ps / 1000,
                      delay_ps % 1000, name, suffix, name, suffix);
    } else {
        buffer_printf(&w->declarations, "    wire %s%s;\n", name, suffix);
        buffer_printf(&w->body, "    assign %s%s = %s;\n", name, suffix, buffer_text(value));
    }
    buffer_free(value);
}

/* With delays, a term reads a pin or a feedback as it reaches the blocks: NAME_routed. */
static void write_timed_product(writer *w, const char *net, const product *term) {
    buffer value = {0};
    for (const literal *input = term->literals; input < term->literals + term->count; input++) {
        buffer_printf(&value, "%s%s", value.size ? " & " : "", input->inverted ? "!" : "");
        listing_signal(w->from, input->signal, &value);
        if (!term->direct && signal_kind_of(input->signal) <= FROM_FEEDBACK)
            buffer_printf(&value, "_routed");
    }
    buffer_printf(&value, "%s", term->count ? "" : "1'b1");
    define(w, net, "", &value, term->delay_ps);
}

static void write_sum(writer *w, const char *name, const macrocell *cell, role which,
                      buffer *text) {
    const sum *of = &cell->sums[which];
    if (!of->count) {
        buffer_printf(text, "1'b%d", of->inverted);
        return;
    }
    buffer_printf(text, "%s(", of->inverted ? "!" : "");
    for (unsigned i = 0; i < of->count; i++) {
        buffer_printf(text, "%s", i ? "\n        | " : "");
        if (!w->from->timed) {
            listing_product(w->from, &of->products[i], "1'b1", text);
            continue;
        }
        char *net = xprintf("%s_%s%u", name, role_names[which], i);
        write_timed_product(w, net, &of->products[i]);
        buffer_printf(text, "%s", net);
        free(net);
    }
    buffer_printf(text, ")");
}

static void define_role(writer *w, const char *name, const macrocell *cell, role which,
                        unsigned delay_ps) {
    buffer value = {0};
    write_sum(w, name, cell, which, &value);
    /* A set that outlasts a reset must take effect as the reset ends. */
    if (which == ROLE_SET && !sum_is(&cell->sums[ROLE_RESET], false))
        buffer_printf(&value, " & !%s_reset", name);
    char *suffix = xprintf("_%s", role_names[which]);
    define(w, name, suffix, &value, delay_ps);
    free(suffix);
}

/* `input` is spelled out in the assignment: were it a net, a simulator could take the clock's edge
 * before a pin that changed together with it had got there. */
static void write_register(writer *w, const char *name, const macrocell *cell, const char *input) {
    const cell_timing *timing = &w->from->logic->timing;
    const bool is_latch = cell->stores == STORE_LATCH;
    char *q = xprintf("%s%s", name, w->from->timed ? "_state" : listing_register_suffix(cell));
    buffer events = {0};
    buffer steps = {0};
    for (role each = ROLE_RESET; each <= ROLE_SET; each++)
        if (!sum_is(&cell->sums[each], false)) {
            define_role(w, name, cell, each, timing->clear_ps - timing->clock_ps);
            buffer_printf(&events, " or posedge %s_%s", name, role_names[each]);
            buffer_printf(&steps, "if (%s_%s) %s <= 1'b%d;\n        else ", name, role_names[each],
                          q, each == ROLE_SET);
        }
    define_role(w, name, cell, ROLE_CLOCK, 0);
    if (is_latch)
        buffer_printf(&steps, "if (%s_clock) ", name);
    if (!sum_is(&cell->sums[ROLE_ENABLE], true)) {
        define_role(w, name, cell, ROLE_ENABLE, 0);
        buffer_printf(&steps, "if (%s_enable) ", name);
    }
    buffer_printf(&w->declarations, "    reg %s = 1'b%d;\n", q, cell->powers_up_high);
    if (is_latch)
        buffer_printf(&w->body, "    always @*\n");
    else
        buffer_printf(&w->body, "    always @(posedge %s_clock%s)\n", name, buffer_text(&events));
    buffer_printf(&w->body, "        %s%s <= %s%s%s;\n", buffer_text(&steps), q,
                  cell->stores == STORE_T ? q : "", cell->stores == STORE_T ? " ^ " : "", input);
    if (w->from->timed) {
        buffer value = {0};
        buffer_printf(&value, "%s", q);
        define(w, name, listing_register_suffix(cell), &value, timing->clock_ps);
    }
    buffer_free(&steps);
    buffer_free(&events);
    free(q);
}

static void write_pad(writer *w, const char *name, unsigned index) {
    const macrocell *cell = &w->from->logic->cells[index];
    const bool always = sum_is(&cell->sums[ROLE_DRIVE], true);
    const char *level =
        cell->pin_registered ? listing_register_suffix(cell) : listing_result_suffix(cell);
    if (w->from->timed) {
        buffer value = {0};
        buffer_printf(&value, "%s%s", name, level);
        define(w, name, level = "_out", &value, cell->output_ps);
    }
    if (!always)
        define_role(w, name, cell, ROLE_DRIVE, cell->drive_ps);
    buffer_printf(&w->body, "    assign ");
    listing_signal(w->from, signal_of(FROM_PAD, index), &w->body);
    buffer_printf(&w->body, " = ");
    if (!always)
        buffer_printf(&w->body, "%s_drive %s ", name, cell->open_drain ? "&" : "?");
    if (cell->open_drain)
        buffer_printf(&w->body, "!%s%s ? 1'b0 : 1'bz;\n", name, level);
    else
        buffer_printf(&w->body, "%s%s%s;\n", name, level, always ? "" : " : 1'bz");
}

static void write_cell(writer *w, unsigned index) {
    const macrocell *cell = &w->from->logic->cells[index];
    const short_name name = device_cell_name(w->from->chip, index);
    buffer_printf(&w->body, "\n    // %s%s%s%s%s%s\n", name.text, cell->name ? " is " : "",
                  cell->name ? cell->name : "", cell->keep ? ", kept" : "",
                  cell->source ? ", from " : "", cell->source ? cell->source : "");
    if (cell->folds_back)
        define_role(w, name.text, cell, ROLE_FOLDBACK, 0);
    if (!cell->used)
        return;
    buffer result = {0};
    buffer bypass = {0};
    write_sum(w, name.text, cell, ROLE_LOGIC, &result);
    if (!sum_is(&cell->sums[ROLE_XOR], false)) {
        buffer_printf(&result, "\n        ^ ");
        write_sum(w, name.text, cell, ROLE_XOR, &result);
    }
    if (cell->bypassed)
        write_sum(w, name.text, cell, ROLE_BYPASS, &bypass);
    if (cell->stores)
        write_register(w, name.text, cell, cell->bypassed ? bypass.data : result.data);
    if (!cell->feedback_registered || !cell->pin_registered)
        define(w, name.text, listing_result_suffix(cell), &result,
               w->from->logic->timing.result_ps);
    if (cell->pad >= 0)
        write_pad(w, name.text, index);
    buffer_free(&bypass);
    buffer_free(&result);
}

static void write_routed(writer *w, int signal, unsigned delay_ps) {
    buffer name = {0};
    buffer value = {0};
    listing_signal(w->from, signal, &name);
    listing_signal(w->from, signal, &value);
    define(w, name.data, "_routed", &value, delay_ps);
    buffer_free(&name);
}

/* NULL if the pad gets no port. An unused pin could be either, and floats. */
static const char *direction(const listing *self, unsigned pad) {
    if (logic_drives(self->logic, pad))
        return self->logic->pad_read[pad] ? "inout" : "output";
    if (self->logic->pad_read[pad])
        return "input";
    for (size_t i = 0; i < self->extra_pins.count; i++)
        if (text_is(self->extra_pins.items[i], self->chip->pinout->pins[pad]))
            return "inout";
    return NULL;
}

static void write_header(const listing *self, buffer *text) {
    unsigned pads[PADS_MAX];
    const unsigned count = listing_pads_in_order(self->chip, pads);
    buffer_printf(text,
                  "// The logic of an %s, decoded from its fuses.\n// " LISTING_CAUTION "\n\n",
                  device_title(self->chip).text);
    buffer_printf(text, self->timed ? "`timescale 1ns / 1ps\n\nmodule " LISTING_MODULE
                                      " #(parameter real SCALE = 1.0) ("
                                    : "module " LISTING_MODULE " (");
    const char *separator = "";
    for (const unsigned *pad = pads; pad < pads + count; pad++)
        if (direction(self, *pad)) {
            buffer_printf(text, "%s\n    %s wire pin%s", separator, direction(self, *pad),
                          self->chip->pinout->pins[*pad]);
            separator = ",";
        }
    buffer_printf(text, "\n);\n");
}

void listing_verilog(const listing *self, buffer *text) {
    const logic *all = self->logic;
    writer w = {.from = self};
    for (unsigned pad = 0; pad < self->chip->pad_count; pad++) {
        const bool has_pin = *self->chip->pinout->pins[pad];
        if (!has_pin && all->pad_read[pad])
            buffer_printf(&w.declarations, "    wire %s_pad;\n",
                          device_cell_name(self->chip, pad).text);
        if (all->pad_grounded[pad] && (has_pin || all->pad_read[pad])) {
            buffer_printf(&w.body, "    assign ");
            listing_signal(self, signal_of(FROM_PAD, pad), &w.body);
            buffer_printf(&w.body, " = 1'b0;\n");
        }
        if (self->timed && all->pad_read[pad])
            write_routed(&w, signal_of(FROM_PAD, pad), all->timing.input_ps);
    }
    for (unsigned i = 0; i < all->cell_count; i++) {
        if (all->cells[i].used || all->cells[i].folds_back)
            write_cell(&w, i);
        if (self->timed && all->cells[i].used)
            write_routed(&w, signal_of(FROM_FEEDBACK, i), all->timing.feedback_ps);
    }
    write_header(self, text);
    buffer_printf(text, "%s%sendmodule\n", buffer_text(&w.declarations), buffer_text(&w.body));
    buffer_free(&w.declarations);
    buffer_free(&w.body);
}
