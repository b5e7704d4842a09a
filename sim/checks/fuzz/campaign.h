/* campaign.h: the rounds of `cartbench fuzz`, on all cores.
 *
 * Each cartridge gives one run_result. It fails with its lowest failing round, whichever thread
 * came to that first, so the result is the same at any -j. */
#ifndef CAMPAIGN_H
#define CAMPAIGN_H

#include "checks/fuzz/round.h"
#include "cli/options.h"
#include "report/result.h"

#define CAMPAIGN_CYCLES_DEFAULT 10000000U

typedef struct {
    const options *opts;
    uint64_t cycles, rounds; /* for each run, in all shards together */
    uint64_t first, last;    /* this shard's rounds, counted from 1 */

    run_result *runs;         /* the caller sets their `cart` and `variant`, and frees them */
    uint64_t *failing_rounds; /* for each run; 0 if none failed. The caller frees it. */
    size_t run_count;
} fuzz_campaign;

/* Fails only if a design could not be built or simulated, or on Ctrl-C. */
bool campaign_run(fuzz_campaign *c, error *err);

#endif
