/* mutate.h: which planted faults would the vectors miss? */
#ifndef MUTATE_H
#define MUTATE_H

#include "run/settings.h"
#include "util/error.h"

#define MUTANTS_DEFAULT 500

/* Plants `count` of them, in each variant if `all`. Prints the report, and returns the exit status.
 */
int mutate_run(const settings *set, uint64_t count, bool all, error *err);

#endif
