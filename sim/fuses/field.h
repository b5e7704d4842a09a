/* field.h: a group of fuses that picks one of several named settings. Both databases come to this.
 */
#ifndef FIELD_H
#define FIELD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FIELD_FUSES_MAX 32

typedef struct {
    const char *name;
    uint32_t bits;
    int signal; /* for a selector, what it picks (logic.h); else SIGNAL_NONE */
} field_value;

typedef struct {
    const char *name;
    uint32_t fuses[FIELD_FUSES_MAX]; /* least significant first */
    unsigned width;
    field_value *values; /* none: it is free data, such as a signature */
    size_t value_count;
} field;

typedef struct {
    field *items;
    size_t count;
} field_list;

/* Each gives NULL if there is none. */
const field *field_find(const field_list *list, const char *name);
const field_value *field_value_named(const field *self, const char *name);
const field_value *field_value_picking(const field *self, int signal);
const field_value *field_read(const field *self, const uint8_t *fuses);

void field_write(const field *self, uint8_t *fuses, uint32_t bits);

#endif
