#include "hdl/yosys_json.h"

static void raise_to(size_t *highest, const cJSON *item) {
    if (item && cJSON_IsNumber(item) && yosys_number(item) > *highest)
        *highest = yosys_number(item);
    for (const cJSON *child = item ? item->child : NULL; child; child = child->next)
        raise_to(highest, child);
}

size_t yosys_highest_net(const cJSON *module) {
    size_t highest = 1;
    const cJSON *item = NULL;
    cJSON_ArrayForEach(item, yosys_member(module, "netnames")) {
        raise_to(&highest, yosys_member(item, "bits"));
    }
    cJSON_ArrayForEach(item, yosys_member(module, "cells")) {
        raise_to(&highest, yosys_member(item, "connections"));
    }
    return highest;
}
