#include "report/coverage_report.h"

#include <stdlib.h>
#include <string.h>

#include "bus/catalog.h"
#include "report/json.h"
#include "util/share.h"

enum { RULES, CASES, LINES, TOGGLES, MISSES_SHOWN = 12 };

const char *const coverage_lists[4] = {"rules", "cases", "lines", "toggles"};

coverage coverage_of_runs(const run_result *runs, size_t count, const cart_desc *cart) {
    coverage sum = {.cart = cart};
    for (size_t i = 0; i < count; i++)
        if (runs[i].coverage.cart == cart)
            coverage_add(&sum, &runs[i].coverage);
    return sum;
}

static cJSON *add_item(cJSON *cart, unsigned list, const char *name, uint64_t count,
                       bool possible) {
    cJSON *items = cJSON_GetObjectItem(cart, coverage_lists[list]);
    cJSON *item = cJSON_CreateObject();
    cJSON_AddItemToArray(items ? items : cJSON_AddArrayToObject(cart, coverage_lists[list]), item);
    json_add_text(item, "name", name);
    cJSON_AddNumberToObject(item, "count", (double)count);
    if (!count && !possible)
        cJSON_AddTrueToObject(item, "unreachable");
    return item;
}

static void add_point(cJSON *cart, const coverage_point *p) {
    char *name = xprintf("%s%s%s", p->scope, *p->scope ? p->is_toggle ? "." : ": " : "", p->what);
    cJSON *item = add_item(cart, p->is_toggle ? TOGGLES : LINES, name, p->count, !p->constant);
    json_add_text(item, "file", share_short_name(p->file));
    cJSON_AddNumberToObject(item, "line", p->line);
    free(name);
}

static cJSON *cart_object(const coverage *c) {
    const cart_desc *cart = c->cart;
    const coverage_cases *cases = coverage_cases_of(cart);
    cJSON *object = cJSON_CreateObject();
    json_add_text(object, "cart", cart->name);
    cJSON *variants = cJSON_AddArrayToObject(object, "variants");
    for (size_t i = 0; i < cart->variant_count; i++)
        if (c->variants >> i & 1)
            cJSON_AddItemToArray(variants, cJSON_CreateString(cart->variants[i].name));
    for (size_t i = 0; cart->rules_in_play && i < cart->rule_count; i++)
        json_add_text(add_item(object, RULES, cart->rules[i].name, c->rules[i],
                               coverage_rule_applies(c, &cart->rules[i])),
                      "summary", cart->rules[i].summary);
    for (size_t i = 0; i < cases->count; i++) {
        buffer name = {0};
        cases->name(i, &name);
        add_item(object, CASES, name.data, c->cases[i], true);
        buffer_free(&name);
    }
    for (size_t i = 0; i < c->point_count; i++)
        add_point(object, &c->points[i]);
    coverage_set_totals(object);
    return object;
}

cJSON *coverage_json(const run_result *runs, size_t count) {
    cJSON *carts = NULL;
    for (size_t i = 0; i < catalog_count(); i++) {
        coverage sum = coverage_of_runs(runs, count, catalog_at(i));
        if (sum.variants) {
            carts = carts ? carts : cJSON_CreateArray();
            cJSON_AddItemToArray(carts, cart_object(&sum));
        }
        coverage_free(&sum);
    }
    return carts;
}

static bool is_covered(const cJSON *item) { return json_number(item, "count") > 0; }

static bool is_missed(const cJSON *item) {
    return !is_covered(item) && !cJSON_HasObjectItem(item, "unreachable");
}

void coverage_set_totals(cJSON *cart) {
    cJSON_DeleteItemFromObject(cart, "totals");
    cJSON *totals = cJSON_AddObjectToObject(cart, "totals");
    for (size_t n = 0; n < CART_COUNT(coverage_lists); n++) {
        const cJSON *items = cJSON_GetObjectItem(cart, coverage_lists[n]);
        if (!items)
            continue;
        int covered = 0;
        int missed = 0;
        for (const cJSON *item = items->child; item; item = item->next) {
            covered += is_covered(item);
            missed += is_missed(item);
        }
        cJSON *total = cJSON_AddObjectToObject(totals, coverage_lists[n]);
        cJSON_AddNumberToObject(total, "covered", covered);
        cJSON_AddNumberToObject(total, "missed", missed);
        cJSON_AddNumberToObject(total, "unreachable", cJSON_GetArraySize(items) - covered - missed);
    }
}

static void append_item(buffer *text, size_t list, const cJSON *item) {
    const char *name = json_text(item, "name");
    buffer_printf(text, "  %-11s  ", is_missed(item) ? "missed" : "unreachable");
    if (list >= LINES)
        buffer_printf(text, "%s:%.0f: ", json_text(item, "file"), json_number(item, "line"));
    if (list == RULES)
        buffer_printf(text, "%s: %s\n", name, json_text(item, "summary"));
    else
        buffer_printf(text,
                      list == CASES     ? "%s\n"
                      : list == LINES   ? "%s never ran\n"
                      : is_missed(item) ? "%s never went both ways\n"
                                        : "%s is proved constant\n",
                      name);
}

static void append_list(buffer *text, const cJSON *cart, size_t list, bool in_full) {
    size_t count = 0;
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, cJSON_GetObjectItem(cart, coverage_lists[list])) {
        if (in_full ? !is_covered(item) : is_missed(item) && ++count <= MISSES_SHOWN)
            append_item(text, list, item);
    }
    if (count > MISSES_SHOWN)
        buffer_printf(text, "  %-11s  %zu more %s; --verbose lists them\n", "missed",
                      count - MISSES_SHOWN, coverage_lists[list]);
}

void coverage_append_words(buffer *text, const cJSON *carts, bool in_full) {
    static const char *const excuses[] = {"on other variants", "", "", "proved constant"};
    const cJSON *cart = NULL;
    cJSON_ArrayForEach(cart, carts) {
        buffer_printf(text, "Coverage of %s", json_text(cart, "cart"));
        const char *separator = ":";
        for (size_t n = 0; n < CART_COUNT(coverage_lists); n++) {
            const cJSON *total =
                cJSON_GetObjectItem(cJSON_GetObjectItem(cart, "totals"), coverage_lists[n]);
            if (!total)
                continue;
            buffer_printf(text, "%s %.0f of %.0f %s", separator, json_number(total, "covered"),
                          json_number(total, "covered") + json_number(total, "missed"),
                          coverage_lists[n]);
            if (json_number(total, "unreachable") > 0)
                buffer_printf(text, " (%.0f more %s)", json_number(total, "unreachable"),
                              excuses[n]);
            separator = ",";
        }
        buffer_printf(text, *separator == ':' ? ": its descriptor names no rules in play\n" : "\n");
        for (size_t n = 0; n < CART_COUNT(coverage_lists); n++)
            append_list(text, cart, n, in_full);
    }
}
