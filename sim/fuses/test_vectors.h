/* test_vectors.h: runs a JEDEC file's own test vectors on its decoded logic, as a programmer would
 * run them on the part.
 *
 * 0 and 1 drive a pin; C and K pulse it high and low, and U and D give it one edge. L, H and Z are
 * checked. X, N and F do neither. Pins that reach a clock change after the others. */
#ifndef TEST_VECTORS_H
#define TEST_VECTORS_H

#include "fuses/fuse_map.h"

typedef struct {
    size_t vectors, checks, failures; /* run; of pins; among those checks */
    size_t skipped; /* vectors from the first that preloads registers or uses a high voltage */
    string_list first_failures; /* a few, each as "LINE: what happened" */
} vector_results;

/* The caller frees `first_failures`. */
vector_results test_vectors_run(const fuse_map *map);

#endif
