#include "hdl/z_paths.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "util/text.h"

/* An element of Verilator's XML. */
typedef struct node {
    char *kind, *name;
    char *detail; /* the direction of a port or a connection, or the module of an instance */
    int place;    /* of a port, from 1 */
    struct node *parent, *first, *last, *next;
    /* For a port. */
    bool carries_z, is_read, is_used;
} node;

typedef struct {
    node *netlist, *top;
    const char *log;
    bool hidden, grew;
} search;

/* ---- The tree ---- */

static void on_start(void *context, const char *element, const char **attributes) {
    node **open = context;
    node *made = xcalloc(1, sizeof *made);
    const char *name = "";
    const char *detail = "";
    for (; *attributes; attributes += 2) {
        if (strcmp(*attributes, "name") == 0)
            name = attributes[1];
        else if (strncmp(*attributes, "dir", 3) == 0 || strcmp(*attributes, "defName") == 0)
            detail = attributes[1];
        else if (strcmp(*attributes, "pinIndex") == 0)
            text_decimal(attributes[1], 1, INT32_MAX, &made->place);
    }
    made->kind = xprintf("%s", element);
    made->name = xprintf("%s", name);
    made->detail = xprintf("%s", detail);
    made->parent = *open;
    *((*open)->last ? &(*open)->last->next : &(*open)->first) = made;
    (*open)->last = made;
    *open = made;
}

static void on_end(void *context, const char *element) {
    (void)element;
    node **open = context;
    *open = (*open)->parent;
}

static void free_children(node *parent) {
    for (node *child = parent->first, *next = NULL; child; child = next) {
        next = child->next;
        free_children(child);
        free(child->kind);
        free(child->name);
        free(child->detail);
        free(child);
    }
}

static bool is(const node *n, const char *kind) { return strcmp(n->kind, kind) == 0; }

static node *child_named(const node *parent, const char *kind, const char *name) {
    for (node *child = parent ? parent->first : NULL; child; child = child->next)
        if (is(child, kind) && strcmp(child->name, name) == 0)
            return child;
    return NULL;
}

static node *port_named(const node *module, const char *name) {
    node *variable = child_named(module, "var", name);
    return variable && *variable->detail ? variable : NULL;
}

/* The inner end of an instance's connection, which is by name or by place. */
static const node *inner_port(const search *s, const node *connection) {
    static const char by_place[] = "__pinNumber";
    const node *module = child_named(s->netlist, "module", connection->parent->detail);
    int place = 0;
    if (strncmp(connection->name, by_place, strlen(by_place)) != 0 ||
        !text_decimal(connection->name + strlen(by_place), 1, INT32_MAX, &place))
        return port_named(module, connection->name);
    for (const node *child = module ? module->first : NULL; child; child = child->next)
        if (is(child, "var") && child->place == place)
            return child;
    return NULL;
}

/* ---- Following each Z ---- */

static bool has_z_digit(const char *number) {
    return isdigit((unsigned char)*number) && number[strcspn(number, "z\"")] == 'z';
}

static bool is_z(const node *n) {
    return is(n, "bufif1") || (is(n, "const") && has_z_digit(n->name));
}

static bool is_undriven(const search *s, const char *name) {
    char *warning = xprintf(" not driven: '%s'", name);
    const bool found = strstr(s->log, warning) != NULL;
    free(warning);
    return found;
}

/* A Z that is only matched against, or a parameter's, which is copied to where it is used. */
static bool is_pattern(const node *z) {
    static const char *const parents[] = {"caseitem", "eqcase",  "neqcase",
                                          "eqwild",   "neqwild", "var"};
    for (size_t i = 0; i < sizeof parents / sizeof *parents; i++)
        if (is(z->parent, parents[i]))
            return true;
    return false;
}

