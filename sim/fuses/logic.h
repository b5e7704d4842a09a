/* logic.h: a CPLD's contents as macrocells and product terms, in one form for both families.
 *
 *             +-----+ result  +----------+
 *   LOGIC ----| XOR |----+----| D, T or  |--+-- feedback, and the pin while DRIVE is on;
 *   XOR ------|     |    |    | latch    |  |   each is the register or the result
 *             +-----+    |    +----------+  |
 *                        +------------------+     CLOCK, ENABLE, RESET and SET steer the register.
 *
 * Decoding a fuse map gives this form, numbered as the part is and with a delay on every path. A
 * design that is yet to be placed has it too, numbered in any order and with no delays.
 *
 * Not modelled: bus keepers and pull-ups, and the ATF15xx's power-down pins and standby. */
#ifndef LOGIC_H
#define LOGIC_H

#include <stdbool.h>
#include <stdint.h>

#include "fuses/pool.h"

enum { CELLS_MAX = 288, PADS_MAX = CELLS_MAX + 4 };

/* What a product term can read: a kind, and the number of a pad or a macrocell. */
typedef enum { FROM_PAD, FROM_FEEDBACK, FROM_FOLDBACK, FROM_REGISTER, SIGNAL_KINDS } signal_kind;
enum { SIGNAL_NONE = -1, SIGNAL_COUNT = SIGNAL_KINDS * PADS_MAX };

static inline int signal_of(signal_kind kind, unsigned index) {
    return (int)(kind * PADS_MAX + index);
}
static inline signal_kind signal_kind_of(int signal) { return (signal_kind)(signal / PADS_MAX); }
static inline unsigned signal_index(int signal) { return (unsigned)signal % PADS_MAX; }

typedef struct {
    int16_t signal;
    bool inverted;
} literal;

enum { PRODUCT_LITERALS_MAX = 72 };

/* With no literals it is true. */
typedef struct {
    literal literals[PRODUCT_LITERALS_MAX];
    unsigned count;
    bool direct;       /* a wire of its own, such as a global clock, and no term of the array */
    unsigned delay_ps; /* from the block's inputs, or if direct from its source, to the macrocell */
} product;

/* With no products it is false, or true if inverted. */
typedef struct {
    product *products;
    unsigned count;
    bool inverted;
} sum;

typedef enum {
    ROLE_LOGIC,
    ROLE_XOR,
    ROLE_BYPASS, /* what the register takes in place of the result, if `bypassed` */
    ROLE_CLOCK,  /* a register takes its input as this rises, and a latch while it is high */
    ROLE_ENABLE,
    ROLE_RESET, /* wins over SET */
    ROLE_SET,
    ROLE_DRIVE,
    ROLE_FOLDBACK,
    ROLE_COUNT
} role;

extern const char *const role_names[ROLE_COUNT];

typedef enum { STORE_NOTHING, STORE_D, STORE_T, STORE_LATCH } store_kind;

typedef struct {
    bool used;       /* its feedback or its pin is */
    bool folds_back; /* its foldback is */
    sum sums[ROLE_COUNT];
    store_kind stores;
    bool bypassed, powers_up_high;
    bool feedback_registered, pin_registered;
    int pad; /* that it drives, or -1 */
    bool open_drain, fast;
    unsigned output_ps, drive_ps; /* through the pad: its level, and its enable */

    /* What the source says of it. A fuse map alone has none of this. */
    const char *name, *source; /* NULL, or "FILE:LINE" for the source */
    bool keep;
} macrocell;

/* The delays that every macrocell has alike. */
typedef struct {
    unsigned input_ps, feedback_ps; /* from a pin, or a macrocell, to a block's inputs */
    unsigned result_ps;             /* past the register */
    unsigned clock_ps, clear_ps;    /* from the clock, and from set or reset, to its output */
    unsigned setup_ps, hold_ps;
} cell_timing;

typedef struct {
    macrocell cells[CELLS_MAX];
    unsigned cell_count;
    bool pad_read[PADS_MAX], pad_grounded[PADS_MAX];
    cell_timing timing;
    pool memory;
} logic;

/* Every macrocell starts unused, with all its sums false but ENABLE. */
logic *logic_new(unsigned cell_count);
void logic_free(logic *self);

/* False if the product has the opposite literal, and so could never be true. */
bool product_add(product *self, int signal, bool inverted);
product product_direct(int signal, bool inverted, unsigned delay_ps);

/* Takes a copy. */
void sum_add(logic *owner, sum *self, const product *term);
bool sum_is(const sum *self, bool level);
/* The literal that the sum is, with the sum's own inversion applied. False if it is anything else.
 */
bool sum_as_literal(const sum *self, literal *found);

/* From a change of this input of the product, at its pin or macrocell, to the product's macrocell.
 */
unsigned logic_path_ps(const logic *self, const product *term, literal input);

/* Every literal of a sum. `term` and `input` are declared by the loop. */
#define FOR_EACH_LITERAL(term, input, of)                                                          \
    for (product * (term) = (of)->products; (of)->count && (term) < (of)->products + (of)->count;  \
         (term)++)                                                                                 \
        for (literal * (input) = (term)->literals; (input) < (term)->literals + (term)->count;     \
             (input)++)

#endif
