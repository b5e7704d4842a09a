/* sample_traffic.h: random cycles of the legal bus, with the cartridge's model on it. They serve to
 * hold a tool's translation of a model or a design against its source, and are always the same. */
#ifndef SAMPLE_TRAFFIC_H
#define SAMPLE_TRAFFIC_H

#include "bus/legal_bus.h"

/* Fills in each cycle's inputs, from power-on. */
void sample_traffic(const cart_desc *cart, const cart_variant *variant, cart_cycle *cycles,
                    size_t count);

#endif
