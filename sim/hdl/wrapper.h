/* wrapper.h: the Verilog that joins a design's ports to the bench's three words (design.h).
 *
 * Each inout or open-drain bit is a "pad". The wrapper exports whether the design drives it, even
 * against the host, and otherwise gives it the host's level. It "watches" the other outputs for a
 * Z. No one Verilog idiom does either in all three tools, so it holds a short definition for each.
 *
 * wrapper.c writes the design and its pins, and wrapper_board.c the board that the pin map puts
 * around them. */
#ifndef WRAPPER_H
#define WRAPPER_H

#include "hdl/pin_map.h"

/* `parameters` are NAME=VALUE. */
void wrapper_write(buffer *text, const pin_map *map, const string_list *parameters);

/* ---- Between its two files ---- */

/* One bit of an expression: bit `index` of a vector, or with TERM_WHOLE any one-bit expression. */
typedef struct {
    char text[256];
    int index;
    bool inverted;
} term;

enum { TERM_WHOLE = -1 };

term term_constant(bool value);
void term_write(buffer *text, term one);

/* Joins bits first + count - 1 down to first, with neighbours merged: that simulates faster. */
typedef term term_source(const pin_map *map, size_t bit);
void terms_write(buffer *text, const pin_map *map, term_source *term_at, size_t first,
                 size_t count);

/* What can be asked of map->bits[i]. A pin that floats is neither high nor low; one that a resistor
 * holds is, though it is not driven. */
typedef enum { PIN_HIGH, PIN_LOW, PIN_FLOATS, PIN_DRIVEN } pin_state;
term port_term(const pin_map *map, size_t i, pin_state state);

/* Assigns `out` and `lines`. */
void wrapper_write_board(buffer *text, const pin_map *map);

#endif
