/* outputs.h: the reports of a command that ends in a summary of runs: JUnit, the page, and JSON
 * or the terminal. */
#ifndef OUTPUTS_H
#define OUTPUTS_H

#include <cjson/cJSON.h>

#include "report/result.h"
#include "run/settings.h"

/* Refuses an output that cannot be written or is an input: now, and not when a long run is over. An
 * input that is found later, such as an included file, is still spared. */
bool outputs_check(const settings *set, error *err);

/* What one command adds to the common reports. Either function may be NULL. */
typedef struct {
    void (*add_json)(cJSON *object, const run_summary *summary, const void *context);
    void (*print)(const run_summary *summary, const void *context); /* in place of the summary */
    const void *context;
} report_extras;

/* Writes every report that was asked for, and returns the exit status. `extras` may be NULL. */
int outputs_write(const settings *set, const run_result *runs, size_t count, double seconds,
                  const report_extras *extras, error *err);

/* For a command that could not run: an earlier pass must not be left standing. */
void outputs_error(const output_settings *output, const char *message);

#endif
