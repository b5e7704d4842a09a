/* list.h: lists of strings. */
#ifndef LIST_H
#define LIST_H

#include <stdbool.h>
#include <stddef.h>

/* Owns its strings. Starts as {0}. */
typedef struct {
    char **items;
    size_t count;
} string_list;

void string_list_add(string_list *list, const char *text);
void string_list_printf(string_list *list, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
bool string_list_has(const string_list *list, const char *text);
void string_list_free(string_list *list);

/* Borrows its strings: the user's words, in the order given. */
typedef struct {
    const char *const *items;
    size_t count;
} word_list;

static inline word_list words_of(const string_list *list) {
    return (word_list){(const char *const *)list->items, list->count};
}

#endif
