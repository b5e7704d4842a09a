#include "drive/card.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "util/file.h"
#include "util/text.h"

static const card_context default_context = {.now = DRIVE_NO_DATE};

/* ---- The tree ---- */

/* Not the locale's order, so that runs repeat on any machine. */
static bool comes_before(const char *a, const char *b) {
    int order = strcasecmp(a, b);
    return (order ? order : strcmp(a, b)) < 0;
}

static void attach(card_node *node) {
    card_node **link = &node->parent->children;
    while (*link && comes_before((*link)->name, node->name))
        link = &(*link)->next;
    node->next = *link;
    *link = node;
}

static void detach(card_node *node) {
    card_node **link = &node->parent->children;
    while (*link != node)
        link = &(*link)->next;
    *link = node->next;
}

static card_node *add_node(card *c, card_node *parent, const char *name, card_kind kind) {
    card_node *node = xcalloc(1, sizeof *node);
    *node = (card_node){
        c, parent, kind, xprintf("%s", name), .date = c->context->now, .older = c->newest};
    c->newest = node;
    if (parent)
        attach(node);
    return node;
}

static void set_contents(card_node *file, span contents) {
    buffer copy = {0};
    buffer_append(&copy, contents.at, contents.size);
    buffer_free(&file->contents);
    file->contents = copy;
    file->size = copy.size;
    file->date = file->card->context->now;
    memcpy(file->head, copy.data, copy.size < CARD_HEAD ? copy.size : CARD_HEAD);
    free(file->origin);
    file->origin = NULL;
}

/* The path of `name` in this folder, or with no name the node's own. The caller frees it. */
static char *path_of(const card_node *node, const char *name) {
    char *path = xprintf("%s%s", name ? "/" : "", name ? name : "");
    for (; node; node = node->parent) {
        char *longer = node->parent ? xprintf("/%s%s", node->name, path)
                                    : xprintf("%s%s", node->card->path, path);
        free(path);
        path = longer;
    }
    return path;
}

/* ---- Reading ---- */

/* Takes over `path`. */
static card_node *discover(card *c, card_node *parent, char *path) {
    card_node *node = add_node(c, parent, file_name(path), CARD_HIDDEN);
    node->origin = path;
    struct stat info;
    if (lstat(path, &info) != 0 || (parent && node->name[0] == '.'))
        return node;
    node->read_only = c->write_through && (!(info.st_mode & 0222) || access(path, W_OK) != 0);
    node->date = info.st_mtime;
    if (S_ISDIR(info.st_mode))
        node->kind = CARD_FOLDER;
    if (S_ISREG(info.st_mode)) {
        node->kind = CARD_FILE;
        node->size = (size_t)info.st_size;
        int fd = open(path, O_RDONLY | O_NOFOLLOW | O_CLOEXEC);
        if (fd >= 0 && read(fd, node->head, CARD_HEAD) < 0)
            node->head[0] = 0;
        if (fd >= 0)
            close(fd);
    }
    return node;
}

/* Last first, so that attach finds each place at once. */
static int backwards(const struct dirent **a, const struct dirent **b) {
    return comes_before((*a)->d_name, (*b)->d_name) ? 1 : -1;
}

static bool load_folder(card_node *folder, const char *path) {
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, NULL, backwards);
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        if (strcmp(name, ".") != 0 && strcmp(name, "..") != 0)
            discover(folder->card, folder, xprintf("%s/%s", path, name));
        free(entries[i]);
    }
    free(entries);
    return count >= 0;
}

static bool load_file(card_node *file, const char *path) {
    error ignored;
    if (!file_read(path, CARD_FILE_MAX, &file->contents, &ignored)) {
        buffer_free(&file->contents);
        return false;
    }
    file->size = file->contents.size;
    return true;
}

dos_code card_load(card_node *node) {
    if (node->kind != CARD_FILE && node->kind != CARD_FOLDER)
        return DOS_NOT_READY;
    if (!node->origin)
        return DOS_OK;
    /* Written through, a renamed file or folder has really moved. */
    char *path = node->card->write_through ? path_of(node, NULL) : xprintf("%s", node->origin);
    bool ok = node->kind == CARD_FOLDER ? load_folder(node, path) : load_file(node, path);
    free(path);
    if (!ok)
        return DOS_READ_ERROR;
    free(node->origin);
    node->origin = NULL;
    return DOS_OK;
}

bool card_has(card_node *folder, const char *name) {
    card_load(folder);
    for (const card_node *child = folder->children; child; child = child->next)
        if (text_is(child->name, name))
            return true;
    return false;
}

