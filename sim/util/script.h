/* script.h: runs one of the Python flows in scripts/flows/. A job and its result are JSON files. */
#ifndef SCRIPT_H
#define SCRIPT_H

#include <cjson/cJSON.h>

#include "util/error.h"

/* Gives `job` to the flow `name` as job.json in the private `folder`, and frees it. The caller
 * frees the result. NULL if the flow could not run, or answered with an "error". */
cJSON *script_run(const char *name, const char *folder, cJSON *job, error *err);

#endif
