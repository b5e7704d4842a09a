/* GHDL writes each gate's place in the VHDL before it. But an assignment makes no gate: its value
 * becomes an input of the multiplexer of the `if` or `case` around it, or of a flip-flop. So that
 * input is looked for among the assignments of the same process. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "locate/sources.h"

enum { CHAIN_MAX = 64 };

/* From the last comment before the line that reads FILE:LINE:COLUMN. */
static bool place_of_gate(const sources *s, unsigned line, source_place *place) {
    const token_list *t = &s->files[s->converted];
    for (size_t i = t->comment_count; i--;) {
        const token *comment = &t->comments[i];
        if (comment->line > line || comment->text[1] != '*')
            continue;
        for (size_t file = s->marks.paths.count; file < s->paths.count; file++) {
            char *name = xprintf("%s:", s->paths.items[file]);
            const size_t length = strlen(name);
            const bool is_it =
                comment->length > length + 3 && strncmp(comment->text + 3, name, length) == 0;
            free(name);
            if (is_it) {
                *place = (source_place){file, strtoul(comment->text + 3 + length, NULL, 10), 1};
                return place->line > 0;
            }
        }
    }
    return false;
}

static size_t first_token_of(const token_list *t, unsigned line) {
    size_t low = 0;
    for (size_t high = t->count; low < high;) {
        const size_t middle = (low + high) / 2;
        *(t->items[middle].line < line ? &low : &high) = middle + (t->items[middle].line < line);
    }
    return low;
}

/* ---- In the Verilog ---- */

static bool is_made_up(const token_list *t, size_t i) {
    return i < t->count && name_is_temporary(t->items[i].text);
}

/* The token that the statement around token `i` assigns. */
static size_t target_of(const token_list *t, size_t i) {
    while (i && !token_is(t, i, "= <="))
        i--;
    return i - (i > 0);
}

/* Follows the line's value through multiplexers and flip-flops to a signal of the VHDL. Returns its
 * token, or t->count. */
static size_t signal_fed_by(const token_list *t, unsigned line) {
    size_t net_token = target_of(t, first_token_of(t, line + 1) - 1);
    for (int hops = 0; hops < CHAIN_MAX && is_made_up(t, net_token); hops++) {
        size_t use = 0;
        while (use < t->count && !(tokens_equal(t, use, net_token) &&
                                   token_is(t, use - 1, "= <= ? :") && token_is(t, use + 1, ": ;")))
            use++;
        if (use == t->count)
            return use;
        net_token = target_of(t, use);
    }
    return net_token;
}

/* A `case` becomes a one-hot `case`, with an arm on each line. Returns the line of the comparison
 * that chooses this line's arm, or 0 if it is no arm. */
static unsigned chooser_of(const token_list *t, unsigned line) {
    size_t i = first_token_of(t, line);
    if (!token_is(t, i + 2, ":") || strncmp(t->items[i + 1].text, "'b", 2) != 0)
        return 0;
    size_t position = strspn(t->items[i + 1].text + 2, "0");
    while (i && !token_is(t, i, "case"))
        i--;
    size_t select = i;
    while (select && !(tokens_equal(t, select, i + 2) && token_is(t, select + 1, "=")))
        select--;
    size_t chooser = select + 3;
    for (; position && token_is(t, chooser + 1, ","); position--)
        chooser += 2;
    while (select && !(tokens_equal(t, select, chooser) && token_is(t, select + 1, "=")))
        select--;
    return select && !position ? t->items[select].line : 0;
}

/* ---- In the VHDL ---- */

static bool is_named(const token_list *t, size_t i, const char *name, size_t length) {
    return i < t->count && t->items[i].length == length &&
           strncasecmp(t->items[i].text, name, length) == 0;
}

