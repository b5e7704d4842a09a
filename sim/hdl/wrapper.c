#include "hdl/wrapper.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hdl/design.h"

#define WORDS "input wire [63:0] in, output wire [63:0] out, output wire [63:0] lines"

/* The three ways to tell which bits of an output are driven. */
static const char watch_module[] =
    "`ifdef YOSYS\n"
    "// cartbench turns these cells into logic before synthesis.\n"
    "(* blackbox *) module cartbench_probe(input pad, output driven); endmodule\n"
    "`endif\n"
    "module cartbench_watch #(parameter WIDTH = 1, ASSIGNED = 1'b1) (\n"
    "    input wire [WIDTH-1:0] pins, output wire [WIDTH-1:0] driven);\n"
    "`ifdef VERILATOR\n"
    "    // An output that may be Z at some times and not at others is a pad instead.\n"
    "    assign driven = {WIDTH{ASSIGNED}};\n"
    "`elsif YOSYS\n"
    "    (* keep *) cartbench_probe probe[WIDTH-1:0] (pins, driven);\n"
    "`else\n"
    "    function [WIDTH-1:0] not_z(input [WIDTH-1:0] levels);\n"
    "        integer i;\n"
    "        for (i = 0; i < WIDTH; i = i + 1) not_z[i] = levels[i] !== 1'bz;\n"
    "    endfunction\n"
    "    // The loop is slow, so it sees a change only while some bit is X or Z.\n"
    "    assign driven = not_z(^pins === 1'bx ? pins : {WIDTH{1'b0}});\n"
    "`endif\n"
    "endmodule\n\n";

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
    "// An output that nothing else drives is a pad for Verilator's sake alone.\n"
    "`ifdef VERILATOR\n"
    "`define CARTBENCH_OUTPUT_PAD(name, pad, driven, fill, host) \\\n"
    "    `CARTBENCH_PAD(name, pad, driven, fill, 1'b0)\n"
    "`define CARTBENCH_OUTPUT_FILL(pad, fill) `CARTBENCH_FILL(pad, fill)\n"
    "`else\n"
    "`define CARTBENCH_OUTPUT_PAD(name, pad, driven, fill, host) cartbench_watch name(pad, "
    "driven);\n"
    "`define CARTBENCH_OUTPUT_FILL(pad, fill)\n"
    "`endif\n\n"
    "module cartbench_driver(output wire pad);\n    assign pad = 1'b0;\nendmodule\n\n";

term term_constant(bool value) {
    return value ? (term){"1'b1", TERM_WHOLE, false} : (term){"1'b0", TERM_WHOLE, false};
}

void term_write(buffer *text, term one) {
    buffer_printf(text, "%s%s", one.inverted ? "~" : "", one.text);
    if (one.index != TERM_WHOLE)
        buffer_printf(text, "[%d]", one.index);
}

static bool continues(const term *high, const term *low) {
    return strcmp(high->text, low->text) == 0 && high->inverted == low->inverted &&
           (high->index == TERM_WHOLE
                ? low->index == TERM_WHOLE && isdigit((unsigned char)*low->text)
                : high->index == low->index + 1);
}

void terms_write(buffer *text, const pin_map *map, term_source *term_at, size_t first,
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
        if (high.index != TERM_WHOLE)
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
        return term_constant(bit->fed ? bit->inverted : bit->pull != PULL_DOWN);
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
    term wire = {.index = is_pad(map, i) ? TERM_WHOLE : (int)bit->offset};
    if (is_pad(map, i))
        snprintf(wire.text, sizeof wire.text, "pad%zu", i);
    else if (is_simple_name(bit->port->name))
        snprintf(wire.text, sizeof wire.text, "dut_%s", bit->port->name);
    else
        snprintf(wire.text, sizeof wire.text, "dut%td", bit->port - map->ports->items);
    return wire;
}

static bool port_is_watched(const pin_map *map, const port *p) {
    const port_bit *bits = map->bits + pin_map_first_bit(map, p);
    for (unsigned i = 0; !map->two_state && i < p->width; i++)
        if (bits[i].watched)
            return true;
    return false;
}

static bool is_output_pad(const pin_map *map, size_t i) {
    for (int line = BIT_LINES; line < BIT_COUNT; line++)
        if (map->links[line].kind == LINK_PULL && map->links[line].from == i)
            return false;
    return map->bits[i].port->direction == PORT_OUTPUT && map->bits[i].pull == PULL_NONE;
}

term port_term(const pin_map *map, size_t i, pin_state state) {
    static const char *const names[] = {"high", "low", "floats", "driven"};
    const port_bit *bit = &map->bits[i];
    const bool is_input = bit->port->direction == PORT_INPUT;
    term result = {.index = (int)bit->offset};
    if (!is_input && !map->two_state) {
        snprintf(result.text, sizeof result.text, "port%td_%s", bit->port - map->ports->items,
                 names[state]);
        return result;
    }
    if (state == PIN_FLOATS || state == PIN_DRIVEN)
        return term_constant(state == PIN_DRIVEN);
    result = is_input ? host_term(map, i) : wire_term(map, i);
    result.inverted ^= state == PIN_LOW;
    return result;
}

