#include "hdl/vhdl_replay.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hdl/ghdl_netlist.h"
#include "hdl/vhdl.h"

/* ---- The recorder ---- */

static void read_ports(port_list *ports, const ghdl_module *top) {
    net_name name = "";
    port_list_free(ports);
    sscanf(ghdl_line(top, top->first) + strlen("module "), NET_NAME, name);
    *ports = (port_list){.module = xprintf("%s", name)};
    for (size_t n = top->first + 1; n < top->end; n++) {
        const char *line = ghdl_line(top, n);
        const unsigned width = ghdl_declared(top, n, name);
        if (width && (strncmp(line, "in", 2) == 0 || *line == 'o'))
            port_list_add(ports, name,
                          *line == 'o'     ? PORT_OUTPUT
                          : line[2] == 'p' ? PORT_INPUT
                                           : PORT_INOUT,
                          (int)width - 1, 0, width);
    }
}

/* What the entity itself puts on a port, with Z where it lets go, whatever pulls it outside. */
static void append_own_drive(buffer *text, const ghdl_module *top, const port *p) {
    net_name name;
    const char *value = ghdl_assignment(top, ghdl_driver(top, p->name), name);
    if (value)
        buffer_printf(text, ", %.*s", (int)strcspn(value, ";"), value);
    else
        buffer_printf(text, ", \\%s ", p->name);
}

static unsigned append_ports(buffer *text, const port_list *ports, port_direction direction) {
    unsigned width = 0;
    for (const port *p = ports->items; p < ports->items + ports->count; p++) {
        if (p->direction == direction) {
            buffer_printf(text, ", \\%s ", p->name);
            width += p->width;
        }
    }
    return width;
}

/* Each word starts with a spare bit, so that none is empty. A line "s" has what the entity drives.
 * It follows the last "d" of its instant. */
static void append_recorder(buffer *text, const vhdl_replay *self, const ghdl_module *top) {
    const port_list *ports = &self->ports;
    buffer inputs = {0};
    buffer pins = {0};
    buffer own = {0};
    buffer outputs = {0};
    const unsigned in = append_ports(&inputs, ports, PORT_INPUT);
    const unsigned both = append_ports(&pins, ports, PORT_INOUT);
    unsigned out = 0;
    for (const port *p = ports->items; p < ports->items + ports->count; p++) {
        if (p->direction != PORT_INPUT)
            append_own_drive(p->direction == PORT_INOUT ? &own : &outputs, top, p);
        out += p->direction == PORT_OUTPUT ? p->width : 0;
    }
    buffer_printf(text,
                  "  wire [%u:0] cartbench_inputs = {1'b0%s};\n"
                  "  wire [%u:0] cartbench_pins = {1'b0%s}, cartbench_own = {1'b0%s};\n"
                  "  wire [%u:0] cartbench_outputs = {1'b0%s%s};\n",
                  in, buffer_text(&inputs), both, buffer_text(&pins), buffer_text(&own), both + out,
                  buffer_text(&own), buffer_text(&outputs));
    buffer_printf(text,
                  "  reg [%u:0] cartbench_outside;\n"
                  "  reg [%u:0] cartbench_levels;\n"
                  "  integer cartbench_file, cartbench_i;\n"
                  "  realtime cartbench_last = -1;\n"
                  "  initial begin\n"
                  "    cartbench_file = $fopen(\"",
                  both, in + both - 1);
    for (const char *at = self->folder; *at; at++)
        buffer_printf(text, strchr("\"\\", *at) ? "\\%c" : "%c", *at);
    buffer_printf(text,
                  "/recorded\", \"w\");\n"
                  "    forever @(cartbench_inputs or cartbench_pins or cartbench_own) begin\n"
                  "      cartbench_outside = cartbench_pins;\n"
                  "      if (cartbench_own !== {1'b0, {%u{1'bz}}})\n"
                  "        for (cartbench_i = 0; cartbench_i < %u; cartbench_i = cartbench_i + 1)\n"
                  "          if (cartbench_own[cartbench_i] !== 1'bz)\n"
                  "            cartbench_outside[cartbench_i] = 1'bz;\n"
                  "      cartbench_levels = {cartbench_inputs%s};\n"
                  "      $fdisplay(cartbench_file, \"d%%b\", cartbench_levels);\n"
                  "      if (cartbench_last != $realtime)\n"
                  "        $fstrobe(cartbench_file, \"s%%b\", cartbench_outputs);\n"
                  "      cartbench_last = $realtime;\n"
                  "    end\n"
                  "  end\n",
                  both, both, both ? ", cartbench_outside[$bits(cartbench_pins) - 2:0]" : "");
    buffer_free(&inputs);
    buffer_free(&pins);
    buffer_free(&own);
    buffer_free(&outputs);
}

