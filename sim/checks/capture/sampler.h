/* sampler.h: from a recording's instants to bus cycles.
 *
 * PHI2's usual phase is measured first, and all else is a share of it, so the file need not give
 * its units. A pulse on PHI2 under a quarter of a phase is noise. Every other wire is read from 80%
 * to 87.5% of each phase: after a 6502 needs its data, and clear of the edge. */
#ifndef SAMPLER_H
#define SAMPLER_H

#include "checks/capture/recording.h"

typedef struct {
    double time;      /* at which PHI2 falls */
    levels low, high; /* a wire that moved while it was read is unknown */
    bool after_break; /* cycles may be missing before this one */
} sampled_cycle;

typedef struct {
    recording *recording;
    double phase[2];   /* the usual length of PHI2 low and high, in ticks; 0 if it never ticks */
    uint64_t glitches; /* pulses on PHI2 that were ignored */

    instant *recent; /* back to the last edge but one */
    size_t recent_count;
    int raw, settled; /* PHI2's level as recorded, and without its noise; -1 for unknown */
    double changed;   /* when `raw` last did */
    double edge;      /* where the edge under way belongs */
    double last_edge;
    bool in_burst, has_edge, has_low, broken;
    levels low;
} sampler;

/* Call sampler_close whether or not it succeeds. */
bool sampler_open(sampler *s, recording *r, error *err);
/* At the end or on an error it gives false, and recording->failed tells which. */
bool sampler_next(sampler *s, sampled_cycle *cycle, error *err);
void sampler_close(sampler *s);

#endif
