/* Finds the expressions of a Verilog file. It knows just enough of the grammar for that, and passes
 * over whatever it does not know. */
#include <stdlib.h>
#include <string.h>

#include "hdl/marker.h"

#define DECLARATIONS                                                                               \
    "input output inout reg logic integer int bit real time parameter localparam genvar typedef"

typedef struct {
    const token_list *t;
    size_t name, end; /* tokens */
} module_place;

typedef struct {
    marker m;
    module_place *modules; /* module n is modules[n - 1] */
    size_t module_count;
    bool sparing;
    size_t block, block_end; /* the tokens of the always block; the same if it has no targets */
} scanner;

static size_t next_of(const token_list *t, size_t i, const char *words) {
    while (i < t->count && !token_is(t, i, words))
        i++;
    return i;
}

/* Returns the token after a compiler directive, or `i` if there is none. */
static size_t skip_directive(const token_list *t, size_t i) {
    if (token_is(t, i, "`ifdef `ifndef `elsif `undef `include `default_nettype"))
        return i + 2;
    if (!token_is(t, i, "`define `timescale"))
        return i + token_is(t, i, "`else `endif");
    for (unsigned line = t->items[i].line; i < t->count && t->items[i].line <= line; i++)
        line += token_is(t, i, "\\");
    return i;
}

/* ---- Modules, parameters and macros ---- */

static void find_definitions(scanner *s) {
    marker *m = &s->m;
    const token_list *t = m->t;
    for (size_t i = 0; i < t->count; i++) {
        if (token_is(t, i, "module")) {
            s->modules = xgrow(s->modules, s->module_count, sizeof *s->modules);
            s->modules[s->module_count++] = (module_place){t, i + 1, next_of(t, i, "endmodule")};
        }
        m->module = token_is(t, i, "`define") ? 0 : s->module_count;
        if (token_is(t, i, "`define"))
            marker_add(m, MARK_DEFINITION, i + 1, i + 2);
        if (!token_is(t, i, "parameter localparam"))
            continue;
        for (i = token_find(t, i, "= ;"); token_is(t, i, "="); i = token_find(t, i + 1, "= ;"))
            marker_add(m, MARK_DEFINITION, i - 1, i);
    }
}

static bool same_word(const token_list *a, size_t i, const token_list *b, size_t j) {
    return i < a->count && j < b->count && a->items[i].length == b->items[j].length &&
           memcmp(a->items[i].text, b->items[j].text, a->items[i].length) == 0;
}

/* Whether the module declares what token `name` of `t` spells as a port of this direction. */
static bool is_port(const module_place *module, const char *direction, const token_list *t,
                    size_t name) {
    const token_list *own = module->t;
    bool is_within = false;
    for (size_t i = module->name; i < module->end; i++) {
        if (token_is(own, i, "input output inout ;"))
            is_within = token_is(own, i, direction);
        else if (token_is(own, i, "function task"))
            i = next_of(own, i, "endfunction endtask");
        else if (is_within && same_word(own, i, t, name))
            return true;
    }
    return false;
}

/* The token that names the module's port at this position. */
static size_t port_at(const module_place *module, size_t position) {
    const token_list *t = module->t;
    size_t i = module->name + 1;
    if (token_is(t, i, "#"))
        i = token_closer(t, i + 1) + 1;
    for (i = token_find(t, i + 1, ","); position && token_is(t, i, ","); position--)
        i = token_find(t, i + 1, ",");
    return position ? t->count : i - 1;
}

static size_t scan_instance(scanner *s, size_t i, size_t module) {
    marker *m = &s->m;
    const token_list *t = m->t;
    const module_place *place = &s->modules[module - 1];
    const size_t name = token_is(t, i + 1, "#") ? token_closer(t, i + 2) + 1 : i + 1;
    for (size_t at = i + 3; at < name; at++) {
        const size_t definition =
            token_is(t, at, ".") ? marker_definition(m, module, at + 1) : NO_MARK;
        if (definition == NO_MARK)
            continue;
        const size_t number = marker_add(m, MARK_OVERRIDE, name, name + 1);
        m->marks->items[number].definition = definition;
        m->marks->items[number].line = t->items[at].line;
    }
    if (!token_is_name(t, name) || !token_is(t, name + 1, "("))
        return i + 1;
    i = name + 1;
    const size_t before = m->expression;
    for (size_t position = 0; token_is(t, i, "( ,"); position++) {
        m->expression = before; /* all count as one, as two may have changed places */
        const size_t end = token_find(t, i + 1, ",");
        const bool is_named = token_is(t, i + 1, ".");
        const token_list *names = is_named ? t : place->t;
        const size_t port = is_named ? i + 2 : port_at(place, position);
        const size_t first = is_named ? i + 4 : i + 1;
        const size_t last = !is_named                 ? end
                            : token_is(t, i + 3, "(") ? token_closer(t, i + 3)
                                                      : first;
        if (is_port(place, "input", names, port))
            marker_value(m, first, last);
        else if (first < last && is_port(place, "output", names, port))
            marker_add(m, MARK_DRIVER, first, last);
        i = end;
    }
    m->expression = before + 1;
    return i;
}

