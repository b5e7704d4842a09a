/* readings_report.h: says where a design follows another reading than the model's own. */
#ifndef READINGS_REPORT_H
#define READINGS_REPORT_H

#include <cjson/cJSON.h>

#include "lockstep/judge.h"
#include "util/buffer.h"

/* Adds {"rule", "reading", "summary"} to the array for each, unless that has it already. */
void readings_add_json(cJSON *list, const judge *j);

/* A line for each item of such an array: the heading, the rule and the summary. */
void readings_append_words(buffer *text, const char *heading, const cJSON *list);

#endif
