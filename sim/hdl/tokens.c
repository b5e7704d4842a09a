#include "hdl/tokens.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "util/text.h"

bool path_is_vhdl(const char *path) {
    return text_is(file_suffix(path), "vhd") || text_is(file_suffix(path), "vhdl");
}

static size_t word_length(const char *at) {
    size_t length = 0;
    while (isalnum((unsigned char)at[length]) || at[length] == '_')
        length++;
    return length;
}

static size_t comment_length(const char *at, bool is_vhdl) {
    if (strncmp(at, is_vhdl ? "--" : "//", 2) == 0)
        return strcspn(at, "\r\n");
    if (strncmp(at, "/*", 2) != 0)
        return 0;
    const char *end = strstr(at + 2, "*/");
    return end ? (size_t)(end - at) + 2 : strlen(at);
}

static size_t token_length(const char *at, bool is_vhdl, bool after_name) {
    if (*at == '"') {
        size_t length = 1;
        while (at[length] && at[length] != '"' && at[length] != '\n')
            length += !is_vhdl && at[length] == '\\' && at[length + 1] ? 2 : 1;
        return length + (at[length] == '"');
    }
    if (is_vhdl && *at == '\'') /* in std_logic'('1') the first tick opens no character */
        return at[1] && at[2] == '\'' && !(after_name && at[1] == '(') ? 3 : 1;
    if (!is_vhdl && *at == '\\')
        return strcspn(at, " \t\r\n");
    if (!is_vhdl && strchr("`$'", *at))
        return 1 + word_length(at + 1);
    if (strncmp(at, "<=", 2) == 0 || strncmp(at, "=>", 2) == 0 || strncmp(at, ":=", 2) == 0)
        return 2;
    return word_length(at) ? word_length(at) : 1;
}

static void add(token **items, size_t *count, token item) {
    *items = xgrow(*items, *count, sizeof item);
    (*items)[(*count)++] = item;
}

token_list tokens_of(const char *text, size_t size, bool is_vhdl) {
    token_list list = {.is_vhdl = is_vhdl};
    buffer_append(&list.text, text, size);
    unsigned line = 1;
    for (const char *at = buffer_text(&list.text); *at;) {
        size_t length = comment_length(at, is_vhdl);
        if (length) {
            add(&list.comments, &list.comment_count, (token){at, length, line});
        } else if (isspace((unsigned char)*at)) {
            length = 1;
        } else {
            length = token_length(at, is_vhdl, at > list.text.data && word_length(at - 1));
            add(&list.items, &list.count, (token){at, length, line});
        }
        for (; length; length--)
            line += *at++ == '\n';
    }
    return list;
}

token_list tokens_read(const char *path) {
    buffer text = {0};
    error ignored;
    file_read(path, SOURCE_BYTES_MAX, &text, &ignored);
    token_list list = tokens_of(buffer_text(&text), text.size, path_is_vhdl(path));
    buffer_free(&text);
    return list;
}

void tokens_free(token_list *list) {
    buffer_free(&list->text);
    free(list->items);
    free(list->comments);
}

static bool spells(const token_list *list, size_t i, const char *word, size_t length) {
    return i < list->count && list->items[i].length == length &&
           (list->is_vhdl ? strncasecmp : strncmp)(list->items[i].text, word, length) == 0;
}

bool token_is(const token_list *list, size_t i, const char *words) {
    for (size_t length = 0; *words; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        if (spells(list, i, words, length))
            return true;
    }
    return false;
}

bool token_is_name(const token_list *list, size_t i) {
    return i < list->count &&
           (isalpha((unsigned char)*list->items[i].text) || strchr("_\\", *list->items[i].text));
}

bool tokens_equal(const token_list *list, size_t i, size_t j) {
    return j < list->count && spells(list, i, list->items[j].text, list->items[j].length);
}

size_t token_find(const token_list *list, size_t i, const char *words) {
    for (size_t depth = 0; i < list->count; i++) {
        const bool closes = strchr(")]}", *list->items[i].text) != NULL;
        if (!depth && (closes || token_is(list, i, words)))
            return i;
        depth += strchr("([{", *list->items[i].text) != NULL;
        depth -= closes;
    }
    return list->count;
}

size_t token_offset(const token_list *list, size_t i) {
    return i < list->count ? (size_t)(list->items[i].text - list->text.data) : list->text.size;
}

void tokens_append(buffer *text, const token_list *list, size_t first, size_t end) {
    if (first < end)
        buffer_append(text, buffer_text(&list->text) + token_offset(list, first),
                      token_offset(list, end) - token_offset(list, first));
}
