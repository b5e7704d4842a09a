#include "hdl/tristate.h"

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "hdl/yosys_json.h"
#include "util/buffer.h"

/* Yosys numbers nets from 2, which leaves room for the constants. */
enum { UNKNOWN = -1, LOW = 0, HIGH = 1 };

/* Bit `index` of one of a cell's outputs. */
typedef struct {
    cJSON *cell, *bit;
    int index;
} driver;

typedef struct {
    driver *drivers;
    size_t driver_count;
    const cJSON *pad;
    bool is_input;
    int enable;   /* a net that is high while some driver is on */
    int visit;    /* the last search for a Z that came by */
    char initial; /* '0', '1', 'z', or none of those */
} net;

typedef struct {
    cJSON *added; /* cells */
    cJSON *names; /* the module's netnames */
    net *nets;
    int net_count, next_net, searches;
    bool has_pins; /* pads with a `value` */
} netlist;

static cJSON *member(const cJSON *object, const char *name) {
    return cJSON_GetObjectItemCaseSensitive(object, name);
}

static bool is(const cJSON *item, const char *text) {
    return item && cJSON_IsString(item) && strcmp(item->valuestring, text) == 0;
}

static cJSON *bit_of(const cJSON *cell, const char *port, int index) {
    return cJSON_GetArrayItem(yosys_connection(cell, port), index);
}

static int width_of(const cJSON *cell, const char *port) {
    return cJSON_GetArraySize(yosys_connection(cell, port));
}

static int net_of(const cJSON *bit) { return cJSON_IsNumber(bit) ? bit->valueint : is(bit, "1"); }

/* Adds the gate `select ? b : a`, driving `y`. */
static void add_mux_to(netlist *n, int y, int a, int b, int select) {
    const char *const ports[] = {"Y", "A", "B", "S"};
    const int nets[] = {y, a, b, select};
    char *name = xprintf("$tristate$%d", n->next_net++);
    cJSON *cell = cJSON_AddObjectToObject(n->added, name);
    cJSON_AddStringToObject(cell, "type", "$_MUX_");
    cJSON *connections = cJSON_AddObjectToObject(cell, "connections");
    for (size_t i = 0; i < 4; i++)
        cJSON_AddItemToArray(cJSON_AddArrayToObject(connections, ports[i]),
                             nets[i] > HIGH ? cJSON_CreateNumber(nets[i])
                                            : cJSON_CreateString(nets[i] ? "1" : "0"));
    free(name);
}

static int mux(netlist *n, int a, int b, int select) {
    if (a == b || select <= HIGH)
        return select == HIGH ? b : a;
    int y = n->next_net++;
    add_mux_to(n, y, a, b, select);
    return y;
}

static int either(netlist *n, int a, int b) { return mux(n, a, HIGH, b); }

static int enable_of(netlist *n, const cJSON *bit);

static bool is_buffer(const cJSON *type) {
    return is(type, "$_BUF_") || is(type, "$buf") || is(type, "$pos");
}

static bool is_register(const cJSON *type) {
    return is(type, "$dff") || is(type, "$adff") || is(type, "$aldff") || is(type, "$dlatch");
}

static char reset_digit(const driver *d) {
    return yosys_digit(yosys_parameter(d->cell, "ARST_VALUE"), (size_t)d->index);
}

static bool comes_from_z(netlist *n, const cJSON *bit) {
    if (!bit || !cJSON_IsNumber(bit))
        return is(bit, "z");
    net *wire = &n->nets[bit->valueint];
    if (wire->visit == n->searches || wire->pad || wire->driver_count != 1)
        return false;
    wire->visit = n->searches;
    const driver *d = wire->drivers;
    const cJSON *type = member(d->cell, "type");
    if (is_register(type))
        return wire->initial == 'z' || reset_digit(d) == 'z' ||
               comes_from_z(n, bit_of(d->cell, "D", d->index)) ||
               comes_from_z(n, bit_of(d->cell, "AD", d->index));
    if (!is_buffer(type) && !is(type, "$mux") && !is(type, "$pmux"))
        return false;
    for (int i = 0; i < width_of(d->cell, "S"); i++)
        if (comes_from_z(n, bit_of(d->cell, "B", i * width_of(d->cell, "A") + d->index)))
            return true;
    return comes_from_z(n, bit_of(d->cell, "A", d->index));
}

