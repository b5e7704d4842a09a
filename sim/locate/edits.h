/* edits.h: the small changes to one line that might undo a slip in it. */
#ifndef EDITS_H
#define EDITS_H

#include "locate/lanes.h"

typedef enum {
    EDIT_BITS,     /* `table` is applied to the bits in `value` */
    EDIT_VALUE,    /* it becomes `value` */
    EDIT_OPERATOR, /* it becomes alternative number `offset` */
    EDIT_ROTATE,   /* its bits move down by `offset` */
    EDIT_EXCHANGE, /* two parameters take each other's value, or two outputs each other's wire */
    EDIT_SWAP,     /* it changes places with `other` */
    EDIT_SIGNAL,   /* `table` joins it with the bits of `other` from `offset` on */
    EDIT_GATE,     /* `table` joins each of its bits with bit `offset` of `other` */
    EDIT_WHEN      /* it becomes `value` where `table` of that bit is 1 */
} edit_kind;

typedef struct {
    edit_kind kind;
    uint32_t site, other; /* in netlist.sites */
    uint8_t table, offset;
    uint64_t value;
    float prior; /* how likely it is that this is the slip, beside the other edits */
} edit;

/* Starts as {0}. The caller frees the items. */
typedef struct {
    edit *items;
    size_t count;
} edit_list;

/* 0 if it is no mark, or none that the design uses. */
size_t site_width(const netlist *n, size_t index);

/* The few edits of a site that need no other signal. */
void edits_add_simple(edit_list *list, const netlist *n, size_t index);
/* Those that put another signal of its module in its place, short of making a loop, or a value that
 * is far from its own. */
void edits_add_replacements(edit_list *list, const netlist *n, const lanes *l, size_t index);
/* The many that change a part of it, or join it with such a signal. */
void edits_add_terms(edit_list *list, const netlist *n, const lanes *l, size_t index);

void edit_apply(const edit *e, const netlist *n, lanes *l, size_t lane);

/* Appends it as a phrase: "with `b` in place of `a`". */
void edit_describe(buffer *text, const edit *e, const netlist *n);

#endif
