/* wrapper.h: the Verilog that joins a design's ports to the bench's three words (design.h).
 *
 * Each inout or open-drain bit is a "pad". The wrapper exports whether the design drives it, even
 * against the host, and otherwise gives it the host's level. No one Verilog idiom does that in all
 * three tools, so the wrapper holds a short definition for each. */
#ifndef WRAPPER_H
#define WRAPPER_H

#include "hdl/pin_map.h"

/* `parameters` are NAME=VALUE. */
void wrapper_write(buffer *text, const pin_map *map, const string_list *parameters);

#endif
