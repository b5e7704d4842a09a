/* fuse_map.h: a JEDEC file, its part and its logic, together. */
#ifndef FUSE_MAP_H
#define FUSE_MAP_H

#include "fuses/decode.h"
#include "fuses/hints.h"
#include "fuses/jedec.h"

typedef struct {
    jedec file;
    device *chip;
    decoded contents;
    bool package_inferred; /* from the hints' pins, or the file's test vectors */
    bool other_part;       /* the hints name another chip than the file does */
    string_list warnings;  /* each follows the file's name */
} fuse_map;

/* Call fuse_map_free whether or not these succeed. */
bool fuse_map_read(fuse_map *self, const char *path, const fuse_map_hints *hints, error *err);
bool fuse_map_parse(fuse_map *self, const char *path, const void *bytes, size_t size,
                    const fuse_map_hints *hints, error *err);
void fuse_map_free(fuse_map *self);

/* As in XC95144XL-10-TQ100. */
typedef struct {
    char text[64];
} part_title;
part_title device_title(const device *chip);

#endif
