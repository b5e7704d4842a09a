/* No edit can give a signal another bit, so a declaration that is too narrow is found by its uses:
 * a select of a bit that it lacks, or something wider that drives it. */
#include <ctype.h>
#include <float.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "locate/clues.h"

enum { DECLARATIONS_MAX = 2000, PARAMETERS_DEEP = 4 };

typedef struct {
    long top, width;
} bit_span;

static long number_at(const token_list *t, size_t i) {
    return i < t->count && isdigit((unsigned char)*t->items[i].text)
               ? strtol(t->items[i].text, NULL, 10)
               : -1;
}

/* Of the brackets that open at token `i`. Its width is 0 unless they hold plain numbers. */
static bit_span span_at(const token_list *t, size_t i) {
    const bool is_range = token_is(t, i + 2, ":");
    const long left = number_at(t, i + 1);
    const long right = is_range ? number_at(t, i + 3) : left;
    if (!token_is(t, i, "[") || !token_is(t, i + (is_range ? 4 : 2), "]") || left < 0 ||
        right < 0 || left > INT_MAX || right > INT_MAX)
        return (bit_span){0};
    return (bit_span){left > right ? left : right, labs(left - right) + 1};
}

/* ---- Declarations ---- */

typedef struct {
    size_t file;
    const token_list *t;
    size_t module, name, range; /* tokens; `range` is 0 if it has none */
    bit_span span;
} declaration;

typedef struct {
    declaration *items;
    size_t count;
} declaration_list;

static void find_declarations(declaration_list *list, const token_list *t, size_t file) {
    static const char kinds[] = "reg wire logic input output inout";
    for (size_t i = 0, module = 0; i < t->count && list->count < DECLARATIONS_MAX; i++) {
        module = token_is(t, i, "module") ? i : module;
        if (!token_is(t, i, kinds) || token_is(t, i + 1, kinds))
            continue;
        const size_t range = token_is(t, i + 1, "[") ? i + 1 : 0;
        for (size_t name = range ? token_closer(t, range) + 1 : i + 1;
             token_is_name(t, name) && !token_is(t, name, kinds) && !token_is(t, name, "signed") &&
             !token_is(t, name + 1, "[");
             name = token_find(t, name, ", ;") + 1) {
            list->items = xgrow(list->items, list->count, sizeof *list->items);
            list->items[list->count++] = (declaration){
                file, t, module, name, range, range ? span_at(t, range) : (bit_span){0, 1}};
            if (!token_is(t, token_find(t, name, ", ;"), ","))
                break;
        }
    }
}

static token name_of(const declaration *d) { return d->t->items[d->name]; }

static const site *wire_named(const netlist *n, token name) {
    for (const site *own = n->sites; own < n->sites + n->site_count; own++)
        if (!own->mark && strlen(own->name) == name.length &&
            strncmp(own->name, name.text, name.length) == 0)
            return own;
    return NULL;
}

/* Yosys has worked out a range [N:0] that is not plain numbers. That is of use if it has one value.
 */
static void take_span(declaration *d, const netlist *n) {
    const site *wire = d->span.width ? NULL : wire_named(n, name_of(d));
    if (wire && wire->instance_count == 1 &&
        token_is(d->t, token_closer(d->t, d->range) - 2, ":") &&
        token_is(d->t, token_closer(d->t, d->range) - 1, "0") &&
        wire->instances->value.width < SITE_BITS_MAX)
        d->span =
            (bit_span){(long)wire->instances->value.width - 1, (long)wire->instances->value.width};
}

/* ---- The parameters in a range ---- */

static bool mentions(const char *text, token name) {
    for (const char *at = text; *at;) {
        size_t length = 0;
        while (isalnum((unsigned char)at[length]) || at[length] == '_')
            length++;
        if (length == name.length && strncmp(at, name.text, length) == 0)
            return true;
        at += length ? length : 1;
    }
    return false;
}

typedef struct {
    clue_list *list;
    const sources *s;
    const declaration *of;
    size_t rank;
    const char *why;
} width_tracer;