/* ---- Statements. Each function returns the token after what it has read. ---- */

static size_t scan_statement(scanner *s, size_t i);

static size_t scan_assignment(scanner *s, size_t i) {
    const size_t end = token_find(s->m.t, i, ";");
    marker_assignment(&s->m, i, end, s->block, s->block_end);
    return end + 1;
}

static size_t scan_if(scanner *s, size_t i) {
    const token_list *t = s->m.t;
    for (;; i++) {
        const size_t closer = token_closer(t, i + 1);
        marker_expression(&s->m, i + 2, closer);
        i = scan_statement(s, closer + 1);
        if (!token_is(t, i, "else"))
            return i;
        if (!token_is(t, i + 1, "if"))
            return scan_statement(s, i + 1);
    }
}

static size_t scan_case(scanner *s, size_t i) {
    const token_list *t = s->m.t;
    const bool has_wildcards = !token_is(t, i, "case"); /* which a parameter may hold */
    marker_expression(&s->m, i + 2, token_closer(t, i + 1));
    i = token_closer(t, i + 1) + 1;
    while (i < t->count && !token_is(t, i, "endcase endmodule")) {
        if (skip_directive(t, i) != i) {
            i = skip_directive(t, i);
        } else if (token_is(t, i, "default")) {
            i = scan_statement(s, i + 1 + token_is(t, i + 1, ":"));
        } else {
            const size_t colon = token_find(t, i, ": ;");
            for (; i < colon; i = token_find(t, i, ", : ;") + 1)
                if (!has_wildcards || !token_is_name(t, i))
                    marker_expression(&s->m, i, token_find(t, i, ", : ;"));
            i = scan_statement(s, colon + 1);
        }
    }
    return i + 1;
}

static size_t scan_until(scanner *s, size_t i, const char *closing) {
    const token_list *t = s->m.t;
    while (i < t->count && !token_is(t, i, closing) && !token_is(t, i, "endmodule"))
        i = scan_statement(s, i);
    return token_is(t, i + 1, ":") ? i + 3 : i + token_is(t, i, closing);
}

static size_t scan_any_statement(scanner *s, size_t i) {
    const token_list *t = s->m.t;
    if (skip_directive(t, i) != i)
        return skip_directive(t, i);
    if (token_is(t, i, "begin"))
        return scan_until(s, token_is(t, i + 1, ":") ? i + 3 : i + 1, "end");
    if (token_is(t, i, "if"))
        return scan_if(s, i);
    if (token_is(t, i, "case casez casex"))
        return scan_case(s, i);
    if (token_is(t, i, "for while repeat wait @ #"))
        return scan_statement(s, token_is(t, i + 1, "(") ? token_closer(t, i + 1) + 1 : i + 2);
    if (token_is(t, i, "("))
        return scan_statement(s, token_closer(t, i) + 1);
    if (token_is(t, i, "unique priority forever else"))
        return scan_statement(s, i + 1);
    if (*t->items[i].text == '$') {
        marker_leave_out(&s->m, i, token_find(t, i, ";"));
        return token_find(t, i, ";") + 1;
    }
    if (token_is(t, i, DECLARATIONS))
        return token_find(t, i, ";") + 1;
    return token_is(t, i, "end endcase") ? i + 1 : scan_assignment(s, i);
}

static size_t scan_statement(scanner *s, size_t i) {
    if (i >= s->m.t->count || s->m.depth >= MARKER_DEPTH_MAX)
        return s->m.t->count;
    s->m.depth++;
    i = scan_any_statement(s, i);
    s->m.depth--;
    return i;
}

