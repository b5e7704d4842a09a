/* expect.h: what a vector's line asks of a cycle, and does to memory. On false, `why` says what
 * was expected and what came. */
#ifndef EXPECT_H
#define EXPECT_H

#include "stimulus/vector_player.h"

bool expect_cycle(const vector_player *p, const vector_step *step, const cart_cycle *cycle,
                  error *why);

/* For STEP_FILL, STEP_RAMP, STEP_CHECK and STEP_CRC. */
bool expect_memory(const vector_player *p, const vector_step *step, error *why);

#endif
