/* fast_check.h: the judge's quick look, which passes the cycles that need no close one.
 *
 * A cycle passes if the two sides are equal pin for pin, and so at every level of comparison, and
 * the reference breaks no bus rule. */
#ifndef FAST_CHECK_H
#define FAST_CHECK_H

#include "lockstep/judge.h"

#define FAST_CHECK_ENABLES (CART_DATA_OE | CART_MEM_DATA_OE | CART_CHIPS)

typedef struct {
    const judge *judge;
    const batch *batch;
    cart_in selects;                           /* those that the cartridge has */
    uint64_t selected;                         /* cycles looked at in which one was active */
    cart_out care_out[FAST_CHECK_ENABLES + 1]; /* the bits that count, by the reference's enables */
    cart_lines care_lines[2];                  /* and by CART_MASTER_OE */
    uint64_t harmless[256]; /* settings of the bus that break no rule, by their hash */
} fast_check;

void fast_check_start(fast_check *s, const judge *j, const batch *b);

/* Lets these flags of the design (bus/board_pins.h) pass from now on. */
void fast_check_overlook(fast_check *s, cart_lines flags);

/* The index of the first cycle from `from` on that does not pass, or else the batch's count. */
size_t fast_check_next(fast_check *s, size_t from);

#endif
