/* clues.h: lines that are suspect from the text alone, as no edit could mend a slip in them. */
#ifndef CLUES_H
#define CLUES_H

#include "locate/sources.h"

typedef struct {
    size_t file;
    unsigned line;
    size_t rank; /* how many other lines are named before it */
    char *why;
} clue;

/* Starts as {0}. The caller frees the items, and each reason. */
typedef struct {
    clue *items;
    size_t count;
} clue_list;

static inline void clues_add(clue_list *list, clue h) {
    list->items = xgrow(list->items, list->count, sizeof h);
    list->items[list->count++] = h;
}

/* An inout that is always driven, or two lines that drive one net. */
void clues_of_drivers(clue_list *list, const sources *s, const search_result *found);

/* A declaration that lacks a bit, or else what sets the width of a signal that a candidate edits.
 */
void clues_of_widths(clue_list *list, const sources *s, const netlist *n,
                     const search_result *found);

#endif
