/* jedec.h: JEDEC fuse files (JESD3), as Atmel's and Xilinx's programs write them.
 *
 * Read: the part's name, QF, QP, F, L, C, P, V and X fields, and both checksums. Other fields that
 * the standard defines are passed over, unless they would change fuses: those are refused. */
#ifndef JEDEC_H
#define JEDEC_H

#include <stdint.h>

#include "util/buffer.h"
#include "util/error.h"
#include "util/list.h"

#define JEDEC_BYTES_MAX (8 << 20)
#define JEDEC_FUSES_MAX (1 << 20)
#define JEDEC_PINS_MAX 512

typedef struct {
    unsigned number, line;
    char *states; /* one capital or digit to a pin */
} jedec_vector;

typedef struct {
    char part[48];  /* as the file spells it, with any grade and package; or "" */
    uint8_t *fuses; /* one to a byte */
    size_t fuse_count;
    unsigned pin_count; /* 0 if the file does not say */
    bool secured;       /* the G field asks the programmer to forbid reading */

    jedec_vector *vectors;
    size_t vector_count;
    uint16_t pin_order[JEDEC_PINS_MAX]; /* the pin that each place of a vector stands for */
    bool default_level;                 /* of an input that a vector leaves open */
} jedec;

/* `path` is for messages. Call jedec_free whether or not it succeeds. */
bool jedec_parse(jedec *self, const char *path, const void *bytes, size_t size,
                 string_list *warnings, error *err);
void jedec_free(jedec *self);

uint16_t jedec_fuse_checksum(const uint8_t *fuses, size_t count);

#endif
