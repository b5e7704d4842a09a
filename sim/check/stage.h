/* stage.h: what the files of sim/check share. */
#ifndef STAGE_H
#define STAGE_H

#include "check/check.h"

/* Sets the stage's result, and its reason. */
void stage_conclude(stage *s, stage_result result, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* A new group with the check's settings for this one variant, and --out/STAGE for its files.
 * `more_options` is what a command needs besides the user's to repeat one of its runs. */
run_group *stage_add_group(stage *s, const check *c, const char *more_options);

/* Concludes from the runs of its groups. `what` names them: "vectors". */
void stage_weigh_runs(stage *s, const char *what);

/* Adds the design's readings to what is assumed. */
void stage_note_readings(stage *s, const judge *j);
/* Does that for each run, and makes a warning of a pass that needed one of the user's waivers. */
void stage_weigh_allowances(stage *s);

void stage_free(stage *s);

/* The stages (lockstep_stages.c, tool_stages.c). Each may run beside the others. */
void stage_suite(stage *s, const check *c);
void stage_four_state(stage *s, const check *c);
void stage_netlist(stage *s, const check *c);
void stage_power_on(stage *s, const check *c);
void stage_fuzz(stage *s, const check *c);
void stage_proof(stage *s, const check *c);
void stage_fit(stage *s, const check *c);
void stage_timing(stage *s, const check *c);

/* Whether the design has an extra clock or its own memory, and so simulates many times slower. */
bool check_is_slow(const check *c);

/* Whether the source, with the user's -G and nothing set by the bench, builds the variant that is
 * checked. If not, `why` says what it builds (variant.c). */
bool check_builds_variant(const check *c, buffer *why);

/* Groups the failing runs, and leaves waves and a vector for the first few groups (causes.c). */
void causes_find(check *c);

/* Fills c->assumed and c->not_checked (caveats.c). */
void caveats_gather(check *c);

/* "pass", "warn", "fail" or "not-checked". */
const char *stage_result_name(stage_result result);
/* "PASS, with 2 stages not checked" (screen.c) */
void check_append_headline(buffer *text, const check *c);
void check_print(const check *c);

#endif
