/* history.h: the last two batches and the design's state before each, for looking back. */
#ifndef HISTORY_H
#define HISTORY_H

#include "lockstep/lockstep.h"

/* Starts as {0}. */
typedef struct {
    const batch *batches[2];
    uint64_t opened; /* how many batches the run has had */
} history;

/* Before each batch: snapshots the design, if a trace window may be wanted. */
void history_snapshot(const history *past, const lockstep_setup *setup);
void history_add(history *past, const batch *b);

/* Fills setup->window with the cycles around `cycle`, which is in one of the two batches.
 * With `trace`, replays them into its VCD file, and leaves the design where it was. */
bool history_keep(history *past, const lockstep_setup *setup, uint64_t cycle, bool trace);

/* Takes `design` through a batch, and traces those of its cycles that lie in the given range. */
bool history_follow(dut *design, const batch *b, cart_answer *answers, const char *vcd_path,
                    uint64_t first, uint64_t count);

#endif
