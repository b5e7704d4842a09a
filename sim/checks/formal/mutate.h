/* mutate.h: which planted faults would the vectors miss? */
#ifndef MUTATE_H
#define MUTATE_H

#include "run/settings.h"
#include "util/error.h"

#define MUTANTS_DEFAULT 500

/* Plants `count` of them, prints the report, and returns the exit status. */
int mutate_run(const settings *set, uint64_t count, error *err);

#endif
