/* fold_graph.h: a graph of word-wide expressions, which is written out as Verilog statements.
 *
 * Equal expressions are made once, and constants are folded as far as a clock's edge needs. A word
 * is any list of the terms' bits, so taking words apart and joining them makes no term. */
#ifndef FOLD_GRAPH_H
#define FOLD_GRAPH_H

#include <stdbool.h>
#include <stdint.h>

#include "util/buffer.h"

enum { TERM_BITS_MAX = 128, TERMS_MAX = 8000 };

/* 0 and 1 are those levels. */
typedef uint32_t term_bit;

typedef struct {
    term_bit bits[TERM_BITS_MAX]; /* the lowest first */
    size_t width;
} term_word;

typedef struct term term;

/* Starts as {0}, but for the letter that begins its terms' names. */
typedef struct {
    char letter;
    term *items;
    size_t count;
    uint32_t *by_hash;
    bool is_full; /* there were more than TERMS_MAX, so the words are meaningless */
} term_graph;

void graph_free(term_graph *all);

static inline term_word word_of_bit(term_bit bit) { return (term_word){{bit}, 1}; }
/* Cuts it short, or adds zeros or copies of its top bit. */
term_word word_resize(term_word word, size_t width, bool is_signed);

/* The value that a variable of the module has before the first statement. */
term_word graph_variable(term_graph *all, const char *name, size_t width);

/* `a` and `b` are equally wide. The operator is one of & | ^. */
term_word graph_bitwise(term_graph *all, const term_word *a, char op, const term_word *b);
term_word graph_inverse(term_graph *all, const term_word *a);
term_bit graph_join(term_graph *all, term_bit a, char op, term_bit b);
static inline term_bit graph_not(term_graph *all, term_bit a) { return graph_join(all, a, '^', 1); }
term_bit graph_reduce(term_graph *all, char op, const term_word *a);
term_bit graph_equal(term_graph *all, const term_word *a, const term_word *b);
term_word graph_choose(term_graph *all, term_bit select, const term_word *if_high,
                       const term_word *if_low);
/* Any other of Verilog's binary operators, on unsigned words. */
term_word graph_operate(term_graph *all, const term_word *a, const char *op, const term_word *b,
                        size_t width);

/* Appends the statement `target = word;`, and notes that its terms are needed. */
void graph_assign(term_graph *all, buffer *statements, const char *target, const term_word *word);

/* Verilator makes a variable local only if it is first assigned under no condition. */
typedef struct {
    buffer declarations, clearings;
} term_text;

/* Appends the terms that are needed, and the statements that make them. */
void graph_write(term_graph *all, term_text *text, buffer *statements);

#endif
