/* verilator_join.h: joins the files that Verilator has written, for runtime/design.cpp. */
#ifndef VERILATOR_JOIN_H
#define VERILATOR_JOIN_H

#include "hdl/design.h"

#define JOIN_FORMAT "3" /* goes up when verilator_join would write something else */

/* Writes design.inc into `work`, where those files are. With `for_speed`, the design will run many
 * whole cycles. */
bool verilator_join(const design *source, bool coverage, bool for_speed, const char *work,
                    error *err);

#endif
