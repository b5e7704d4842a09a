/* suspects.h: tries the differences that a waiver has excused only because they came after its
 * rule.
 *
 * Each is played again from a reset, with as little before it as possible, and judged as usual. If
 * it then shows with the waived rule never in play, it is a fault of its own. */
#ifndef SUSPECTS_H
#define SUSPECTS_H

#include "formats/vector.h"
#include "run/target.h"

/* Adds those of `found` that lie in this batch to `trial`, which starts as {0}. */
void suspects_collect(vector *trial, const judge *j, const findings *found, const batch *judged);

/* Whether `trial` fails. A simulator that breaks down counts as that, so that a run reports it. */
bool suspects_fail(const vector *trial, const target *sides, uint64_t seed);

#endif
