/* terminal.h: reports for people. The finding comes first, and then how to look at it. */
#ifndef TERMINAL_H
#define TERMINAL_H

#include <stdio.h>

#include "report/result.h"
#include "util/buffer.h"

/* A failure in full: headline, the cycles that led to it, and its files. */
void terminal_append_failure(buffer *text, const run_result *run);

/* A line on what was checked, and then what a pass does not show, each on a line that starts with
 * "note: ". */
void terminal_append_caveats(buffer *text, const run_summary *summary);

/* The lines that name a run's waves, and the command that repeats it. */
void terminal_append_files(buffer *text, const run_result *run, int indent);

/* Prints `text`, with what comes before its first two spaces in the verdict's colour, and frees it.
 */
void terminal_print_coloured(FILE *out, verdict v, buffer *text);

/* One run of several, on one line. */
void terminal_print_line(FILE *out, const run_result *run);
/* Vectors that passed, counted on one line. */
void terminal_print_passes(FILE *out, const cart_desc *cart, size_t count);

/* Ends a command: the first failure in full, the rules that failed or were waived, the totals. */
void terminal_print_summary(FILE *out, const run_summary *summary);
/* The totals of whatever coverage was counted, and what was missed. */
void terminal_print_coverage(FILE *out, const run_summary *summary, bool in_full);

#endif
