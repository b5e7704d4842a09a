/* directory.h: a list of files as the computer sees them, whether on the card or in an image. */
#ifndef DRIVE_DIRECTORY_H
#define DRIVE_DIRECTORY_H

#include "drive/parse.h"
#include "drive/settings.h"

#define DOS_NAME_MAX 16

typedef struct {
    uint8_t bytes[DOS_NAME_MAX];
    size_t size;
} dos_name;

typedef struct {
    dos_name name;
    dos_type type;
    bool locked, unclosed;
    unsigned blocks;
    uint8_t record_size;    /* 0 unless it is a relative file */
    int64_t date;           /* in seconds from 1970 */
    bool star_ends_pattern; /* the drive's setting, when it was listed */
    uint8_t size_hint;      /* on the card: 2 more than the bytes after its last whole block */
    size_t slot;            /* in an image: the offset of its directory entry */
    struct card_node *node; /* on the card: its file or folder */
    bool contained;         /* on the card: a 26-byte header comes first */
} dir_entry;

typedef enum { LISTING_PLAIN, LISTING_SHORT_DATES, LISTING_LONG_DATES } listing_form;

/* Starts as {0}. The caller frees `entries`. */
typedef struct {
    dos_name title;
    uint8_t id[5];
    unsigned blocks_free;
    dir_entry *entries;
    size_t count;
    listing_form form;
} directory;

static inline span name_span(const dos_name *name) { return (span){name->bytes, name->size}; }

/* Up to 16 bytes, ending at the first `padding`. */
dos_name name_from(const uint8_t *bytes, size_t size, uint8_t padding);

void directory_add(directory *dir, dir_entry entry);

/* Appends the BASIC program that LOAD"$" gives. */
void directory_print(const directory *dir, unsigned partition, buffer *program);
/* Appends the sectors that a 1541 would have for this directory, less their links. */
void directory_print_raw(const directory *dir, buffer *sectors);

#endif
