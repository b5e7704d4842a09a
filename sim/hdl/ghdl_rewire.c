/* Two faults of GHDL 2.0 that lie in how the gates are joined. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hdl/ghdl_netlist.h"

enum { DEPTH_MAX = 64 }; /* of assignments that a net is followed through */

/* Where the net's name stands in an assignment's value, or NULL. */
static const char *use_of(const char *value, const char *name) {
    const char *end = value + strcspn(value, ";");
    for (const char *at = value; (at = strstr(at, name)) && at < end; at++) {
        const char after = at[strlen(name)];
        if ((at == value || strchr(" {(~-", at[-1])) && !isalnum((unsigned char)after) &&
            after != '_')
            return at;
    }
    return NULL;
}

/* ---- Registers ----
 *
 * `regs(index) <= data` in a clocked process is taken for a memory. If it turns out to be none, as
 * when all the registers are read at once, GHDL leaves the flip-flops out. What remains is logic
 * with the clock's edge as an enable, and the edge is written as 0. */

static bool uses_any(const char *value, const string_list *nets) {
    for (size_t i = 0; i < nets->count; i++)
        if (use_of(value, nets->items[i]))
            return true;
    return false;
}

/* The nets that depend on the edge, as far as the VHDL's signals, whose lines are marked. */
static string_list follow_edge(const ghdl_module *m, const char *edge, bool *is_signal) {
    string_list nets = {0};
    string_list_add(&nets, edge);
    for (size_t next = 0; next < nets.count; next++) {
        for (size_t n = m->first; n < m->end; n++) {
            net_name name;
            const char *value =
                strstr(ghdl_line(m, n), nets.items[next]) ? ghdl_assignment(m, n, name) : NULL;
            if (!value || !use_of(value, nets.items[next]))
                continue;
            if (strstr(value, "// (signal)"))
                is_signal[n - m->first] = true;
            else if (!uses_any(name, &nets))
                string_list_add(&nets, name);
        }
    }
    return nets;
}

static void make_register(const ghdl_module *m, size_t n, const char *event,
                          const string_list *clocked) {
    net_name name;
    net_name next;
    net_name reset;
    net_name otherwise;
    char cleared[1024];
    const char *value = ghdl_assignment(m, n, name);
    const size_t declaration = ghdl_declaration(m, name);
    if (!value || declaration == NO_LINE || sscanf(value, NET_NAME, next) != 1)
        return;
    buffer text = {0};
    net_name ignored;
    const char *outer = ghdl_assignment(m, ghdl_driver(m, next), ignored);
    if (outer && sscanf(outer, NET_NAME " ? %1023s : " NET_NAME, reset, cleared, otherwise) == 3 &&
        !uses_any(reset, clocked) && !uses_any(cleared, clocked))
        buffer_printf(&text, "  always @(%s or posedge %s)\n    if (%s) %s <= %s; else %s <= %s;",
                      event, reset, reset, name, cleared, name, otherwise);
    else
        buffer_printf(&text, "  always @(%s)\n    %s <= %s;", event, name, next);
    if (strstr(value, ") from "))
        buffer_printf(&text, "\n  initial %s = %s;", name, strstr(value, ") from ") + 7);
    ghdl_replace(m, declaration, xprintf("  reg%s", ghdl_line(m, declaration) + strlen("wire")));
    ghdl_replace(m, n, text.data);
}

/* "posedge CLOCK" for the net that the VHDL gives as `EDGE <= '1' when rising_edge (CLOCK)`. */
static char *event_of(const ghdl_module *m, const string_list *vhdl, const char *edge) {
    for (size_t i = 0; i < vhdl->count; i++) {
        net_name name;
        net_name function;
        net_name clock;
        if (sscanf(vhdl->items[i], " " NET_NAME " <= '1' when " NET_NAME " (" NET_NAME, name,
                   function, clock) != 3 ||
            strcmp(name, edge) != 0)
            continue;
        char *net = ghdl_operand(m, clock);
        char *event = xprintf("%s %s", *function == 'r' ? "posedge" : "negedge", net);
        free(net);
        return event;
    }
    return NULL;
}

