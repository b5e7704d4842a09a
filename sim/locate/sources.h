/* sources.h: a design's own files, and the lines of them that a search has found. */
#ifndef SOURCES_H
#define SOURCES_H

#include "hdl/design.h"
#include "locate/search.h"
#include "report/diagnosis.h"

typedef struct {
    string_list paths; /* the Verilog that is marked, and then any VHDL */
    token_list *files;
    size_t converted; /* which is GHDL's Verilog; SIZE_MAX if none */
    mark_list marks;
} sources;

/* Our own models of chips are left out. `sparing` is for marks_make. */
void sources_read(sources *s, const design *d, bool sparing);
void sources_free(sources *s);

/* Adds the likeliest lines to `d`, and the best of a search on another failure, if it has any.
 * Returns the best candidate of the first line; NULL if there is none. */
const candidate *sources_name(const sources *s, const netlist *n, const search_result *found,
                              const search_result *elsewhere, diagnosis *d);

/* ---- Between its files ---- */

enum { PLACES_MAX = 4 };

typedef struct {
    size_t file;
    unsigned line;
    double share;
} source_place;

/* Whether a mark in GHDL's Verilog is on something that the VHDL does not have. */
bool sources_is_made_up(const sources *s, const source_mark *m);

/* The lines of VHDL that a mark in GHDL's Verilog may stand for. Returns how many. */
size_t sources_in_vhdl(const sources *s, const source_mark *m, source_place places[PLACES_MAX]);

#endif
