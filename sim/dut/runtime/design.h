// What design.cpp, which is compiled for each design, gives to shim.cpp, which is compiled once.
#ifndef DESIGN_H
#define DESIGN_H

#include "simulation.h"

class Vdut;

// Its coverage counters are added to the list.
Vdut *design_new(VerilatedContext *context, sim_unset unset, std::vector<sim_counter> *counters);
void design_delete(Vdut *design);

// These throw if the design stops.
void design_start(Vdut *design, cart_in in);
void design_run(Vdut *design, const cart_cycle *cycles, size_t count, cart_answer *answers);
void design_apply(Vdut *design, const sim_step *steps, size_t count, cart_sample *samples);

void design_trace(Vdut *design, VerilatedVcdC *vcd);
// Call it before each dump.
void design_note_activity(Vdut *design);

// The bytes that a snapshot copies. There are none if the design holds strings, queues or objects.
char *design_state(Vdut *design);
extern const size_t design_state_size;

#endif