void ghdl_restore_registers(const ghdl_module *m, const string_list *vhdl) {
    for (size_t n = m->first; n < m->end; n++) {
        net_name edge;
        const char *value = ghdl_assignment(m, n, edge);
        const bool is_edge = value && (strcmp(value, "1'b0; // posedge") == 0 ||
                                       strcmp(value, "1'b0; // negedge") == 0);
        char *event = is_edge ? event_of(m, vhdl, edge) : NULL;
        if (!event)
            continue;
        bool *is_signal = xcalloc(m->end - m->first, sizeof *is_signal);
        string_list clocked = follow_edge(m, edge, is_signal);
        for (size_t line = m->first; line < m->end; line++)
            if (is_signal[line - m->first])
                make_register(m, line, event, &clocked);
        ghdl_replace(m, n, xprintf("  assign %s = 1'b1;", edge));
        string_list_free(&clocked);
        free(is_signal);
        free(event);
    }
}

/* ---- Inouts ----
 *
 * An inner entity's inout is joined to its parent as an output, so it reads only what it drives
 * itself. Here it becomes that output, and gets an input for the level on the pin. */

#define PIN_SUFFIX "__pin" /* no VHDL name has two underscores together */

/* The net that reads the inout whose driver is on line `n`. GHDL writes it on the next line. */
static char *read_side(const ghdl_module *m, size_t n, unsigned low, unsigned width) {
    net_name name;
    if (!ghdl_assignment(m, n + 1, name))
        return NULL;
    return ghdl_width(m, name) == width ? xprintf("%s", name)
                                        : xprintf("%s[%u:%u]", name, low + width - 1, low);
}

/* The bits of the module's own inout that `net` ends up driving; NULL if there are none. */
static char *pin_of(const ghdl_module *m, const char *net, unsigned low, unsigned width,
                    unsigned depth) {
    char *pin = NULL;
    for (size_t n = m->first; !pin && depth < DEPTH_MAX && n < m->end; n++) {
        net_name name;
        const char *value = ghdl_assignment(m, n, name);
        const char *use = value ? use_of(value, net) : NULL;
        if (!use || !strchr(",};", use[strlen(net)]) || (use != value && *value != '{'))
            continue;
        unsigned below = 0;
        for (const char *at = use; *value == '{' && (at = strstr(at + 1, ", "));)
            below += ghdl_width(m, at + 2);
        pin = strstr(value, "// (inout - port)") ? read_side(m, n, low, width)
                                                 : pin_of(m, name, low + below, width, depth + 1);
    }
    return pin;
}

static void connect_instances(string_list *lines, const char *module, const char *port) {
    char *opening = xprintf("%s ", module);
    char *connection = xprintf(".%s(", port);
    for (ghdl_module m = {.lines = lines}; ghdl_next_module(&m);) {
        bool inside = false;
        for (size_t n = m.first; n < m.end; n++) {
            const char *line = ghdl_line(&m, n);
            if (*line != '.')
                inside = strncmp(line, opening, strlen(opening)) == 0;
            net_name net;
            if (!inside || strncmp(line, connection, strlen(connection)) != 0 ||
                sscanf(line + strlen(connection), NET_NAME, net) != 1)
                continue;
            char *pin = pin_of(&m, net, 0, ghdl_width(&m, net), 0);
            ghdl_replace(&m, n,
                         xprintf("    .%s" PIN_SUFFIX "(%s), %s", port, pin ? pin : net, line));
            free(pin);
        }
    }
    free(connection);
    free(opening);
}

static void split_inout(const ghdl_module *m, size_t n) {
    net_name module;
    net_name reader;
    net_name port;
    const char *value = ghdl_assignment(m, n, reader);
    if (!value || !strstr(value, "// (inout - read)") || sscanf(value, NET_NAME, port) != 1 ||
        sscanf(ghdl_line(m, m->first), "module " NET_NAME, module) != 1)
        return;
    const size_t declaration = ghdl_declaration(m, port);
    const char *line = ghdl_line(m, declaration);
    if (strncmp(line, "inout ", 6) != 0)
        return;
    const char *start = m->lines->items[declaration];
    ghdl_replace(m, declaration,
                 xprintf("%.*sinput [%u:0] %s" PIN_SUFFIX ",\n   output%s", (int)(line - start),
                         start, ghdl_width(m, port) - 1, port, line + strlen("inout")));
    ghdl_replace(m, n, xprintf("  assign %s = %s" PIN_SUFFIX ";", reader, port));
    connect_instances(m->lines, module, port);
}

void ghdl_connect_inouts(string_list *lines) {
    for (ghdl_module m = {.lines = lines}; ghdl_next_module(&m);) {
        ghdl_module later = m;
        if (!ghdl_next_module(&later))
            return;
        for (size_t n = m.first; n < m.end; n++)
            split_inout(&m, n);
    }
}
