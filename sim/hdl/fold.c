#include "hdl/fold.h"

#include "cart.h"
#include "hdl/design.h"
#include "hdl/fold_cells.h"
#include "hdl/yosys_json.h"

/* How often one step may go through flip-flops that clock each other. */
enum { ROUNDS_MAX = 6 };

/* One of Yosys's cells, of any width. Both levels are made active high. */
typedef struct {
    const cJSON *cell;
    term_word value;
    term_bit clock, load;
} stored;

typedef struct {
    const cJSON *module;
    term_graph graph;
    instant now;
    stored *registers;
    size_t count;
    buffer results; /* the statements that come after those of the terms */
} folder;

static const cJSON *port_of(const folder *f, const char *name) {
    return yosys_member(yosys_member(yosys_member(f->module, "ports"), name), "bits");
}

static size_t width_of(const cJSON *cell) {
    return (size_t)cJSON_GetArraySize(yosys_connection(cell, "Q"));
}

/* ---- Steps ---- */

static term_bit level_of(folder *f, const cJSON *cell, const char *port, const char *polarity) {
    const term_bit level = instant_get(&f->now, yosys_connection(cell, port)).bits[0];
    return yosys_number(yosys_parameter(cell, polarity)) ? level : graph_not(&f->graph, level);
}

static term_bit clock_of(folder *f, const cJSON *cell) {
    return level_of(f, cell, "CLK", "CLK_POLARITY");
}

static term_bit load_of(folder *f, const cJSON *cell) {
    return yosys_connection(cell, "ARST")    ? level_of(f, cell, "ARST", "ARST_POLARITY")
           : yosys_connection(cell, "ALOAD") ? level_of(f, cell, "ALOAD", "ALOAD_POLARITY")
                                             : 0;
}

static term_word loaded_value(folder *f, const cJSON *cell) {
    term_word value =
        word_resize(instant_get(&f->now, yosys_connection(cell, "AD")), width_of(cell), false);
    for (size_t i = 0; yosys_connection(cell, "ARST") && i < value.width; i++)
        value.bits[i] = yosys_digit(yosys_parameter(cell, "ARST_VALUE"), i) == '1';
    return value;
}

static void present(folder *f, const term_word *in) {
    instant_clear(&f->now);
    instant_set(&f->now, port_of(f, "in"), in);
    for (const stored *r = f->registers; r < f->registers + f->count; r++)
        instant_set(&f->now, yosys_connection(r->cell, "Q"), &r->value);
}

/* Keeps the new level in `*last`. */
static term_bit rises(folder *f, term_bit *last, term_bit level) {
    const term_bit before = *last;
    *last = level;
    return level == before ? 0 : graph_join(&f->graph, level, '&', graph_not(&f->graph, before));
}

/* As `always @(posedge clock, posedge load)` does. Returns whether either can have risen. */
static bool clock_register(folder *f, stored *r) {
    const term_bit clocks = rises(f, &r->clock, clock_of(f, r->cell));
    const term_bit loads = rises(f, &r->load, load_of(f, r->cell));
    if (!clocks && !loads)
        return false;
    const term_word loaded = loaded_value(f, r->cell);
    if (clocks) {
        const term_word data = instant_get(&f->now, yosys_connection(r->cell, "D"));
        const term_word taken = graph_choose(&f->graph, r->load, &loaded, &data);
        r->value = graph_choose(&f->graph, clocks, &taken, &r->value);
    }
    r->value = graph_choose(&f->graph, loads, &loaded, &r->value);
    return true;
}

static void step(folder *f, const term_word *in) {
    bool moves = true;
    for (unsigned round = 0; moves && round < ROUNDS_MAX; round++) {
        present(f, in);
        moves = false;
        for (stored *r = f->registers; r < f->registers + f->count; r++)
            moves |= clock_register(f, r);
    }
    f->now.failed |= moves;
}

static void sample(folder *f, const char *target, const cJSON *nets) {
    const term_word value = instant_get(&f->now, nets);
    graph_assign(&f->graph, &f->results, target, &value);
}

/* ---- The two branches ---- */

static bool is_register(const cJSON *cell) {
    const char *type = yosys_text(yosys_member(cell, "type"));
    return (strcmp(type, "$dff") == 0 || strcmp(type, "$adff") == 0 ||
            strcmp(type, "$aldff") == 0) &&
           width_of(cell) && width_of(cell) <= TERM_BITS_MAX;
}

/* The design's state is its registers, and the inputs of its last step. */
static void open_branch(folder *f) {
    instant_open(&f->now, f->module, &f->graph);
    const cJSON *cell = NULL;
    cJSON_ArrayForEach(cell, yosys_member(f->module, "cells")) {
        if (!is_register(cell)) {
            f->now.failed |= yosys_connection(cell, "Q") != NULL;
            continue;
        }
        char *name = xprintf("state%zu", f->count);
        f->registers = xgrow(f->registers, f->count, sizeof *f->registers);
        f->registers[f->count++] =
            (stored){cell, graph_variable(&f->graph, name, width_of(cell)), 0, 0};
        free(name);
    }
}

static void start_from(folder *f, const term_word *last) {
    present(f, last);
    for (stored *r = f->registers; r < f->registers + f->count; r++) {
        r->clock = clock_of(f, r->cell);
        r->load = load_of(f, r->cell);
    }
}

static bool close_branch(folder *f, term_text *text, buffer *statements) {
    for (size_t i = 0; i < f->count; i++) {
        char *name = xprintf("state%zu", i);
        graph_assign(&f->graph, &f->results, name, &f->registers[i].value);
        free(name);
    }
    graph_write(&f->graph, text, statements);
    buffer_printf(statements, "%s", buffer_text(&f->results));
    const bool ok = !f->now.failed && !f->graph.is_full;
    buffer_free(&f->results);
    free(f->registers);
    instant_close(&f->now);
    graph_free(&f->graph);
    return ok;
}

