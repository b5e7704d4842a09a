/* target.h: what the settings say to check: the cartridge, its designs, and how they are compared.
 */
#ifndef TARGET_H
#define TARGET_H

#include "dut/backends.h"
#include "lockstep/lockstep.h"
#include "run/settings.h"

/* From --cart, or else --model. *cart is NULL if neither is given. */
bool target_cart(const design_settings *set, const cart_desc **cart, error *err);

/* From --variant or --size. *variant is NULL if neither is given. */
bool target_variant(const design_settings *set, const cart_desc *cart, const cart_variant **variant,
                    error *err);

/* Both, for a command that cannot do without: no cartridge is an error, and no variant the default.
 */
bool target_require(const design_settings *set, const cart_desc **cart,
                    const cart_variant **variant, error *err);

typedef struct {
    const cart_desc *cart;
    const cart_variant *variant;
} target_choice;

/* For a command that takes every cartridge unless one is named, and with --all every variant. It
 * includes target_check. The caller frees *chosen. */
bool target_choose(const design_settings *set, bool all, target_choice **chosen, size_t *count,
                   error *err);

dut_options target_design(const design_settings *set, const cart_desc *cart,
                          const cart_variant *variant);
compare_level target_level(const design_settings *set);

/* False under --sim none. */
bool target_simulates(const design_settings *set);

/* How the settings say to judge this cartridge, if the design has every pin. */
bool judge_for(judge *j, const design_settings *set, const cart_desc *cart,
               const cart_variant *variant, error *err);

/* Bit n is set if a design that is judged so may answer the cartridge's choice n in its own way. */
uint32_t target_choices(const judge *j);

/* Refuses options that contradict each other. */
bool target_check(const design_settings *set, error *err);

/* The two sides for one cartridge and variant, ready for any number of runs on one thread. */
typedef struct {
    const cart_variant *variant;
    lockstep_setup setup; /* all but the board, the trace window and the watcher */
    lockstep_engine *engine;
    const char *reference_name, *design_name;
    dut_options design; /* of the side under test */
    cart_sample absent;
    char variant_setting[64];
    port_names ports;
    char *folder, *vcd_path; /* scratch space for the design's own waves */
} target;

/* With `brief`, it will run few cycles, so a quick build matters more than a fast one. */
bool target_open(target *t, const design_settings *set, const cart_desc *cart,
                 const cart_variant *variant, bool brief, error *err);
void target_close(target *t);

#endif
