/* departures.h: counts the cycles in which a design's reading of an unsettled rule makes a
 * difference. They are listed as waived under that rule, though the design is held to its reading
 * in them as in any other. */
#ifndef DEPARTURES_H
#define DEPARTURES_H

#include "lockstep/judge.h"

void departures_power_on(const judge *j, uint32_t config, cart_in held, findings *found);

/* For the first `count` cycles of the batch. */
void departures_count(const judge *j, const batch *b, size_t count, findings *found);

#endif