static void add_setter(const width_tracer *w, size_t file, unsigned line) {
    clues_add(w->list, (clue){file, line, w->rank,
                              xprintf("this sets the width of `%.*s`, and %s",
                                      TOKEN_TEXT(name_of(w->of)), w->why)});
}

/* Adds the lines that give a value to the parameters among these tokens, and to those in their
 * values. */
static void add_parameters(const width_tracer *w, size_t first, size_t end, unsigned depth) {
    const token_list *t = w->of->t;
    const mark_list *marks = &w->s->marks;
    for (size_t i = first; i < end && depth < PARAMETERS_DEEP && w->list->count < DECLARATIONS_MAX;
         i++) {
        size_t at = w->of->module;
        while (at < t->count && !(tokens_equal(t, at, i) && token_is(t, at + 1, "=")))
            at++;
        for (size_t own = 0;
             at < t->count && own < marks->count && marks->items[own].kind == MARK_DEFINITION;
             own++) {
            const source_mark *m = &marks->items[own];
            if (m->file != w->of->file || m->line != t->items[at].line ||
                !mentions(m->text, t->items[at]))
                continue;
            const size_t before = w->list->count;
            for (const source_mark *each = m; each < marks->items + marks->count; each++)
                if (each->kind == MARK_OVERRIDE && each->definition == own)
                    add_setter(w, each->file, each->line);
            if (w->list->count > before)
                continue;
            add_setter(w, m->file, m->line);
            add_parameters(w, at + 2, token_find(t, at + 2, ", ;"), depth + 1);
        }
    }
}

/* ---- Too narrow ---- */

/* Of the widest name in the value at token `i`. 0 if that has an operator that makes it narrower.
 */
static long width_of_value(const declaration_list *all, const declaration *in, size_t i) {
    const token_list *t = in->t;
    long widest = 0;
    for (const size_t end = token_find(t, i, "; ,"); i < end; i++) {
        if (token_is(t, i, "{")) {
            i = token_closer(t, i);
            continue;
        }
        const bool is_operator =
            token_is(t, i, "& | ^ + -") && !token_is(t, i - 1, "= <= ( & | ^ ~");
        if (!is_operator && !token_is_name(t, i) && !token_is(t, i, "~ ( )"))
            return 0;
        long width = span_at(t, i + 1).width;
        for (const declaration *d = all->items;
             !token_is(t, i + 1, "[") && d < all->items + all->count; d++)
            if (d->t == t && d->module == in->module && tokens_equal(t, d->name, i))
                width = d->span.width;
        widest = width > widest ? width : widest;
        i = token_is(t, i + 1, "[") ? token_closer(t, i + 1) : i;
    }
    return widest;
}

static char *wider_use(const declaration_list *all, const declaration *d) {
    const token_list *t = d->t;
    for (size_t i = d->module; i < t->count && !token_is(t, i, "endmodule"); i++) {
        if (!tokens_equal(t, i, d->name))
            continue;
        if (span_at(t, i + 1).top > d->span.top)
            return xprintf("`%.*s` ends at bit %ld, but line %u uses bit %ld",
                           TOKEN_TEXT(name_of(d)), d->span.top, t->items[i].line,
                           span_at(t, i + 1).top);
        const bool is_target = token_is(t, i + 1, "= <=") && !token_is(t, i - 1, ",");
        const long given = is_target ? width_of_value(all, d, i + 2) : 0;
        if (given > d->span.width)
            return xprintf("`%.*s` has %ld bit%s, but line %u gives it %ld", TOKEN_TEXT(name_of(d)),
                           d->span.width, d->span.width == 1 ? "" : "s", t->items[i].line, given);
    }
    return NULL;
}

/* Whether `wide` is a port of an instance within the scope of `narrow`, which has its low bits. */
static bool is_cut_down(const netlist *n, const site_instance *narrow, const site_instance *wide) {
    const char *outer = n->scopes.items[narrow->scope];
    const char *inner = n->scopes.items[wide->scope];
    return narrow->value.width && wide->value.width > narrow->value.width &&
           narrow->value.bits[0] > NET_HIGH && strncmp(inner, outer, strlen(outer)) == 0 &&
           inner[strlen(outer)] == '.' && wide->value.bits[narrow->value.width] > NET_HIGH &&
           memcmp(narrow->value.bits, wide->value.bits, narrow->value.width * sizeof(net)) == 0;
}