/* ---- Writing ---- */

static dos_code outcome(card *c, bool ok, const char *path) {
    if (!ok && !c->failed)
        error_set(&c->failure, "%s: cannot write: %s", path, strerror(errno));
    c->failed |= !ok;
    return ok ? DOS_OK : DOS_WRITE_ERROR;
}

static dos_code write_file(card *c, const char *path, span contents) {
    error err;
    if (file_write_input(path, contents.at, contents.size, &err))
        return DOS_OK;
    if (!c->failed)
        c->failure = err;
    c->failed = true;
    return DOS_WRITE_ERROR;
}

static dos_code check_room(card *c, size_t old_size, size_t size) {
    size_t more = size > old_size ? size - old_size : 0;
    if (size > CARD_FILE_MAX || c->growth + more > CARD_GROWTH_MAX)
        return DOS_DISK_FULL;
    c->growth += more;
    return DOS_OK;
}

static dos_code check_name(card_node *folder, const char *name, const char *path) {
    struct stat info;
    if (!*name || *name == '.' || strchr(name, '/'))
        return DOS_BAD_NAME;
    if (card_load(folder) || folder->kind != CARD_FOLDER)
        return DOS_NOT_READY;
    if (card_has(folder, name) || (folder->card->write_through && lstat(path, &info) == 0))
        return DOS_EXISTS;
    return folder->read_only ? DOS_WRITE_PROTECTED : DOS_OK;
}

dos_code card_create(card_node *folder, const char *name, card_kind kind, span contents) {
    card *c = folder->card;
    char *path = path_of(folder, name);
    dos_code code = check_name(folder, name, path);
    if (!code)
        code = check_room(c, 0, contents.size);
    if (!code && c->write_through)
        code = kind == CARD_FOLDER ? outcome(c, mkdir(path, 0777) == 0, path)
                                   : write_file(c, path, contents);
    if (!code) {
        card_node *node = add_node(c, folder, name, kind);
        node->is_new = true;
        set_contents(node, contents);
    }
    free(path);
    return code;
}

dos_code card_replace(card_node *file, span contents) {
    card *c = file->card;
    char *path = path_of(file, NULL);
    dos_code code =
        file->read_only ? DOS_WRITE_PROTECTED : check_room(c, file->size, contents.size);
    if (!code && c->write_through)
        code = write_file(c, path, contents);
    if (!code)
        set_contents(file, contents);
    free(path);
    return code;
}

dos_code card_rename(card_node *node, const char *name) {
    char *from = path_of(node, NULL);
    char *to = path_of(node->parent, name);
    dos_code code = check_name(node->parent, name, to);
    if (!code && node->card->write_through)
        code = outcome(node->card, rename(from, to) == 0, to);
    if (!code) {
        detach(node);
        free(node->name);
        node->name = xprintf("%s", name);
        node->is_new = true;
        attach(node);
    }
    free(from);
    free(to);
    return code;
}

dos_code card_remove(card_node *node) {
    if (node->kind == CARD_FOLDER && (card_load(node) || node->children))
        return DOS_EXISTS;
    if (node->read_only || node->parent->read_only)
        return DOS_WRITE_PROTECTED;
    char *path = path_of(node, NULL);
    dos_code code = outcome(node->card, !node->card->write_through || remove(path) == 0, path);
    free(path);
    if (!code) {
        detach(node);
        node->kind = CARD_REMOVED;
        buffer_free(&node->contents);
    }
    return code;
}

/* ---- Opening ---- */

bool card_open(card *c, const char *path, bool write_through, error *err) {
    *c = (card){
        .path = realpath(path, NULL), .context = &default_context, .write_through = write_through};
    if (!c->path || access(c->path, R_OK) != 0)
        return fail(err, "%s: %s", path, strerror(errno));
    c->root = discover(c, NULL, xprintf("%s", c->path));
    return c->root->kind != CARD_HIDDEN || fail(err, "%s: not a folder or a disk image", path);
}

void card_open_empty(card *c, const char *name) {
    *c = (card){.path = xprintf("%s", name), .context = &default_context};
    c->root = add_node(c, NULL, name, CARD_FOLDER);
}

void card_open_bytes(card *c, const char *name, span contents) {
    card_open_empty(c, name);
    c->root->kind = CARD_FILE;
    set_contents(c->root, contents);
}

void card_close(card *c) {
    while (c->newest) {
        card_node *node = c->newest;
        c->newest = node->older;
        free(node->name);
        free(node->origin);
        buffer_free(&node->contents);
        free(node);
    }
    free(c->path);
    *c = (card){0};
}