static size_t scan_always(scanner *s, size_t i) {
    marker *m = &s->m;
    /* A first pass finds the block's end. */
    m->is_off = true;
    const size_t end = scan_statement(s, i + 1);
    m->is_off = false;
    if (token_is(m->t, i + 1, "@") && token_is(m->t, i + 2, "("))
        marker_edges(m, i + 2);
    s->block = i;
    s->block_end = s->sparing ? i : end;
    scan_statement(s, i + 1);
    s->block_end = s->block;
    return end;
}

static bool may_float(const token_list *t, size_t i, size_t end) {
    for (; i < end && i < t->count; i++)
        if (*t->items[i].text == '\'' && strcspn(t->items[i].text, "zZ") < t->items[i].length)
            return true;
    return false;
}

static size_t scan_continuous(scanner *s, size_t i) {
    const token_list *t = s->m.t;
    const bool assigns = token_is(t, i, "assign");
    for (size_t target = i + 1; token_is(t, i = token_find(t, i, "= ;"), "="); target = i + 1) {
        const size_t first = i + 1;
        i = token_find(t, first, ", ;");
        if (!may_float(t, first, i)) {
            const size_t number =
                marker_add(&s->m, MARK_DRIVER, assigns ? target : first - 2, first - 1);
            s->m.marks->items[number].is_inout =
                assigns && s->m.module && s->m.module <= s->module_count &&
                is_port(&s->modules[s->m.module - 1], "inout", t, target);
        }
        marker_value(&s->m, first, i);
    }
    return i + 1;
}

/* Whether the function that token `name` names is called in a parameter or a range. */
static bool gives_constants(const token_list *t, size_t name) {
    for (size_t i = 0; i < t->count; i++) {
        const size_t end = token_is(t, i, "parameter localparam") ? token_find(t, i, ";")
                           : token_is(t, i, "[")                  ? token_closer(t, i)
                                                                  : i;
        for (; i < end; i++)
            if (tokens_equal(t, i, name))
                return true;
    }
    return false;
}

static size_t scan_item(scanner *s, size_t i) {
    marker *m = &s->m;
    const token_list *t = m->t;
    if (skip_directive(t, i) != i)
        return skip_directive(t, i);
    if (token_is(t, i, "module")) {
        m->module++;
        return token_find(t, i, ";");
    }
    if (token_is(t, i, "assign wire tri wand wor"))
        return scan_continuous(s, i);
    if (token_is(t, i, "always always_ff always_comb always_latch"))
        return scan_always(s, i);
    if (token_is(t, i, "initial function task")) {
        const bool is_initial = token_is(t, i, "initial");
        m->is_off = is_initial || s->sparing || gives_constants(t, token_find(t, i, "( ;") - 1);
        i = is_initial ? scan_statement(s, i + 1)
                       : scan_until(s, token_find(t, i, ";") + 1, "endfunction endtask");
        m->is_off = false;
        return i;
    }
    for (size_t n = 0; token_is_name(t, i) && n < s->module_count; n++)
        if (same_word(t, i, s->modules[n].t, s->modules[n].name))
            return scan_instance(s, i, n + 1);
    return token_is(t, i, "(") ? token_closer(t, i) + 1 : i + 1;
}

mark_list marks_make(const string_list *paths, const token_list *files, bool sparing) {
    mark_list marks = {0};
    scanner s = {.sparing = sparing};
    for (size_t n = 0; n < paths->count; n++) {
        string_list_add(&marks.paths, paths->items[n]);
        s.m = (marker){.marks = &marks, .t = &files[n], .file = n};
        find_definitions(&s);
    }
    for (size_t n = 0, modules = 0; n < paths->count; n++) {
        s.m = (marker){.marks = &marks,
                       .t = &files[n],
                       .file = n,
                       .module = modules,
                       .expression = s.m.expression};
        for (size_t i = 0; i < files[n].count;)
            i = scan_item(&s, i);
        marker_finish(&s.m);
        while (modules < s.module_count && s.modules[modules].t == &files[n])
            modules++;
    }
    free(s.modules);
    return marks;
}

void marks_free(mark_list *marks) {
    for (size_t i = 0; i < marks->count; i++)
        free(marks->items[i].text);
    free(marks->items);
    string_list_free(&marks->paths);
    string_list_free(&marks->texts);
}
