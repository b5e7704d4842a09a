#include "checks/capture/sampler.h"

#include <stdlib.h>
#include <string.h>

#define MEASURED_PULSES 2048
#define RECENT_MAX 8192
#define SAMPLE_RATE_MIN 8e6
#define SAMPLES_A_CYCLE_MIN 7

static int phi2_of(const instant *i) {
    return i->at.unknown.word[CART_WORD_IN] & CART_PHI2
               ? -1
               : !!(i->at.level.word[CART_WORD_IN] & CART_PHI2);
}

/* ---- The usual phase ---- */

static int by_length(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* The length of the pulses in which most time is spent, so that many glitches count for little. The
 * longest tenth count for nothing, as the clock may have stood still. */
static double usual_length(double *pulses, size_t count) {
    qsort(pulses, count, sizeof *pulses, by_length);
    count -= (count + 8) / 10;
    double left = 0;
    for (size_t i = 0; i < count; i++)
        left += pulses[i] / 2;
    for (size_t i = 0; i < count; i++) {
        left -= pulses[i];
        if (left <= 0)
            return pulses[i];
    }
    return 0;
}

static bool measure(sampler *s, error *err) {
    double(*pulses)[MEASURED_PULSES] = xcalloc(2, sizeof *pulses);
    size_t count[2] = {0};
    int level = -1;
    bool whole = false;
    double since = 0;
    instant now;
    while (count[0] < MEASURED_PULSES && count[1] < MEASURED_PULSES &&
           recording_next(s->recording, &now, err)) {
        if (phi2_of(&now) == level)
            continue;
        if (whole && level >= 0)
            pulses[level][count[level]++] = now.time - since;
        whole = level >= 0;
        level = phi2_of(&now);
        since = now.time;
    }
    for (int i = 0; i < 2; i++)
        s->phase[i] = usual_length(pulses[i], count[i]);
    free(pulses);
    return !s->recording->failed;
}

bool sampler_open(sampler *s, recording *r, error *err) {
    *s = (sampler){
        .recording = r, .recent = xcalloc(RECENT_MAX, sizeof *s->recent), .raw = -1, .settled = -1};
    if (!recording_rewind(r, err) || !measure(s, err))
        return false;
    if (r->sample_rate && r->sample_rate < SAMPLE_RATE_MIN)
        return fail(err, "%s: at %g MHz a sample may come before the data is valid; use %g or more",
                    r->path, r->sample_rate / 1e6, SAMPLE_RATE_MIN / 1e6);
    const double period = s->phase[0] + s->phase[1];
    if (r->counts_rows && !r->sample_rate && period && period < SAMPLES_A_CYCLE_MIN)
        return fail(err, "%s: phi2 has only %g rows to a cycle; sample at %g MHz or more", r->path,
                    period, SAMPLE_RATE_MIN / 1e6);
    return recording_rewind(r, err);
}

void sampler_close(sampler *s) { free(s->recent); }

/* ---- Cycles ---- */

static void remember(sampler *s, const instant *now) {
    if (s->recent_count &&
        memcmp(&s->recent[s->recent_count - 1].at, &now->at, sizeof now->at) == 0)
        return;
    if (s->recent_count == RECENT_MAX) {
        s->recent_count /= 2;
        memmove(s->recent, s->recent + s->recent_count, s->recent_count * sizeof *s->recent);
    }
    s->recent[s->recent_count++] = *now;
}

/* The wires that keep one level from `from` to `to`. Whatever came before `from` is dropped. */
static levels steady(sampler *s, double from, double to) {
    size_t first = 0;
    while (first + 1 < s->recent_count && s->recent[first + 1].time <= from)
        first++;
    levels at = s->recent[first].at;
    if (s->recent[first].time > from)
        at.unknown = WIRES_ALL;
    for (size_t i = first + 1; i < s->recent_count && s->recent[i].time <= to; i++)
        at.unknown = wires_or(wires_or(at.unknown, s->recent[i].at.unknown),
                              wires_xor(at.level, s->recent[i].at.level));
    at.level = wires_without(at.level, at.unknown);
    s->recent_count -= first;
    memmove(s->recent, s->recent + first, s->recent_count * sizeof *s->recent);
    return at;
}

/* The phase that s->settled names has ended at s->edge. Returns whether that ends a cycle. */
static bool end_phase(sampler *s, sampled_cycle *cycle) {
    const double usual = s->phase[s->settled];
    const double length = s->edge - s->last_edge;
    const bool first = !s->has_edge;
    /* The recording's first phase is cut short, which does no harm if it can be read. */
    const bool regular = first ? s->edge - usual / 5 >= s->recent->time
                               : length > usual / 2 && length < usual * 7 / 4;
    const levels at = steady(s, s->edge - usual / 5, s->edge - usual / 8);
    const bool complete = s->settled && regular;
    if (complete)
        *cycle = (sampled_cycle){s->edge, s->has_low ? s->low : (levels){.unknown = WIRES_ALL}, at,
                                 s->broken};
    /* A write may have ended in a first high phase that is too short to read. */
    s->broken = !complete && (s->broken || (!regular && (!first || s->settled)));
    s->low = at;
    s->has_low = !s->settled && regular;
    s->last_edge = s->edge;
    s->has_edge = true;
    return complete;
}

/* Ends a burst of changes on PHI2, once it has kept one level for long enough. */
static bool settle(sampler *s, double time, sampled_cycle *cycle) {
    const double shorter = s->phase[0] < s->phase[1] ? s->phase[0] : s->phase[1];
    if (!s->in_burst || time - s->changed < shorter / 4)
        return false;
    s->in_burst = false;
    if (s->raw == s->settled)
        return false;
    bool complete = false;
    if (s->settled >= 0 && s->raw >= 0)
        complete = end_phase(s, cycle);
    else
        s->broken = s->has_edge;
    s->settled = s->raw;
    return complete;
}

/* An edge that bounces is put as late as the time that it spent back at the old level. */
static void note_change(sampler *s, const instant *now) {
    if (!s->in_burst)
        s->edge = now->time;
    else if (s->raw == s->settled)
        s->edge += now->time - s->changed;
    s->raw = phi2_of(now);
    s->glitches += s->in_burst && s->raw == s->settled;
    s->in_burst = s->settled >= 0 || s->has_edge;
    s->changed = now->time;
    if (!s->in_burst)
        s->settled = s->raw;
}

bool sampler_next(sampler *s, sampled_cycle *cycle, error *err) {
    instant now;
    while (recording_next(s->recording, &now, err)) {
        if (!(s->phase[0] > 0 && s->phase[1] > 0))
            continue;
        const bool complete = settle(s, now.time, cycle);
        remember(s, &now);
        if (phi2_of(&now) != s->raw)
            note_change(s, &now);
        if (complete)
            return true;
    }
    return false;
}
