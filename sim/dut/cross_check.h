/* cross_check.h: holds what GHDL and Yosys made of a design against its source, by simulating both
 * on the same cycles. A tool's mistake must be neither a pass nor the user's fault.
 *
 * Where the two differ, each of the source's hazards (hdl/hazards.h) is edited away in turn. One
 * that changes the result is the cause: the source then describes two circuits, the synthesized one
 * is judged, and a note names the line. If none does, the mistake is the tool's.
 *
 * It is a simulation, so it finds only what its cycles reach. Results are cached like builds. */
#ifndef CROSS_CHECK_H
#define CROSS_CHECK_H

#include "dut/dut.h"
#include "hdl/hazards.h"

/* Starts as {0}, for cycles of bus/sample_traffic.h, or with those of a run that has failed. */
typedef struct {
    const cart_cycle *cycles;
    size_t count;

    string_list notes;   /* sentences for the user */
    bool source_differs; /* from what synthesis builds, for a reason that the notes give */
    bool met_unknown;    /* an X hid some output, so that was not compared */
} cross_check;

/* Checks any VHDL, and what Yosys made unless `form` is DUT_AS_WRITTEN. False if a tool is at
 * fault, or the design cannot be read. Call cross_check_free either way. */
bool cross_check_run(cross_check *self, const dut_options *options, dut_form form, error *err);
void cross_check_free(cross_check *self);

/* The same, with each note printed on standard error, once in the life of the program. */
bool cross_check_aloud(const dut_options *options, dut_form form, const cart_cycle *cycles,
                       size_t count, error *err);

/* ---- The two halves, and what they share ---- */

typedef struct {
    cross_check *check;
    const design *source;
    dut_options options;
    const char *folder; /* scratch space */
    bool after_failure;
} cross_job;

bool cross_check_ghdl(const cross_job *job, error *err);
bool cross_check_yosys(const cross_job *job, const design *made, error *err);

/* Takes over the sentence. */
void cross_check_note(cross_check *self, char *sentence);
/* Notes that the source differs from what is built in `difference`, because of these hazards. */
void cross_check_blame(cross_check *self, const char *difference, const hazard *causes,
                       size_t count);

/* Takes a design from power-on through the job's cycles, and closes it. `opened` may be NULL. The
 * caller frees the answers. NULL on failure. */
cart_answer *cross_check_play(const cross_job *job, dut *opened, uint64_t seed, error *err);

#endif
