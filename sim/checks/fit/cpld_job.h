/* cpld_job.h: tells the flow of `fit` about the CPLD, its settings, and the pins that are fixed. */
#ifndef CPLD_JOB_H
#define CPLD_JOB_H

#include "checks/fit/fit.h"
#include "hdl/design.h"

/* `usual_package` may be NULL. Without the part's fuse database the job is for an estimate, and
 * has a note that says why. */
bool cpld_job_describe(cJSON *job, const settings *set, const fit_settings *fit,
                       const design *source, const char *usual_package, error *err);

#endif
