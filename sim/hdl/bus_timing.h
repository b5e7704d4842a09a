/* bus_timing.h: a connector's clocks and timings as JSON, for scripts/flows/fit/budget.py. */
#ifndef BUS_TIMING_H
#define BUS_TIMING_H

#include <cjson/cJSON.h>

#include "cart_desc.h"

/* Adds "bus": the "hertz" of each video standard, the "timing" and the names of the "selects". */
void bus_timing_describe(cJSON *job, const cart_desc *cart);

#endif