static term driven_term(const pin_map *map, size_t i) {
    (void)map;
    term driven = {.index = TERM_WHOLE};
    snprintf(driven.text, sizeof driven.text, "driven%zu", i);
    return driven;
}

/* A transceiver's control may be an inout that the computer drives, such as R/W. */
static bool follows_host(const pin_map *map, size_t i) {
    for (const transceiver *t = map->transceivers; t < map->transceivers + TRANSCEIVER_COUNT; t++)
        if (t->present && map->bits[i].fed &&
            (t->direction.from == i || (t->enable.kind == LINK_PORT && t->enable.from == i)))
            return true;
    return false;
}

static term rests_high(const pin_map *map, size_t i) {
    return follows_host(map, i) ? host_term(map, i) : term_constant(map->bits[i].pull == PULL_UP);
}

static term rests_floating(const pin_map *map, size_t i) {
    return term_constant(!follows_host(map, i) && map->bits[i].pull == PULL_NONE);
}

/* Declares what port_term names. */
static void write_states(buffer *text, const pin_map *map, const port *p) {
    const size_t first = pin_map_first_bit(map, p);
    char *name = xprintf("port%td", p - map->ports->items);
    buffer_printf(text, "    wire [%u:0] %s_driven, %s_floats, %s_high, %s_low;  // %s\n",
                  p->width - 1, name, name, name, name, p->name);
    if (port_has_pad(map, p)) {
        buffer_printf(text, "    assign %s_driven = ", name);
        terms_write(text, map, driven_term, first, p->width);
        buffer_printf(text, ";\n");
    } else {
        buffer_printf(text, "    cartbench_watch #(%u, 1'b%d) cartbench_%s(%s, %s_driven);\n",
                      p->width, p->drive != PORT_NEVER_DRIVEN, name, wire_term(map, first).text,
                      name);
    }
    buffer_printf(text, "    assign %s_floats = ~%s_driven & ", name, name);
    terms_write(text, map, rests_floating, first, p->width);
    buffer_printf(text, ";\n    assign %s_high = %s_driven & ", name, name);
    terms_write(text, map, wire_term, first, p->width);
    buffer_printf(text, " | ~%s_driven & ", name);
    terms_write(text, map, rests_high, first, p->width);
    buffer_printf(text, ";\n    assign %s_low = ~(%s_high | %s_floats);\n", name, name, name);
    free(name);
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
            terms_write(text, map, p->direction == PORT_INPUT ? host_term : wire_term, first,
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
                          "    `CARTBENCH_%sPAD(probe%zu, pad%zu, driven%zu, fill%zu, (",
                          i, p->name, port_index(p, map->bits[i].offset),
                          is_output_pad(map, i) ? "OUTPUT_" : "", i, i, i, i);
            terms_write(text, map, host_term, i, 1);
            buffer_printf(text, "))\n");
        } else if (p->direction != PORT_INPUT && map->bits[i].offset == 0) {
            buffer_printf(text, "    wire [%u:0] %s;\n", p->width - 1, wire_term(map, i).text);
        }
    }
    write_instance(text, map, parameters);
    for (const port *p = map->ports->items; p < map->ports->items + map->ports->count; p++)
        if (port_is_watched(map, p))
            write_states(text, map, p);
    wrapper_write_board(text, map);
    buffer_printf(text, "endmodule\n");
}

/* Writes before, then "padN" between "fillN", then after, for each pad. */
static void write_each_pad(buffer *text, const pin_map *map, const char *before,
                           const char *between, const char *after) {
    for (size_t i = 0; i < map->bit_count; i++)
        if (is_pad(map, i))
            buffer_printf(text, "%spad%zu%sfill%zu%s", before, i, between, i, after);
}

void wrapper_write(buffer *text, const pin_map *map, const string_list *parameters) {
    buffer_printf(text, "// Generated by cartbench.\n`timescale 1ns / 1ns\n\n%s",
                  map->two_state ? "" : watch_module);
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
    for (size_t i = 0; i < map->bit_count; i++)
        if (is_pad(map, i))
            buffer_printf(text, "    `CARTBENCH_%sFILL(pad%zu, fill%zu)\n",
                          is_output_pad(map, i) ? "OUTPUT_" : "", i, i);
    buffer_printf(text, "    cartbench_pads pads(in, out, lines,\n");
    write_each_pad(text, map, "        ", ", ", ",\n");
    buffer_printf(text, "        always_driven);\nendmodule\n");
}
