/* readings.h: which of a cartridge's readings (cart_desc.h) a design follows, and what follows
 * from a reset that is clocked. Freestanding, as the proof uses it too. */
#ifndef READINGS_H
#define READINGS_H

#include "bus/compare.h"

/* All zeros is the model's own reading of everything, after a reset at power-on. */
typedef struct {
    uint8_t taken[CART_CHOICES_MAX]; /* for each choice, 1 + an index into its readings, or 0 */
    uint32_t bits;                   /* of those readings */
    bool clocked_reset;
    bool unreset; /* the logic gets no reset at power-on */
} reading_set;

/* NULL for the model's own. */
static inline const cart_reading *reading_taken(const cart_desc *cart, const reading_set *set,
                                                size_t choice) {
    return set->taken[choice] ? &cart->choices[choice].readings[set->taken[choice] - 1] : NULL;
}

/* `set`, with another answer to one choice. */
static inline reading_set reading_set_with(const cart_desc *cart, reading_set set, size_t choice,
                                           unsigned taken) {
    set.taken[choice] = (uint8_t)taken;
    set.bits = 0;
    set.clocked_reset = false;
    for (size_t i = 0; i < cart->choice_count; i++) {
        set.bits |= set.taken[i] ? reading_taken(cart, &set, i)->bits : 0;
        set.clocked_reset |= set.taken[i] && cart->choices[i].kind == CART_CHOICE_RESET;
    }
    return set;
}

/* The reset lines that are low at power-on. */
static inline cart_in power_on_resets(bool unreset) {
    return unreset ? CART_RESET : CART_RESET | CART_FULL_RESET;
}

/* cart_power_on, for a model that is to follow these readings. */
static inline void model_power_on(const cart_desc *cart, cart_state *state, uint32_t config,
                                  const reading_set *set, cart_in held) {
    *state = (cart_state){{0}};
    cart->model->power_on(state, config);
    if (set->bits)
        cart->take_readings(state, set->bits);
    for (int i = 0; i < CART_POWER_ON_CYCLES; i++)
        cart->model->clock(state, CART_IDLE | CART_PHI2 | power_on_resets(set->unreset) | held);
}

/* ---- A clocked reset ----
 *
 * A real reset lasts for milliseconds with PHI2 running. The CPU writes nothing meanwhile, and
 * takes seven cycles to start afterwards. Vectors hurry all that, which only an asynchronous reset
 * can follow. So for a design whose reset is clocked, the bus rests after each edge of the line. */

#define RESET_REST_CYCLES 8

/* The line that resets the logic. */
static inline cart_in logic_reset(const cart_desc *cart) {
    cart_in wired = 0;
    for (size_t i = 0; i < cart->pin_count; i++)
        wired |= cart->pins[i].word == CART_WORD_IN ? cart->pins[i].mask : 0;
    return wired & CART_FULL_RESET ? CART_FULL_RESET : CART_RESET;
}

#define RESET_PACE_PINS (CART_RESET | CART_CONTROLS)

typedef struct {
    cart_in pins; /* of RESET_PACE_PINS, in the last cycle, less any pull of the cartridge's own */
    uint8_t rest; /* cycles that the bus has yet to rest */
} reset_pace;

/* Takes the resets and controls that are wanted for the next cycle, and leaves those that it gets
 * in `pace`. Returns whether the CPU must idle in it. */
static inline bool reset_pace_step(reset_pace *pace, cart_in line, cart_in wanted) {
    const cart_in resets = CART_RESET | CART_FULL_RESET;
    if (pace->rest) {
        pace->rest--;
        return true;
    }
    const bool edge = (wanted ^ pace->pins) & line;
    /* A switch that is held through a reset stays so until the design has seen the reset end. */
    pace->pins = edge && !(wanted & line) ? (pace->pins & ~resets) | (wanted & resets) : wanted;
    pace->rest = edge ? RESET_REST_CYCLES - 1 : 0;
    return edge;
}

/* A transfer may outlast the start of such a reset, and the parts of a design need not all stop at
 * the same edge. What it makes of BA then is no concern, so BA is high in a rest within a reset. */
static inline bool reset_pace_lifts_ba(const reset_pace *pace, cart_in line, bool rests) {
    return rests && (pace->pins & line);
}

/* The outputs in which such a design may differ while a reset lasts, in a cycle in which the model
 * does not pull the line itself. It may answer the CPU in any way that breaks no bus rule, and may
 * leave undone what the model does. It may not write, drive or pull where the model does not. */
static inline cart_sample reset_leeway(cart_in in, cart_sample got) {
    cart_sample free = {~(CART_LED - 1), ~got.lines & ~(CART_MASTER_ADDR | CART_MASTER_READ), 0};
    if (!(got.lines & CART_MASTER_OE))
        free.lines |= CART_MASTER_ADDR | CART_MASTER_READ;
    if (!(got.out & CART_DATA_OE))
        free.out |= CART_DATA_OE | CART_OUT_DATA;
    if (!chips_written(got.out))
        free.out |= COMPARE_MEMORY_SIDE & ~(got.out & CART_BUFFER);
    if ((in & CART_SELECTS) && !(in & CART_CPU_OFF))
        free.out = ~(cart_out)0;
    return free;
}

/* `got`, with the model's levels wherever that leeway applies. */
static inline cart_sample reset_overlooked(cart_in line, cart_in in, cart_sample want,
                                           cart_sample got) {
    if (!(in & line) || (want.lines & CART_PULL_RESET))
        return got;
    const cart_sample free = reset_leeway(in, got);
    got.out ^= (got.out ^ want.out) & free.out;
    got.lines ^= (got.lines ^ want.lines) & free.lines;
    return got;
}

#endif
