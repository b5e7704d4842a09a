/* cache.h: folders of built files, found again by what they were built from.
 *
 * The cache is $CARTBENCH_CACHE, else $XDG_CACHE_HOME/cartbench, else ~/.cache/cartbench. An entry
 * is named by a hash of a recipe (options, tools) and of every file that its build read. It is
 * built aside, renamed into place and never changed, so runs may share the cache or be killed.
 * Past $CARTBENCH_CACHE_MB (512) the entries that have lain unused longest are removed. */
#ifndef CACHE_H
#define CACHE_H

#include "util/file.h"

typedef struct {
    const char *kind; /* the first word of the entry's name */
    buffer recipe;
    /* Files known to be read. The build adds those that only it finds, such as included files, and
     * after cache_get the list is whole. A missing file counts too: it may appear. */
    string_list inputs;
} cache_key;

void cache_key_word(cache_key *key, const char *word);
void cache_key_words(cache_key *key, const string_list *words);
/* Stands for the tool's version, without running it. */
bool cache_key_tool(cache_key *key, const char *tool, error *err);
void cache_key_input(cache_key *key, const char *path);
void cache_key_free(cache_key *key);

/* Fills the empty `folder`, which is renamed afterwards. */
typedef bool cache_builder(void *context, const char *folder, cache_key *key, error *err);

/* The entry's absolute path, built first if need be. The caller frees it. NULL on failure.
 * With no builder it only looks. */
char *cache_get(cache_key *key, cache_builder *build, void *context, error *err);

/* Files inside an entry. */
bool cache_write(const char *folder, const char *name, const buffer *contents, error *err);
bool cache_read(const char *folder, const char *name, buffer *contents, error *err);

#endif
