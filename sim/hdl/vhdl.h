/* vhdl.h: VHDL reaches the simulators as the Verilog that GHDL synthesizes from it, once
 * that has been mended (ghdl_netlist.h). dut/cross_check.h holds the result against the source. */
#ifndef VHDL_H
#define VHDL_H

#include "hdl/design.h"
#include "util/process.h"

/* What GHDL made of a design's generics. */
typedef struct {
    bool is_top;       /* the top module came from VHDL, and the parameters have been applied */
    bool took_variant; /* it had the generic that picks the variant */
} vhdl_outcome;

/* Replaces the design's VHDL files, if any, with the Verilog that GHDL synthesizes from them. */
bool design_convert_vhdl(design *self, const dut_options *options, const char *top,
                         vhdl_outcome *outcome, error *err);

/* The options that the conversion gave GHDL: --std, and then -g for each generic. */
string_list vhdl_settings(const vhdl_source *vhdl);
/* Adds `standard` and our standing options for reading VHDL. */
void ghdl_add_options(command *cmd, const char *standard);

/* GHDL numbers every vector from 0. This gives the ports the indices that the file declares. */
void vhdl_restore_ranges(port_list *ports, const char *path);

#endif
