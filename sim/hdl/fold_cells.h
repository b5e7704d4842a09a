/* fold_cells.h: the logic of a Yosys netlist at one instant, as terms. For fold.c. */
#ifndef FOLD_CELLS_H
#define FOLD_CELLS_H

#include <cjson/cJSON.h>

#include "hdl/fold_graph.h"

typedef struct {
    term_graph *graph;
    size_t net_count;
    const cJSON **drivers; /* by net: a cell that is no flip-flop, or NULL */
    term_bit *values;      /* by net */
    unsigned depth;
    bool failed; /* it met a loop, or a cell that it does not know */
} instant;

void instant_open(instant *now, const cJSON *module, term_graph *all);
void instant_close(instant *now);

/* Forgets every value. The inputs and the flip-flops are then to be set. */
void instant_clear(instant *now);
/* `nets` is an array of Yosys's bits. A net that nothing drives, and an X, is 0. */
void instant_set(instant *now, const cJSON *nets, const term_word *word);
term_word instant_get(instant *now, const cJSON *nets);

#endif
