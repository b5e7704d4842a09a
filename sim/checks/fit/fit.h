/* fit.h: reads a design, and hands it to the flow that fits it to a part. */
#ifndef FIT_H
#define FIT_H

#include <cjson/cJSON.h>

#include "run/settings.h"
#include "util/error.h"

typedef struct {
    const char *part, *pcf;
    option_number memory_ns, hold_ns;
    bool no_suite;
} fit_settings;

/* The result has "passed", the "report" for programs and the "text" for people. The caller frees
 * it. NULL if the flow could not run. */
cJSON *fit_run(const settings *set, const fit_settings *fit, error *err);

#endif
