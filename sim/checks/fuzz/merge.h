/* merge.h: joins the --json reports of a campaign's shards into the report of the whole. */
#ifndef MERGE_H
#define MERGE_H

#include <cjson/cJSON.h>

#include "util/buffer.h"
#include "util/error.h"

#define MERGE_FILE_MAX ((size_t)256 << 20)

/* Starts as {0}. */
typedef struct {
    cJSON **shards;
    size_t count;
} shard_reports;

/* Adds each report in a file: GNU parallel writes them one after another. */
bool merge_add(shard_reports *all, const char *path, const void *bytes, size_t size, error *err);

/* NULL unless every shard is there exactly once, since half a campaign must not pass for the whole.
 * The caller frees the report. */
cJSON *merge_finish(shard_reports *all, error *err);
void merge_free(shard_reports *all);

/* Appends a merged report in words. */
void merge_append_words(buffer *text, const cJSON *report, bool in_full);

#endif
