/* lending.h: how the macrocells of one block share their product terms.
 *
 * An ATF15xx's macrocell lends all five to the next one, and can then do nothing else. An
 * XC9500XL's lends those that it can spare to either side of a ring, and passes on what it gets. */
#ifndef LENDING_H
#define LENDING_H

#include "fuses/device.h"

typedef struct {
    bool vacant;
    int need; /* terms in its sum */
    int room; /* of its five, those that no control signal takes */
} term_demand;

/* With its output enable only if it is `on_pin`. */
term_demand term_demand_of(const macrocell *cell, bool on_pin);
#define TERM_DEMAND_VACANT ((term_demand){true, 0, CELL_TERMS})

/* Gives how many terms the block lacks. If none, flows[n] is how many pass from macrocell n to
 * n + 1, or if negative the other way. */
int lending_plan(const device *chip, const term_demand *demands, int *flows);

#endif
