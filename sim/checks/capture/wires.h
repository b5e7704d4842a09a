/* wires.h: what a probe can touch, in the three words of cart.h. A set bit means "asserted". */
#ifndef WIRES_H
#define WIRES_H

#include "cart_desc.h"
#include "util/buffer.h"

#define WIRE_WORDS 3

typedef struct {
    uint64_t word[WIRE_WORDS]; /* by cart_word */
} wires;

/* Levels, some of which are not known. `level` is 0 where `unknown` is set. */
typedef struct {
    wires level, unknown;
} levels;

/* One wire. `mask` is 0 for none. */
typedef struct {
    cart_word word;
    uint64_t mask;
} wire;

/* A cartridge's pins, with a bus that goes both ways as one: the input of that name. */
typedef struct {
    cart_pin list[CART_PINS_MAX + 5];
    size_t count;
    wires outputs; /* those that the board may drive */
} signals;

void signals_of(const cart_desc *cart, signals *all);

/* The input that is on the same wires as this output, or 0. */
cart_in pin_shared_input(const cart_pin *pin);

/* "blk1_n", or "addr[3]". `mask` is one of the signal's bits. */
void signal_append_wire(buffer *text, const cart_pin *signal, uint64_t mask);
/* The signal's wires that are in `set`, each run after a space: " addr[12:8] addr[0]". */
void signal_append_wires(buffer *text, const cart_pin *signal, wires set);

static inline uint64_t lowest_bit(uint64_t bits) { return bits & -bits; }

static inline bool wires_any(wires w) { return w.word[0] || w.word[1] || w.word[2]; }

static inline int wires_count(wires w) {
    return __builtin_popcountll(w.word[0]) + __builtin_popcountll(w.word[1]) +
           __builtin_popcountll(w.word[2]);
}

static inline wires wires_and(wires a, wires b) {
    return (wires){{a.word[0] & b.word[0], a.word[1] & b.word[1], a.word[2] & b.word[2]}};
}

static inline wires wires_or(wires a, wires b) {
    return (wires){{a.word[0] | b.word[0], a.word[1] | b.word[1], a.word[2] | b.word[2]}};
}

static inline wires wires_xor(wires a, wires b) {
    return (wires){{a.word[0] ^ b.word[0], a.word[1] ^ b.word[1], a.word[2] ^ b.word[2]}};
}

static inline wires wires_without(wires a, wires b) { return wires_xor(a, wires_and(a, b)); }

#define WIRES_ALL ((wires){{UINT64_MAX, UINT64_MAX, UINT64_MAX}})

#endif
