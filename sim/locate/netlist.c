/* Reads Yosys's JSON. Yosys's net n becomes gate n, a buffer that its cell is then made to drive.
 */
#include "locate/netlist.h"

#include <stdlib.h>
#include <string.h>

#include "hdl/yosys_json.h"
#include "locate/gates.h"

enum { CONSTANT_BITS_MAX = 24 }; /* an unsized number has 32 */
enum { SITES_MAX = 8000 };       /* beyond which no wire is made up */

typedef struct {
    netlist *n;
    const mark_list *marks;
    char *initial; /* for each of Yosys's nets */
    string_list memories;
    const cJSON *cell;
} reader;

static net net_of(const cJSON *bit) {
    return bit && cJSON_IsNumber(bit) ? (net)bit->valueint : *yosys_text(bit) == '1';
}

static bus bus_of(const cJSON *bits) {
    const bus result = bus_new((size_t)cJSON_GetArraySize(bits));
    size_t i = 0;
    for (const cJSON *bit = bits ? bits->child : NULL; bit; bit = bit->next)
        result.bits[i++] = net_of(bit);
    return result;
}

static const cJSON *connection(const reader *r, const char *port) {
    return yosys_connection(r->cell, port);
}

static const cJSON *parameter(const reader *r, const char *name) {
    return yosys_parameter(r->cell, name);
}

/* Bit `i` of a control input, made active high. NET_LOW if the cell has no such input. */
static net control(const reader *r, const char *port, size_t i) {
    const cJSON *bit = cJSON_GetArrayItem(connection(r, port), (int)i);
    char *name = xprintf("%s_POLARITY", port);
    const bool is_low = bit && !yosys_number(parameter(r, name));
    free(name);
    return gate_xor(r->n, net_of(bit), is_low);
}

static void drive(const reader *r, net yosys_net, net from) {
    if (yosys_net > NET_HIGH)
        r->n->gates[yosys_net].a = from;
}

/* ---- Sites ---- */

static size_t index_in(string_list *list, const char *text) {
    size_t i = 0;
    while (i < list->count && strcmp(list->items[i], text) != 0)
        i++;
    if (i == list->count)
        string_list_add(list, text);
    return i;
}

/* A flattened cell is named $flatten\dut.\part.$add$... */
static size_t scope_of_cell(const reader *r) {
    const char *at = r->cell->string + strcspn(r->cell->string, "\\");
    const char *end = strstr(at, ".$");
    buffer path = {0};
    for (; end && at < end; at++)
        buffer_append(&path, at, *at != '\\');
    const size_t scope = index_in(&r->n->scopes, buffer_text(&path));
    buffer_free(&path);
    return scope;
}

/* Takes over `value`. */
static site_instance *add_instance(site *s, size_t scope, bus value) {
    s->instances = xgrow(s->instances, s->instance_count, sizeof *s->instances);
    value.width = value.width < SITE_BITS_MAX ? value.width : SITE_BITS_MAX;
    s->instances[s->instance_count] = (site_instance){.scope = scope, .value = value};
    return &s->instances[s->instance_count++];
}

static site *site_of_cell(const reader *r) {
    const cJSON *number = yosys_member(yosys_member(r->cell, "attributes"), MARK_ATTRIBUTE);
    return number && yosys_number(number) < r->marks->count ? &r->n->sites[yosys_number(number)]
                                                            : NULL;
}

/* Replaces the bits of `value` with taps on them. */
static site_instance *tap(const reader *r, site *s, bus value) {
    const bool is_constant = s->mark->kind == MARK_CONSTANT;
    const bool is_zero = s->mark->kind == MARK_SPARE_EDGE || s->mark->kind == MARK_TARGET;
    /* A converter's bus between two gates is written nowhere, and the first gate has its own. */
    const bool is_unwritten =
        s->mark->is_temporary && (value.width > 1 || s->mark->kind != MARK_NAME);
    const size_t most = is_unwritten ? 0 : is_constant ? CONSTANT_BITS_MAX : SITE_BITS_MAX;
    const bus taps = bus_new(value.width < most ? value.width : most);
    /* A name's constant bits may be those that a slip has left out. */
    const bool stays =
        is_constant || is_zero || (s->mark->kind == MARK_NAME && taps.width <= MARK_PADDED_BITS);
    for (size_t i = 0; i < taps.width; i++)
        value.bits[i] = taps.bits[i] =
            gate_add(r->n, (gate){.kind = GATE_TAP, .a = value.bits[i], .port = stays});
    return add_instance(s, scope_of_cell(r), taps);
}

