/* target.h: what the options say to check: the cartridge, its designs, and how they are compared.
 */
#ifndef TARGET_H
#define TARGET_H

#include "cli/options.h"
#include "lockstep/lockstep.h"

/* From --cart, or else --model. *cart is NULL if neither is given. */
bool target_cart(const options *opts, const cart_desc **cart, error *err);

/* From --variant or --size. *variant is NULL if neither is given. */
bool target_variant(const options *opts, const cart_desc *cart, const cart_variant **variant,
                    error *err);

/* Both, for a command that cannot do without: no cartridge is an error, and no variant the default.
 */
bool target_require(const options *opts, const cart_desc **cart, const cart_variant **variant,
                    error *err);

typedef struct {
    const cart_desc *cart;
    const cart_variant *variant;
} target_choice;

/* For a command that takes every cartridge unless one is named, and with --all every variant. It
 * includes target_check. The caller frees *chosen. */
bool target_choose(const options *opts, target_choice **chosen, size_t *count, error *err);

dut_options target_design(const options *opts, const cart_desc *cart, const cart_variant *variant);
compare_level target_level(const options *opts);

/* Refuses options that contradict each other. */
bool target_check(const options *opts, error *err);

/* The two sides for one cartridge and variant, ready for any number of runs on one thread. */
typedef struct {
    const cart_variant *variant;
    lockstep_setup setup; /* all but the board, the trace window and the watcher */
    const char *reference_name, *design_name;
    cart_sample absent;
    char *folder, *vcd_path; /* scratch space for the design's own waves */
} target;

bool target_open(target *t, const options *opts, const cart_desc *cart, const cart_variant *variant,
                 error *err);
void target_close(target *t);

#endif
