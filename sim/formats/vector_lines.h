/* vector_lines.h: gives the parser a vector's lines with `let`, `for` and `if` carried out. */
#ifndef VECTOR_LINES_H
#define VECTOR_LINES_H

#include "cart_desc.h"
#include "formats/expression.h"
#include "util/text.h"

#define VECTOR_BLOCKS_MAX 16
/* How much text a vector's loops may repeat, in all. */
#define VECTOR_REPEATS_MAX ((size_t)16 << 20)

typedef struct {
    uint32_t first, last;
} value_range;

/* A `for` or an `if` whose `end` is still to come. */
typedef struct {
    unsigned line;
    bool is_loop, has_else;
    bool skipping; /* its lines are passed over */
    size_t start;  /* of a loop's first line, in the text */
    named_value *counter;
    uint32_t value;
    value_range *ranges;
    size_t range, range_count;
} vector_block;

/* Starts as {0}, with `text` opened. */
typedef struct {
    text_reader text;
    const cart_desc *cart;
    const cart_variant *variant;
    name_table names;
    bool names_a_variant;
    vector_block blocks[VECTOR_BLOCKS_MAX];
    size_t depth;
    buffer unread; /* the text as it was, since reading cuts it into words */
    size_t repeated;
} vector_lines;

/* Must come before the first line that is passed to vector_lines_take. */
void vector_lines_begin(vector_lines *lines, const cart_desc *cart, const cart_variant *variant);

/* Carries out or passes over the current line of `text`. If it does neither, it clears `taken`. */
bool vector_lines_take(vector_lines *lines, bool *taken, error *err);

/* At the end of the text: refuses a block that is still open. */
bool vector_lines_end(const vector_lines *lines, error *err);

/* Whether the lines so far might have read otherwise for another variant. */
bool vector_lines_vary(const vector_lines *lines);

void vector_lines_free(vector_lines *lines);

#endif