static void add_alternatives(const reader *r, site_instance *to, const char *type,
                             const operands *in) {
    static const char *const kin[][6][2] = {
        {{"$logic_and", "&&"}, {"$logic_or", "||"}, {"$xor", "^"}},
        {{"$and", "&"}, {"$or", "|"}, {"$xor", "^"}},
        {{"$eq", "=="}, {"$ne", "!="}, {"$lt", "<"}, {"$le", "<="}, {"$gt", ">"}, {"$ge", ">="}},
        {{"$add", "+"}, {"$sub", "-"}},
        {{"$shl", "<<"}, {"$shr", ">>"}},
        {{"$reduce_or", "|"}, {"$reduce_and", "&"}, {"$reduce_xor", "^"}}};
    for (size_t row = sizeof kin / sizeof *kin; row-- && !to->alternative_count;) {
        bool is_kin = false;
        for (size_t i = 0; i < 6 && kin[row][i][0]; i++)
            is_kin |= strcmp(kin[row][i][0], type) == 0;
        for (size_t i = 0; is_kin && i < 6 && kin[row][i][0]; i++) {
            if (strcmp(kin[row][i][0], type) == 0)
                continue;
            const bus value = bus_new(to->value.width);
            gates_for_cell(r->n, kin[row][i][0], in, value);
            to->alternatives =
                xgrow(to->alternatives, to->alternative_count, sizeof *to->alternatives);
            to->alternatives[to->alternative_count++] = (alternative){kin[row][i][1], value};
        }
    }
}

static site *wire_named(const reader *r, const char *name) {
    netlist *n = r->n;
    size_t at = r->marks->count;
    while (at < n->site_count && strcmp(n->sites[at].name, name) != 0)
        at++;
    if (at == n->site_count) {
        n->sites = xgrow(n->sites, n->site_count, sizeof *n->sites);
        n->sites[n->site_count++] = (site){.name = xprintf("%s", name)};
    }
    return &n->sites[at];
}

/* A term that has been left out is often a comparison, which no other line makes. */
static void add_comparisons(const reader *r, const char *name, size_t scope, bus value) {
    const unsigned count = value.width < 2 ? 0 : value.width <= 5 ? 1U << value.width : 2;
    for (unsigned number = 0; number < count && r->n->site_count < SITES_MAX; number++) {
        const bus equal = bus_new(1);
        equal.bits[0] = NET_HIGH;
        for (size_t i = value.width; i--;)
            equal.bits[0] = i < 5 && (number >> i & 1)
                                ? gate_and(r->n, equal.bits[0], value.bits[i])
                                : gate_mux(r->n, equal.bits[0], NET_LOW, value.bits[i]);
        char *words = xprintf("%s == %u", name, number);
        site *s = wire_named(r, words);
        s->is_made_up = true;
        add_instance(s, scope, equal);
        free(words);
    }
}

static void read_wire(reader *r, const cJSON *wire) {
    netlist *n = r->n;
    const cJSON *attributes = yosys_member(wire, "attributes");
    const bus value = bus_of(yosys_member(wire, "bits"));
    for (size_t i = 0; yosys_member(attributes, "init") && i < value.width; i++)
        if (yosys_digit(yosys_member(attributes, "init"), i) != 'x')
            r->initial[value.bits[i]] = yosys_digit(yosys_member(attributes, "init"), i);
    const char *name = strrchr(yosys_text(yosys_member(attributes, "hdlname")), ' ');
    if (!name || strchr(wire->string, '$') || strlen(wire->string) < strlen(name) ||
        (r->marks->has_temporaries && name_is_temporary(name + 1))) {
        free(value.bits);
        return;
    }
    char *path = xprintf("%.*s", (int)(strlen(wire->string) - strlen(name)), wire->string);
    const size_t scope = index_in(&n->scopes, path);
    const bool is_designs = strncmp(path, "dut", 3) == 0 || strncmp(path, "pads.dut", 8) == 0;
    free(path);
    if (is_designs)
        add_comparisons(r, name + 1, scope, value);
    add_instance(wire_named(r, name + 1), scope, value);
}

