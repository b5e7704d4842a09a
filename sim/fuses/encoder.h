/* encoder.h: what the two families' encoders share. */
#ifndef ENCODER_H
#define ENCODER_H

#include "fuses/encode.h"
#include "fuses/lending.h"
#include "fuses/route.h"

typedef struct {
    const device *chip;
    const logic *placed;
    part_settings settings;
    uint8_t *fuses;
    error *err;
    bool failed; /* the first error stands, and the rest of the work is harmless */

    /* Of the block in hand. */
    unsigned first_cell;
    block_routing routing;
    term_demand demands[BLOCK_CELLS_MAX];
    int flows[BLOCK_CELLS_MAX];
} encoder;

typedef struct {
    void (*globals)(encoder *e);
    void (*block)(encoder *e);
    const char *idle_input; /* the selectors' setting for an input that nothing reads */
} family_encoder;

extern const family_encoder atf_encoder, xc_encoder;

/* Sets a field. One that the database lacks, or lacks that value of, is an error. */
void encoder_set(encoder *e, const field_list *list, const char *name, const char *value);
void encoder_pick(encoder *e, const field_list *list, const char *name, int signal);

static inline void encoder_cell(encoder *e, unsigned cell, const char *name, const char *value) {
    encoder_set(e, &e->chip->cell_fields[cell], name, value);
}

static inline void encoder_global(encoder *e, const char *name, const char *value) {
    encoder_set(e, &e->chip->global_fields, name, value);
}

/* Joins the product's inputs to one term of a macrocell, where `joined` is such a fuse's level. */
void encoder_term(encoder *e, unsigned cell, unsigned term, const product *of, bool joined);

/* The one product of a control signal, if it is a term of the array; or if it is a direct wire. */
static inline const product *control_term(const macrocell *cell, role which) {
    const sum *of = &cell->sums[which];
    return of->count && !of->products->direct ? of->products : NULL;
}

static inline const literal *control_wire(const macrocell *cell, role which) {
    const sum *of = &cell->sums[which];
    return of->count && of->products->direct ? of->products->literals : NULL;
}

#endif
