#include "util/script.h"

#include <stdlib.h>
#include <string.h>

#include "util/file.h"
#include "util/inputs.h"
#include "util/process.h"
#include "util/share.h"

enum { RESULT_MAX = 256 << 20, LOG_SHOWN = 2000 };

static bool run_python(const char *name, const char *folder, error *err) {
    char *flows = share_path("scripts/flows");
    command cmd = {0};
    buffer log = {0};
    /* No bytecode is left in an installed tree, and no setting of the user's changes the flow. */
    command_add_all(&cmd, "python3", "-B", "-E", "-s", flows, name, folder, NULL);
    int status = command_run(&cmd, NULL, &log, err);
    if (status > 0)
        error_set(err, "%s/%s stopped with status %d:\n%s", flows, name, status,
                  buffer_text(&log) + (log.size > LOG_SHOWN ? log.size - LOG_SHOWN : 0));
    buffer_free(&log);
    command_free(&cmd);
    free(flows);
    return status == 0;
}

static cJSON *read_result(const char *folder, error *err) {
    buffer text = {0};
    char *path = xprintf("%s/result.json", folder);
    cJSON *result =
        file_read_own(path, RESULT_MAX, &text, err) ? cJSON_Parse(buffer_text(&text)) : NULL;
    const char *why = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(result, "error"));
    if (!result || why) {
        error_set(err, "%s", why ? why : "the flow gave no result");
        cJSON_Delete(result);
        result = NULL;
    }
    buffer_free(&text);
    free(path);
    return result;
}

cJSON *script_run(const char *name, const char *folder, cJSON *job, error *err) {
    string_list inputs = {0};
    inputs_list(&inputs);
    cJSON_AddItemToObject(job, "inputs",
                          cJSON_CreateStringArray(words_of(&inputs).items, (int)inputs.count));
    string_list_free(&inputs);
    char *json = cJSON_PrintUnformatted(job);
    char *path = xprintf("%s/job.json", folder);
    bool ran = file_write(path, json, strlen(json), err) && run_python(name, folder, err);
    free(path);
    cJSON_free(json);
    cJSON_Delete(job);
    return ran ? read_result(folder, err) : NULL;
}
