/* marks.h: copies of a design's Verilog in which each operand and operator carries a number.
 *
 * Yosys folds constants and keeps no place for an assignment, so its netlist cannot say which line
 * a value came from. In a marked copy, `a + 1` reads
 *
 *   ($anyconst(1) ? (* cartbench_mark = 7 *) 1'sb0 : a) + (* cartbench_mark = 8 *) (...: 1)
 *
 * which has the same value, width and sign while $anyconst is 0, and gives one cell for each mark.
 * What must stay constant is left alone: ranges, indices, loops, generate conditions and initial
 * blocks.
 *
 * An always block's edges become the inputs of one marked cell, `posedge ^{EDGE, EDGE, EDGE}`. Its
 * flip-flops are to be clocked as any of them rises, which is what a simulator does. So Yosys looks
 * for no asynchronous reset, and cannot refuse one that is wrongly written. */
#ifndef MARKS_H
#define MARKS_H

#include <stdint.h>

#include "hdl/tokens.h"

#define MARK_ATTRIBUTE "cartbench_mark"
#define NO_MARK SIZE_MAX

enum { MARK_EDGES_MAX = 3, MARK_PADDED_BITS = 24 };

typedef enum {
    MARK_NAME,     /* a signal, or a part of one */
    MARK_CONSTANT, /* a number, a parameter or a macro */
    MARK_GROUP,    /* a concatenation, or an expression that is marked only as a whole */
    MARK_OPERATOR,
    MARK_EDGE,       /* of an always block; it rises */
    MARK_SPARE_EDGE, /* a 0 among the edges */
    MARK_TARGET,     /* a 0; if it were 1, an assignment would go to the target in `text` */
    MARK_EDGES,      /* the cell that joins the edges */
    /* These have no cell. */
    MARK_DRIVER,     /* what an output drives, or a continuous assignment with no Z in it */
    MARK_DEFINITION, /* of a parameter or a macro */
    MARK_OVERRIDE    /* of a parameter, in one instance */
} mark_kind;

typedef struct {
    mark_kind kind;
    size_t file;
    unsigned line;
    size_t module, expression; /* numbers that tell which marks share one */
    size_t definition;         /* of a constant or an override; or NO_MARK */
    bool is_inout;             /* a driver's target is such a port of its own module */
    bool is_temporary;         /* a converter made it up */
    char *text;                /* as written; for an override, the instance's name */
} source_mark;

typedef struct {
    string_list paths, texts; /* each file, and its marked copy */
    source_mark *items;
    size_t count;
    bool has_temporaries;
} mark_list;

/* GHDL's own nets are n12_o and n12_q. */
static inline bool name_is_temporary(const char *name) {
    return name[0] == 'n' && name[1] >= '0' && name[1] <= '9';
}

/* `files` has the tokens of each path. Any tokens will do. With `sparing`, functions and the
 * targets of assignments are left alone, as their marks are the likeliest to be refused. */
mark_list marks_make(const string_list *paths, const token_list *files, bool sparing);
void marks_free(mark_list *marks);

#endif
