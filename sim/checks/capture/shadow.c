#include "checks/capture/shadow.h"

#include <stdlib.h>
#include <string.h>

#include "util/buffer.h"

/* A write with more unknown address bits than this makes the whole chip unknown. */
#define UNKNOWN_BITS_MAX 8

void shadow_init(shadow *s, uint32_t size) {
    *s = (shadow){.cells = xcalloc(size, sizeof *s->cells), .size = size, .empty = true};
}

void shadow_forget(shadow *s) {
    if (!s->empty && !++s->era)
        memset(s->cells, 0, s->size * sizeof *s->cells);
    s->empty = true;
}

void shadow_store(shadow *s, shadow_write write) {
    if (!write.possible || !s->size)
        return;
    if (write.certain && !write.addr_unknown) {
        s->cells[write.addr] =
            (shadow_cell){write.data & ~write.data_unknown, (uint8_t)~write.data_unknown, s->era};
        s->empty = false;
    } else if (__builtin_popcount(write.addr_unknown) > UNKNOWN_BITS_MAX) {
        shadow_forget(s);
    } else if (!s->empty) {
        uint32_t bits = 0;
        do {
            s->cells[(write.addr & ~write.addr_unknown) | bits] = (shadow_cell){0};
            bits = (bits - write.addr_unknown) & write.addr_unknown;
        } while (bits);
    }
}

shadow_cell shadow_read(const shadow *s, uint32_t addr) {
    return addr < s->size && s->cells[addr].era == s->era ? s->cells[addr] : (shadow_cell){0};
}

void shadow_free(shadow *s) { free(s->cells); }

shadow_write shadow_either(shadow_write a, shadow_write b) {
    shadow_write either = a.possible ? a : b;
    either.certain = a.certain && b.certain;
    if (a.possible && b.possible) {
        either.addr_unknown |= b.addr_unknown | (a.addr ^ b.addr);
        either.data_unknown |= b.data_unknown | (a.data ^ b.data);
    }
    return either;
}
