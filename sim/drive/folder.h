/* folder.h: a folder on the card as Commodore files: names, types and P00-style containers. */
#ifndef DRIVE_FOLDER_H
#define DRIVE_FOLDER_H

#include "drive/card.h"
#include "drive/directory.h"

/* A node's own name in PETSCII, cut to 16 characters. */
dos_name folder_title(const card_node *node);
/* Whether the pattern fits the whole name of a plain file or folder, in either case. */
bool folder_matches(const dir_entry *entry, span pattern);
/* Whether a pattern that fits one of the user's files would miss it with suffixes shown. */
bool folder_needs_default(const dir_entry *entry, span pattern);
/* Whether a file begins with a container's header. */
bool folder_is_container(span contents);
/* The size of a new image with this name's suffix, or 0 if it is not an image's. */
size_t folder_image_size(span name);
bool folder_entry_is_image(const dir_entry *entry);
/* With XE0 nothing marks a relative file, so any plain file may be opened as one. */
void folder_take_as_relative(dir_entry *entry);

dos_code folder_list_files(card_node *folder, directory *dir);
dos_code folder_read(const dir_entry *entry, buffer *contents);
/* Of `file`, the name, type and record size count. TYPE_DIR makes a folder. */
dos_code folder_write(card_node *folder, const dir_entry *file, span contents,
                      const dir_entry *replaced);
dos_code folder_rename(const dir_entry *entry, span name);

#endif
