/* scenario_player.h: plays a scenario on a whole computer. Each action is given to the typist, and
 * each check is made on the side that leads; the other side is held to it by the comparison. */
#ifndef SCENARIO_PLAYER_H
#define SCENARIO_PLAYER_H

#include "formats/scenario.h"
#include "lockstep/stimulus.h"
#include "stimulus/typist.h"

typedef struct {
    stimulus stimulus;
    const scenario *script;
    board *board;
    drive *drive; /* may be NULL */
    machine_options options;
    machine *machine;
    bool dark; /* the power is cut */

    typist typist;
    size_t acting;     /* the step that the typist has, or had last */
    size_t next;       /* the first step not yet begun or, if it is a check, not yet met */
    uint64_t acted_at; /* the cycle at which the typist was given it */
    uint64_t next_look;
    const scenario_step *stale; /* an `expect` whose text was there before the last key */
} scenario_player;

/* The caller keeps the scenario, the board and the drive, and the owner must not move. */
void scenario_player_start(scenario_player *o, const scenario *script,
                           const machine_options *options, cart_in held, board *b, drive *d);
/* Fails a run that reached its cycle limit, with the step that it had come to. */
void scenario_player_timed_out(scenario_player *o, uint64_t cycles);
void scenario_player_free(scenario_player *o);

#endif
