#include "util/cache.h"

#include <dirent.h>
#include <fcntl.h>
#include <sha2.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "util/inputs.h"
#include "util/process.h"

enum {
    NAME_DIGITS = 32,
    DEFAULT_MB = 512,
    TRIM_SECONDS = 30,    /* going through a full cache takes as long as a small build */
    IN_USE_SECONDS = 600, /* another run may be about to load an entry this fresh */
    ABANDONED_SECONDS = 24 * 3600,
    FILE_LIMIT = 1 << 28
};

void cache_key_word(cache_key *key, const char *word) {
    buffer_printf(&key->recipe, "%zu:%s\n", word ? strlen(word) : 0, word ? word : "");
}

void cache_key_words(cache_key *key, const string_list *words) {
    buffer_printf(&key->recipe, "%zu words\n", words->count);
    for (size_t i = 0; i < words->count; i++)
        cache_key_word(key, words->items[i]);
}

bool cache_key_tool(cache_key *key, const char *tool, error *err) {
    char *path = tool_find(tool, err);
    if (!path)
        return false;
    struct stat info = {0};
    stat(path, &info);
    buffer_printf(&key->recipe, "%s %lld %lld\n", path, (long long)info.st_size,
                  (long long)info.st_mtime);
    free(path);
    return true;
}

void cache_key_input(cache_key *key, const char *path) {
    for (size_t i = 0; i < key->inputs.count; i++)
        if (strcmp(key->inputs.items[i], path) == 0)
            return;
    string_list_add(&key->inputs, path);
}

void cache_key_free(cache_key *key) {
    buffer_free(&key->recipe);
    string_list_free(&key->inputs);
}

bool cache_write(const char *folder, const char *name, const buffer *contents, error *err) {
    char *path = xprintf("%s/%s", folder, name);
    bool ok = file_write(path, buffer_text(contents), contents->size, err);
    free(path);
    return ok;
}

bool cache_read(const char *folder, const char *name, buffer *contents, error *err) {
    char *path = xprintf("%s/%s", folder, name);
    bool ok = file_read_own(path, FILE_LIMIT, contents, err);
    free(path);
    return ok;
}

/* ---- Names ---- */

static char *find_root(error *err) {
    static const char *const places[][2] = {
        {"CARTBENCH_CACHE", ""}, {"XDG_CACHE_HOME", "/cartbench"}, {"HOME", "/.cache/cartbench"}};
    char *path = NULL;
    for (size_t i = 0; !path && i < sizeof places / sizeof places[0]; i++) {
        const char *value = getenv(places[i][0]);
        if (value && *value)
            path = xprintf("%s%s/builds", value, places[i][1]);
    }
    error cause = {.text = "HOME is not set"};
    char *root = path && folder_make(path, &cause) ? realpath(path, NULL) : NULL;
    if (!root)
        error_set(err, "no build cache (%s); set CARTBENCH_CACHE to a folder", cause.text);
    free(path);
    return root;
}

/* The entry that the recipe and the first `count` inputs, as they are now, would have. */
static char *entry_path(const char *root, const cache_key *key, size_t count) {
    buffer all = {0};
    char digest[SHA256_DIGEST_STRING_LENGTH];
    buffer_append(&all, buffer_text(&key->recipe), key->recipe.size);
    for (size_t i = 0; i < count; i++) {
        const char *path = key->inputs.items[i];
        buffer_printf(&all, "%s\n%s\n", path, SHA256File(path, digest) ? digest : "missing");
    }
    SHA256Data((const uint8_t *)buffer_text(&all), all.size, digest);
    buffer_free(&all);
    return xprintf("%s/%s-%.*s", root, key->kind, NAME_DIGITS, digest);
}

static void forget_found_inputs(cache_key *key, size_t known) {
    while (key->inputs.count > known)
        free(key->inputs.items[--key->inputs.count]);
}

/* `list` names the further files that the last build of this recipe read, each ended by a NUL. */
static char *look_up(const char *root, cache_key *key, const char *list) {
    size_t known = key->inputs.count;
    buffer names = {0};
    error ignored;
    file_read_own(list, FILE_LIMIT, &names, &ignored);
    for (size_t at = 0; at < names.size; at += strlen(names.data + at) + 1)
        string_list_add(&key->inputs, names.data + at);
    buffer_free(&names);
    char *entry = entry_path(root, key, key->inputs.count);
    if (file_is_folder(entry)) {
        utimensat(AT_FDCWD, entry, NULL, 0);
        utimensat(AT_FDCWD, list, NULL, 0);
        return entry;
    }
    free(entry);
    forget_found_inputs(key, known);
    return NULL;
}

/* ---- Keeping it small ---- */

typedef struct {
    char *path;
    time_t used;
    long long bytes;
} item;

static long long bytes_in(const char *folder) {
    string_list files = {0};
    error ignored;
    long long bytes = 0;
    struct stat info;
    folder_list(folder, &files, &ignored);
    for (size_t i = 0; i < files.count; i++)
        bytes += lstat(files.items[i], &info) == 0 ? info.st_blocks * 512 : 0;
    string_list_free(&files);
    return bytes;
}

static int newest_first(const void *a, const void *b) {
    time_t first = ((const item *)a)->used;
    time_t second = ((const item *)b)->used;
    return (first < second) - (first > second);
}

