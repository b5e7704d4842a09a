/* wiring.h: a finished pin map as JSON, for scripts/flows/fit/pads.py. */
#ifndef WIRING_H
#define WIRING_H

#include <cjson/cJSON.h>

#include "hdl/pin_map.h"

/* Adds "ports", with one item to a port bit; "signals", with one to a bit of the cartridge; and the
 * map's "settle", "compare", "memory" and "transceivers". */
void wiring_describe(cJSON *job, const pin_map *map);

#endif
