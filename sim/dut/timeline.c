#include "dut/timeline.h"

#include "dut/dut.h"

static const unsigned stage_times[AT_COUNT] = {DUT_TIME_LOW, DUT_TIME_SETUP, DUT_TIME_RISE,
                                               DUT_TIME_HIGH, DUT_TIME_FALL};

enum { CLOCK_DELAY_NS = 3 };   /* from PHI2's fall to the clocks' rise */
enum { MEMORY_TIME_NS = 760 }; /* when the chips answer a design that leads */

static uint8_t clock_levels(const pin_map *map, unsigned time) {
    unsigned since_rise =
        (time + 2 * DUT_TIME_CYCLE - DUT_TIME_FALL - CLOCK_DELAY_NS) % DUT_TIME_CYCLE;
    uint8_t levels = 0;
    for (size_t n = 0; n < map->clock_count; n++)
        levels |= (since_rise * 2 * map->clock_ratios[n] / DUT_TIME_CYCLE % 2 == 0) << n;
    return levels;
}

void timeline_init(timeline *self, const pin_map *map, cart_in resets) {
    *self = (timeline){.clocked = map->clock_count > 0, .resets = resets};
    uint8_t stage = AT_LOW;
    uint8_t clocks = clock_levels(map, DUT_TIME_CYCLE - 1);
    for (unsigned time = 0; time < DUT_TIME_CYCLE; time++) {
        if (stage < AT_COUNT && time == stage_times[stage])
            stage++;
        else if (clock_levels(map, time) != clocks)
            clocks = clock_levels(map, time);
        else
            continue;
        self->events[self->count++] = (timeline_event){(uint16_t)time, stage - 1, clocks, false};
    }
    /* The low phase is sampled before gated selects arrive, as cart_cycle.h has it. */
    const unsigned ends[] = {DUT_TIME_SETUP, DUT_TIME_FALL - TIMELINE_SETUP_NS};
    for (size_t phase = 0, i = 0; phase < 2; phase++) {
        while (self->events[i + 1].time < ends[phase])
            i++;
        self->events[i].sampled = true;
    }
}

static sim_step step_at(const timeline *self, size_t i, cart_in in) {
    const timeline_event *event = &self->events[i];
    unsigned end = i + 1 < self->count ? event[1].time : DUT_TIME_CYCLE;
    return (sim_step){(in & ~IN_CLOCKS) | event->clocks * IN_CLOCK(0), end - event->time,
                      event->sampled};
}

size_t timeline_cycle(const timeline *self, const cart_cycle *cycle, sim_step *steps) {
    const cart_in stages[AT_COUNT] = {cycle->low, cart_step_setup(cycle), cart_step_rise(cycle),
                                      cart_step_high(cycle), cart_step_fall(cycle)};
    for (size_t i = 0; i < self->count; i++)
        steps[i] = step_at(self, i, stages[self->events[i].stage]);
    return self->count;
}

static size_t before(const timeline *self, size_t i) { return (i + self->count - 1) % self->count; }

static size_t advance(timeline *self, cart_in in, sim_step *steps, size_t count) {
    steps[count] = step_at(self, self->next, in);
    steps[count].sampled = 0;
    self->next = (self->next + 1) % self->count;
    return count + 1;
}

static bool is_high(const timeline *self, size_t i) {
    return self->events[i].stage == AT_RISE || self->events[i].stage == AT_HIGH;
}

/* How far the clocks run in a step that leaves PHI2 as it was. */
static unsigned next_stop(const timeline *self, bool high) {
    const unsigned now = self->events[self->next].time;
    if (!high)
        return now < DUT_TIME_SETUP ? DUT_TIME_SETUP : 0;
    return now <= DUT_TIME_HIGH ? MEMORY_TIME_NS : DUT_TIME_FALL - TIMELINE_SETUP_NS;
}

size_t timeline_step(timeline *self, cart_in in, sim_step *steps) {
    size_t count = 0;
    const bool high = in & CART_PHI2;
    if (high != is_high(self, before(self, self->next))) {
        while (is_high(self, self->next) != high)
            count = advance(self, self->last, steps, count);
        do
            count = advance(self, in, steps, count);
        while (high ? self->events[self->next].stage == AT_RISE : self->next != 0);
    } else {
        const unsigned stop = next_stop(self, high);
        /* The first event of a cycle and of AT_HIGH is this very change of the pins. */
        if (self->next && self->events[self->next].time != DUT_TIME_HIGH) {
            steps[count] = step_at(self, before(self, self->next), in);
            steps[count].nanoseconds = 1;
            steps[count++].sampled = 0;
        }
        while (self->events[self->next].time < stop)
            count = advance(self, in, steps, count);
    }
    steps[count - 1].sampled = 1;
    self->last = in;
    return count;
}

cart_in timeline_power_on(timeline *self, cart_in held, cart_cycle *reset) {
    cart_in idle = CART_IDLE | (held & CART_CONTROLS & ~CART_FULL_RESET);
    cart_in in = idle | self->resets;
    *reset = (cart_cycle){.low = in, .high = in | CART_PHI2};
    self->next = 0;
    self->last = in;
    return idle;
}
