/* campaign.h: the rounds of `cartbench fuzz`, on all cores.
 *
 * Each cartridge gives one run_result. It fails with its lowest failing round, whichever thread
 * came to that first, so the result is the same at any -j. */
#ifndef CAMPAIGN_H
#define CAMPAIGN_H

#include "checks/fuzz/round.h"
#include "report/result.h"
#include "run/settings.h"

#define CAMPAIGN_CYCLES_DEFAULT 10000000U

typedef struct {
    unsigned traffic; /* a traffic_kind */
} fuzz_settings;

typedef struct {
    const settings *set;
    traffic_kind traffic;
    uint64_t cycles, rounds; /* for each run, in all shards together */
    uint64_t first, last;    /* this shard's rounds, counted from 1 */

    run_result *runs;         /* one for each cartridge or variant */
    uint64_t *failing_rounds; /* for each run; 0 if none failed */
    size_t run_count;
} fuzz_campaign;

/* Runs the rounds that the settings ask for, with `all` on every variant. Fails only on bad
 * settings, if a design could not be built or simulated, or on Ctrl-C. Call campaign_free whether
 * or not it succeeds. */
bool campaign_run(fuzz_campaign *c, const settings *set, const fuzz_settings *fuzz, bool all,
                  error *err);
void campaign_free(fuzz_campaign *c);

/* Appends the options that every shard of it has, with these for --cycles and --seed. */
void campaign_append_options(const fuzz_campaign *c, option_number cycles, option_number seed,
                             buffer *text);

/* Writes its reports, and returns the exit status (report.c). */
int campaign_report(const fuzz_campaign *c, double seconds, error *err);

#endif