static void give_z(search *s, const node *module, const node *target) {
    if (is(target, "varref")) {
        node *to = port_named(module, target->name);
        s->hidden |= !to;
        s->grew |= to && !to->carries_z;
        if (to)
            to->carries_z = true;
    } else if (is(target, "sel")) {
        give_z(s, module, target->first);
    } else if (is(target, "concat")) {
        for (const node *part = target->first; part; part = part->next)
            give_z(s, module, part);
    } else {
        s->hidden = true;
    }
}

/* Verilator has already made `a & 1'bz` of `a ? 1'bz : 1'b0`, and knows that form. It gets a Z
 * wrong that lies deeper in such a gate. */
static void follow_z(search *s, const node *module, const node *z) {
    const node *at = z->parent;
    if (is(at, "and") || is(at, "or"))
        at = at->parent;
    while (is(at, "cond") || is(at, "concat") || is(at, "sel"))
        at = at->parent;
    if (is(at, "contassign"))
        give_z(s, module, at->last);
    else
        s->hidden = true;
}

static void follow_reference(search *s, const node *module, const node *reference) {
    node *named = port_named(module, reference->name);
    const node *whole = reference;
    while (is(whole->parent, "sel") || is(whole->parent, "concat"))
        whole = whole->parent;
    const node *user = whole->parent;
    const bool is_driven = (is(user, "contassign") && whole == user->last) ||
                           (is(user, "port") && strcmp(user->detail, "in") != 0);
    if (named) {
        named->is_used = true;
        named->is_read |= !is_driven;
    }
    if (!is_driven && is(user, "contassign") && is_undriven(s, reference->name))
        s->hidden = true;
}

static void follow_connection(search *s, const node *module, const node *connection) {
    const node *inner = connection->first ? inner_port(s, connection) : NULL;
    if (inner && inner->carries_z)
        give_z(s, module, connection->first);
    if (inner && strcmp(inner->detail, "output") == 0 && is_undriven(s, inner->name))
        s->hidden = true;
}

static void walk(search *s, const node *module, const node *at) {
    if (is_z(at) && !is_pattern(at))
        follow_z(s, module, at);
    else if (is(at, "varref"))
        follow_reference(s, module, at);
    else if (is(at, "port"))
        follow_connection(s, module, at);
    /* An inout that is read has the bus's level. An output that is read passes its Z on. */
    s->hidden |= at->carries_z && at->is_read && strcmp(at->detail, "output") == 0;
    for (const node *child = at->first; child; child = child->next)
        walk(s, module, child);
}

static void mark_ports(search *s, port_list *list) {
    for (port *p = list->items; p && p < list->items + list->count; p++) {
        const node *variable = port_named(s->top, p->name);
        if (!variable || p->direction != PORT_OUTPUT)
            continue;
        p->drive = !variable->is_used    ? PORT_NEVER_DRIVEN
                   : variable->carries_z ? PORT_TRISTATE
                                         : PORT_DRIVEN;
        s->hidden |= variable->is_used && is_undriven(s, p->name);
    }
    list->hides_z = s->hidden;
}

bool z_paths_from_xml(port_list *list, const char *text, const char *log, error *err) {
    node root = {0};
    node *open = &root;
    const bool ok = verilator_xml_read(text, on_start, on_end, (void *)&open, err);
    search s = {.netlist = child_named(root.first, "netlist", ""), .log = log};
    s.top = list->module ? child_named(s.netlist, "module", list->module) : NULL;
    for (s.grew = ok && s.top; s.grew && !s.hidden;) {
        s.grew = false;
        for (const node *module = s.netlist->first; module; module = module->next)
            if (is(module, "module"))
                walk(&s, module, module);
    }
    mark_ports(&s, list);
    free_children(&root);
    return ok;
}

void z_paths_from_json(port_list *list, const char *text, const char *log) {
    list->hides_z = strstr(text, "\"BUFIF1\"") || strstr(log, " not driven: '");
    for (const char *at = strstr(text, "'b"); at; at = strstr(at + 2, "'b"))
        list->hides_z |= at[2 + strspn(at + 2, "01x")] == 'z';
}