static cJSON *one_bit(int number) {
    cJSON *bits = cJSON_CreateArray();
    cJSON_AddItemToArray(bits, number > HIGH ? cJSON_CreateNumber(number)
                                             : cJSON_CreateString(number ? "1" : "0"));
    return bits;
}

/* Copies one bit of a register, to hold whether that bit is driven. */
static int add_enable_register(netlist *n, net *wire) {
    const driver *d = wire->drivers;
    wire->enable = n->next_net++; /* what the register's own feedback finds */
    cJSON *copy = cJSON_Duplicate(d->cell, true);
    cJSON *connections = member(copy, "connections");
    cJSON *parameters = member(copy, "parameters");
    cJSON_ReplaceItemInObject(parameters, "WIDTH", cJSON_CreateNumber(1));
    cJSON_ReplaceItemInObject(connections, "Q", one_bit(wire->enable));
    cJSON_ReplaceItemInObject(connections, "D",
                              one_bit(enable_of(n, bit_of(d->cell, "D", d->index))));
    if (member(connections, "AD"))
        cJSON_ReplaceItemInObject(connections, "AD",
                                  one_bit(enable_of(n, bit_of(d->cell, "AD", d->index))));
    if (member(parameters, "ARST_VALUE"))
        cJSON_ReplaceItemInObject(parameters, "ARST_VALUE",
                                  cJSON_CreateString(reset_digit(d) == 'z' ? "0" : "1"));

    char *name = xprintf("$tristate$enable%d", wire->enable);
    cJSON *named = cJSON_AddObjectToObject(n->names, name);
    cJSON_AddItemToObject(named, "bits", one_bit(wire->enable));
    if (wire->initial)
        cJSON_AddStringToObject(cJSON_AddObjectToObject(named, "attributes"), "init",
                                wire->initial == 'z' ? "0" : "1");
    free(name);
    name = xprintf("$tristate$%d", wire->enable);
    cJSON_AddItemToObject(n->added, name, copy);
    free(name);
    return wire->enable;
}

static int driver_enable(netlist *n, const driver *d) {
    const cJSON *type = member(d->cell, "type");
    const cJSON *a = bit_of(d->cell, "A", d->index);
    if (is(type, "$tribuf"))
        return net_of(bit_of(d->cell, "EN", 0));
    if (a && is_buffer(type))
        return enable_of(n, a);
    if (!is(type, "$mux") && !is(type, "$pmux"))
        return HIGH;
    int enable = enable_of(n, a);
    for (int i = 0; i < width_of(d->cell, "S"); i++) {
        int chosen = enable_of(n, bit_of(d->cell, "B", i * width_of(d->cell, "A") + d->index));
        enable = mux(n, enable, chosen, net_of(bit_of(d->cell, "S", i)));
    }
    return enable;
}

/* Whether a reader of this bit sees a level. On a pad it always does: the host's, if no other. */
static int enable_of(netlist *n, const cJSON *bit) {
    if (!bit || !cJSON_IsNumber(bit))
        return !is(bit, "z");
    net *wire = &n->nets[bit->valueint];
    if (wire->enable == UNKNOWN && wire->driver_count == 1 &&
        is_register(member(wire->drivers->cell, "type"))) {
        n->searches++;
        if (comes_from_z(n, bit))
            return add_enable_register(n, wire);
    }
    if (wire->enable == UNKNOWN) {
        wire->enable = HIGH; /* what a loop back to this net finds */
        int enable = wire->pad || wire->is_input;
        for (size_t i = 0; enable != HIGH && i < wire->driver_count; i++)
            enable = either(n, driver_enable(n, &wire->drivers[i]), enable);
        wire->enable = enable;
    }
    return wire->enable;
}

/* Gives each driver a net of its own, and drives net `number` from those. */
static void resolve(netlist *n, int number) {
    const net *wire = &n->nets[number];
    int value = LOW;
    int driven = LOW;
    const cJSON *pin = bit_of(wire->pad, "value", 0);
    for (size_t i = 0; i < wire->driver_count; i++) {
        int enable = driver_enable(n, &wire->drivers[i]);
        int own = n->next_net++;
        cJSON_SetNumberValue(wire->drivers[i].bit, own);
        value = pin && wire->driver_count == 1 ? own : either(n, mux(n, LOW, own, enable), value);
        driven = either(n, enable, driven);
    }
    if (pin)
        add_mux_to(n, net_of(pin), LOW, HIGH, value);
    add_mux_to(n, number, wire->pad ? net_of(bit_of(wire->pad, "host", 0)) : LOW, value,
               pin ? LOW : driven);
    if (wire->pad)
        add_mux_to(n, net_of(bit_of(wire->pad, "driven", 0)), LOW, HIGH, driven);
}

