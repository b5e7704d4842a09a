/* hints.h: what the user says beside a fuse map, where the file does not say enough. */
#ifndef HINTS_H
#define HINTS_H

#include "util/list.h"

/* Any may be NULL; the file's own word comes first. */
typedef struct {
    const char *fuse_data, *part, *package;
    /* Pins that the design is known to use. Atmel's files do not name the package, and these
     * settle it if only one package has them all. */
    word_list pins;
    const char *named_part; /* by a file of constraints, which is the last to be asked */
} fuse_map_hints;

#endif
