/* constraints.h: which signal is on which pin, from a Xilinx .ucf, a Quartus .qsf or a CUPL .pld.
 *
 * Read: LOC, FAST, SLOW, SLEW, CONFIG PART and CONFIG PROHIBIT; set_location_assignment and
 * DEVICE; PIN and DEVICE. The rest is passed over, CUPL's $IFDEF and $INCLUDE too. */
#ifndef CONSTRAINTS_H
#define CONSTRAINTS_H

#include "fuses/device.h"

#define CONSTRAINTS_BYTES_MAX (1 << 20)
#define CONSTRAINTS_MAX 4096

typedef struct {
    const char *name; /* such as addr[3]; NULL for a pin that must stay unused */
    const char *pin;  /* such as 12, P12 or A3; NULL if only the slew rate is given */
    enum { SLEW_UNSAID, SLEW_SLOW, SLEW_FAST } slew;
    bool active_low; /* CUPL's PIN 2 = !name */
    unsigned line;
} constraint;

typedef struct {
    constraint *items;
    size_t count;
    const char *part; /* as --part would spell it, if the file names one; else NULL */
    pool memory;
} constraints;

/* By its suffix. */
bool constraints_is_file(const char *path);

/* The suffix of `path` picks the language. Call constraints_free whether or not these succeed. */
bool constraints_read(constraints *self, const char *path, error *err);
bool constraints_parse(constraints *self, const char *path, const void *bytes, size_t size,
                       error *err);
void constraints_free(constraints *self);

/* Whether it puts a signal on a pin. CUPL sources also name the pins of GND and VCC. */
bool constraint_is_signal(const constraint *item);
/* Each gives such a signal, or NULL. */
const constraint *constraints_named(const constraints *self, const char *name);
const constraint *constraints_on_pad(const constraints *self, const package *pinout, int pad);
/* Adds the pin of each signal. */
void constraints_list_pins(const constraints *self, string_list *pins);

#endif
