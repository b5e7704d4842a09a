#include "hdl/ports.h"

#include <cjson/cJSON.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/text.h"

void port_list_add(port_list *list, const char *name, port_direction direction, int left, int right,
                   unsigned width) {
    list->items = xgrow(list->items, list->count, sizeof *list->items);
    list->items[list->count++] = (port){xprintf("%s", name), direction, left, right, width};
}

const port *port_list_find(const port_list *list, const char *name) {
    const port *found = NULL;
    size_t alike = 0;
    for (size_t i = 0; i < list->count; i++) {
        if (strcmp(list->items[i].name, name) == 0)
            return &list->items[i];
        if (text_is(list->items[i].name, name) && !alike++)
            found = &list->items[i];
    }
    return alike == 1 ? found : NULL;
}

void port_list_free(port_list *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i].name);
    free(list->items);
    free(list->module);
    string_list_free(&list->parameters);
    string_list_free(&list->tops);
    *list = (port_list){0};
}

static port_direction direction_named(const char *name) {
    return text_is(name, "input") ? PORT_INPUT : text_is(name, "output") ? PORT_OUTPUT : PORT_INOUT;
}

static void add_top(port_list *list, const char *name) {
    string_list_add(&list->tops, name);
    if (!list->module)
        list->module = xprintf("%s", name);
}

static unsigned span(int left, int right) { return (unsigned)abs(left - right) + 1; }
static int number(const char *text) { return (int)strtol(text, NULL, 10); }
static bool starts(const char *line, const char *with) {
    return strncmp(line, with, strlen(with)) == 0;
}

static const char *next_line(const char *line) {
    line += strcspn(line, "\n");
    return *line ? line + 1 : line;
}

typedef struct {
    char text[512];
} field;

/* What stands on this line between `before` and the next `end`; empty if `before` is not there. */
static field between(const char *line, const char *before, const char *end) {
    field value = {""};
    const char *at = memmem(line, (size_t)(next_line(line) - line), before, strlen(before));
    if (at) {
        at += strlen(before);
        snprintf(value.text, sizeof value.text, "%.*s", (int)strcspn(at, end), at);
    }
    return value;
}

/* ---- Verilator before 5.022: XML with one element a line, indented by depth ---- */

static void add_xml_port(port_list *list, const char *line, const char *types) {
    field id = between(line, " dtype_id=\"", "\"");
    const char *type = types;
    while (*type) {
        if (strcmp(between(type, " id=\"", "\"").text, id.text) != 0) {
            type = next_line(type);
        } else if (starts(type, "      <refdtype") || starts(type, "      <enumdtype")) {
            field target = between(type, " sub_dtype_id=\"", "\"");
            type = strcmp(target.text, id.text) != 0 ? types : "";
            id = target;
        } else {
            break;
        }
    }
    int left = number(between(type, " left=\"", "\"").text);
    int right = number(between(type, " right=\"", "\"").text);
    port_list_add(list, between(line, " name=\"", "\"").text,
                  direction_named(between(line, " dir=\"", "\"").text), left, right,
                  starts(type, "      <basicdtype") ? span(left, right) : 0);
}

void ports_from_verilator_xml(port_list *list, const char *text) {
    const char *types = strstr(text, "    <typetable");
    const char *cells = strstr(text, "  <cells>");
    if (!types || !cells)
        return;
    bool in_top = false;
    for (const char *line = cells; line < types; line = next_line(line)) {
        if (starts(line, "    <cell "))
            add_top(list, between(line, " name=\"", "\"").text);
        else if (starts(line, "    <module ") || starts(line, "    </module"))
            in_top = list->module && !strcmp(between(line, " name=\"", "\"").text, list->module);
        else if (!in_top || !starts(line, "      <var "))
            continue;
        else if (*between(line, " dir=\"", "\"").text)
            add_xml_port(list, line, types);
        else if (*between(line, " param=\"", "\"").text)
            string_list_add(&list->parameters, between(line, " name=\"", "\"").text);
    }
}

/* ---- Later Verilators: JSON ---- */

static const char *string_in(const cJSON *node, const char *name) {
    const char *value = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(node, name));
    return value ? value : "";
}

static const cJSON *json_type(const cJSON *netlist, const char *address) {
    const cJSON *table = NULL;
    const cJSON *type = NULL;
    cJSON_ArrayForEach(table, cJSON_GetObjectItem(netlist, "miscsp")) {
        cJSON_ArrayForEach(type, cJSON_GetObjectItem(table, "typesp")) {
            if (strcmp(string_in(type, "addr"), address) == 0)
                return type;
        }
    }
    return NULL;
}

