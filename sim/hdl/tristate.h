/* tristate.h: turns the tristates of a flattened Yosys netlist into plain logic.
 *
 * Yosys takes Z for "don't care", so that `pull ? 0 : 1'bz` becomes a constant 0 and an enable is
 * lost without a warning. Here each driver's enable is worked out from the multiplexers that carry
 * its Z. A net with several drivers becomes the OR of the enabled ones, as under Verilator, and
 * each of the wrapper's cartbench_pad cells becomes the logic that wrapper.h describes.
 *
 * A pad cell with a `value` port is a chip's pin instead (hdl/chip_wrapper.h): the design reads
 * `host` alone, `value` is what it would drive, and a Z is free to become any level.
 *
 * A cartbench_probe cell tells whether a net is driven, and leaves the net as it is.
 *
 * A register that is given a Z gets a second one for its enable, as vendors' tools build it. Not
 * handled: a Z in a memory, or in a register with both a set and a reset. It counts as a driven 0.
 */
#ifndef TRISTATE_H
#define TRISTATE_H

#include <cjson/cJSON.h>

/* `module` is from write_json, after proc, insbuf and flatten but before any optimization. */
void tristates_resolve(cJSON *module);

#endif
