/* fuse_pins.h: what `cartbench pins` can find out about a fuse map, whose ports are only numbers.
 *
 * It may be for a cartridge's original board. If not, a .pld, .ucf or .qsf file gives its pins
 * names, which are then guessed from like those of any design. */
#ifndef FUSE_PINS_H
#define FUSE_PINS_H

#include "fuses/constraints.h"
#include "hdl/design.h"

typedef struct {
    buffer board_map; /* the whole answer, if it is for an original board; else the rest is set */

    design source;
    dut_options options; /* that it was read with */
    port_list named;     /* its ports, under the names of their pins; the strings are borrowed */
    buffer legend;       /* those names, as comments for a pin map */

    const char *jed;
    constraints names;
    string_list pins, port_names;
} fuse_pins;

/* Whether the files are a fuse map, with at most one file of names. */
bool fuse_pins_wanted(word_list files);

/* Call fuse_pins_close whether or not it succeeds. */
bool fuse_pins_open(fuse_pins *self, const dut_options *options, error *err);
void fuse_pins_close(fuse_pins *self);

#endif
