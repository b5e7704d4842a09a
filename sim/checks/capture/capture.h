/* capture.h: `cartbench run` on a logic analyser's recording. */
#ifndef CAPTURE_H
#define CAPTURE_H

#include "cli/options.h"

/* Whether the command line names a capture, or a channel map. */
bool run_is_capture(const options *opts);

/* Returns the exit status, as a subcommand does. */
int run_capture(const options *opts, error *err);

#endif
