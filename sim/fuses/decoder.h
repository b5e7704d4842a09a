/* decoder.h: what the two families' decoders share. */
#ifndef DECODER_H
#define DECODER_H

#include "fuses/decode.h"

typedef struct {
    const device *chip;
    const uint8_t *fuses;
    decoded *out;
    uint8_t terms_used[CELLS_MAX];    /* a bit to a term */
    uint64_t inputs_used[BLOCKS_MAX]; /* a bit to an input */
    const char *path;
    string_list *warnings;
    error *err;
    bool failed; /* the first error stands, and the rest of the work is harmless */
} decoder;

typedef struct {
    void (*globals)(decoder *d);
    /* Whether the pad's driver can be on, so that its macrocell matters. */
    bool (*drives)(decoder *d, unsigned cell);
    /* The rest of the macrocell; `for_pin` if it drives a pad that matters. */
    void (*cell)(decoder *d, unsigned cell, bool for_feedback, bool for_pin);
    void (*foldback)(decoder *d, unsigned cell);
} family_decoder;

extern const family_decoder atf_decoder, xc_decoder;

void decoder_fail(decoder *d, const char *format, ...) __attribute__((format(printf, 2, 3)));
void decoder_warn(decoder *d, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline void decoder_uses(decoder *d, feature which) { d->out->features |= 1U << which; }

/* The setting of a field. One that is missing or has no known meaning is an error, and gives a
 * value named "". */
const field_value *decoder_cell(decoder *d, unsigned cell, const char *name);
const field_value *decoder_field(decoder *d, const field_list *list, const char *owner,
                                 const char *name);

static inline bool cell_has(decoder *d, unsigned cell, const char *name, const char *value) {
    return strcmp(decoder_cell(d, cell, name)->name, value) == 0;
}

static inline bool chip_has(decoder *d, const char *name, const char *value) {
    return strcmp(decoder_field(d, &d->chip->global_fields, "the part", name)->name, value) == 0;
}

/* Adds the block inputs that the term's fuses join, where `joined` is such a fuse's level. False if
 * the term can never be true. */
bool decoder_term(decoder *d, unsigned cell, unsigned term, bool joined, product *found);

#endif