/* ---- Cells ---- */

static bool read_logic(const reader *r, const char *type) {
    const operands in = {bus_of(connection(r, "A")), bus_of(connection(r, "B")),
                         bus_of(connection(r, "S")), yosys_number(parameter(r, "A_SIGNED")),
                         yosys_number(parameter(r, "B_SIGNED"))};
    const bus y = bus_of(connection(r, "Y"));
    const bus value = bus_new(y.width);
    const bool known = gates_for_cell(r->n, type, &in, value);
    /* Cells that only adjust a width have their expression's attribute too. */
    site *s = known ? site_of_cell(r) : NULL;
    if (s && s->mark->kind == MARK_EDGES && in.a.width > 1)
        value.bits[0] =
            gate_add(r->n, (gate){GATE_EDGES, in.a.bits[0], in.a.bits[1], in.a.bits[2], 0});
    else if (s && s->mark->kind < MARK_EDGES &&
             (s->mark->kind == MARK_OPERATOR && *s->mark->text != '?' ? strcmp(type, "$pos") != 0
                                                                      : strcmp(type, "$mux") == 0))
        add_alternatives(r, tap(r, s, value), type, &in);
    for (size_t i = 0; known && i < y.width; i++)
        drive(r, y.bits[i], value.bits[i]);
    const bus used[] = {in.a, in.b, in.s, y, value};
    for (size_t i = 0; i < sizeof used / sizeof *used; i++)
        free(used[i].bits);
    return known;
}

static void read_register(const reader *r) {
    netlist *n = r->n;
    const bus d = bus_of(connection(r, "D"));
    const bus q = bus_of(connection(r, "Q"));
    const net clock = control(r, "CLK", 0);
    const net load = control(r, connection(r, "ARST") ? "ARST" : "ALOAD", 0);
    const net enable = control(r, "EN", 0);
    for (size_t i = 0; i < q.width && i < d.width; i++) {
        if (!connection(r, "CLK")) {
            drive(r, q.bits[i], gate_mux(n, q.bits[i], d.bits[i], enable));
            continue;
        }
        flip_flop f = {
            .q = gate_add(n, (gate){.kind = GATE_SOURCE, .port = (uint32_t)n->flip_flop_count + 1}),
            .d = d.bits[i],
            .clock = clock,
            .load = load,
            .value = yosys_digit(parameter(r, "ARST_VALUE"), i) == '1',
            .initial = r->initial[q.bits[i]]};
        if (connection(r, "AD"))
            f.value = net_of(cJSON_GetArrayItem(connection(r, "AD"), (int)i));
        if (connection(r, "CLR")) {
            const net clear = control(r, "CLR", i);
            f.load = gate_or(n, control(r, "SET", i), clear);
            f.value = gate_not(n, clear);
        }
        drive(r, q.bits[i], f.q);
        n->flip_flops = xgrow(n->flip_flops, n->flip_flop_count, sizeof f);
        n->flip_flops[n->flip_flop_count++] = f;
    }
    free(d.bits);
    free(q.bits);
}

static void read_memory_port(reader *r, const char *type) {
    netlist *n = r->n;
    const memory_port port = {.kind = type[4] == 'r'   ? PORT_READS
                                      : type[4] == 'w' ? PORT_WRITES
                                                       : PORT_FILLS,
                              .memory = index_in(&r->memories, yosys_text(parameter(r, "MEMID"))),
                              .width = yosys_number(parameter(r, "WIDTH")),
                              .addr = bus_of(connection(r, "ADDR")),
                              .data = bus_of(connection(r, "DATA")),
                              .enable = bus_of(connection(r, "EN")),
                              .clock = control(r, "CLK", 0)};
    const net read = gate_add(n, (gate){.kind = GATE_READ, .port = (uint32_t)n->port_count});
    for (size_t i = 0; port.kind == PORT_READS && i < port.data.width; i++) {
        const net data = gate_add(n, (gate){.kind = GATE_DATA, .a = read});
        drive(r, port.data.bits[i], data);
        port.data.bits[i] = data;
    }
    n->ports = xgrow(n->ports, n->port_count, sizeof port);
    n->ports[n->port_count++] = port;
}

