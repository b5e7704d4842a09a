#include "hdl/fold_graph.h"

#include <stdlib.h>
#include <string.h>

enum { HASH_SLOTS = 4 * TERMS_MAX };

struct term {
    char *text;
    size_t width;
    uint32_t *inputs; /* the terms that the text names */
    size_t input_count;
    bool is_needed;
};

/* Terms are numbered from 1. */
static uint32_t term_of(term_bit bit) { return bit / TERM_BITS_MAX; }

void graph_free(term_graph *all) {
    for (size_t i = 0; i < all->count; i++) {
        free(all->items[i].text);
        free(all->items[i].inputs);
    }
    free(all->items);
    free(all->by_hash);
}

term_word word_resize(term_word word, size_t width, bool is_signed) {
    for (size_t i = word.width; i < width; i++)
        word.bits[i] = is_signed && i ? word.bits[i - 1] : 0;
    word.width = width;
    return word;
}

static term_word part_of(const term_word *word, size_t first, size_t width) {
    term_word part = {.width = width};
    memcpy(part.bits, word->bits + first, width * sizeof *part.bits);
    return part;
}

/* How many bits from `first` on are levels, or neighbours in one term. */
static size_t run_at(const term_word *word, size_t first) {
    const term_bit *bits = word->bits + first;
    size_t length = 1;
    while (first + length < word->width && term_of(bits[length]) == term_of(bits[0]) &&
           (!term_of(bits[0]) || bits[length] == bits[0] + length))
        length++;
    return length;
}

/* ---- As text ---- */

/* A term that is being made. Starts as {0}. */
typedef struct {
    buffer text;
    uint32_t *inputs;
    size_t input_count;
} draft;

/* Writes the highest bits below `end` that make one operand, and returns where they begin. */
static size_t write_piece(const term_graph *all, draft *d, const term_word *word, size_t end) {
    const term_bit top = word->bits[end - 1];
    size_t first = end - 1;
    if (!term_of(top)) {
        while (first && !term_of(word->bits[first - 1]))
            first--;
        buffer_printf(&d->text, "%zu'b", end - first);
        for (size_t i = end; i-- > first;)
            buffer_printf(&d->text, "%u", word->bits[i]);
        return first;
    }
    const unsigned step = first && word->bits[first - 1] == top ? 0 : 1;
    while (first && word->bits[first - 1] + step == word->bits[first] &&
           term_of(word->bits[first - 1]) == term_of(top))
        first--;
    if (step)
        buffer_printf(&d->text, "%c%u[%u:%u]", all->letter, term_of(top), top % TERM_BITS_MAX,
                      word->bits[first] % TERM_BITS_MAX);
    else
        buffer_printf(&d->text, "{%zu{%c%u[%u]}}", end - first, all->letter, term_of(top),
                      top % TERM_BITS_MAX);
    d->inputs = xgrow(d->inputs, d->input_count, sizeof *d->inputs);
    d->inputs[d->input_count++] = term_of(top);
    return first;
}

static void write_word(const term_graph *all, draft *d, const char *before, const term_word *word) {
    buffer_printf(&d->text, "%s{", before);
    for (size_t end = word->width; end;) {
        end = write_piece(all, d, word, end);
        buffer_printf(&d->text, "%s", end ? ", " : "");
    }
    buffer_printf(&d->text, "%s}", word->width ? "" : "1'b0");
}

static uint32_t *slot_of(term_graph *all, const char *text, size_t width) {
    uint32_t hash = 0;
    for (const char *at = text; *at; at++)
        hash = (hash ^ (uint8_t)*at) * 16777619U;
    if (!all->by_hash)
        all->by_hash = xcalloc(HASH_SLOTS, sizeof *all->by_hash);
    for (;; hash++) {
        uint32_t *slot = &all->by_hash[hash % HASH_SLOTS];
        if (!*slot ||
            (all->items[*slot - 1].width == width && strcmp(all->items[*slot - 1].text, text) == 0))
            return slot;
    }
}

/* Takes over the draft. */
static term_word finish(term_graph *all, draft *d, size_t width) {
    uint32_t *slot = slot_of(all, buffer_text(&d->text), width);
    all->is_full |= !*slot && all->count == TERMS_MAX;
    if (*slot || all->is_full) {
        buffer_free(&d->text);
        free(d->inputs);
    } else {
        all->items = xgrow(all->items, all->count, sizeof *all->items);
        all->items[all->count++] = (term){d->text.data, width, d->inputs, d->input_count, false};
        *slot = (uint32_t)all->count;
    }
    term_word word = {.width = width};
    for (uint32_t i = 0; *slot && i < width; i++)
        word.bits[i] = *slot * TERM_BITS_MAX + i;
    return word;
}

/* ---- Making them ---- */

