#include "stimulus/computer.h"

#include "util/buffer.h"

void computer_switch_on(machine **computer, board *b, const machine_options *options,
                        cart_in held) {
    const machine_type *type = machine_for(b->cart->host, options->board);
    if (!*computer)
        *computer = xcalloc(1, type->size);
    machine_options seeded = *options;
    seeded.seed = b->seed;
    type->power_on(*computer, &seeded);
    (*computer)->host.held = held;
    b->cycle_ps = 1000000000000U / (*computer)->hz;
}
