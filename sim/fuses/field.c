#include "fuses/field.h"

#include <string.h>

const field *field_find(const field_list *list, const char *name) {
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->items[i].name, name) == 0)
            return &list->items[i];
    return NULL;
}

const field_value *field_value_named(const field *self, const char *name) {
    for (size_t i = 0; i < self->value_count; i++)
        if (strcmp(self->values[i].name, name) == 0)
            return &self->values[i];
    return NULL;
}

const field_value *field_value_picking(const field *self, int signal) {
    for (size_t i = 0; i < self->value_count; i++)
        if (self->values[i].signal == signal)
            return &self->values[i];
    return NULL;
}

const field_value *field_read(const field *self, const uint8_t *fuses) {
    uint32_t bits = 0;
    for (unsigned i = 0; i < self->width; i++)
        bits |= (uint32_t)fuses[self->fuses[i]] << i;
    for (size_t i = 0; i < self->value_count; i++)
        if (self->values[i].bits == bits)
            return &self->values[i];
    return NULL;
}

void field_write(const field *self, uint8_t *fuses, uint32_t bits) {
    for (unsigned i = 0; i < self->width; i++)
        fuses[self->fuses[i]] = bits >> i & 1;
}