/* Renames it first, so that a kill cannot leave half an entry under a whole one's name. */
static void discard(const char *root, const char *path) {
    error ignored;
    char *bin = folder_make_temporary(root, &ignored);
    if (!bin)
        return;
    char *moved = xprintf("%s/old", bin);
    rename(path, moved);
    folder_remove(bin);
    free(moved);
    free(bin);
}

static bool is_entry_or_list(const char *name) {
    const char *dash = strchr(name, '-');
    return dash && strspn(dash + 1, "0123456789abcdef") == NAME_DIGITS;
}

static void trim(const char *root) {
    static _Atomic time_t last;
    const time_t now = time(NULL);
    DIR *folder = now - last >= TRIM_SECONDS ? opendir(root) : NULL;
    if (!folder)
        return;
    last = now;
    item *items = NULL;
    size_t count = 0;
    for (const struct dirent *found = readdir(folder); found; found = readdir(folder)) {
        char *path = xprintf("%s/%s", root, found->d_name);
        struct stat info;
        bool exists = lstat(path, &info) == 0;
        if (exists && is_entry_or_list(found->d_name)) {
            items = xgrow(items, count, sizeof *items);
            items[count++] = (item){path, info.st_mtime, info.st_blocks * 512 + bytes_in(path)};
            continue;
        }
        if (exists && strncmp(found->d_name, "cartbench-", 10) == 0 &&
            now - info.st_mtime > ABANDONED_SECONDS)
            folder_remove(path);
        free(path);
    }
    closedir(folder);

    const char *setting = getenv("CARTBENCH_CACHE_MB");
    double room = (setting && *setting ? strtod(setting, NULL) : DEFAULT_MB) * (1 << 20);
    if (items)
        qsort(items, count, sizeof *items, newest_first);
    for (size_t i = 0; i < count; i++) {
        room -= (double)items[i].bytes;
        if (room < 0 && now - items[i].used > IN_USE_SECONDS)
            discard(root, items[i].path);
        free(items[i].path);
    }
    free(items);
}

/* ---- Building ---- */

/* A file saved while the tools ran may have been read before or after the change. */
static const char *changed_since(const cache_key *key, const char *marker_folder) {
    struct stat start;
    struct stat info;
    if (stat(marker_folder, &start) != 0)
        return NULL;
    for (size_t i = 0; i < key->inputs.count; i++) {
        if (stat(key->inputs.items[i], &info) != 0 || info.st_ctime > time(NULL) + 1)
            continue; /* missing, or stamped by another machine's clock */
        if (info.st_ctim.tv_sec != start.st_mtim.tv_sec
                ? info.st_ctim.tv_sec > start.st_mtim.tv_sec
                : info.st_ctim.tv_nsec > start.st_mtim.tv_nsec)
            return key->inputs.items[i];
    }
    return NULL;
}

static char *publish(const char *root, const cache_key *key, size_t known, const char *list,
                     const char *draft, error *err) {
    char *entry = entry_path(root, key, key->inputs.count);
    buffer names = {0};
    for (size_t i = known; i < key->inputs.count; i++)
        buffer_append(&names, key->inputs.items[i], strlen(key->inputs.items[i]) + 1);
    bool ok = rename(draft, entry) == 0 || file_is_folder(entry) ||
              fail(err, "%s: cannot write to the build cache", root);
    ok = ok && (!names.size || file_write(list, names.data, names.size, err));
    buffer_free(&names);
    if (ok)
        return entry;
    free(entry);
    return NULL;
}

static char *build_entry(const char *root, cache_key *key, const char *list, cache_builder *build,
                         void *context, error *err) {
    char *aside = folder_make_temporary(root, err);
    if (!aside)
        return NULL;
    size_t known = key->inputs.count;
    char *draft = xprintf("%s/draft", aside);
    char *entry = NULL;
    if (folder_make(draft, err) && build(context, draft, key, err)) {
        const char *changed = changed_since(key, aside);
        if (changed)
            error_set(err, "%s changed while it was being built; run this again", changed);
        else
            entry = publish(root, key, known, list, draft, err);
    }
    folder_remove(aside);
    free(draft);
    free(aside);
    return entry;
}

/* Only saves work: runs that want the same entry wait for one build. A kill releases it. */
static int lock(const char *root, const char *kind, char digit) {
    char *path = xprintf("%s/%s.%c.lock", root, kind, digit);
    int fd = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (fd >= 0)
        flock(fd, LOCK_EX);
    free(path);
    return fd;
}

char *cache_get(cache_key *key, cache_builder *build, void *context, error *err) {
    char *root = find_root(err);
    if (!root)
        return NULL;
    char *stem = entry_path(root, key, key->inputs.count);
    char *list = xprintf("%s.inputs", stem);
    char *entry = look_up(root, key, list);
    if (!entry && build) {
        int held = lock(root, key->kind, stem[strlen(stem) - 1]);
        entry = look_up(root, key, list);
        if (!entry) {
            entry = build_entry(root, key, list, build, context, err);
            trim(root);
        }
        if (held >= 0)
            close(held);
    }
    for (size_t i = 0; i < key->inputs.count; i++)
        inputs_note(key->inputs.items[i]);
    free(list);
    free(stem);
    free(root);
    return entry;
}
