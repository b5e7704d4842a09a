/* Finds sensitivity lists that lack a signal. A simulator then runs the block too seldom, while
 * synthesis builds logic that follows every signal that the block reads. */
#include <stdlib.h>

#include "hdl/hazards.h"

enum { NESTING_MAX = 200 };

/* The tokens from `first` up to `end`. */
typedef struct {
    size_t first, end;
} token_range;

/* The tokens that declare the file's signals. */
typedef struct {
    size_t *items;
    size_t count;
} declarations;

static void declare(declarations *signals, size_t i) {
    signals->items = xgrow(signals->items, signals->count, sizeof *signals->items);
    signals->items[signals->count++] = i;
}

static declarations verilog_signals(const token_list *t) {
    static const char kinds[] = "input output inout wire reg logic tri";
    declarations signals = {0};
    for (size_t i = 0; i < t->count; i++) {
        if (!token_is(t, i, kinds))
            continue;
        do {
            i = token_find(t, i + 1, ", ; = input output inout");
            size_t name = i - 1;
            while (name && token_is(t, name, "]")) /* a memory */
                while (name && !token_is(t, name--, "[")) {
                }
            if (token_is_name(t, name))
                declare(&signals, name);
            if (token_is(t, i, "="))
                i = token_find(t, i, ", ;");
        } while (token_is(t, i, ",") && !token_is(t, i + 1, kinds));
    }
    return signals;
}

/* `signal A, B : TYPE`, and `A, B : MODE TYPE` in a port clause. */
static declarations vhdl_signals(const token_list *t) {
    declarations signals = {0};
    for (size_t i = 1; i < t->count; i++) {
        if (!token_is(t, i, ":"))
            continue;
        size_t first = i - 1;
        while (first >= 2 && token_is(t, first - 1, ","))
            first -= 2;
        if (token_is(t, first - 1, "signal") || token_is(t, i + 1, "in out inout buffer"))
            for (; first < i; first += 2)
                declare(&signals, first);
    }
    return signals;
}

static bool occurs(const token_list *t, token_range range, size_t name) {
    for (size_t i = range.first; i < range.end; i++)
        if (tokens_equal(t, i, name))
            return true;
    return false;
}

/* Whether the name at `i` opens an assignment, and is not the left side of a comparison. */
static bool is_target(const token_list *t, size_t i) {
    if (t->is_vhdl)
        return token_is(t, i - 1, "; then else begin => loop") &&
               token_is(t, token_find(t, i, "<= := ;"), "<= :=");
    size_t next = i + 1;
    while (token_is(t, next, "["))
        next = token_closer(t, next) + 1;
    if (token_is(t, i - 1, "{ ,") && token_is(t, token_find(t, next, ";"), "}"))
        next = token_find(t, next, ";") + 1;
    if (token_is(t, next, "<="))
        return token_is(t, token_find(t, next, ";"), ";") && !token_is(t, i - 1, "= ? & |");
    return token_is(t, next, "=") && !token_is(t, next + 1, "=");
}

static bool is_assigned(const token_list *t, token_range body, size_t name) {
    for (size_t i = body.first; i < body.end; i++)
        if (tokens_equal(t, i, name) && is_target(t, i))
            return true;
    return false;
}

/* A Verilog variable that the block assigns has its new value at once, but a VHDL signal has not.
 */
static bool is_read(const token_list *t, token_range body, size_t i) {
    if (token_is(t, i - 1, ".") || (token_is(t, i + 1, "'") && !token_is(t, i + 2, "event")))
        return false;
    return t->is_vhdl ? !is_target(t, i) : !is_assigned(t, body, i);
}

static void check_list(hazard_list *found, const char *path, const token_list *t,
                       const declarations *signals, token_range list, token_range body) {
    buffer missing = {0};
    for (size_t n = 0; n < signals->count; n++) {
        const size_t name = signals->items[n];
        bool lacks = false;
        for (size_t i = body.first; !lacks && i < body.end; i++)
            lacks = tokens_equal(t, i, name) && !occurs(t, list, name) && is_read(t, body, i);
        for (size_t earlier = 0; lacks && earlier < n; earlier++) /* it may be declared twice */
            lacks = !tokens_equal(t, signals->items[earlier], name);
        if (lacks)
            buffer_printf(&missing, ", %.*s", TOKEN_TEXT(t->items[name]));
    }
    if (missing.size) {
        token span = t->items[list.first];
        span.length = token_offset(t, list.end) - token_offset(t, list.first);
        char *whole = xprintf("%.*s%s", TOKEN_TEXT(span), missing.data);
        hazard_add(found, HAZARD_SENSITIVITY, path, t, span, t->is_vhdl ? whole : "*",
                   xprintf("the sensitivity list lacks %s, which synthesis follows and a simulator "
                           "does not",
                           missing.data + 2));
        free(whole);
    }
    buffer_free(&missing);
}

/* The token after the Verilog statement that starts at `i`. */
static size_t statement_end(const token_list *t, size_t i, unsigned nesting) {
    if (nesting > NESTING_MAX)
        return t->count;
    if (token_is(t, i, "begin case casez casex")) {
        for (size_t depth = 0; i < t->count; i++) {
            depth += token_is(t, i, "begin case casez casex");
            if (token_is(t, i, "end endcase") && !--depth)
                break;
        }
        return i + 1;
    }
    if (!token_is(t, i, "if for while repeat"))
        return token_find(t, i, ";") + 1;
    const size_t end = statement_end(t, token_closer(t, i + 1) + 1, nesting + 1);
    return token_is(t, i, "if") && token_is(t, end, "else") ? statement_end(t, end + 1, nesting + 1)
                                                            : end;
}

static size_t first_of(const token_list *t, token_range range, const char *words) {
    while (range.first < range.end && !token_is(t, range.first, words))
        range.first++;
    return range.first;
}

/* What a VHDL process reads, up to and with the clock whose edge it waits for. */
static token_range process_body(const token_list *t, size_t after_list) {
    const size_t end = first_of(t, (token_range){after_list, t->count}, "process");
    const size_t first = first_of(t, (token_range){after_list, end}, "begin");
    const size_t edge = first_of(t, (token_range){first, end}, "rising_edge falling_edge event");
    return (token_range){first, edge == end ? end : token_is(t, edge, "event") ? edge : edge + 3};
}

void hazards_find_sensitivity(hazard_list *found, const char *path, const token_list *t) {
    declarations signals = t->is_vhdl ? vhdl_signals(t) : verilog_signals(t);
    for (size_t i = 0; i < t->count; i++) {
        const bool opens = t->is_vhdl ? token_is(t, i, "process")
                                      : token_is(t, i, "@") && token_is(t, i - 1, "always");
        if (!opens || !token_is(t, i + 1, "("))
            continue;
        const token_range list = {i + 2, token_closer(t, i + 1)};
        if (list.first >= list.end ||
            first_of(t, list, t->is_vhdl ? "all" : "* posedge negedge") < list.end)
            continue;
        check_list(found, path, t, &signals, list,
                   t->is_vhdl ? process_body(t, list.end)
                              : (token_range){list.end + 1, statement_end(t, list.end + 1, 0)});
    }
    free(signals.items);
}
