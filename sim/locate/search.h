/* search.h: finds the edits that mend a failing trial, and weighs each by what it does to others.
 *
 * Every simple edit is tried on the failure first. That shows which sites can move the wrong pin at
 * all. Those get the edits that bring in another signal first, and alone get one more term.
 * Whatever mends the failure goes on through the corpus, and the worst are dropped after each
 * trial. */
#ifndef SEARCH_H
#define SEARCH_H

#include "locate/corpus.h"
#include "locate/edits.h"

typedef struct {
    edit edit;
    size_t line; /* the same number for all edits of one line */
    /* How well it does on the failure itself. Only one that mends it is tried on the corpus. */
    enum { CANDIDATE_MOVES, CANDIDATE_MENDS_ONCE, CANDIDATE_MENDS } effect;
    unsigned mended; /* failing trials, the first among them, that now get past their failure */
    unsigned whole;  /* those that now pass to their end */
    unsigned broken; /* trials that now fail sooner */
    double weight;   /* its likelihood, beside the others' */
} candidate;

typedef struct {
    candidate *items; /* the likeliest first; the caller frees them */
    size_t count;
    unsigned failing, passing; /* trials that were played */
} search_result;

/* It stops at about `work`, as lanes_work counts it. `briefly`, it tries the simple edits alone. */
search_result search_edits(trial_bench *b, const trial *failing, const corpus *others,
                           uint64_t work, bool briefly);

/* The last cycle from which the edit still mends the trial, if it acts only from then on: an index
 * into its cycles, or NO_CYCLE if it does not mend it at all. */
size_t search_onset(trial_bench *b, const trial *failing, const edit *e);

/* Whether the likeliest edit mends the failure. */
static inline bool search_mends(const search_result *found) {
    return found->count && found->items->effect == CANDIDATE_MENDS;
}

/* Whether it also breaks nothing. */
static inline bool search_is_clean(const search_result *found) {
    return search_mends(found) && !found->items->broken;
}

/* Whether it also makes every failing trial pass. */
static inline bool search_explains(const search_result *found) {
    return search_is_clean(found) && found->items->whole == found->failing;
}

#endif
