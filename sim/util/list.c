#include "util/list.h"

#include <stdlib.h>
#include <string.h>

#include "util/buffer.h"

void string_list_add(string_list *list, const char *text) {
    list->items = xgrow(list->items, list->count, sizeof *list->items);
    list->items[list->count++] = xprintf("%s", text);
}

void string_list_printf(string_list *list, const char *format, ...) {
    buffer text = {0};
    va_list args;
    va_start(args, format);
    buffer_vprintf(&text, format, args);
    va_end(args);
    string_list_add(list, buffer_text(&text));
    buffer_free(&text);
}

bool string_list_has(const string_list *list, const char *text) {
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i], text) == 0)
            return true;
    return false;
}

void string_list_free(string_list *list) {
    for (size_t i = 0; i < list->count; i++)
        free(list->items[i]);
    free(list->items);
    *list = (string_list){0};
}
