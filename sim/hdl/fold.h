/* fold.h: a netlist with all the steps of a bus cycle folded into one evaluation.
 *
 * PHI2 is a constant in each step, so most of the logic is needed in only one or two of them. The
 * result is Verilog for Verilator, which dut/runtime/folded.h drives:
 *
 *   module cartbench_top(input tick, whole, input [63:0] in, setup, select, high,
 *                        output [63:0] out, lines, low_out, low_lines);
 *
 * It acts as `tick` changes. Without `whole` it takes one step, to `in`, and sets the netlist's
 * named wires for the waves. With it, it goes through a cycle whose first step is `in`. PHI2 must
 * then have been low, and the resets and controls must stay those of the last step. */
#ifndef FOLD_H
#define FOLD_H

#include <cjson/cJSON.h>
#include <stdbool.h>

#include "util/buffer.h"

#define FOLD_FORMAT "3" /* goes up when fold_cycle would write something else */

/* `module` is the wrapped design in Yosys's JSON, in word-wide cells. Returns false if it has a
 * latch, a loop, a memory, a flip-flop that can set off its own clock or reset, or is very large.
 */
bool fold_cycle(const cJSON *module, buffer *verilog);

#endif
