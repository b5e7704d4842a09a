/* fused.h: the cycle loop compiled together with each model and its computer.
 *
 * Calls through pointers cost more than the work behind them. So each cartridge's fused.c includes
 * its model's source, and is built in its place (see SOURCES in the Makefile). The loop is the same
 * either way, and a cartridge with no such file is only slower. */
#ifndef FUSED_H
#define FUSED_H

#include "lockstep/cycle.h"

#define FUSE(name, host_functions, model)                                                          \
    __attribute__((flatten)) static size_t name(leader *lead, host *h, cart_cycle *cycles,         \
                                                size_t count) {                                    \
        static const host_ops ops = host_functions;                                                \
        return model_cycles(lead, h, &ops, &(model), cycles, count);                               \
    }

#endif
