/* The marks that only an always block has: its edges, and other targets for its assignments. */
#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "hdl/marker.h"
#include "util/text.h"

enum { TARGETS_MAX = 8, TARGETS_TRIED = 3, PARTS_MAX = 3, NEAR_TOKENS = 1000 };

static void add_tokens(marker *m, size_t first, size_t end) {
    tokens_append(&m->copy, m->t, first, end);
}

static void add_zero(marker *m, size_t number) {
    marker_open(m, number);
    buffer_printf(&m->copy, "1'b0");
    marker_close(m);
}

void marker_edges(marker *m, size_t open) {
    const token_list *t = m->t;
    const size_t close = token_closer(t, open);
    size_t count = 0;
    for (size_t i = open; i < close; i = token_find(t, i + 1, "or ,"), count++)
        if (!token_is(t, i + 1, "posedge negedge") || token_find(t, i + 1, "or ,") < i + 3)
            return;
    if (!count || count > MARK_EDGES_MAX || close >= t->count)
        return;
    m->expression++;
    marker_copy_to(m, token_offset(t, open + 1));
    buffer_printf(&m->copy, "posedge ^");
    marker_attribute(m, open + 1, marker_add(m, MARK_EDGES, open + 1, close));
    for (size_t i = open, end = 0; i < close; i = end) {
        end = token_find(t, i + 1, "or ,");
        buffer_printf(&m->copy, i == open ? "{" : ", ");
        marker_open(m, marker_add(m, MARK_EDGE, i + 1, end));
        buffer_printf(&m->copy, token_is(t, i + 1, "negedge") ? "!(" : "|(");
        add_tokens(m, i + 2, end);
        buffer_printf(&m->copy, ")");
        marker_close(m);
    }
    if (count < MARK_EDGES_MAX) {
        buffer_printf(&m->copy, ", ");
        add_zero(m, marker_add(m, MARK_SPARE_EDGE, open + 1, close));
    }
    buffer_printf(&m->copy, "}");
    m->copied = token_offset(t, close);
}

void marker_leave_out(marker *m, size_t first, size_t end) {
    if (m->is_off || !token_is(m->t, end, ";"))
        return;
    marker_copy_to(m, token_offset(m->t, first));
    m->copied = token_offset(m->t, end);
}

/* ---- Targets ---- */

typedef struct {
    size_t first, end; /* tokens */
    size_t likeness;
} target;

/* The end of the name at `i` with any constant indices, or 0 if an index is not a plain number. */
static size_t target_end(const token_list *t, size_t i) {
    if (!token_is_name(t, i))
        return 0;
    for (i++; token_is(t, i, "["); i++)
        for (i++; !token_is(t, i, "]"); i++)
            if (i >= t->count ||
                !(isdigit((unsigned char)*t->items[i].text) || token_is(t, i, ":")))
                return 0;
    return i;
}

static bool same_target(const token_list *t, target a, target b) {
    if (a.end - a.first != b.end - b.first)
        return false;
    while (a.first < a.end && tokens_equal(t, a.first, b.first++))
        a.first++;
    return a.first == a.end;
}

/* Names that are alike come first, and then those that are near. */
static void offer(const token_list *t, target own, target other, target *best, size_t *count) {
    const token a = t->items[own.first];
    const token b = t->items[other.first];
    const size_t distance =
        own.first > other.first ? own.first - other.first : other.first - own.first;
    other.likeness =
        (size_t)(1000 * text_likeness(a.text, a.length, b.text, b.length)) + 3000 / (10 + distance);
    size_t at = 0;
    while (at < *count && !same_target(t, best[at], other))
        at++;
    if (same_target(t, own, other))
        return;
    if (at == TARGETS_MAX) {
        at = 0;
        for (size_t i = 1; i < TARGETS_MAX; i++)
            at = best[i].likeness < best[at].likeness ? i : at;
    }
    if (at == *count || best[at].likeness < other.likeness)
        best[at] = other;
    *count += at == *count;
}

/* Among those that the block assigns with the same sign, which is token `sign`. */
static size_t find_targets(const token_list *t, target own, size_t sign, size_t block,
                           size_t block_end, target best[TARGETS_MAX]) {
    size_t count = 0;
    block = block + NEAR_TOKENS < sign ? sign - NEAR_TOKENS : block;
    for (size_t i = block; i < block_end && i < sign + NEAR_TOKENS; i++) {
        if (token_is(t, i, "(")) /* a condition, or the heading of a loop */
            i = token_closer(t, i);
        const size_t end = token_is(t, i, "{") ? token_closer(t, i) + 1 : target_end(t, i);
        if (!end || !tokens_equal(t, end, sign) || token_is(t, i - 1, "."))
            continue;
        for (size_t part = i + token_is(t, i, "{"); part < end;
             part = token_find(t, part, ", = <=") + 1)
            if (target_end(t, part))
                offer(t, own, (target){part, target_end(t, part), 0}, best, &count);
        i = token_find(t, end, ";");
    }
    return count;
}

