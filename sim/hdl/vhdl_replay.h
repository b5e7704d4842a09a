/* vhdl_replay.h: compares the ports of a VHDL entity, as GHDL simulates its source, with those of
 * the Verilog that GHDL made of it.
 *
 * The Verilog runs first, inside the whole design, and records each change at the entity's ports.
 * So it does not matter whether the bench or a user's adapter drives them. A generated VHDL bench
 * then plays the recorded inputs to the source. All the files lie in one folder. */
#ifndef VHDL_REPLAY_H
#define VHDL_REPLAY_H

#include "hdl/design.h"

typedef struct {
    const design *source;
    const char *folder;
    port_list ports; /* of the entity, as the Verilog has them */

    /* What the last replay found. */
    size_t compared, recorded; /* instants */
    error difference;          /* "port X is ...", or "" */
    error never_known;         /* a port that only the Verilog leaves X throughout, or "" */
    error stopped;             /* why GHDL did not get to the end, or "" */
} vhdl_replay;

/* Writes the Verilog with the recorder in it. With `zeroed`, unset flip-flops start at 0 and not at
 * X. The caller frees the path. NULL on failure. */
char *vhdl_replay_write_recorder(vhdl_replay *self, bool zeroed, error *err);

/* Plays the recording to these files: the design's VHDL, or edited copies. False only if GHDL could
 * not be started or a file not written. */
bool vhdl_replay_run(vhdl_replay *self, const string_list *files, error *err);

void vhdl_replay_free(vhdl_replay *self);

/* ---- vhdl_bench.c ---- */

#define VHDL_BENCH "cartbench_bench"

/* The bench reads the file "recorded". A line "d" has new levels for the inputs, then the inouts.
 * For a line "s" it writes the levels of the inouts and outputs to "replayed". False if no file
 * declares the entity with these ports. */
bool vhdl_bench_write(buffer *text, const string_list *files, const port_list *ports);

#endif
