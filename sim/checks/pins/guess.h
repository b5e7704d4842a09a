/* guess.h: a first pin map for someone's design, from its port names and a short simulation.
 *
 * Names decide which port is which pin. Where a name shows no polarity, the design is run on random
 * bus cycles beside the C model, and the polarity that agrees better is taken. Whatever neither
 * settles is marked UNSURE.
 */
#ifndef GUESS_H
#define GUESS_H

#include "dut/backends.h"

/* One of our pins, and the port bits that look like it. */
typedef struct {
    const cart_pin *pin;
    int bits[32]; /* for each of its bits an index into pin_map.bits, or BIT_NONE */
    bool found;   /* any of them */
    bool vague;   /* the name is a common word that could mean something else */
    bool inverted;
    bool polarity_known;
    bool simulated;   /* the simulation agreed clearly better with this polarity than the other */
    bool stray;       /* a line that the cartridge never pulls, and the design seemed to */
    bool driven_high; /* an open-drain line that the design was seen to drive high */
    port_pull pull;   /* it was seen to float, and this resistor would give the model's level */
} guessed_pin;

typedef struct {
    pin_map map; /* marks the port bits that are taken */
    guessed_pin pins[2 * CART_PINS_MAX];
    transceiver transceivers[TRANSCEIVER_COUNT]; /* by the names of their controls alone */
    bool memory_on_bus;
    bool has_rival;              /* the names suit another cartridge nearly as well */
    const cart_variant *variant; /* that the simulation agreed best with, if not the default */
    bool agrees;                 /* with the model, in nearly every cycle */
} guess;

/* Matches names. Returns how well the ports fit this cartridge: 0 for not at all. */
int guess_by_name(guess *self, const cart_desc *cart, const port_list *ports);

/* Whether that holds of another cartridge in the catalog too, or nearly. */
bool guess_has_rival(const cart_desc *cart, const port_list *ports);

/* Settles polarities and the variant, and sees which pins float or are driven high. On failure the
 * guess stands as it was. */
bool guess_by_simulation(guess *self, design *source, const backend *simulator,
                         const dut_options *options, error *err);

/* Writes the pin map, and returns how many lines are marked UNSURE. */
size_t guess_write(const guess *self, buffer *text);
/* The same with no transceiver, whose polarity is not known yet, for the simulation. */
void guess_write_plain(const guess *self, buffer *text);

void guess_free(guess *self);

/* ---- A port's name, taken apart ---- */

typedef struct {
    char word[64]; /* lower case, without separators or marks of direction and polarity */
    bool negative; /* it has a mark such as _n */
} name_reading;

#define NAME_READINGS_MAX 8

/* The ways to read a name, most literal first: "nRES" is "nres", or a negative "res". */
size_t name_readings(const char *name, name_reading readings[NAME_READINGS_MAX]);

#endif
