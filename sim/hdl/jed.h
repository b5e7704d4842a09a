/* jed.h: a CPLD's fuse map reaches the simulators as the Verilog of its decoded logic. */
#ifndef JED_H
#define JED_H

#include "hdl/design.h"

bool jed_is_file(const char *path);
/* Whether the files are one fuse map and nothing else. */
bool jed_is_whole_design(word_list files);

/* Replaces the design's .jed file, if it has one, with the module `fuse_map`. Its warnings go to
 * standard error, once. `pins` is the text of the pin map, or NULL: each pin that it names gets a
 * port. If the user gave none and the part is that of the original board, it gets that board's. */
bool design_convert_jed(design *self, const dut_options *options, buffer *pins, error *err);

#endif