term_word graph_variable(term_graph *all, const char *name, size_t width) {
    draft d = {0};
    buffer_printf(&d.text, "%s", name);
    return finish(all, &d, width);
}

term_word graph_operate(term_graph *all, const term_word *a, const char *op, const term_word *b,
                        size_t width) {
    draft d = {0};
    write_word(all, &d, "", a);
    buffer_printf(&d.text, " %s", op);
    write_word(all, &d, " ", b);
    return finish(all, &d, width);
}

/* Returns false if it takes a gate. */
static bool is_plain(term_bit a, char op, term_bit b, term_bit *result) {
    const term_bit least = a < b ? a : b;
    const term_bit most = a < b ? b : a;
    if (op == '^')
        *result = a == b ? 0 : most;
    else
        *result = least == (op == '|') ? least : most;
    return a == b || !least || (least == 1 && op != '^');
}

term_word graph_bitwise(term_graph *all, const term_word *a, char op, const term_word *b) {
    term_word plain = {.width = a->width};
    for (size_t i = 0; i < a->width; i++)
        if (!is_plain(a->bits[i], op, b->bits[i], &plain.bits[i]))
            return graph_operate(all, a, (char[]){op, 0}, b, a->width);
    return plain;
}

term_word graph_inverse(term_graph *all, const term_word *a) {
    const term_word ones = word_resize(word_of_bit(1), a->width, true);
    return graph_bitwise(all, a, '^', &ones);
}

term_bit graph_join(term_graph *all, term_bit a, char op, term_bit b) {
    const term_word left = word_of_bit(a);
    const term_word right = word_of_bit(b);
    return graph_bitwise(all, &left, op, &right).bits[0];
}

/* Both go run by run, as putting a word together costs more than taking it apart. */
term_bit graph_reduce(term_graph *all, char op, const term_word *a) {
    term_bit result = op == '&';
    for (size_t i = 0, length = 0; i < a->width; i += length) {
        length = term_of(a->bits[i]) ? run_at(a, i) : 1;
        term_bit part = a->bits[i];
        if (length > 1) {
            const term_word run = part_of(a, i, length);
            draft d = {0};
            write_word(all, &d, (char[]){op, 0}, &run);
            part = finish(all, &d, 1).bits[0];
        }
        result = graph_join(all, result, op, part);
    }
    return result;
}

term_bit graph_equal(term_graph *all, const term_word *a, const term_word *b) {
    term_bit result = 1;
    for (size_t i = 0, length = 0; i < a->width; i += length) {
        length = !term_of(a->bits[i]) && !term_of(b->bits[i]) ? 1
                 : run_at(a, i) < run_at(b, i)                ? run_at(a, i)
                                                              : run_at(b, i);
        const term_word left = part_of(a, i, length);
        const term_word right = part_of(b, i, length);
        const term_bit same = length > 1
                                  ? graph_operate(all, &left, "==", &right, 1).bits[0]
                                  : graph_join(all, a->bits[i], '^', graph_not(all, b->bits[i]));
        result = graph_join(all, result, '&', same);
    }
    return result;
}

term_word graph_choose(term_graph *all, term_bit select, const term_word *if_high,
                       const term_word *if_low) {
    if (select <= 1 || memcmp(if_high->bits, if_low->bits, if_low->width * sizeof select) == 0)
        return select ? *if_high : *if_low;
    const term_word condition = word_of_bit(select);
    draft d = {0};
    write_word(all, &d, "", &condition);
    write_word(all, &d, " ? ", if_high);
    write_word(all, &d, " : ", if_low);
    return finish(all, &d, if_low->width);
}

/* ---- Writing them ---- */

static void need(term_graph *all, const uint32_t *inputs, size_t count) {
    for (size_t i = 0; i < count; i++)
        all->items[inputs[i] - 1].is_needed = true;
}

void graph_assign(term_graph *all, buffer *statements, const char *target, const term_word *word) {
    draft d = {0};
    write_word(all, &d, " = ", word);
    need(all, d.inputs, d.input_count);
    buffer_printf(statements, "%s%s;\n", target, d.text.data);
    buffer_free(&d.text);
    free(d.inputs);
}

void graph_write(term_graph *all, term_text *text, buffer *statements) {
    for (size_t i = all->count; i--;)
        if (all->items[i].is_needed)
            need(all, all->items[i].inputs, all->items[i].input_count);
    for (size_t i = 0; i < all->count; i++) {
        if (!all->items[i].is_needed)
            continue;
        buffer_printf(&text->clearings, "%c%zu = 0;\n", all->letter, i + 1);
        buffer_printf(&text->declarations, "reg [%zu:0] %c%zu;\n", all->items[i].width - 1,
                      all->letter, i + 1);
        buffer_printf(statements, "%c%zu = %s;\n", all->letter, i + 1, all->items[i].text);
    }
}
