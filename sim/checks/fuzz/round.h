/* round.h: one round of a fuzzing campaign: a run from power-on that follows from the campaign's
 * seed and the round's number alone. So rounds can run in any order, on any thread or machine. */
#ifndef ROUND_H
#define ROUND_H

#include "checks/fuzz/program.h"
#include "host/machine.h"
#include "stimulus/vector_player.h"

/* Room for the REU's longest stash or fetch, and for something after it. */
#define ROUND_CYCLES 100000

typedef enum { TRAFFIC_MIXED, TRAFFIC_BUS, TRAFFIC_PROGRAMS } traffic_kind;

/* Starts as {0}, and may be started again and again for one cartridge. It must not move. */
typedef struct {
    stimulus stimulus;
    bool is_program;
    uint64_t random;
    board *board;
    traffic traffic;
    vector_player player; /* plays the traffic, or else the reset before each program */

    machine_options computer;
    machine *machine;
    uint64_t program_ends; /* the cycle from which the program may be replaced; 0 before it runs */
    uint8_t rom[PROGRAM_ROM_SIZE];
} fuzz_round;

/* The stimulus lasts for ROUND_CYCLES or more. `computer` gives the video standard and the board.
 */
void round_start(fuzz_round *r, board *b, const machine_options *computer, traffic_kind kind,
                 uint64_t seed, uint64_t number);
void round_free(fuzz_round *r);

#endif
