/* card.h: the user's folder (or one image file), as a tree in memory. This is the only part of
 * the drive that touches the user's files.
 *
 * The tree is the overlay: a change is made in it, and also on the user's disk only if
 * write_through is set. It is the fence too: a node is reached only from its parent, links are
 * never followed, and a new name is one path component. */
#ifndef DRIVE_CARD_H
#define DRIVE_CARD_H

#include "drive/drive.h"
#include "drive/parse.h"
#include "util/error.h"

#define CARD_FILE_MAX DRIVE_FILE_MAX
#define CARD_GROWTH_MAX ((size_t)256 << 20) /* what one run may add to a card */
#define CARD_HEAD 26

typedef enum {
    CARD_FILE,
    CARD_FOLDER,
    CARD_HIDDEN, /* a link, a device or a dot file: it only keeps its name taken */
    CARD_REMOVED
} card_kind;

typedef struct card card;
typedef struct card_node card_node;

/* Nodes last until card_close. */
struct card_node {
    card *card;
    card_node *parent; /* NULL for the root */
    card_kind kind;
    char *name;
    bool read_only; /* only with write_through */
    bool is_new;    /* the drive made it, or gave it its name */
    int64_t date;   /* of its last change, in seconds from 1970 */
    size_t size;
    uint8_t head[CARD_HEAD]; /* a file's first bytes */

    card_node *children, *next; /* sorted by name */
    char *origin;               /* where to read it from; NULL once it is in memory */
    buffer contents;
    card_node *older; /* every node of the card, for card_close */
};

struct card {
    card_node *root, *newest;
    char *path;                  /* absolute, with no links */
    const card_context *context; /* our defaults, until a DOS takes the card */
    bool write_through;
    size_t growth;
    bool failed; /* a write to the user's disk did, as `failure` tells */
    error failure;
};

/* Call card_close whether or not it succeeds. */
bool card_open(card *c, const char *path, bool write_through, error *err);
/* A card of one empty folder, or of one file, with nothing behind it. */
void card_open_empty(card *c, const char *name);
void card_open_bytes(card *c, const char *name, span contents);
void card_close(card *c);

/* Fills in a folder's children or a file's contents. */
dos_code card_load(card_node *node);
/* Ignores letter case, as the card's FAT file system does. */
bool card_has(card_node *folder, const char *name);

dos_code card_create(card_node *folder, const char *name, card_kind kind, span contents);
dos_code card_replace(card_node *file, span contents);
dos_code card_rename(card_node *node, const char *name);
/* A folder must be empty. */
dos_code card_remove(card_node *node);

#endif
