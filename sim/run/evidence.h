/* evidence.h: what a failure leaves in --out: waves, and a short vector that shows it again. */
#ifndef EVIDENCE_H
#define EVIDENCE_H

#include "formats/vector.h"
#include "report/result.h"
#include "run/settings.h"

typedef struct {
    const output_settings *output;
    option_number seed;
    lockstep_engine *engine;
    const char *stem;            /* the files are --out/STEM-CYCLE.* */
    const lockstep_setup *setup; /* of the run; its designs are restarted */
    const vector *vector;        /* what it played, or NULL */
    const char *input;           /* the file that was run, or NULL */
} evidence;

/* Writes the waves of run->window, and for a finding also a vector, with the command that
 * runs it. A file that cannot be written leaves a note in `run`, and does not change the verdict.
 */
void evidence_write(const evidence *e, run_result *run);

#endif
