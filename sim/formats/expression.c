#include "formats/expression.h"

#include <ctype.h>
#include <string.h>

#include "util/text.h"

#define DEPTH_MAX 32

static const char word_letters[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$";

typedef enum {
    EITHER,
    BOTH,
    OR,
    XOR,
    AND,
    EQUAL,
    UNEQUAL,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    LESS,
    GREATER,
    ADD,
    SUBTRACT,
    MULTIPLY,
    OPERATORS
} operator_kind;

/* A higher rank binds more tightly, in C's order. Each comes before any that it starts with. */
static const struct {
    const char *text;
    int rank;
} operators[OPERATORS] = {
    [EITHER] = {"||", 1},  [BOTH] = {"&&", 2},       [OR] = {"|", 3},
    [XOR] = {"^", 4},      [AND] = {"&", 5},         [EQUAL] = {"==", 6},
    [UNEQUAL] = {"!=", 6}, [SHIFT_LEFT] = {"<<", 8}, [SHIFT_RIGHT] = {">>", 8},
    [LESS] = {"<", 7},     [GREATER] = {">", 7},     [ADD] = {"+", 9},
    [SUBTRACT] = {"-", 9}, [MULTIPLY] = {"*", 10}};

typedef struct {
    const char *at;
    name_table *names;
    unsigned depth;
    error *err;
} reader;

static named_value *find(name_table *names, const char *name) {
    for (size_t i = 0; i < names->count; i++)
        if (text_is(names->items[i].name, name))
            return &names->items[i];
    return NULL;
}

named_value *name_table_define(name_table *names, const char *name, error *err) {
    named_value *known = find(names, name);
    if (known)
        return known;
    const size_t length = strlen(name);
    if (!isalpha((unsigned char)*name) || name[strspn(name, word_letters)] || strchr(name, '$') ||
        length > EXPRESSION_NAME_LENGTH) {
        error_set(err, "'%s' is not a name: a letter, then up to %d letters, digits or underscores",
                  name, EXPRESSION_NAME_LENGTH - 1);
    } else if (!name[strspn(name, "0123456789abcdefABCDEF")]) {
        error_set(err, "'%s' is a hexadecimal number, so it cannot be a name", name);
    } else if (names->count == EXPRESSION_NAMES_MAX) {
        error_set(err, "more than %d names", EXPRESSION_NAMES_MAX);
    } else {
        known = &names->items[names->count++];
        memcpy(known->name, name, length + 1);
    }
    return known;
}

static bool read_word(reader *r, uint32_t *value) {
    char word[EXPRESSION_NAME_LENGTH + 1] = "";
    const size_t length = strspn(r->at, word_letters);
    if (!length)
        return fail(r->err, "a number or a name is missing");
    if (length >= sizeof word)
        return fail(r->err, "a number or a name is too long");
    memcpy(word, r->at, length);
    r->at += length;
    uint64_t number = 0;
    if (text_hex(word, UINT32_MAX, &number)) {
        *value = (uint32_t)number;
        return true;
    }
    named_value *known = find(r->names, word);
    if (!known)
        return fail(r->err, "no 'let' or 'for' has named '%s'", word);
    known->used = true;
    *value = known->value;
    return true;
}

/* The last three pick the low, high and bank byte, as they do in a 6502 assembler. */
static uint32_t apply_prefix(char sign, uint32_t value) {
    switch (sign) {
    case '~':
        return ~value;
    case '!':
        return !value;
    case '<':
        return value & 0xFF;
    case '>':
        return value >> 8 & 0xFF;
    default:
        return value >> 16 & 0xFF;
    }
}

static uint32_t apply(operator_kind kind, uint32_t left, uint32_t right) {
    switch (kind) {
    case EITHER:
        return left || right;
    case BOTH:
        return left && right;
    case OR:
        return left | right;
    case XOR:
        return left ^ right;
    case AND:
        return left & right;
    case EQUAL:
        return left == right;
    case UNEQUAL:
        return left != right;
    case SHIFT_LEFT:
        return right < 32 ? left << right : 0;
    case SHIFT_RIGHT:
        return right < 32 ? left >> right : 0;
    case LESS:
        return left < right;
    case GREATER:
        return left > right;
    case ADD:
        return left + right;
    case SUBTRACT:
        return left - right;
    default:
        return left * right;
    }
}

/* Gives OPERATORS if the text starts with none. */
static operator_kind operator_at(const char *text) {
    operator_kind kind = EITHER;
    while (kind < OPERATORS &&
           (*text != *operators[kind].text ||
            strncmp(text, operators[kind].text, strlen(operators[kind].text)) != 0))
        kind++;
    return kind;
}

/* NOLINTBEGIN(misc-no-recursion): DEPTH_MAX bounds it. */
static bool read_above(reader *r, int rank, uint32_t *value);

static bool read_operand(reader *r, uint32_t *value) {
    const char sign = *r->at;
    if (!sign || !strchr("(~!<>^", sign))
        return read_word(r, value);
    if (++r->depth > DEPTH_MAX)
        return fail(r->err, "it is nested more than %d deep", DEPTH_MAX);
    r->at++;
    if (!(sign == '(' ? read_above(r, 0, value) : read_operand(r, value)))
        return false;
    r->depth--;
    if (sign == '(')
        return *r->at++ == ')' || fail(r->err, "a parenthesis is not closed");
    *value = apply_prefix(sign, *value);
    return true;
}

/* Reads an operand, and each operator after it whose rank is above `rank`. */
static bool read_above(reader *r, int rank, uint32_t *value) {
    if (!read_operand(r, value))
        return false;
    for (;;) {
        const operator_kind kind = operator_at(r->at);
        uint32_t right = 0;
        if (kind == OPERATORS || operators[kind].rank <= rank)
            return true;
        r->at += strlen(operators[kind].text);
        if (!read_above(r, operators[kind].rank, &right))
            return false;
        *value = apply(kind, *value, right);
    }
}
/* NOLINTEND(misc-no-recursion) */

bool expression_value(const char *word, name_table *names, uint32_t *value, error *err) {
    reader r = {.at = word, .names = names, .err = err};
    return read_above(&r, 0, value) && (!*r.at || fail(err, "'%s' is no operator", r.at));
}
