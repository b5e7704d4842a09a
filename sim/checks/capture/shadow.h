/* shadow.h: what a capture has shown of the SRAM's contents. */
#ifndef SHADOW_H
#define SHADOW_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint8_t value, known;
    uint16_t era; /* it counts only in the shadow's own */
} shadow_cell;

typedef struct {
    shadow_cell *cells;
    uint32_t size;
    uint16_t era;
    bool empty;
} shadow;

/* A write that may have happened, to an address and with a byte that may be known in part. */
typedef struct {
    bool possible, certain;
    uint32_t addr, addr_unknown;
    uint8_t data, data_unknown;
} shadow_write;

void shadow_init(shadow *s, uint32_t size);
void shadow_forget(shadow *s);
void shadow_store(shadow *s, shadow_write write);
shadow_cell shadow_read(const shadow *s, uint32_t addr);
void shadow_free(shadow *s);

/* The one write that stands for either. */
shadow_write shadow_either(shadow_write a, shadow_write b);

#endif
