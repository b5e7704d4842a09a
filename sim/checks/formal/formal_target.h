/* formal_target.h: what `prove` and `mutate` share: the design as Yosys has read it, the way it is
 * compared, and a scratch folder for the flow. */
#ifndef FORMAL_TARGET_H
#define FORMAL_TARGET_H

#include "checks/formal/counterexample.h"
#include "checks/formal/flow.h"
#include "dut/cross_check.h"
#include "run/settings.h"

#define FORMAL_SECONDS_DEFAULT 60

typedef struct {
    dut_options options;
    design source;
    char *rtlil, *folder;
    judge judge;
    flow flow;
} formal_target;

/* The target must not move. Call formal_target_close whether or not this succeeds. */
bool formal_target_open(formal_target *t, const settings *set, const cart_desc *cart,
                        const cart_variant *variant, error *err);
void formal_target_close(formal_target *t);

/* Has the judge follow the design's readings, which takes a simulator if it may have any. A design
 * that cannot be simulated is held to the model's own. */
void formal_target_probe(formal_target *t, const settings *set);

/* Writes a replay's vector to --out/NAME.vec under a comment, and returns that path, which the
 * caller frees. NULL on failure. */
char *formal_write_vector(const settings *set, const char *name, const char *comment,
                          const counterexample *r, error *err);

#endif
