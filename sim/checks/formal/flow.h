/* flow.h: runs scripts/flows/formal/, which builds circuits and questions the solver.
 *
 * A job and its result are JSON files in a private folder. Nothing that a flow calls a
 * counterexample is believed until it has been replayed (checks/formal/counterexample.h). */
#ifndef FLOW_H
#define FLOW_H

#include <cjson/cJSON.h>

#include "lockstep/judge.h"
#include "util/list.h"

#define FLOW_NO_CLOCKS "a design with a clock of its own beside PHI2 cannot be proved"

typedef struct {
    const judge *judge; /* the cartridge, the comparison and the waivers */
    const cart_variant *variant;
    word_list model_files; /* empty: our own, in cmodel/ */
    unsigned seconds;      /* for each question to the solver */
    const char *folder;
} flow;

/* The judge's readings, less those that only a simulator takes. */
reading_set flow_readings(const judge *j);

/* The fields that every task has. `design` is the wrapped design, as RTLIL. */
cJSON *flow_job(const flow *self, const char *task, const char *design);

/* Runs the job and frees it. The caller frees the result, which has "unsupported" if the flow met
 * something that it cannot translate. NULL if it could not run. */
cJSON *flow_run(const flow *self, cJSON *job, error *err);

#endif
