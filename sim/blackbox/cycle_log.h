/* cycle_log.h: bus cycles kept in a temporary file, packed, so that a run of any length can be gone
 * through again. A cycle log is written once and then read once. */
#ifndef CYCLE_LOG_H
#define CYCLE_LOG_H

#include <zlib.h>

#include "cart.h"
#include "util/error.h"

typedef struct {
    cart_in low, high;
    uint64_t note;
} cycle_log_entry;

typedef struct {
    int fd;
    gzFile stream;
    bool failed;
} cycle_log;

/* Call cycle_log_close whether or not it succeeds. */
bool cycle_log_open(cycle_log *t, error *err);
void cycle_log_write(cycle_log *t, cycle_log_entry entry);
/* Ends the writing. Fails if any of it did. */
bool cycle_log_rewind(cycle_log *t, error *err);
bool cycle_log_read(cycle_log *t, cycle_log_entry *entry, error *err);
void cycle_log_close(cycle_log *t);

#endif
