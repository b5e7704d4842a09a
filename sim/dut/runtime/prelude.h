// Opens every translation unit, Verilator's own library too. It is precompiled once.
#ifndef PRELUDE_H
#define PRELUDE_H

#include <cstdio>

// Standard output belongs to the bench's report, so a design's $display goes to standard error.
#undef stdout
#define stdout stderr
#define VL_PRINTF(...) dprintf(2, __VA_ARGS__)
#define VL_VPRINTF(format, args) vdprintf(2, format, args)

// The shim turns these into errors, in place of ending the process.
#define VL_USER_FINISH
#define VL_USER_STOP
#define VL_USER_FATAL
#define VL_TIME_CONTEXT

#include "verilated.h"
#include "verilated_vcd_c.h"

#include <memory>
#include <string>
#include <vector>

// Each design would compile this again. Verilator's library has it.
extern template class std::unique_ptr<VerilatedTraceConfig>;

#endif
