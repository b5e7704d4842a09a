/* unreachable.h: tells the toggles that runs missed from those that no run could reach. */
#ifndef UNREACHABLE_H
#define UNREACHABLE_H

#include "report/result.h"
#include "run/settings.h"

/* Marks each bit that never toggled, and is proved unable to in every variant that ran. Whatever
 * the solver cannot settle stays missed, with a note on standard error. */
void unreachable_mark(const settings *set, run_result *runs, size_t count);

#endif