char *vhdl_replay_write_recorder(vhdl_replay *self, bool zeroed, error *err) {
    buffer text = {0};
    bool ok = file_read(self->source->vhdl.verilog, SOURCE_BYTES_MAX, &text, err);
    string_list lines = lines_of(buffer_text(&text));
    ghdl_module top = {.lines = &lines};
    for (ghdl_module m = top; ghdl_next_module(&m);)
        top = m;
    ok = ok && (top.end || fail(err, "ghdl made no module of %s", self->source->title));
    if (ok)
        read_ports(&self->ports, &top);
    buffer_free(&text);
    for (size_t n = 0; ok && n < lines.count; n++) {
        const char *line = lines.items[n];
        if (n == top.end)
            append_recorder(&text, self, &top);
        if (zeroed && strncmp(line, "  reg ", 6) == 0 &&
            strcmp(line + strlen(line) - 2, "];") != 0 && !strstr(line, "// memory"))
            buffer_printf(&text, "%.*s = 0;\n", (int)strcspn(line, ";"), line);
        else
            buffer_printf(&text, "%s\n", line);
    }
    char *path = xprintf("%s/recorder.v", self->folder);
    /* A second recording replaces the first, which has since been read as a design. */
    if (!ok || !file_write_input(path, text.data, text.size, err)) {
        free(path);
        path = NULL;
    }
    buffer_free(&text);
    string_list_free(&lines);
    return path;
}

/* ---- The comparison ---- */

/* Synthesis builds 'H' and 'L' as plain levels. Where the source is unknown, any level will do. */
static char level_of(char letter) {
    return strchr("0L", letter)   ? '0'
           : strchr("1H", letter) ? '1'
           : strchr("Zz", letter) ? 'Z'
                                  : 'X';
}

/* The port of the bit at `index` in a line "s", and that port's first index. */
static const port *port_at(const port_list *ports, size_t index, size_t *first) {
    static const port_direction order[] = {PORT_INOUT, PORT_OUTPUT};
    *first = 0;
    for (size_t n = 0; n < CART_COUNT(order); n++) {
        for (const port *p = ports->items; p < ports->items + ports->count; p++) {
            if (p->direction == order[n] && index < *first + p->width)
                return p;
            *first += p->direction == order[n] ? p->width : 0;
        }
    }
    return NULL;
}

/* `given` is the last line "d". An inout that the source lets go of shows the level given to it. */
static void compare_instant(vhdl_replay *self, const char *given, const char *made,
                            const char *source, size_t width, size_t *only_unknown) {
    size_t inputs = 0;
    size_t inouts = 0;
    for (const port *p = self->ports.items; p < self->ports.items + self->ports.count; p++) {
        inputs += p->direction == PORT_INPUT ? p->width : 0;
        inouts += p->direction == PORT_INOUT ? p->width : 0;
    }
    for (size_t i = 0; i < width && !*self->difference.text; i++) {
        const bool released = i < inouts && made[i] == 'z';
        const char want = level_of(source[i]);
        const char got = level_of(released ? given[inputs + i] : made[i]);
        const bool fights = released && source[i] == 'X' && got != 'X';
        only_unknown[i] = got != 'X' ? 0 : only_unknown[i] + (want != 'X');
        /* An output that nothing assigns is U in the source and Z in the Verilog. */
        if (!fights && (want == got || want == 'X' || got == 'X'))
            continue;
        /* A weak level in the source is a pull-up or pull-down, which the board may supply. */
        if (released && strchr("HL", source[i]))
            continue;
        size_t first = 0;
        const port *p = port_at(&self->ports, i, &first);
        error_set(&self->difference,
                  "port %s is \"%.*s\" in the source and \"%.*s\" once synthesized", p->name,
                  (int)p->width, source + first, (int)p->width, made + first);
    }
}

