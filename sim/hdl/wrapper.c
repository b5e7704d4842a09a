#include "hdl/wrapper.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "hdl/design.h"

#define WORDS "input wire [63:0] in, output wire [63:0] out, output wire [31:0] lines"

/* The three ways to tell whether the design drives `pad`, and to hold it at `host` if not. */
static const char pad_macros[] =
    "`ifdef VERILATOR\n"
    "// A net's drivers are ORed, and only those inside this module are counted. Some versions\n"
    "// count the wrong way round, so a pad is compared with one that is always driven.\n"
    "`define CARTBENCH_PAD(name, pad, driven, fill, host) \\\n"
    "    assign driven = $countbits(pad, 1'bz) == $countbits(always_driven, 1'bz); \\\n"
    "    assign fill = (host) & ~driven;\n"
    "`define CARTBENCH_FILL(pad, fill) assign pad = fill;\n"
    "`elsif YOSYS\n"
    "// cartbench turns these cells into logic before synthesis.\n"
    "(* blackbox *) module cartbench_pad(inout pad, output driven, input host); endmodule\n"
    "`define CARTBENCH_PAD(name, pad, driven, fill, host) \\\n"
    "    (* keep *) cartbench_pad name(pad, driven, host);\n"
    "`define CARTBENCH_FILL(pad, fill)\n"
    "`else\n"
    "// The host drives weakly. A switch passes strength on, so only the design can overcome both\n"
    "// a pull-up and a pull-down.\n"
    "module cartbench_pad(inout wire pad, output wire driven);\n"
    "    tri1 up;\n"
    "    tri0 down;\n"
    "    nmos (up, pad, 1'b1), (down, pad, 1'b1);\n"
    "    assign driven = up === down;\n"
    "endmodule\n"
    "`define CARTBENCH_PAD(name, pad, driven, fill, host) \\\n"
    "    cartbench_pad name(pad, driven); \\\n"
    "    assign fill = host;\n"
    "`define CARTBENCH_FILL(pad, fill) assign (weak0, weak1) pad = fill;\n"
    "`endif\n\n"
    "module cartbench_driver(output wire pad);\n    assign pad = 1'b0;\nendmodule\n\n";

/* One bit of an expression: bit `index` of a vector, or with NO_INDEX any one-bit expression. */
typedef struct {
    char text[384];
    int index;
    bool inverted;
} term;

enum { NO_INDEX = -1 };

static term constant(bool value) {
    return value ? (term){"1'b1", NO_INDEX, false} : (term){"1'b0", NO_INDEX, false};
}

static bool continues(const term *high, const term *low) {
    return strcmp(high->text, low->text) == 0 && high->inverted == low->inverted &&
           (high->index == NO_INDEX ? low->index == NO_INDEX && isdigit((unsigned char)*low->text)
                                    : high->index == low->index + 1);
}

typedef term term_source(const pin_map *map, size_t bit);

/* Joins bits first + count - 1 down to first, with neighbours merged: that simulates faster. */
static void write_joined(buffer *text, const pin_map *map, term_source *term_at, size_t first,
                         size_t count) {
    buffer_printf(text, "{");
    while (count) {
        term high = term_at(map, first + --count);
        term low = high;
        size_t run = 1;
        for (; count; count--, run++) {
            term next = term_at(map, first + count - 1);
            if (!continues(&low, &next))
                break;
            low = next;
        }
        buffer_printf(text, "%s", high.inverted ? "~" : "");
        if (high.index != NO_INDEX)
            buffer_printf(text, "%s[%d:%d]", high.text, high.index, low.index);
        else if (run > 1)
            buffer_printf(text, "{%zu{%s}}", run, high.text);
        else
            buffer_printf(text, "%s", high.text);
        buffer_printf(text, "%s", count ? ", " : "}");
    }
}

static bool is_simple_name(const char *name) {
    for (const char *at = name; *at; at++)
        if (!isalnum((unsigned char)*at) && *at != '_')
            return false;
    return !isdigit((unsigned char)*name) && strlen(name) < 200;
}

/* The wrapper is SystemVerilog to Verilator, and older code may use its keywords as names. */
static void write_name(buffer *text, const char *name) {
    bool could_be_keyword = name[strspn(name, "abcdefghijklmnopqrstuvwxyz")] == '\0';
    buffer_printf(text, is_simple_name(name) && !could_be_keyword ? "%s" : "\\%s ", name);
}

/* What the bench puts on an input. An inout with nothing on it is pulled up. */
static term host_term(const pin_map *map, size_t i) {
    const port_bit *bit = &map->bits[i];
    if (bit->source == BIT_NONE)
        return constant(bit->fed ? bit->inverted : true);
    return (term){"in", bit->source, bit->inverted};
}

static bool port_has_pad(const pin_map *map, const port *p) {
    const port_bit *bits = map->bits + pin_map_first_bit(map, p);
    for (unsigned i = 0; i < p->width; i++)
        if (bits[i].pad)
            return true;
    return false;
}

/* Every bit of a port is a pad if one is, as the tools join only like with like. */
static bool is_pad(const pin_map *map, size_t i) { return port_has_pad(map, map->bits[i].port); }

/* The wire on a bit of an output or inout. */
static term wire_term(const pin_map *map, size_t i) {
    const port_bit *bit = &map->bits[i];
    term wire = {.index = is_pad(map, i) ? NO_INDEX : (int)bit->offset};
    if (is_pad(map, i))
        snprintf(wire.text, sizeof wire.text, "pad%zu", i);
    else if (is_simple_name(bit->port->name))
        snprintf(wire.text, sizeof wire.text, "dut_%s", bit->port->name);
    else
        snprintf(wire.text, sizeof wire.text, "dut%td", bit->port - map->ports->items);
    return wire;
}

