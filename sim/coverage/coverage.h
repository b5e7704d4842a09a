/* coverage.h: what some runs of one cartridge have exercised.
 *
 * Rules and cases are counted from the model's side, so they mean the same for any design. Lines
 * and toggles are Verilator's, and are the design's own. */
#ifndef COVERAGE_H
#define COVERAGE_H

#include "lockstep/batch.h"
#include "util/buffer.h"

#define COVERAGE_CASES_MAX 128

/* A block of lines, or one bit of a net. */
typedef struct {
    char *file, *scope, *what; /* "rtl/fe3.v", "" for the top module, and "else" or "mode_q[7]" */
    unsigned line, column;
    bool is_toggle;
    bool constant; /* a toggle that is proved impossible */
    uint64_t count;
} coverage_point;

/* Starts as {.cart}. */
typedef struct {
    const cart_desc *cart;
    uint64_t variants;  /* bit n: variant n ran */
    uint64_t rules[64]; /* cycles in which each was in play */
    uint64_t cases[COVERAGE_CASES_MAX];
    coverage_point *points; /* sorted by place */
    size_t point_count;
} coverage;

void coverage_add_batch(coverage *c, const cart_variant *variant, const batch *b);
/* Adds what the design has counted since it was last powered on, if it counts. */
void coverage_add_design(coverage *c, dut *design);
/* Adds another tally of the same cartridge, of any variant. */
void coverage_add(coverage *c, const coverage *more);
void coverage_free(coverage *c);

/* ---- What there is to cover ---- */

/* Finer than the rules: each mode by window by direction, and each way in which a transfer starts,
 * stalls and ends. A user's own model has rules alone. */
typedef struct coverage_cases {
    size_t count;
    /* Adds this cycle to `counts`. `state` is the model's, before it. */
    void (*tally)(const void *state, cart_in high, uint64_t *counts);
    void (*name)(size_t index, buffer *text);
} coverage_cases;

const coverage_cases *coverage_cases_of(const cart_desc *cart);

/* False for a rule of a variant that did not run. */
bool coverage_rule_applies(const coverage *c, const cart_rule *rule);

#endif
