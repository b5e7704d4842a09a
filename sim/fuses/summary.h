/* summary.h: what a fuse map uses of its part, as JSON. docs/fuse-maps.md lists the fields. */
#ifndef SUMMARY_H
#define SUMMARY_H

#include <cjson/cJSON.h>

#include "fuses/fuse_map.h"

/* The caller frees it. */
cJSON *fuse_map_summary(const fuse_map *map);

#endif
