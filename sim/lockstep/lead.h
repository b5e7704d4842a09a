/* lead.h: one side leads: it is the cartridge that the host and the memories really
 * meet. Each cycle is recorded, so that the other side can be taken through it afterwards. */
#ifndef LEAD_H
#define LEAD_H

#include "dut/dut.h"
#include "host/host.h"
#include "lockstep/board.h"

typedef struct leader leader;

/* cycle.h's loop, compiled for one computer and one model. A list ends with a zeroed entry. */
typedef struct fused_loop {
    const host_ops *ops;
    const cart_model *model;
    size_t (*run)(leader *lead, host *h, cart_cycle *cycles, size_t count);
} fused_loop;

struct leader {
    board *board;
    dut *dut;             /* NULL: the C model leads */
    reading_set readings; /* that the model follows */
    cart_state model;     /* clocked whoever leads, because reports describe it */
    uint64_t cycle;       /* the next one */
    cart_in last;         /* the last cycle's PHI2 high */
    cart_lines lines;     /* as that cycle left them */
    bool failed;          /* dut->error says why */

    const fused_loop *fused; /* may be NULL */
};

/* Powers the leading logic on, with the controls in `held` held. The cycle count is kept. */
void lead_power_on(leader *lead, uint64_t seed, cart_in held);

/* Runs `count` cycles, or until the host stops. Returns how many it ran. */
size_t lead_cycles(leader *lead, host *h, cart_cycle *cycles, size_t count);

#endif
