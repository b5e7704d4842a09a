/* `cartbench fit`: fits the design to a part, and prints the report. */
#include "cli/commands.h"
#include "report/json.h"
#include "run/progress.h"

int cmd_fit(const options *opts, error *err) {
    const double started = seconds_now();
    cJSON *result = fit_run(&opts->set, &opts->fit, err);
    if (!result)
        return VERDICT_ERROR;

    cJSON *report = cJSON_DetachItemFromObject(result, "report");
    const bool passed = cJSON_IsTrue(cJSON_GetObjectItem(result, "passed"));
    if (opts->set.output.json) {
        cJSON_AddNumberToObject(report, "seconds", seconds_now() - started);
        json_print(report);
    } else {
        fputs(cJSON_GetStringValue(cJSON_GetObjectItem(result, "text")), stdout);
        cJSON_Delete(report);
    }
    cJSON_Delete(result);
    return passed ? VERDICT_PASS : VERDICT_FAIL;
}
