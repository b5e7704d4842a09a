#include "hdl/keep.h"

#include <stdlib.h>
#include <string.h>

#include "util/text.h"

/* Yosys writes a number in binary, and the makers' tools take words. */
static bool is_kept(const cJSON *wire) {
    const cJSON *attribute = NULL;
    cJSON_ArrayForEach(attribute, cJSON_GetObjectItem(wire, "attributes")) {
        const char *value = cJSON_GetStringValue(attribute);
        if (value &&
            (text_is(attribute->string, "keep") || text_is(attribute->string, "syn_keep")) &&
            (strchr(value, '1') || text_is(value, "true") || text_is(value, "yes") ||
             text_is(value, "on")))
            return true;
    }
    return false;
}

static void mark_driver(cJSON *cells, const cJSON *bit) {
    cJSON *cell = NULL;
    cJSON_ArrayForEach(cell, cells) {
        const char *type = cJSON_GetStringValue(cJSON_GetObjectItem(cell, "type"));
        const cJSON *output = cJSON_GetObjectItem(cJSON_GetObjectItem(cell, "connections"), "Y");
        cJSON *attributes = cJSON_GetObjectItem(cell, "attributes");
        if (type && strcmp(type, "$_BUF_") == 0 &&
            cJSON_Compare(cJSON_GetArrayItem(output, 0), bit, true) &&
            !cJSON_HasObjectItem(attributes, "keep"))
            cJSON_AddStringToObject(attributes, "keep", "1");
    }
}

void keep_mark_buffers(cJSON *module) {
    const cJSON *wire = NULL;
    cJSON_ArrayForEach(wire, cJSON_GetObjectItem(module, "netnames")) {
        const cJSON *bits = is_kept(wire) ? cJSON_GetObjectItem(wire, "bits") : NULL;
        for (const cJSON *bit = bits ? bits->child : NULL; bit; bit = bit->next)
            mark_driver(cJSON_GetObjectItem(module, "cells"), bit);
    }
}