/* The pins of a step of the cycle. */
static term_word pins_of(folder *f, const char *name, bool phi2) {
    const term_word first = graph_variable(&f->graph, "in", 64);
    term_word pins = graph_variable(&f->graph, name, 64);
    for (size_t i = 0; i < 64; i++)
        if ((CART_RESET | CART_CONTROLS) >> i & 1)
            pins.bits[i] = first.bits[i];
    pins.bits[__builtin_ctzll(CART_PHI2)] = phi2;
    return pins;
}

static bool fold_whole_cycle(const cJSON *module, term_text *text, buffer *statements) {
    /* Those of cart_cycle.h. */
    static const struct {
        const char *pins;
        bool phi2;
        const char *out, *lines;
    } steps[] = {{"in", false, "low_out", "low_lines"}, {"setup", false, NULL, NULL},
                 {"setup", true, NULL, NULL},           {"select", true, NULL, NULL},
                 {"high", true, "out", "lines"},        {"high", false, NULL, NULL}};
    folder f = {.module = module, .graph.letter = 'c'};
    open_branch(&f);
    term_word pins = pins_of(&f, "last", false);
    start_from(&f, &pins);
    for (size_t i = 0; i < CART_COUNT(steps); i++) {
        pins = pins_of(&f, steps[i].pins, steps[i].phi2);
        step(&f, &pins);
        if (steps[i].out) {
            sample(&f, steps[i].out, port_of(&f, "out"));
            sample(&f, steps[i].lines, port_of(&f, "lines"));
        }
    }
    buffer_printf(&f.results, "last = high & ~64'd%llu;\n", (unsigned long long)CART_PHI2);
    return close_branch(&f, text, statements);
}

static bool fold_one_step(const cJSON *module, buffer *wires, term_text *text, buffer *statements) {
    folder f = {.module = module, .graph.letter = 's'};
    open_branch(&f);
    const term_word last = graph_variable(&f.graph, "last", 64);
    const term_word pins = graph_variable(&f.graph, "in", 64);
    start_from(&f, &last);
    step(&f, &pins);
    sample(&f, "out", port_of(&f, "out"));
    sample(&f, "lines", port_of(&f, "lines"));
    const cJSON *wire = NULL;
    cJSON_ArrayForEach(wire, yosys_member(module, "netnames")) {
        const int width = cJSON_GetArraySize(yosys_member(wire, "bits"));
        if (!strchr(wire->string, '.') || strchr(wire->string, '$') || !width ||
            width > TERM_BITS_MAX)
            continue;
        char *name = xprintf("\\%s ", wire->string);
        buffer_printf(wires, "reg [%d:0] %s;\n", width - 1, name);
        sample(&f, name, yosys_member(wire, "bits"));
        free(name);
    }
    buffer_printf(&f.results, "last = in;\n");
    return close_branch(&f, text, statements);
}

/* ---- The module ---- */

/* A bit with no initial value is left to the simulator. */
static void declare_state(const cJSON *module, buffer *verilog) {
    char *initial = xcalloc(yosys_highest_net(module) + 1, 1);
    const cJSON *item = NULL;
    const cJSON *bit = NULL;
    cJSON_ArrayForEach(item, yosys_member(module, "netnames")) {
        size_t i = 0;
        cJSON_ArrayForEach(bit, yosys_member(item, "bits")) {
            const char digit =
                yosys_digit(yosys_member(yosys_member(item, "attributes"), "init"), i++);
            if (cJSON_IsNumber(bit) && (digit == '0' || digit == '1'))
                initial[bit->valueint] = digit;
        }
    }
    size_t count = 0;
    cJSON_ArrayForEach(item, yosys_member(module, "cells")) {
        if (!is_register(item))
            continue;
        buffer_printf(verilog, "reg [%zu:0] state%zu;\n", width_of(item) - 1, count);
        size_t i = 0;
        cJSON_ArrayForEach(bit, yosys_connection(item, "Q")) {
            if (initial[bit->valueint])
                buffer_printf(verilog, "initial state%zu[%zu] = %c;\n", count, i,
                              initial[bit->valueint]);
            i++;
        }
        count++;
    }
    buffer_printf(verilog, "reg [63:0] last;\ninitial last = in;\n");
    free(initial);
}

bool fold_cycle(const cJSON *module, buffer *verilog) {
    buffer wires = {0};
    term_text text = {0};
    buffer whole = {0};
    buffer single = {0};
    const bool ok =
        fold_whole_cycle(module, &text, &whole) && fold_one_step(module, &wires, &text, &single);
    if (ok) {
        buffer_printf(verilog,
                      "/* verilator lint_off WIDTH */\n"
                      "module " DESIGN_TOP "(input [63:0] in, output reg [63:0] out, lines,\n"
                      "/* verilator tracing_off */\n"
                      "input tick, whole, input [63:0] setup, select, high, output reg [63:0] "
                      "low_out, low_lines);\n");
        declare_state(module, verilog);
        buffer_printf(verilog,
                      "%s/* verilator tracing_on */\n%s"
                      "always @(posedge tick or negedge tick) begin\n"
                      "%sif (whole) begin\n%send else begin\n%send\nend\nendmodule\n",
                      buffer_text(&text.declarations), buffer_text(&wires),
                      buffer_text(&text.clearings), buffer_text(&whole), buffer_text(&single));
    }
    buffer *const used[] = {&wires, &text.declarations, &text.clearings, &whole, &single};
    for (size_t i = 0; i < CART_COUNT(used); i++)
        buffer_free(used[i]);
    return ok;
}
