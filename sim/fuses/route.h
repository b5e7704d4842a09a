/* route.h: gives each signal that a block reads one of the block's inputs. An input can pick only
 * from a few signals, so this is a bipartite matching. */
#ifndef ROUTE_H
#define ROUTE_H

#include "fuses/device.h"

/* Pads and feedbacks: the signals that pass between blocks. */
enum { ROUTED_SIGNALS = 2 * PADS_MAX };

typedef struct {
    uint64_t inputs[BLOCKS_MAX][ROUTED_SIGNALS]; /* a bit for each input that can pick the signal */
} routing_choices;

typedef struct {
    int16_t signals[64]; /* by input; valid where `taken` has a bit */
    uint64_t taken;
} block_routing;

/* The caller frees it. */
routing_choices *routing_choices_new(const device *chip);

/* Starts from {0}. May move the signals that are there already. False if there is no room. */
bool route_add(block_routing *self, const uint64_t *choices, int signal);

#endif
