/* tokens.h: a Verilog or VHDL file as words and marks, each with its place. It is not preprocessed
 * and not parsed, so any bytes will do. */
#ifndef TOKENS_H
#define TOKENS_H

#include "util/file.h"

#define SOURCE_BYTES_MAX (1 << 26)

/* A word (with any ` or $ before it), a literal, `<=`, `=>`, `:=`, or one other mark. */
typedef struct {
    const char *text; /* inside token_list.text, so it does not end with a NUL */
    size_t length;
    unsigned line;
} token;

typedef struct {
    buffer text;
    bool is_vhdl;
    token *items, *comments;
    size_t count, comment_count;
} token_list;

bool path_is_vhdl(const char *path);

token_list tokens_of(const char *text, size_t size, bool is_vhdl);
/* The language follows from the name. A file that cannot be read has no tokens. */
token_list tokens_read(const char *path);
void tokens_free(token_list *list);

/* These take any index, and find nothing past the end. VHDL's letter case is ignored. */

/* Whether the token is one of `words`, which have a space between them. */
bool token_is(const token_list *list, size_t i, const char *words);
bool token_is_name(const token_list *list, size_t i);
bool tokens_equal(const token_list *list, size_t i, size_t j);
/* The first of `words` from `i` on that is outside any brackets opened since, or the bracket that
 * closes an earlier one; else list->count. */
size_t token_find(const token_list *list, size_t i, const char *words);
/* The bracket that closes the one at `i`. */
static inline size_t token_closer(const token_list *list, size_t i) {
    return token_find(list, i + 1, "");
}
size_t token_offset(const token_list *list, size_t i);
/* Appends the source from token `first` up to token `end`, with its comments. */
void tokens_append(buffer *text, const token_list *list, size_t first, size_t end);

/* For "%.*s". */
#define TOKEN_TEXT(t) (int)(t).length, (t).text

#endif