/* Whether the value at token `i` is the constant whose binary digits are `bits`. */
static bool is_literal(const token_list *t, size_t i, const char *bits) {
    const bool is_hex = token_is(t, i, "x");
    const size_t others = token_is(t, i, "(") && token_is(t, i + 1, "others") ? 3 : 0;
    i += others + is_hex;
    if (token_is(t, i, "true false"))
        return strcmp(bits, token_is(t, i, "true") ? "1" : "0") == 0;
    if (i >= t->count)
        return false;
    const token *literal = &t->items[i];
    if (isdigit((unsigned char)*literal->text))
        return strtoull(literal->text, NULL, 10) == strtoull(bits, NULL, 2);
    if (literal->length < 3 || !strchr("'\"", *literal->text))
        return false;
    if (others)
        return strspn(bits, literal->text[1] == '1' ? "1" : "0") == strlen(bits);
    return (literal->length - 2) * (is_hex ? 4 : 1) == strlen(bits) &&
           strtoull(literal->text + 1, NULL, is_hex ? 16 : 2) == strtoull(bits, NULL, 2);
}

/* The declaration of the constant that token `i` names: the token of its value, or t->count. */
static size_t value_of_constant(const token_list *t, size_t i) {
    size_t at = 0;
    while (at < t->count && !(token_is(t, at, "constant") && tokens_equal(t, at + 1, i)))
        at++;
    return at < t->count ? token_find(t, at, ":= ;") + 1 : at;
}

/* Whether token `i` is the literal of an enumeration that has this number. */
static bool is_numbered(const token_list *t, size_t i, unsigned long long number) {
    for (size_t at = 0; at < t->count && number < t->count; at++) {
        if (!token_is(t, at, "type") || !token_is(t, at + 3, "("))
            continue;
        const size_t literal = at + 4 + 2 * number;
        if (literal < token_closer(t, at + 3) && tokens_equal(t, literal, i))
            return true;
    }
    return false;
}

static bool is_value(const token_list *t, size_t i, const source_mark *m) {
    const char *bits = strstr(m->text, "'b");
    if (!bits)
        return is_named(t, i, m->text, strlen(m->text)) && token_is(t, i + 1, "; when else");
    if (token_is_name(t, i) && is_numbered(t, i, strtoull(bits + 2, NULL, 2)))
        return true;
    return is_literal(
        t, token_is_name(t, i) && !token_is(t, i, "x true false") ? value_of_constant(t, i) : i,
        bits + 2);
}

static size_t statement_start(const token_list *t, size_t i) {
    while (i && !token_is(t, i - 1, "; then else begin is") &&
           !(token_is(t, i - 1, "=>") && !token_is(t, i - 2, "others")) &&
           !(token_is(t, i - 1, "=>") && token_is(t, i - 3, "when")))
        i--;
    return i;
}

static void add_place(source_place *places, size_t *count, source_place place) {
    size_t least = 0;
    for (size_t i = 1; i < *count; i++)
        least = places[i].share < places[least].share ? i : least;
    if (*count < PLACES_MAX)
        places[(*count)++] = place;
    else if (places[least].share < place.share)
        places[least] = place;
}

/* Whether the mark is the value that a multiplexer takes when its condition holds, or a `case` in
 * one arm. */
static bool is_first_choice(const sources *s, const source_mark *m) {
    return (m > s->marks.items && m[-1].expression == m->expression && *m[-1].text == '?') ||
           chooser_of(&s->files[s->converted], m->line);
}

