/* waves.h: a run's last trace window as an FST file, with a GTKWave view that opens on its focus.
 *
 * The bench's signals are the bus, each side's outputs as they were sampled at the end of each
 * phase, a mismatch marker and the disassembly. Beside them are the design's own, from the
 * simulator. A bus cycle is drawn as one microsecond, from the start of the trace window. */
#ifndef WAVES_H
#define WAVES_H

#include "report/result.h"

/* Writes STEM.fst and STEM.gtkw, and names them in `run`. Without GTKWave's vcd2fst it writes
 * STEM.vcd instead, and leaves a note. */
bool waves_write(run_result *run, const char *stem, const char *origin, error *err);

/* Whether STEM.gtkw is there, and was not written with this `origin`, which tells one run from
 * another. */
bool waves_are_of_another(const char *stem, const char *origin);

#endif
