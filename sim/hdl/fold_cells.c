#include "hdl/fold_cells.h"

#include <stdlib.h>
#include <string.h>

#include "hdl/yosys_json.h"

enum { DEPTH_MAX = 200 };
#define NOT_YET UINT32_MAX

void instant_open(instant *now, const cJSON *module, term_graph *all) {
    *now = (instant){.graph = all, .net_count = yosys_highest_net(module) + 1};
    now->drivers = xcalloc(now->net_count, sizeof(const cJSON *));
    now->values = xcalloc(now->net_count, sizeof *now->values);
    const cJSON *cell = NULL;
    const cJSON *bit = NULL;
    cJSON_ArrayForEach(cell, yosys_member(module, "cells")) {
        now->failed |= !yosys_connection(cell, "Y") && !yosys_connection(cell, "Q");
        cJSON_ArrayForEach(bit, yosys_connection(cell, "Y")) {
            now->failed |= !cJSON_IsNumber(bit) || now->drivers[bit->valueint];
            now->drivers[bit->valueint] = cell;
        }
    }
}

void instant_close(instant *now) {
    free(now->drivers);
    free(now->values);
}

void instant_clear(instant *now) {
    for (size_t i = 0; i < now->net_count; i++)
        now->values[i] = now->drivers[i] ? NOT_YET : 0;
}

void instant_set(instant *now, const cJSON *nets, const term_word *word) {
    size_t i = 0;
    for (const cJSON *bit = nets ? nets->child : NULL; bit && i < word->width; bit = bit->next, i++)
        if (cJSON_IsNumber(bit))
            now->values[bit->valueint] = word->bits[i];
}

static void evaluate(instant *now, const cJSON *cell);

/* Reads up to `most` bits, and moves `*bit` past them. */
static term_word take(instant *now, const cJSON **bit, size_t most) {
    term_word word = {0};
    for (; *bit && word.width < most; *bit = (*bit)->next) {
        const bool is_net = cJSON_IsNumber(*bit);
        if (is_net && now->values[(*bit)->valueint] == NOT_YET && !now->failed)
            evaluate(now, now->drivers[(*bit)->valueint]);
        word.bits[word.width++] = now->failed ? 0
                                  : is_net    ? now->values[(*bit)->valueint]
                                              : *yosys_text(*bit) == '1';
    }
    return word;
}

term_word instant_get(instant *now, const cJSON *nets) {
    const cJSON *bit = nets ? nets->child : NULL;
    const term_word word = take(now, &bit, TERM_BITS_MAX);
    now->failed |= bit != NULL;
    return word;
}

/* ---- Cells ---- */

typedef struct {
    term_graph *graph;
    const char *type;
    term_word a, b;
    bool is_signed, b_is_signed;
    size_t width; /* of the result */
} operation;

/* The entry after the cell's type, in a list of pairs that ends with NULL. */
static const char *meaning_in(const operation *o, const char *const *pairs) {
    while (*pairs && strcmp(*pairs, o->type) != 0)
        pairs += 2;
    return *pairs ? pairs[1] : NULL;
}

static void widen(operation *o, size_t width) {
    o->a = word_resize(o->a, width, o->is_signed);
    o->b = word_resize(o->b, width, o->is_signed);
}

static term_bit compare(operation *o, const char *op) {
    widen(o, o->a.width > o->b.width ? o->a.width : o->b.width);
    if (*op == '=')
        return graph_equal(o->graph, &o->a, &o->b);
    for (term_word *side = &o->a; o->is_signed && side; side = side == &o->a ? &o->b : NULL)
        side->bits[side->width - 1] = graph_not(o->graph, side->bits[side->width - 1]);
    return graph_operate(o->graph, &o->a, op, &o->b, 1).bits[0];
}

/* The cells that give one bit. In these lists, a ! inverts what follows it. */
static bool decide(operation *o, term_bit *result) {
    static const char *const reductions[] = {
        "$reduce_and", "&", "$reduce_or",   "|",  "$reduce_bool", "|",
        "$reduce_xor", "^", "$reduce_xnor", "!^", "$logic_not",   "!|",
        NULL};
    static const char *const joins[] = {"$logic_and", "&", "$logic_or", "|", NULL};
    static const char *const comparisons[] = {
        "$eq", "=",   "$eqx", "=",   "$ne", "!=",  "$nex", "!=", "$lt",
        "<",   "$ge", "!<",   "$gt", ">",   "$le", "!>",   NULL};
    const char *op = meaning_in(o, reductions);
    if (op)
        *result = graph_reduce(o->graph, op[*op == '!'], &o->a);
    else if ((op = meaning_in(o, joins)))
        *result = graph_join(o->graph, graph_reduce(o->graph, '|', &o->a), *op,
                             graph_reduce(o->graph, '|', &o->b));
    else if ((op = meaning_in(o, comparisons)))
        *result = compare(o, op + (*op == '!'));
    if (op && *op == '!')
        *result = graph_not(o->graph, *result);
    return op != NULL;
}