static term enable_term(const pin_map *map, int enable) {
    term any = {"|{1'b0", NO_INDEX, false};
    size_t length = strlen(any.text);
    for (int bit = BIT_OUT; bit < BIT_COUNT; bit++)
        if (bit_enable(bit) == enable && map->links[bit].kind == LINK_PORT)
            length += (size_t)snprintf(any.text + length, sizeof any.text - length, ", driven%zu",
                                       map->links[bit].from);
    snprintf(any.text + length, sizeof any.text - length, "}");
    return any;
}

static term output_term(const pin_map *map, size_t bit) {
    const pin_link *link = &map->links[bit];
    if (link->kind == LINK_ENABLE)
        return enable_term(map, (int)bit);
    if (link->kind != LINK_PORT && link->kind != LINK_PULL)
        return constant(link->kind == LINK_CONSTANT && link->inverted);
    term value = wire_term(map, link->from);
    value.inverted = link->inverted;
    const char *sense = link->inverted ? "~" : "";
    if (link->kind == LINK_PULL) {
        value.inverted = false;
        snprintf(value.text, sizeof value.text, "driven%zu & %spad%zu", link->from, sense,
                 link->from);
    } else if (is_pad(map, link->from) && bit_enable((int)bit) != BIT_NONE) {
        /* A line left floating must not pass for driven because the bench put the right level on
         * it, so it reads as the opposite. */
        value.inverted = false;
        snprintf(value.text, sizeof value.text, "driven%zu ? %spad%zu : ~in[%d]", link->from, sense,
                 link->from, bit_partner((int)bit));
    }
    return value;
}

static void write_instance(buffer *text, const pin_map *map, const string_list *parameters) {
    buffer_printf(text, "    ");
    write_name(text, map->ports->module);
    for (size_t i = 0; i < parameters->count; i++) {
        const char *setting = parameters->items[i];
        int length = (int)strcspn(setting, "=");
        buffer_printf(text, "%s.%.*s(%s)%s", i ? ", " : " #(", length, setting,
                      setting + length + 1, i + 1 == parameters->count ? ")" : "");
    }
    buffer_printf(text, " dut (");
    for (size_t i = 0; i < map->ports->count; i++) {
        const port *p = &map->ports->items[i];
        size_t first = pin_map_first_bit(map, p);
        buffer_printf(text, "%s\n        .", i ? "," : "");
        write_name(text, p->name);
        buffer_printf(text, "(");
        if (p->direction != PORT_INPUT && !port_has_pad(map, p))
            buffer_printf(text, "%s", wire_term(map, first).text);
        else if (p->direction != PORT_INPUT && p->width == 1)
            buffer_printf(text, "pad%zu", first);
        else
            write_joined(text, map, p->direction == PORT_INPUT ? host_term : wire_term, first,
                         p->width);
        buffer_printf(text, ")");
    }
    buffer_printf(text, ");\n");
}

static void write_body(buffer *text, const pin_map *map, const string_list *parameters) {
    for (size_t i = 0; i < map->bit_count; i++) {
        const port *p = map->bits[i].port;
        if (is_pad(map, i)) {
            buffer_printf(text,
                          "    wire driven%zu;  // %s[%d]\n"
                          "    `CARTBENCH_PAD(probe%zu, pad%zu, driven%zu, fill%zu, (",
                          i, p->name, port_index(p, map->bits[i].offset), i, i, i, i);
            write_joined(text, map, host_term, i, 1);
            buffer_printf(text, "))\n");
        } else if (p->direction != PORT_INPUT && map->bits[i].offset == 0) {
            buffer_printf(text, "    wire [%u:0] %s;\n", p->width - 1, wire_term(map, i).text);
        }
    }
    write_instance(text, map, parameters);
    buffer_printf(text, "    assign out = ");
    write_joined(text, map, output_term, BIT_OUT, BIT_LINES - BIT_OUT);
    buffer_printf(text, ";\n    assign lines = ");
    write_joined(text, map, output_term, BIT_LINES, BIT_COUNT - BIT_LINES);
    buffer_printf(text, ";\nendmodule\n");
}

/* Writes before, then "padN" between "fillN", then after, for each pad. */
static void write_each_pad(buffer *text, const pin_map *map, const char *before,
                           const char *between, const char *after) {
    for (size_t i = 0; i < map->bit_count; i++)
        if (is_pad(map, i))
            buffer_printf(text, "%spad%zu%sfill%zu%s", before, i, between, i, after);
}

void wrapper_write(buffer *text, const pin_map *map, const string_list *parameters) {
    buffer_printf(text, "// Generated by cartbench.\n`timescale 1ns / 1ns\n\n");
    if (!map->has_pads) {
        buffer_printf(text, "module " DESIGN_TOP "(" WORDS ");\n");
        write_body(text, map, parameters);
        return;
    }
    buffer_printf(text, "%smodule cartbench_pads(" WORDS ",\n", pad_macros);
    write_each_pad(text, map, "    inout wire ", ", output wire ", ",\n");
    buffer_printf(
        text, "    inout wire always_driven);\n    cartbench_driver reference(always_driven);\n");
    write_body(text, map, parameters);

    buffer_printf(text, "\nmodule " DESIGN_TOP "(" WORDS ");\n    wire always_driven;\n");
    write_each_pad(text, map, "    wire ", ", ", ";\n");
    write_each_pad(text, map, "    `CARTBENCH_FILL(", ", ", ")\n");
    buffer_printf(text, "    cartbench_pads pads(in, out, lines,\n");
    write_each_pad(text, map, "        ", ", ", ",\n");
    buffer_printf(text, "        always_driven);\nendmodule\n");
}
