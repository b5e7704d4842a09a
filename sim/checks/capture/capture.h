/* capture.h: `cartbench run` on a logic analyser's recording. */
#ifndef CAPTURE_H
#define CAPTURE_H

#include "run/settings.h"
#include "util/error.h"

/* Whether the user named a capture, or a channel map. */
bool capture_is_named(const run_settings *run);

/* Returns the exit status, as a subcommand does. */
int capture_run(const settings *set, error *err);

#endif
