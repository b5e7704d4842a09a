/* decode.h: from fuses to macrocells. Only what can reach a pin is decoded. */
#ifndef DECODE_H
#define DECODE_H

#include "fuses/feature.h"

typedef struct {
    logic *logic; /* owned */
    feature_set features;
    bool jtag_off, read_protected, bus_keepers;
    /* Terms in use, by the macrocell that holds them. One that only lends its terms is not `used`.
     */
    uint8_t terms[CELLS_MAX];
    unsigned block_inputs[BLOCKS_MAX];
} decoded;

typedef struct {
    unsigned macrocells, terms, registers, foldbacks, pins;
} usage;

/* The device needs a package. `path` opens an error. Call decoded_free whether or not it succeeds.
 */
bool fuses_decode(decoded *self, const device *chip, const uint8_t *fuses, const char *path,
                  string_list *warnings, error *err);
void decoded_free(decoded *self);

/* Of one block, or with BLOCKS_MAX of all. An ATF15xx's lender counts as a macrocell. */
usage decoded_usage(const decoded *self, const device *chip, unsigned block);

/* Whether the macrocell ever drives its pad. */
static inline bool logic_drives(const logic *self, unsigned pad) {
    return self->pad_grounded[pad] || (pad < self->cell_count && self->cells[pad].pad >= 0);
}

#endif
