#include "hdl/ports.h"

#include <cjson/cJSON.h>
#include <expat.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "util/text.h"

void port_list_add(port_list *list, const char *name, port_direction direction, int left, int right,
                   unsigned width) {
    list->items = xgrow(list->items, list->count, sizeof *list->items);
    list->items[list->count++] =
        (port){xprintf("%s", name), direction, left, right, width, PORT_DRIVEN};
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
    string_list_free(&list->values);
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

/* 0 if there is none. */
static int number(const char *text) {
    int value = 0;
    text_decimal(text, INT_MIN, INT_MAX, &value);
    return value;
}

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

/* Verilator writes a number as in 32'sh200. */
static void add_last_value(port_list *list, const char *constant) {
    const char *base = strchr(constant, '\'');
    base = base ? base + 1 + (base[1] == 's') : "";
    uint64_t value = 0;
    if (*base != 'h' || !text_hex(base + 1, UINT32_MAX, &value))
        return;
    char *setting =
        xprintf("%s=%u", list->parameters.items[list->parameters.count - 1], (unsigned)value);
    string_list_add(&list->values, setting);
    free(setting);
}

/* ---- Verilator before 5.022: XML ---- */

/* An entry of the type table. A typedef or an enum is an alias of another entry. */
typedef struct {
    int id, alias_of, left, right;
    bool is_alias, is_vector;
} xml_type;

/* At depth 3 come a <cell> for each top module, then each <module>, and last the <typetable>. */
typedef struct {
    port_list *list;
    int *port_types; /* the id of each port's type */
    xml_type *types;
    size_t type_count;
    unsigned depth;
    bool in_top, in_types, in_parameter;
} xml_netlist;

static const char *attribute(const char **attributes, const char *name) {
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return "";
}

static void add_xml_variable(xml_netlist *xml, const char **attributes) {
    const char *name = attribute(attributes, "name");
    const char *direction = attribute(attributes, "dir");
    if (*direction) {
        xml->port_types = xgrow(xml->port_types, xml->list->count, sizeof *xml->port_types);
        xml->port_types[xml->list->count] = number(attribute(attributes, "dtype_id"));
        port_list_add(xml->list, name, direction_named(direction), 0, 0, 0);
    } else if (*attribute(attributes, "param")) {
        string_list_add(&xml->list->parameters, name);
        xml->in_parameter = true;
    }
}

static void add_xml_type(xml_netlist *xml, const char *element, const char **attributes) {
    xml->types = xgrow(xml->types, xml->type_count, sizeof *xml->types);
    xml->types[xml->type_count++] =
        (xml_type){.id = number(attribute(attributes, "id")),
                   .alias_of = number(attribute(attributes, "sub_dtype_id")),
                   .left = number(attribute(attributes, "left")),
                   .right = number(attribute(attributes, "right")),
                   .is_alias = text_is(element, "refdtype") || text_is(element, "enumdtype"),
                   .is_vector = text_is(element, "basicdtype")};
}

static void on_xml_start(void *context, const char *element, const char **attributes) {
    xml_netlist *xml = context;
    const char *top = xml->list->module;
    xml->depth++;
    if (xml->depth == 5 && xml->in_parameter && text_is(element, "const"))
        add_last_value(xml->list, attribute(attributes, "name"));
    xml->in_parameter = false;
    if (xml->depth == 3 && text_is(element, "cell")) {
        add_top(xml->list, attribute(attributes, "name"));
    } else if (xml->depth == 3) {
        xml->in_types = text_is(element, "typetable");
        xml->in_top =
            top && text_is(element, "module") && strcmp(attribute(attributes, "name"), top) == 0;
    } else if (xml->depth == 4 && xml->in_top && text_is(element, "var")) {
        add_xml_variable(xml, attributes);
    } else if (xml->depth == 4 && xml->in_types) {
        add_xml_type(xml, element, attributes);
    }
}

static void on_xml_end(void *context, const char *element) {
    (void)element;
    ((xml_netlist *)context)->depth--;
}

static const xml_type *find_xml_type(const xml_netlist *xml, int id) {
    for (size_t i = 0; i < xml->type_count; i++)
        if (xml->types[i].id == id)
            return &xml->types[i];
    return NULL;
}

static void give_xml_ranges(const xml_netlist *xml) {
    for (size_t i = 0; xml->port_types && i < xml->list->count; i++) {
        const xml_type *type = find_xml_type(xml, xml->port_types[i]);
        for (size_t hops = 0; type && type->is_alias && hops < xml->type_count; hops++)
            type = find_xml_type(xml, type->alias_of);
        if (!type)
            continue;
        port *p = &xml->list->items[i];
        p->left = type->left;
        p->right = type->right;
        p->width = type->is_vector ? span(type->left, type->right) : 0;
    }
}

/* Verilator writes a control character in a string, as in $display("\033[1m"), as "&#27;", which
 * XML forbids. No name needs such a reference, so each is passed on as plain text. */
static bool parse_xml(XML_Parser parser, const char *text) {
    buffer legal = {0};
    for (const char *at; (at = strstr(text, "&#")); text = at + 1) {
        buffer_append(&legal, text, (size_t)(at - text));
        buffer_printf(&legal, "&amp;");
    }
    buffer_append(&legal, text, strlen(text));
    const bool ok = XML_Parse(parser, legal.data, (int)legal.size, true) == XML_STATUS_OK;
    buffer_free(&legal);
    return ok;
}

bool verilator_xml_read(const char *text,
                        void (*start)(void *context, const char *element, const char **attributes),
                        void (*end)(void *context, const char *element), void *context,
                        error *err) {
    XML_Parser parser = XML_ParserCreate("ISO-8859-1"); /* in which every byte is a character */
    if (!parser)
        return fail(err, "out of memory");
    XML_SetUserData(parser, context);
    XML_SetElementHandler(parser, start, end);
    const bool ok = parse_xml(parser, text) || fail(err, "cannot read Verilator's XML: %s",
                                                    XML_ErrorString(XML_GetErrorCode(parser)));
    XML_ParserFree(parser);
    return ok;
}

bool ports_from_verilator_xml(port_list *list, const char *text, error *err) {
    xml_netlist xml = {.list = list};
    const bool ok = verilator_xml_read(text, on_xml_start, on_xml_end, &xml, err);
    give_xml_ranges(&xml);
    free(xml.port_types);
    free(xml.types);
    return ok;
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
    if (strcmp(string_in(variable, "varType"), "GPARAM") == 0) {
        string_list_add(&list->parameters, name);
        add_last_value(
            list,
            string_in(cJSON_GetArrayItem(cJSON_GetObjectItem(variable, "valuep"), 0), "name"));
    }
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
        if (strcmp(p->name, name.text) != 0)
            continue;
        const char *rest = text_decimal(range.text, INT_MIN, INT_MAX, &p->left);
        if (rest)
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
    for (size_t i = 0; i < list->values.count; i++)
        buffer_printf(text, "value=%s\n", list->values.items[i]);
    for (const port *p = list->items; p && p < list->items + list->count; p++)
        buffer_printf(text, "port=%d left=%d right=%d width=%u drive=%d name=%s\n",
                      (int)p->direction, p->left, p->right, p->width, (int)p->drive, p->name);
    buffer_printf(text, "%s", list->hides_z ? "hides_z\n" : "");
}

void ports_from_text(port_list *list, const char *text) {
    for (const char *line = text; *line; line = next_line(line)) {
        field value = between(line, "=", "\n");
        if (starts(line, "top="))
            add_top(list, value.text);
        else if (starts(line, "parameter="))
            string_list_add(&list->parameters, value.text);
        else if (starts(line, "value="))
            string_list_add(&list->values, value.text);
        else if (starts(line, "port="))
            port_list_add(list, between(line, " name=", "\n").text,
                          (port_direction)number(value.text),
                          number(between(line, " left=", " ").text),
                          number(between(line, " right=", " ").text),
                          (unsigned)number(between(line, " width=", " ").text));
        if (starts(line, "port="))
            list->items[list->count - 1].drive =
                (port_drive)number(between(line, " drive=", " ").text);
        list->hides_z |= starts(line, "hides_z");
    }
}
