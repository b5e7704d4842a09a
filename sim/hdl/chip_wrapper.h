/* chip_wrapper.h: a design as a chip sees it, with every port bit kept and none tied.
 *
 *   module cartbench_top(input [N:0] in, output [N:0] value, output [N:0] driven);
 *
 * Bit i is pin_map.bits[i]: the level on its pin, what the design would put there, and whether it
 * does. Only Yosys reads this wrapper, through design_for_yosys. */
#ifndef CHIP_WRAPPER_H
#define CHIP_WRAPPER_H

#include "hdl/design.h"

/* Replaces the design's simulation wrapper. */
void chip_wrapper_put(design *source);

#endif
