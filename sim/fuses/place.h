/* place.h: gives each macrocell of a design its place in a part, and each port its pin. */
#ifndef PLACE_H
#define PLACE_H

#include "fuses/device.h"

typedef struct {
    const char *name;
    int pad; /* that it must have, or -1 */
    bool fast;
    bool urgent; /* a further pass on the way to this pin would hurt more than on others */
} place_port;

typedef struct {
    /* Its pads are the ports' numbers. A sum has products only in LOGIC and the control roles, and
     * there at most one. A register of an ATF15xx powers up at 0, with its sum not inverted. */
    logic *design;
    place_port ports[PADS_MAX];
    unsigned port_count;
    bool forbidden[PADS_MAX]; /* pads that no port may be given */
    uint64_t seed;
} place_request;

typedef struct {
    logic *placed;                        /* owned; numbered as the part is, with no delays */
    int sites[CELLS_MAX], pads[PADS_MAX]; /* of the design's macrocells and ports */
} placement;

/* Marks the design's global nets as direct. If it does not fit, `why_not` says which block and
 * limit stopped it, in words that follow "does not fit:". The same seed gives the same result. */
bool place(const device *chip, place_request *request, placement *result, error *why_not);

/* ---- For place.c ---- */

/* The search, which fills `sites` and `pads`. An output whose macrocell is not behind its pin is
 * buried: the macrocell of its pin then copies it. */
bool anneal(const device *chip, const place_request *request, placement *result, error *why_not);

#endif
