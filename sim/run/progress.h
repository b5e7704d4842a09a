/* progress.h: the line on standard error during a long run, and Ctrl-C. Any thread may call these.
 */
#ifndef PROGRESS_H
#define PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

/* From here on, the first SIGINT or SIGTERM only asks the runs to stop; a second one kills. */
void progress_start(void);
bool progress_interrupted(void);

/* Counts cycles, and now and then shows the total: on a terminal in place, else on a new line. */
void progress_add(uint64_t cycles);

/* Takes the line off a terminal, and keeps it off until the next progress_add that is due. */
void progress_clear(void);

/* Seconds on a clock that never goes back. */
double seconds_now(void);

#endif