/* The range that the target's name is declared with; no tokens if it has none. */
static target declared_range(const token_list *t, target name) {
    size_t i = 0;
    while (!tokens_equal(t, i, name.first))
        i++;
    while (i && !token_is(t, i, "; reg logic output"))
        i--;
    return (target){i + 1, token_is(t, i + 1, "[") ? token_closer(t, i + 1) : i + 1, 0};
}

static bool seem_as_wide(const token_list *t, target a, target b) {
    return a.end - a.first == b.end - b.first &&
           (a.end - a.first > 1 || same_target(t, declared_range(t, a), declared_range(t, b)));
}

static void sort_targets(const token_list *t, target own, target *others, size_t count) {
    for (size_t i = 0; i < count; i++) {
        others[i].likeness += seem_as_wide(t, own, others[i]) ? 1000 : 0;
        for (size_t k = i; k && others[k].likeness > others[k - 1].likeness; k--) {
            const target moved = others[k];
            others[k] = others[k - 1];
            others[k - 1] = moved;
        }
    }
}

/* Writes the assignment from `first` to `end` with `other` in place of `own`. */
static void add_other_target(marker *m, target own, const char *other, size_t first, size_t end) {
    const size_t number = marker_add(m, MARK_TARGET, own.first, own.first);
    free(m->marks->items[number].text);
    m->marks->items[number].text = xprintf("%s", other);
    buffer_printf(&m->copy, " if (");
    add_zero(m, number);
    buffer_printf(&m->copy, ") ");
    add_tokens(m, first, own.first);
    buffer_printf(&m->copy, "%s ", other);
    add_tokens(m, own.end, end);
    buffer_printf(&m->copy, "; else ");
}

static bool assigns_whole(const token_list *t, size_t name, size_t block, size_t block_end) {
    block = block + NEAR_TOKENS < name ? name - NEAR_TOKENS : block;
    for (size_t i = block; i < block_end && i < name + NEAR_TOKENS; i++) {
        i = token_is(t, i, "(") ? token_closer(t, i) : i;
        if (tokens_equal(t, i, name) && token_is(t, i + 1, "= <="))
            return true;
    }
    return false;
}

/* The bits on either side of a target that is one bit of a register. */
static void add_neighbours(marker *m, target own, size_t first, size_t end) {
    const token_list *t = m->t;
    const target range = declared_range(t, own);
    if (own.end != own.first + 4 || range.end != range.first + 4 ||
        !token_is(t, range.end - 1, "0") || token_is(t, range.end + 2, "["))
        return;
    const long bit = strtol(t->items[own.first + 2].text, NULL, 10);
    for (long other = bit - 1; bit < INT_MAX && other <= bit + 1; other += 2) {
        if (other < 0 || other > strtol(t->items[range.first + 1].text, NULL, 10))
            continue;
        char *text = xprintf("%.*s[%ld]", TOKEN_TEXT(t->items[own.first]), other);
        add_other_target(m, own, text, first, end);
        free(text);
    }
}

static void add_other_targets(marker *m, target own, size_t first, size_t end, size_t block,
                              size_t block_end) {
    const token_list *t = m->t;
    target others[TARGETS_MAX];
    const size_t count =
        find_targets(t, own, token_find(t, first, "= <="), block, block_end, others);
    sort_targets(t, own, others, count);
    for (size_t i = 0; i < count && i < TARGETS_TRIED; i++) {
        buffer text = {0};
        for (size_t k = others[i].first; k < others[i].end; k++)
            buffer_printf(&text, "%.*s", TOKEN_TEXT(t->items[k]));
        add_other_target(m, own, text.data, first, end);
        buffer_free(&text);
    }
    /* Otherwise another block may own them, and they would have two drivers. */
    if (assigns_whole(t, own.first, block, block_end))
        add_neighbours(m, own, first, end);
}

void marker_assignment(marker *m, size_t first, size_t end, size_t block, size_t block_end) {
    const token_list *t = m->t;
    const size_t sign = token_find(t, first, "= <= ;");
    if (sign >= end || m->is_off || !token_is(t, end, ";"))
        return;
    marker_copy_to(m, token_offset(t, first));
    buffer_printf(&m->copy, " begin ");
    size_t part = first + token_is(t, first, "{");
    for (size_t n = 0; n < PARTS_MAX && part < sign; n++) {
        const size_t part_end = token_find(t, part, ", = <=");
        if (target_end(t, part) == part_end)
            add_other_targets(m, (target){part, part_end, 0}, first, end, block, block_end);
        part = part_end + 1;
    }
    marker_value(m, sign + 1, end);
    marker_copy_to(m, token_offset(t, end) + 1);
    buffer_printf(&m->copy, " end ");
}
