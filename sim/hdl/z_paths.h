/* z_paths.h: which of a design's ports can float, and whether Verilator would show it.
 *
 * Verilator has two states. It follows a Z from a continuous assignment to a port, and on through
 * the ports of the modules above. It loses one that passes through a variable or an inner wire, and
 * gives an output that nothing drives a random level. */
#ifndef Z_PATHS_H
#define Z_PATHS_H

#include "hdl/ports.h"

/* Sets each port's `drive`, and `hides_z`. `log` has Verilator's UNDRIVEN warnings. */
bool z_paths_from_xml(port_list *list, const char *text, const char *log, error *err);

/* For the later Verilators that write JSON. It takes any Z to be hidden. */
void z_paths_from_json(port_list *list, const char *text, const char *log);

#endif
