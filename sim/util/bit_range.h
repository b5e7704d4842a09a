/* bit_range.h: the bits of a bus as Verilog names them, in NAME[3] and NAME[7:0]. */
#ifndef BIT_RANGE_H
#define BIT_RANGE_H

#include <stdbool.h>

#include "util/buffer.h"

#define BIT_INDEX_MAX 999999 /* either side of zero */

typedef struct {
    int left, right; /* equal for one bit */
} bit_range;

/* Reads "[3]" or "[7:0]". Returns what follows it, or NULL if `text` starts with neither. */
const char *bit_range_read(const char *text, bit_range *range);

/* Appends the name and its range, or the name alone if the range is the `whole` bus. */
void bit_range_append(buffer *text, const char *name, int left, int right, bool whole);

#endif
