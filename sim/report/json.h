/* json.h: the --json report. docs/running.md lists its fields, which are never taken away. */
#ifndef JSON_H
#define JSON_H

#include <cjson/cJSON.h>

#include "report/result.h"

/* The caller may add to the object, and then gives it to json_print. */
cJSON *json_summary(const run_summary *summary);
/* Adds "mismatch": the run's finding, with its place and its files. */
void json_add_mismatch(cJSON *object, const run_result *run, const finding *found);

/* For a command that could not run at all. */
cJSON *json_error(const char *message);

/* Adds a string, with any bytes that are not UTF-8 replaced. Adds nothing for NULL. */
void json_add_text(cJSON *object, const char *name, const char *text);

/* A field of an object; "" or 0 if it has none of that type. */
const char *json_text(const cJSON *object, const char *name);
double json_number(const cJSON *object, const char *name);

/* Prints the object on standard output, and frees it. */
void json_print(cJSON *object);

#endif