static void note_initial_values(netlist *n) {
    for (const cJSON *wire = n->names ? n->names->child : NULL; wire; wire = wire->next) {
        const cJSON *initial = member(member(wire, "attributes"), "init");
        int index = 0;
        for (const cJSON *bit = initial ? member(wire, "bits")->child : NULL; bit;
             bit = bit->next) {
            const char digit = yosys_digit(initial, (size_t)index++);
            if (digit != 'x')
                n->nets[net_of(bit)].initial = digit;
        }
    }
}

static void index_cell(netlist *n, cJSON *cell) {
    cJSON *port = NULL;
    if (is(member(cell, "type"), "cartbench_probe"))
        return;
    if (is(member(cell, "type"), "cartbench_pad")) {
        n->nets[net_of(bit_of(cell, "pad", 0))].pad = cell;
        n->nets[net_of(bit_of(cell, "driven", 0))].is_input = true;
        n->has_pins |= bit_of(cell, "value", 0) != NULL;
        return;
    }
    cJSON_ArrayForEach(port, member(cell, "connections")) {
        if (!is(member(member(cell, "port_directions"), port->string), "output"))
            continue;
        int index = 0;
        for (cJSON *bit = port->child; bit; bit = bit->next, index++) {
            net *wire = &n->nets[net_of(bit)];
            wire->drivers = xgrow(wire->drivers, wire->driver_count, sizeof *wire->drivers);
            wire->drivers[wire->driver_count++] = (driver){cell, bit, index};
        }
    }
}

static void replace_z(cJSON *cell, char with) {
    cJSON *port = NULL;
    cJSON *bit = NULL;
    cJSON_ArrayForEach(port, member(cell, "connections")) {
        cJSON_ArrayForEach(bit, port) {
            if (is(bit, "z"))
                bit->valuestring[0] = with;
        }
    }
}

static void replace_z_digits(const cJSON *constant) {
    for (char *digit = cJSON_GetStringValue(constant); digit && (digit = strchr(digit, 'z'));)
        *digit = '0';
}

void tristates_resolve(cJSON *module) {
    int count = (int)yosys_highest_net(module) + 1;
    netlist n = {.added = cJSON_CreateObject(),
                 .names = member(module, "netnames"),
                 .nets = xcalloc((size_t)count, sizeof(net)),
                 .net_count = count,
                 .next_net = count};
    cJSON *cells = member(module, "cells");
    cJSON *item = NULL;
    for (int i = 0; i < count; i++)
        n.nets[i].enable = UNKNOWN;
    cJSON_ArrayForEach(item, member(member(member(module, "ports"), "in"), "bits")) {
        n.nets[net_of(item)].is_input = true;
    }
    cJSON_ArrayForEach(item, cells) { index_cell(&n, item); }
    note_initial_values(&n);

    cJSON_ArrayForEach(item, cells) {
        if (is(member(item, "type"), "cartbench_probe"))
            add_mux_to(&n, net_of(bit_of(item, "driven", 0)), LOW, HIGH,
                       enable_of(&n, bit_of(item, "pad", 0)));
    }

    for (int i = HIGH + 1; i < count; i++)
        if (n.nets[i].pad || n.nets[i].driver_count > 1)
            resolve(&n, i);

    for (cJSON *cell = cells ? cells->child : NULL; cell; cell = item) {
        item = cell->next;
        replace_z(cell, n.has_pins ? 'x' : '0');
        replace_z_digits(member(member(cell, "parameters"), "ARST_VALUE"));
        if (is(member(cell, "type"), "cartbench_pad") ||
            is(member(cell, "type"), "cartbench_probe"))
            cJSON_Delete(cJSON_DetachItemViaPointer(cells, cell));
    }
    cJSON_ArrayForEach(item, n.names) {
        replace_z_digits(member(member(item, "attributes"), "init"));
    }
    while (n.added->child) /* a detached item keeps its name */
        cJSON_AddItemToArray(cells, cJSON_DetachItemViaPointer(n.added, n.added->child));
    for (int i = 0; i < count; i++)
        free(n.nets[i].drivers);
    free(n.nets);
    cJSON_Delete(n.added);
}
