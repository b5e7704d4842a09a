/* computer.h: switches on the computer that a cartridge is plugged into. */
#ifndef COMPUTER_H
#define COMPUTER_H

#include "host/machine.h"
#include "lockstep/board.h"

/* Powers *computer on afresh, with the controls in `held` held, and gives the board its clock. Its
 * RAM takes the board's seed. If *computer is NULL it is made first, and the caller frees it. */
void computer_switch_on(machine **computer, board *b, const machine_options *options, cart_in held);

#endif