static char *wider_port(const netlist *n, token name) {
    const site *end = n->sites + n->site_count;
    const site *own = wire_named(n, name);
    for (size_t i = 0; own && i < own->instance_count; i++)
        for (const site *port = n->sites; port < end; port++)
            for (size_t k = 0; !port->mark && !port->is_made_up && k < port->instance_count; k++)
                if (is_cut_down(n, &own->instances[i], &port->instances[k]))
                    return xprintf("`%s` has %zu bit%s, but `%s`, which drives it, has %zu",
                                   own->name, own->instances[i].value.width,
                                   own->instances[i].value.width == 1 ? "" : "s", port->name,
                                   port->instances[k].value.width);
    return NULL;
}

/* The weight of the best candidate that is a use of this name. */
static double interest_in(const netlist *n, const search_result *found, token name) {
    for (const candidate *c = found->items; c < found->items + found->count; c++)
        if (mentions(n->sites[c->edit.site].mark->text, name))
            return c->weight;
    /* No edit can move a bit that has been lost on the way. */
    return found->count && found->items->mended == found->failing ? 0 : DBL_MIN;
}

static bool add_too_narrow(clue_list *list, const sources *s, const declaration_list *all,
                           const netlist *n, const search_result *found) {
    clue best = {0};
    const declaration *narrow = NULL;
    double most = 0;
    for (const declaration *d = all->items; d < all->items + all->count; d++) {
        char *why = d->span.width ? wider_use(all, d) : NULL;
        why = why ? why : wider_port(n, name_of(d));
        const double interest = why ? interest_in(n, found, name_of(d)) : 0;
        free(interest > most ? best.why : why);
        if (interest > most) {
            most = interest;
            narrow = d;
            best = (clue){d->file, name_of(d).line, 0, why};
        }
    }
    /* It goes last if an edit leaves nothing to explain, or if those that mend have no use for it.
     */
    const bool is_idle = search_explains(found) ? most < found->items->weight
                                                : search_mends(found) && most <= DBL_MIN;
    best.rank = is_idle ? DIAGNOSIS_LINES - 1 : 0;
    if (narrow)
        clues_add(list, best);
    if (narrow && narrow->range)
        add_parameters(&(width_tracer){list, s, narrow, best.rank, "that seems too narrow"},
                       narrow->range + 1, token_closer(narrow->t, narrow->range), 0);
    return best.why && !is_idle;
}

/* ---- Whatever else sets a width ---- */

static void add_widths(clue_list *list, const sources *s, const declaration_list *all,
                       const source_mark *edited, size_t rank) {
    const declaration *last = NULL;
    for (const declaration *d = all->items; d < all->items + all->count; d++)
        if (d->file == edited->file && name_of(d).line <= edited->line &&
            mentions(edited->text, name_of(d)) &&
            (!last || d->module > last->module || !d->span.width))
            last = d;
    if (!last || !last->range)
        return;
    width_tracer w = {list, s, last, rank, "no edit of the logic mends every failing trial"};
    add_parameters(&w, last->range + 1, token_closer(last->t, last->range), 0);
    w.rank = DIAGNOSIS_LINES - 1;
    add_setter(&w, last->file, name_of(last).line);
}

void clues_of_widths(clue_list *list, const sources *s, const netlist *n,
                     const search_result *found) {
    declaration_list all = {0};
    for (size_t file = 0; file < s->marks.paths.count; file++)
        if (file != s->converted)
            find_declarations(&all, &s->files[file], file);
    for (size_t i = 0; i < all.count; i++)
        take_span(&all.items[i], n);
    if (!add_too_narrow(list, s, &all, n, found) && search_mends(found) &&
        found->items->mended < found->failing)
        add_widths(list, s, &all, n->sites[found->items->edit.site].mark,
                   found->items->broken ? 1 : DIAGNOSIS_LINES - 1);
    free(all.items);
}
