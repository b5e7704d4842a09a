/* hazards.h: the places where a source lets simulation and synthesis differ.
 *
 * They are found in the text, with no elaboration, so one in a module that is never instantiated
 * is listed too. None is a fault by itself: dut/cross_check.h finds out whether one has an effect.
 */
#ifndef HAZARDS_H
#define HAZARDS_H

#include "hdl/design.h"
#include "hdl/tokens.h"

/* Adds a sentence for each, which starts with "FILE:LINE: ". */
void design_synthesis_hazards(const design *source, string_list *sentences);

typedef enum {
    HAZARD_MACRO,       /* `ifdef SYNTHESIS and its kin */
    HAZARD_SKIPPED,     /* translate_off */
    HAZARD_SENSITIVITY, /* a list that lacks a signal */
    HAZARD_DONT_CARE,   /* an assignment of X */
    HAZARD_CASE,        /* full_case, parallel_case */
    HAZARD_INITIAL
} hazard_kind;

/* An edit leaves this macro to be defined. */
#define HAZARD_DEFINED "CARTBENCH_AS_SYNTHESIZED"

typedef struct {
    hazard_kind kind;
    char *file, *sentence;
    /* With this text in place of these bytes, a simulator reads the place as synthesis may. NULL if
     * no edit does that. */
    char *edit;
    size_t offset, length;
} hazard;

typedef struct {
    hazard *items;
    size_t count;
} hazard_list;

/* The files that the user wrote: the design's own, and those that they include. */
string_list design_sources(const design *source);

hazard_list hazards_find(const design *source);
/* Those of one file, added in no particular order. */
void hazards_find_in(hazard_list *found, const char *path, const token_list *tokens);
void hazards_free(hazard_list *found);

/* Writes a copy of the file at `path` into `folder`, with the edits of the `count` hazards that lie
 * in it. The caller frees the copy's path. NULL on failure. */
char *hazards_edit(const hazard *chosen, size_t count, const char *path, const char *folder,
                   error *err);

/* ---- For sensitivity.c ---- */

/* Takes over `what`, which is worded to follow the file and line. `span` is the text to edit. */
void hazard_add(hazard_list *found, hazard_kind kind, const char *path, const token_list *tokens,
                token span, const char *edit, char *what);
void hazards_find_sensitivity(hazard_list *found, const char *path, const token_list *tokens);

#endif
