#include "util/list.h"

#include <stdlib.h>

#include "util/buffer.h"

void string_list_add(string_list *list, const char *text) {
    list->items = xgrow(list->items, list->count, sizeof *list->items);
    list->items[list->count++] = xprintf("%s", text);
}

void string_list_free(string_list *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (string_list){0};
}
