/* ghdl_latches.h: keeps GHDL 2.0 from dropping a latch.
 *
 * It takes a latch for needless, and makes its signal X, unless a statement earlier in the file
 * reads that signal. So the design is converted again from copies that have such a statement. */
#ifndef GHDL_LATCHES_H
#define GHDL_LATCHES_H

#include "util/file.h"

/* If `verilog` has lost a signal that `path` declares, writes that file's copy as `copy`, with the
 * same line numbers, and sets *copied. */
bool ghdl_keep_latches(const char *verilog, const char *path, const char *copy, bool *copied,
                       error *err);

#endif