/* A count that may be negative, or a sign that is shifted in, is left to the gates. */
static bool shift(operation *o, term_word *result) {
    static const char *const shifts[] = {"$shl",   "<<", "$sshl",   "<<", "$shr", ">>",
                                         "$shift", ">>", "$shiftx", ">>", NULL};
    const char *op = meaning_in(o, shifts);
    if (!op || !o->b.width || (o->b_is_signed && o->b.bits[o->b.width - 1]))
        return false;
    const size_t width = o->a.width > o->width ? o->a.width : o->width;
    o->a = word_resize(o->a, width, o->is_signed);
    *result = graph_operate(o->graph, &o->a, op, &o->b, width);
    return true;
}

static bool calculate(operation *o, term_word *result) {
    static const char *const bitwise[] = {"$and", "&", "$or",  "|", "$xor", "^",  "$xnor", "!^",
                                          "$pos", "^", "$buf", "^", "$not", "!^", NULL};
    static const char *const sums[] = {"$add", "+", "$sub", "-", "$mul", "*", NULL};
    widen(o, o->width); /* a missing B is 0 */
    const char *op = meaning_in(o, bitwise);
    if (op)
        *result = graph_bitwise(o->graph, &o->a, op[*op == '!'], &o->b);
    else if ((op = meaning_in(o, sums)))
        *result = graph_operate(o->graph, &o->a, op, &o->b, o->width);
    if (op && *op == '!')
        *result = graph_inverse(o->graph, result);
    return op != NULL;
}

/* A $mux is a $pmux with one choice. Several selects at once OR their choices, as the gates do. */
static term_word choose(instant *now, const cJSON *cell) {
    const term_word otherwise = instant_get(now, yosys_connection(cell, "A"));
    const term_word zeros = {.width = otherwise.width};
    const cJSON *choices = yosys_connection(cell, "B")->child;
    const cJSON *selects = yosys_connection(cell, "S")->child;
    const bool has_one = selects && !selects->next;
    term_word chosen = zeros;
    term_bit any = 0;
    while (selects && !now->failed) {
        const term_bit select = take(now, &selects, 1).bits[0];
        const term_word choice = take(now, &choices, zeros.width);
        const term_word gated =
            has_one ? choice : graph_choose(now->graph, select, &choice, &zeros);
        chosen = graph_bitwise(now->graph, &chosen, '|', &gated);
        any = graph_join(now->graph, any, '|', select);
    }
    return graph_choose(now->graph, any, &chosen, &otherwise);
}

static term_word operate(instant *now, const cJSON *cell, size_t width) {
    const bool b_is_signed = yosys_number(yosys_parameter(cell, "B_SIGNED"));
    operation o = {.graph = now->graph,
                   .type = yosys_text(yosys_member(cell, "type")),
                   .a = instant_get(now, yosys_connection(cell, "A")),
                   .b = instant_get(now, yosys_connection(cell, "B")),
                   .is_signed = yosys_number(yosys_parameter(cell, "A_SIGNED")),
                   .b_is_signed = b_is_signed,
                   .width = width};
    term_word result = {.width = 1};
    now->failed |=
        !o.a.width || (!decide(&o, result.bits) && !shift(&o, &result) && !calculate(&o, &result));
    return word_resize(result, width, false);
}

/* A loop shows as too great a depth. */
static void evaluate(instant *now, const cJSON *cell) {
    const char *type = yosys_text(yosys_member(cell, "type"));
    const size_t width = (size_t)cJSON_GetArraySize(yosys_connection(cell, "Y"));
    now->failed |= now->depth == DEPTH_MAX || width > TERM_BITS_MAX;
    if (now->failed)
        return;
    now->depth++;
    const term_word result = strcmp(type, "$mux") == 0 || strcmp(type, "$pmux") == 0
                                 ? choose(now, cell)
                                 : operate(now, cell, width);
    now->depth--;
    instant_set(now, yosys_connection(cell, "Y"), &result);
}
