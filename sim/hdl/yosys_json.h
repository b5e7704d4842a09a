/* yosys_json.h: the parts of a module in Yosys's JSON. Whatever is missing reads as empty. */
#ifndef YOSYS_JSON_H
#define YOSYS_JSON_H

#include <cjson/cJSON.h>
#include <stdlib.h>
#include <string.h>

static inline const cJSON *yosys_member(const cJSON *object, const char *name) {
    return cJSON_GetObjectItemCaseSensitive(object, name);
}

static inline const char *yosys_text(const cJSON *item) {
    return item && cJSON_IsString(item) ? item->valuestring : "";
}

static inline size_t yosys_number(const cJSON *item) {
    return item && cJSON_IsNumber(item) ? (size_t)item->valueint
                                        : strtoull(yosys_text(item), NULL, 2);
}

/* Yosys writes a constant with its most significant bit first. */
static inline char yosys_digit(const cJSON *constant, size_t i) {
    const size_t length = strlen(yosys_text(constant));
    return i < length ? yosys_text(constant)[length - 1 - i] : 'x';
}

static inline const cJSON *yosys_connection(const cJSON *cell, const char *port) {
    return yosys_member(yosys_member(cell, "connections"), port);
}

static inline const cJSON *yosys_parameter(const cJSON *cell, const char *name) {
    return yosys_member(yosys_member(cell, "parameters"), name);
}

/* Of the nets that its wires and cells have. It is 1 at least, as nets are numbered from 2. */
size_t yosys_highest_net(const cJSON *module);

#endif
