/* volume.h: the same file operations for a folder on the card and for a disk image on it.
 *
 * A `place` is the node of either. An operation that fails leaves an image as it was. */
#ifndef DRIVE_VOLUME_H
#define DRIVE_VOLUME_H

#include "drive/card.h"
#include "drive/disk.h"

bool volume_matches(const dir_entry *entry, span pattern);
bool volume_is_image(card_node *node);

/* With an error, `dir` still holds the entries before the damage. */
dos_status volume_list(card_node *place, directory *dir);

/* A bit for each dos_type. A file is any entry that can be read. */
typedef unsigned entry_filter;
#define FIND_TYPE(type) (1U << (type))
#define FIND_FILE                                                                                  \
    (FIND_TYPE(TYPE_SEQ) | FIND_TYPE(TYPE_PRG) | FIND_TYPE(TYPE_USR) | FIND_TYPE(TYPE_REL))
#define FIND_ANY (~0U)

/* The first match. */
dos_status volume_find(card_node *place, span pattern, entry_filter filter, dir_entry *found);
/* Moves to a child folder or image, or for ← and .. to the parent. The root is its own parent. */
dos_status volume_enter(card_node **place, span pattern);

dos_status volume_read(card_node *place, const dir_entry *entry, buffer *contents);
/* The directory as sectors, less their links. A folder's are made up. */
dos_status volume_read_directory(card_node *place, buffer *contents);
dos_status volume_read_sector(card_node *place, disk_block at, uint8_t bytes[DISK_SECTOR]);
dos_status volume_write_sector(card_node *place, disk_block at, const uint8_t bytes[DISK_SECTOR]);

/* Whether volume_write would accept this name. */
dos_status volume_check_write(card_node *place, span name, bool replace);
/* TYPE_DIR makes a folder. */
dos_status volume_write(card_node *place, span name, dos_type type, span contents, bool replace);
/* The same by an entry, which is a file's own or has only a name, a type and a record size. */
dos_status volume_store(card_node *place, const dir_entry *file, span contents, bool replace);
dos_status volume_remove(card_node *place, const dir_entry *entry);
dos_status volume_rename(card_node *place, const dir_entry *entry, span name);
dos_status volume_format(card_node *place, span name, span id);
/* Makes a formatted image in a folder. `name` has an image's suffix, and the rest titles it. */
dos_status volume_make_image(card_node *folder, span name, span id);

#endif
