/* unknown_bits.h: which unknown bits decide what a cartridge does in a cycle.
 *
 * A capture leaves inputs and registers unknown, and a model runs only on known bits. Most unknown
 * bits are merely carried to an output or a register, which two runs show: one with all of them 0,
 * one with all 1. The few that steer must be tried both ways. A cartridge's record names them,
 * and says nothing of what they do: every level still comes from the model. */
#ifndef UNKNOWN_BITS_H
#define UNKNOWN_BITS_H

#include "cart_cycle.h"
#include "cart_desc.h"

/* All the states that agree with `value` where `unknown` is clear. Elsewhere `value` is 0. */
typedef struct {
    cart_state value, unknown;
} partial_state;

typedef struct {
    partial_state state;
    cart_in in, in_unknown;
    cart_in logic_inputs; /* those that the model may read */
    bool memory_read;     /* what is known of the SRAM's byte has been put in `in` */
    uint8_t remembered;   /* the bits of it that were */
} partial_cycle;

/* One unknown bit, of the inputs or else of the state. */
typedef struct {
    cart_in in;
    size_t state_bit;
} question;

typedef enum { ASK_SETTLED, ASK_QUESTION, ASK_IMPOSSIBLE } ask_result;

typedef struct unknown_bits {
    /* Sets every bit that a running cartridge can change. NULL: only a reset tells the state. */
    void (*variable)(const void *power_on, void *mask);
    /* Sets the bits that keep two partial states from being merged into one. */
    void (*distinct)(void *mask);
    /* The selects are known by the time it is called. It may settle inputs whose other levels
     * could lead to nothing new. */
    ask_result (*ask)(partial_cycle *cycle, question *q);
    /* Adds what the two runs can miss: a carry that runs through unknown bits. May be NULL. */
    void (*widen)(const partial_cycle *before, void *unknown_after);
} unknown_bits;

/* A cartridge from --model gets one that tries every unknown input both ways. */
const unknown_bits *unknown_bits_of(const cart_desc *cart);

#endif
