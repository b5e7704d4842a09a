#include "coverage/coverage.h"

#include <stdlib.h>
#include <string.h>

#include "bus/catalog.h"
#include "dut/runtime/simulation.h"
#include "hdl/design.h"

void coverage_add_batch(coverage *c, const cart_variant *variant, const batch *b) {
    const cart_desc *cart = c->cart;
    const coverage_cases *cases = coverage_cases_of(cart);
    cart_state state = b->model;
    c->variants |= CART_BIT(variant - cart->variants);
    for (const cart_cycle *cycle = b->cycles; cycle < b->cycles + b->count; cycle++) {
        uint64_t rules = cart->rules_in_play ? cart->rules_in_play(&state, cycle->high) : 0;
        for (; rules; rules &= rules - 1)
            c->rules[__builtin_ctzll(rules)]++;
        if (cases->count)
            cases->tally(&state, cycle->high, c->cases);
        cart->model->clock(&state, cycle->high);
    }
}

static int by_place(const void *left, const void *right) {
    const coverage_point *a = left;
    const coverage_point *b = right;
    int order = strcmp(a->file, b->file);
    order = order ? order : (a->line > b->line) - (a->line < b->line);
    order = order ? order : (a->column > b->column) - (a->column < b->column);
    order = order ? order : strverscmp(a->what, b->what);
    return order ? order : strcmp(a->scope, b->scope);
}

/* `points` are in any order, and are copied. */
static void add_points(coverage *c, const coverage_point *points, size_t count) {
    const size_t sorted = c->point_count;
    for (const coverage_point *p = points; p < points + count; p++) {
        coverage_point *known = sorted ? bsearch(p, c->points, sorted, sizeof *p, by_place) : NULL;
        if (known) {
            known->count += p->count;
            known->constant |= p->constant;
            continue;
        }
        c->points = xgrow(c->points, c->point_count, sizeof *p);
        known = &c->points[c->point_count++];
        *known = *p;
        known->file = xprintf("%s", p->file);
        known->scope = xprintf("%s", p->scope);
        known->what = xprintf("%s", p->what);
    }
    if (c->point_count > sorted)
        qsort(c->points, c->point_count, sizeof *points, by_place);
}

/* The scope below the design's top; NULL for the wrapper around it. */
static const char *inner_scope(const char *scope) {
    static const char *const tops[] = {DESIGN_TOP ".dut", DESIGN_TOP ".pads.dut"};
    for (size_t i = 0; i < CART_COUNT(tops); i++) {
        const char *rest = strstr(scope, tops[i]);
        rest = rest ? rest + strlen(tops[i]) : NULL;
        if (rest && (!*rest || *rest == '.'))
            return rest + (*rest == '.');
    }
    return NULL;
}

/* Makes one point of a toggle's two edges, and of a line that is listed both for its instance and
 * for its module. Returns how many points are left. */
static size_t join_twins(coverage_point *points, size_t count) {
    qsort(points, count, sizeof *points, by_place);
    size_t kept = 0;
    for (const coverage_point *p = points; p < points + count; p++) {
        coverage_point *twin = kept ? &points[kept - 1] : NULL;
        if (!twin || by_place(twin, p) != 0) {
            points[kept++] = *p;
            continue;
        }
        if (p->is_toggle ? p->count < twin->count : p->count > twin->count)
            twin->count = p->count;
        free(p->what);
    }
    return kept;
}

void coverage_add_design(coverage *c, dut *design) {
    while (design && design->inner)
        design = design->inner;
    const sim_counter *counters = NULL;
    const size_t count =
        design && design->ops->counters ? design->ops->counters(design, &counters) : 0;
    if (!count)
        return;
    coverage_point *points = xcalloc(count, sizeof *points);
    size_t kept = 0;
    for (const sim_counter *each = counters; each < counters + count; each++) {
        /* Later Verilators count each arm of a ?: too, which is not a line. */
        if (!inner_scope(each->scope) || (!each->is_toggle && strncmp(each->what, "cond_", 5) == 0))
            continue;
        /* A toggle is a rise and a fall in one run. Later ones count NAME:0->1 and NAME:1->0. */
        const char *edge = each->is_toggle ? strstr(each->what, "->") : NULL;
        const int length = edge ? (int)(edge - each->what) - 2 : (int)strlen(each->what);
        points[kept++] = (coverage_point){.file = (char *)each->file,
                                          .scope = (char *)inner_scope(each->scope),
                                          .what = xprintf("%.*s", length, each->what),
                                          .line = each->line,
                                          .column = each->column,
                                          .is_toggle = each->is_toggle,
                                          .count = *each->count >> (each->is_toggle && !edge)};
    }
    kept = join_twins(points, kept);
    add_points(c, points, kept);
    for (size_t i = 0; i < kept; i++)
        free(points[i].what);
    free(points);
}

void coverage_add(coverage *c, const coverage *more) {
    c->variants |= more->variants;
    for (size_t i = 0; i < CART_COUNT(c->rules); i++)
        c->rules[i] += more->rules[i];
    for (size_t i = 0; i < CART_COUNT(c->cases); i++)
        c->cases[i] += more->cases[i];
    if (more->point_count)
        add_points(c, more->points, more->point_count);
}

void coverage_free(coverage *c) {
    for (size_t i = 0; i < c->point_count; i++) {
        free(c->points[i].file);
        free(c->points[i].scope);
        free(c->points[i].what);
    }
    free(c->points);
    *c = (coverage){.cart = c->cart};
}

const coverage_cases *coverage_cases_of(const cart_desc *cart) {
    static const coverage_cases none = {0};
    const coverage_cases *own = cart_checks_of(cart)->cases;
    return own ? own : &none;
}

bool coverage_rule_applies(const coverage *c, const cart_rule *rule) {
    for (const variant_rule *only = cart_checks_of(c->cart)->variant_rules; only && only->rule;
         only++)
        for (size_t n = 0; n < c->cart->variant_count; n++)
            if (strcmp(rule->name, only->rule) == 0 &&
                strcmp(c->cart->variants[n].name, only->variant) == 0)
                return c->variants >> n & 1;
    return true;
}