static void add_json_variable(port_list *list, const cJSON *netlist, const cJSON *variable) {
    const char *name = string_in(variable, "verilogName");
    name = *name ? name : string_in(variable, "name");
    const char *direction = string_in(variable, "direction");
    if (strcmp(string_in(variable, "varType"), "GPARAM") == 0)
        string_list_add(&list->parameters, name);
    if (!*direction || strcmp(direction, "NONE") == 0)
        return;
    const cJSON *type = json_type(netlist, string_in(variable, "dtypep"));
    for (int depth = 0;
         depth < 16 && *string_in(type, "refDTypep") && !strstr(string_in(type, "type"), "ARRAY");
         depth++)
        type = json_type(netlist, string_in(type, "refDTypep"));
    const char *range = string_in(type, "range");
    int left = number(range);
    int right = number(between(range, ":", "]").text);
    bool plain = strcmp(string_in(type, "type"), "BASICDTYPE") == 0;
    port_list_add(list, name, direction_named(direction), left, right,
                  plain ? span(left, right) : 0);
}

void ports_from_verilator_json(port_list *list, const char *text) {
    cJSON *netlist = cJSON_Parse(text);
    const cJSON *module = NULL;
    double top_level = -1; /* modules come sorted by depth, which versions count from 1 or 2 */
    cJSON_ArrayForEach(module, cJSON_GetObjectItem(netlist, "modulesp")) {
        double level = cJSON_GetNumberValue(cJSON_GetObjectItem(module, "level"));
        if (strcmp(string_in(module, "type"), "MODULE") != 0 ||
            (list->module && level != top_level))
            continue;
        const cJSON *statement = NULL;
        cJSON_ArrayForEach(statement, cJSON_GetObjectItem(module, "stmtsp")) {
            if (!list->module && strcmp(string_in(statement, "type"), "VAR") == 0)
                add_json_variable(list, netlist, statement);
        }
        add_top(list, string_in(module, "name"));
        top_level = level;
    }
    cJSON_Delete(netlist);
}

/* ---- Icarus: the assembly that vvp runs ---- */

/* A port's range is on the line of the net or variable that has its name:
 *     v0x55d0 .net "address", 12 0, L_0x55e0;  1 drivers */
static void take_vvp_range(port_list *list, const char *line) {
    field name = between(line, " \"", "\"");
    field range = between(line, "\", ", ",;");
    for (size_t i = 0; i < list->count; i++) {
        port *p = &list->items[i];
        char *rest = NULL;
        if (strcmp(p->name, name.text) != 0)
            continue;
        p->left = (int)strtol(range.text, &rest, 10);
        p->right = number(rest);
    }
}

void ports_from_vvp(port_list *list, const char *text) {
    bool in_top = false;
    for (const char *line = text; *line; line = next_line(line)) {
        field kind = between(line, " .", " /");
        if (strcmp(kind.text, "scope") == 0 && starts(line, "S_")) {
            /* An inner scope ends by naming its parent. */
            bool top =
                *between(line, ".scope module", "\"").text && !*between(line, ", S_", ";").text;
            in_top = top && !list->module;
            if (top)
                add_top(list, between(line, ", \"", "\"").text);
        } else if (in_top && strcmp(kind.text, "port_info") == 0) {
            field direction = between(line, " /", " ");
            unsigned width = (unsigned)number(between(line, direction.text, "\"").text);
            port_list_add(list, between(line, " \"", "\"").text, direction_named(direction.text),
                          (int)width - 1, 0, width);
        } else if (in_top && strcmp(kind.text, "param") == 0) {
            if (number(between(line, "\" ", " ").text) == 0) /* 1 marks a localparam */
                string_list_add(&list->parameters, between(line, " \"", "\"").text);
        } else if (in_top && (starts(kind.text, "net") || strcmp(kind.text, "var") == 0)) {
            take_vvp_range(list, line);
        }
    }
}

/* ---- The cache ---- */

void ports_to_text(const port_list *list, buffer *text) {
    for (size_t i = 0; i < list->tops.count; i++)
        buffer_printf(text, "top=%s\n", list->tops.items[i]);
    for (size_t i = 0; i < list->parameters.count; i++)
        buffer_printf(text, "parameter=%s\n", list->parameters.items[i]);
    for (const port *p = list->items; p && p < list->items + list->count; p++)
        buffer_printf(text, "port=%d left=%d right=%d width=%u name=%s\n", (int)p->direction,
                      p->left, p->right, p->width, p->name);
}

void ports_from_text(port_list *list, const char *text) {
    for (const char *line = text; *line; line = next_line(line)) {
        field value = between(line, "=", "\n");
        if (starts(line, "top="))
            add_top(list, value.text);
        else if (starts(line, "parameter="))
            string_list_add(&list->parameters, value.text);
        else if (starts(line, "port="))
            port_list_add(list, between(line, " name=", "\n").text,
                          (port_direction)number(value.text),
                          number(between(line, " left=", " ").text),
                          number(between(line, " right=", " ").text),
                          (unsigned)number(between(line, " width=", " ").text));
    }
}