static bool read_cell(reader *r, error *err) {
    const char *type = yosys_text(yosys_member(r->cell, "type"));
    if (connection(r, "Q") && *type == '$')
        read_register(r);
    else if (strncmp(type, "$mem", 4) == 0 && connection(r, "DATA"))
        read_memory_port(r, type);
    else if (*type != '$' || !read_logic(r, type))
        return fail(err, "the design has a %s cell, which the search cannot simulate", type);
    return r->n->gate_count <= NETLIST_GATES_MAX ||
           fail(err, "the design has more than %d gates", NETLIST_GATES_MAX);
}

static void find_wires(netlist *n, size_t first_wire) {
    for (site *s = n->sites; s < n->sites + n->site_count && n->site_count <= 2 * (size_t)SITES_MAX;
         s++) {
        const char *text = s->mark ? s->mark->text : s->name;
        const size_t length =
            (s->mark ? s->mark->kind == MARK_NAME || s->mark->kind == MARK_DRIVER : s->is_made_up)
                ? strcspn(text, "[ ")
                : 0;
        for (size_t i = first_wire; length && !s->wire && i < n->site_count; i++)
            if (strncmp(n->sites[i].name, text, length) == 0 && !n->sites[i].name[length])
                s->wire = i;
    }
}

static void read_ports(const reader *r, const cJSON *ports) {
    for (int i = 0; i < 64; i++) {
        r->n->in[i] = gate_add(r->n, (gate){.kind = GATE_SOURCE});
        drive(r, net_of(cJSON_GetArrayItem(yosys_member(yosys_member(ports, "in"), "bits"), i)),
              r->n->in[i]);
        r->n->out[i] =
            net_of(cJSON_GetArrayItem(yosys_member(yosys_member(ports, "out"), "bits"), i));
        r->n->out[64 + i] =
            net_of(cJSON_GetArrayItem(yosys_member(yosys_member(ports, "lines"), "bits"), i));
    }
}

bool netlist_read(netlist *n, const cJSON *module, const mark_list *marks, error *err) {
    *n = (netlist){0};
    const cJSON *item = NULL;
    const net highest = (net)yosys_highest_net(module);
    for (net i = 0; i <= highest; i++)
        gate_add(n, (gate){.kind = i > NET_HIGH ? GATE_BUFFER : GATE_SOURCE});
    for (; n->site_count < marks->count; n->site_count++) {
        n->sites = xgrow(n->sites, n->site_count, sizeof *n->sites);
        n->sites[n->site_count] = (site){.mark = &marks->items[n->site_count]};
    }
    reader r = {.n = n, .marks = marks, .initial = xcalloc(highest + 1, 1)};
    read_ports(&r, yosys_member(module, "ports"));
    cJSON_ArrayForEach(item, yosys_member(module, "netnames")) { read_wire(&r, item); }
    find_wires(n, marks->count);
    bool ok = true;
    cJSON_ArrayForEach(r.cell, yosys_member(module, "cells")) { ok = ok && read_cell(&r, err); }
    if (ok)
        netlist_order(n);
    free(r.initial);
    string_list_free(&r.memories);
    return ok;
}

void netlist_free(netlist *n) {
    for (size_t i = 0; i < n->site_count; i++) {
        for (size_t k = 0; k < n->sites[i].instance_count; k++) {
            site_instance *each = &n->sites[i].instances[k];
            while (each->alternative_count)
                free(each->alternatives[--each->alternative_count].value.bits);
            free(each->alternatives);
            free(each->value.bits);
        }
        free(n->sites[i].instances);
        free(n->sites[i].name);
    }
    for (size_t i = 0; i < n->port_count; i++) {
        free(n->ports[i].addr.bits);
        free(n->ports[i].data.bits);
        free(n->ports[i].enable.bits);
    }
    free(n->sites);
    free(n->ports);
    free(n->flip_flops);
    free(n->gates);
    string_list_free(&n->scopes);
}
