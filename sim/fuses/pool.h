/* pool.h: many small allocations that are freed together. */
#ifndef POOL_H
#define POOL_H

#include <stdlib.h>
#include <string.h>

#include "util/buffer.h"

/* Starts as {0}. */
typedef struct {
    void **blocks;
    size_t count;
} pool;

/* Zeroed. */
static inline void *pool_take(pool *self, size_t count, size_t size) {
    self->blocks = xgrow(self->blocks, self->count, sizeof *self->blocks);
    return self->blocks[self->count++] = xcalloc(count ? count : 1, size);
}

static inline char *pool_text(pool *self, const char *text) {
    return memcpy(pool_take(self, strlen(text) + 1, 1), text, strlen(text) + 1);
}

static inline void pool_free(pool *self) {
    for (size_t i = 0; i < self->count; i++)
        free(self->blocks[i]);
    free(self->blocks);
    *self = (pool){0};
}

#endif