static size_t find_assignments(const sources *s, const source_mark *m, source_place gate_place,
                               source_place *places) {
    const token_list *verilog = &s->files[s->converted];
    const token_list *t = &s->files[gate_place.file];
    const size_t signal = signal_fed_by(verilog, m->line);
    const size_t at = first_token_of(t, gate_place.line);
    const bool in_process = token_is(t, at, "if elsif case when") || token_is(t, at + 1, "if") ||
                            token_is(t, at, "process");
    size_t first = at;
    while (in_process && first && !token_is(t, first, "process"))
        first--;
    size_t count = 0;
    double after = 1;
    for (size_t i = first + 1; i < t->count && !token_is(t, i, in_process ? "process" : ";"); i++) {
        if (!token_is(t, i, in_process ? "<= :=" : "<= , else") || !is_value(t, i + 1, m))
            continue;
        const bool is_other_signal =
            in_process && token_is(t, i, "<=") && signal < verilog->count &&
            !is_named(t, statement_start(t, i), verilog->items[signal].text,
                      verilog->items[signal].length);
        source_place place = {gate_place.file, t->items[i + 1].line, is_other_signal ? 0.01 : 1};
        place.share *= i >= at ? after : is_first_choice(s, m) ? 0.05 : 0.5;
        after *= i < at || is_other_signal ? 1 : is_first_choice(s, m) ? 0.2 : 0.7;
        add_place(places, &count, place);
    }
    return count;
}

/* A named constant has no gate either. */
static void add_declarations(const sources *s, const source_mark *m, source_place *places,
                             size_t *count) {
    const token_list *t = &s->files[places->file];
    for (size_t i = first_token_of(t, places->line);
         i < t->count && t->items[i].line == places->line; i++) {
        const size_t value = token_is_name(t, i) ? value_of_constant(t, i) : t->count;
        if (value < t->count && is_value(t, value, m))
            add_place(places, count,
                      (source_place){places->file, t->items[value].line, places->share / 2});
    }
}

/* Nor has `a <= b;` outside a process, so it is found by its two names. */
static bool find_copy(const sources *s, const source_mark *m, source_place *place) {
    const token_list *verilog = &s->files[s->converted];
    const size_t at = first_token_of(verilog, m->line);
    if (m->kind != MARK_NAME || !token_is(verilog, at, "assign") || !token_is(verilog, at + 4, ";"))
        return false;
    const token target = verilog->items[at + 1];
    for (size_t file = s->marks.paths.count; file < s->paths.count; file++) {
        const token_list *t = &s->files[file];
        for (size_t i = 0; i < t->count; i++) {
            if (is_named(t, i, target.text, target.length) && token_is(t, i + 1, "<=") &&
                is_value(t, i + 2, m)) {
                *place = (source_place){file, t->items[i].line, 1};
                return true;
            }
        }
    }
    return false;
}

bool sources_is_made_up(const sources *s, const source_mark *m) {
    const bool is_label = m->kind == MARK_CONSTANT &&
                          (m == s->marks.items || m[-1].line != m->line) &&
                          chooser_of(&s->files[s->converted], m->line);
    return is_label || m->kind == MARK_TARGET ||
           (name_is_temporary(m->text) && !strchr(m->text, '['));
}

size_t sources_in_vhdl(const sources *s, const source_mark *m, source_place places[PLACES_MAX]) {
    source_place gate_place;
    if (find_copy(s, m, places))
        return 1;
    const token_list *verilog = &s->files[s->converted];
    const unsigned chooser = chooser_of(verilog, m->line);
    if (!place_of_gate(s, chooser ? chooser : m->line, &gate_place))
        return 0;
    const token_list *t = &s->files[gate_place.file];
    /* A signal's declaration stands for the copy of a gate's output, which has its own place. */
    if (token_is(t, first_token_of(t, gate_place.line), "signal"))
        gate_place.share = 0.02;
    const size_t end = first_token_of(verilog, m->line + 1);
    bool chooses = chooser != 0;
    for (size_t i = first_token_of(verilog, m->line); i < end; i++)
        chooses |= token_is(verilog, i, "? <=");
    const bool is_own =
        m->kind == MARK_CONSTANT || (m->kind == MARK_NAME && !name_is_temporary(m->text));
    size_t count = chooses && is_own ? find_assignments(s, m, gate_place, places) : 0;
    /* A net between two gates is not written anywhere, so no slip is likely to be there. */
    gate_place.share *= count ? 0.02 : is_own || m->kind != MARK_NAME ? 1 : 0.3;
    add_place(places, &count, gate_place);
    if (m->kind == MARK_CONSTANT)
        add_declarations(s, m, places, &count);
    return count;
}
