/* run_queue.h: works through a plan on all cores. */
#ifndef RUN_QUEUE_H
#define RUN_QUEUE_H

#include "report/result.h"
#include "run/plan.h"

/* Gives one result for each job, in the plan's order, for results_free. With `lists` it prints each
 * as it goes. NULL if a design could not be built or simulated, or on Ctrl-C. */
run_result *run_queue_run(const settings *set, const plan *p, bool lists, error *err);

#endif