static void compare(vhdl_replay *self, const char *recorded, const char *replayed) {
    size_t width = 0;
    for (const port *p = self->ports.items; p < self->ports.items + self->ports.count; p++)
        width += p->direction == PORT_INPUT ? 0 : p->width;
    size_t *only_unknown = xcalloc(width + 1, sizeof *only_unknown);
    const char *given = NULL;
    for (const char *line = recorded; strchr(line, '\n'); line = strchr(line, '\n') + 1) {
        given = *line == 'd' ? line + 1 : given;
        if (*line != 's' || !given)
            continue;
        self->recorded++;
        if (strcspn(replayed, "\n") != width || !replayed[width] ||
            strcspn(line, "\n") != width + 2)
            continue;
        self->compared++;
        /* At power-on the inputs come out of X, which is an edge in Verilog and not in VHDL. */
        if (self->compared > 2 * (size_t)CART_POWER_ON_CYCLES)
            compare_instant(self, given, line + 2, replayed, width, only_unknown);
        replayed += width + 1;
    }
    for (size_t i = 0, first = 0; i < width; i++)
        if (only_unknown[i] > self->compared / 2)
            error_set(&self->never_known,
                      "port %s has a level in the source, and is X once synthesized",
                      port_at(&self->ports, i, &first)->name);
    free(only_unknown);
}

/* ---- GHDL ---- */

/* `log` is that of the last step that ran, and tells what went wrong. */
static bool run_ghdl(vhdl_replay *self, const string_list *files, buffer *log, error *err) {
    static const char *const steps[] = {"-i", "-m", "-r"};
    string_list settings = vhdl_settings(&self->source->vhdl);
    int status = 0;
    for (size_t step = 0; !status && step < CART_COUNT(steps); step++) {
        command cmd = {0};
        command_add_all(&cmd, "ghdl", steps[step], NULL);
        ghdl_add_options(&cmd, settings.items[0]);
        command_add_all(&cmd, "-Wno-hide", "-Wno-library", NULL);
        for (size_t i = 0; step == 0 && i < files->count; i++) {
            char *path = realpath(files->items[i], NULL);
            command_add(&cmd, "%s", path ? path : files->items[i]);
            free(path);
        }
        command_add(&cmd, step == 0 ? VHDL_BENCH ".vhd" : VHDL_BENCH);
        for (size_t i = 1; step == 2 && i < settings.count; i++)
            command_add(&cmd, "%s", settings.items[i]);
        if (step == 2)
            command_add_all(&cmd, "--ieee-asserts=disable", NULL);
        buffer_free(log);
        status = command_run(&cmd, self->folder, log, err);
        command_free(&cmd);
    }
    string_list_free(&settings);
    return status >= 0;
}

bool vhdl_replay_run(vhdl_replay *self, const string_list *files, error *err) {
    buffer bench = {0};
    buffer log = {0};
    buffer recorded = {0};
    buffer replayed = {0};
    self->compared = self->recorded = 0;
    *self->difference.text = *self->never_known.text = *self->stopped.text = '\0';
    bool ok = cache_write(self->folder, "replayed", &replayed, err);
    if (vhdl_bench_write(&bench, files, &self->ports))
        ok = ok && cache_write(self->folder, VHDL_BENCH ".vhd", &bench, err) &&
             run_ghdl(self, files, &log, err);
    else
        buffer_printf(&log, "the ports of entity %s were not found", self->ports.module);
    error none_yet; /* a design that stops at once has recorded nothing */
    cache_read(self->folder, "recorded", &recorded, &none_yet);
    ok = ok && cache_read(self->folder, "replayed", &replayed, err);
    compare(self, buffer_text(&recorded), buffer_text(&replayed));
    if (!self->compared || self->compared < self->recorded) {
        const char *why = strstr(buffer_text(&log), "error: ");
        why = why ? why + strlen("error: ") : buffer_text(&log);
        why = *why ? why : "nothing was recorded";
        error_set(&self->stopped, "%.*s", (int)strcspn(why, "\n"), why);
    }
    buffer_free(&bench);
    buffer_free(&log);
    buffer_free(&recorded);
    buffer_free(&replayed);
    return ok;
}

void vhdl_replay_free(vhdl_replay *self) { port_list_free(&self->ports); }
