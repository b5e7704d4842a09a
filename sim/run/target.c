#include "run/target.h"

#include <stdlib.h>
#include <string.h>

#include "blackbox/blackbox.h"
#include "blackbox/layout.h"
#include "bus/catalog.h"
#include "dut/model_dut.h"
#include "util/file.h"
#include "util/share.h"
#include "util/text.h"

bool target_cart(const options *opts, const cart_desc **cart, error *err) {
    *cart = opts->cart ? catalog_find(opts->cart, err) : catalog_users_own();
    if (*cart && catalog_users_own() && *cart != catalog_users_own())
        return fail(err, "--cart is %s, but --model defines %s", (*cart)->name,
                    catalog_users_own()->name);
    return *cart || !opts->cart;
}

bool target_variant(const options *opts, const cart_desc *cart, const cart_variant **variant,
                    error *err) {
    if (opts->variant && opts->size)
        return fail(err, "give --size or --variant, not both");
    const char *name = opts->variant ? opts->variant : opts->size;
    *variant = name ? cart_find_variant(cart, name, err) : NULL;
    return *variant || !name;
}

bool target_require(const options *opts, const cart_desc **cart, const cart_variant **variant,
                    error *err) {
    if (!target_cart(opts, cart, err))
        return false;
    if (!*cart)
        return catalog_ask_which("which cartridge?", err);
    if (!target_variant(opts, *cart, variant, err))
        return false;
    if (!*variant)
        *variant = (*cart)->variants;
    return true;
}

bool target_choose(const options *opts, target_choice **chosen, size_t *count, error *err) {
    const cart_desc *cart = NULL;
    const cart_variant *variant = NULL;
    if (opts->all && (opts->variant || opts->size))
        return fail(err, "give --all or one variant, not both");
    if (!target_check(opts, err) || !target_cart(opts, &cart, err))
        return false;
    if ((opts->hdl.count || opts->against.count || opts->variant || opts->size) &&
        !target_require(opts, &cart, &variant, err))
        return false;
    *chosen = NULL;
    *count = 0;
    for (size_t n = 0; n < catalog_count(); n++) {
        const cart_desc *each = catalog_at(n);
        for (size_t i = 0; (!cart || cart == each) && i < (opts->all ? each->variant_count : 1);
             i++) {
            *chosen = xgrow(*chosen, *count, sizeof **chosen);
            (*chosen)[(*count)++] =
                (target_choice){each, variant && !opts->all ? variant : &each->variants[i]};
        }
    }
    return true;
}

dut_options target_design(const options *opts, const cart_desc *cart, const cart_variant *variant) {
    return (dut_options){
        .cart = cart,
        .variant = variant,
        .simulator = opts->sim == SIM_ICARUS    ? DUT_ICARUS
                     : opts->sim == SIM_NETLIST ? DUT_NETLIST
                                                : DUT_VERILATOR,
        .files = opts->hdl,
        .top = opts->top,
        .pins = opts->pins,
        .includes = opts->includes,
        .defines = opts->defines,
        .parameters = opts->parameters,
        .variant_chosen = opts->variant || opts->size,
        .own_memory = opts->compare > COMPARE_EFFECTS + 1,
        .brief = opts->brief,
        .show_warnings = opts->warnings,
        .coverage = opts->coverage,
    };
}

compare_level target_level(const options *opts) {
    if (opts->compare)
        return (compare_level)(opts->compare - 1);
    return opts->hdl.count && !opts->against.count ? COMPARE_EFFECTS : COMPARE_PINS;
}

static bool has_rtl(const cart_desc *cart) {
    char *relative = xprintf("rtl/%s.v", cart->name);
    char *path = share_path(relative);
    bool exists = file_exists(path);
    free(path);
    free(relative);
    return exists;
}

bool target_check(const options *opts, error *err) {
    if (opts->sim == SIM_NONE && (opts->hdl.count || opts->against.count || opts->lead == LEAD_RTL))
        return fail(err,
                    "--sim none runs no HDL, so it cannot go with --hdl, --against or --lead rtl");
    if (opts->against.count && opts->lead)
        return fail(err, "with --against the old revision leads, so it cannot go with --lead");
    if (target_level(opts) >= COMPARE_CONNECTOR && (opts->against.count || opts->sim == SIM_NONE))
        return fail(err, "--compare connector and transfers compare a design with the model, so "
                         "they cannot go with --against or --sim none");
    if (!opts->hdl.count && (opts->top || opts->pins))
        return fail(err, "--top and --pins describe the design of --hdl, which is not given");
    if (!opts->hdl.count && opts->sim != SIM_NONE && catalog_users_own() &&
        !has_rtl(catalog_users_own()))
        return fail(err,
                    "give the Verilog of %s with --hdl, or run its model alone with --sim none",
                    catalog_users_own()->name);
    if ((opts->jobs.given && (opts->jobs.value < 1 || opts->jobs.value > 1024)) ||
        (opts->threads.given && (opts->threads.value < 1 || opts->threads.value > 1024)))
        return fail(err, "-j and --threads take 1 to 1024");
    return true;
}

/* `name` may be a rule of another cartridge, since one command can run several. */
static bool waive(judge *j, const char *name, error *err) {
    for (unsigned i = 0; i < BUS_RULE_COUNT; i++) {
        if (text_is(name, bus_rules[i].name)) {
            j->waived_bus_rules |= 1U << i;
            return true;
        }
    }
    for (size_t i = 0; i < catalog_count(); i++) {
        const cart_rule *rule = cart_find_rule(catalog_at(i), name, err);
        if (rule && catalog_at(i) == j->cart)
            j->waived_rules |= CART_BIT(rule - j->cart->rules);
        if (rule)
            return true;
    }
    return cart_find_rule(j->cart, name, err) || fail(err, "--waive: %s", err->text);
}

static bool set_waivers(judge *j, const options *opts, error *err) {
    /* No user's design fails on what the evidence leaves open, unless every pin is asked for. */
    for (size_t i = 0; i < j->cart->rule_count; i++)
        if (j->cart->rules[i].chosen && j->how.level != COMPARE_PINS)
            j->waived_rules |= CART_BIT(i);
    bool ok = true;
    for (size_t i = 0; i < opts->waive.count; i++) {
        char *names = xprintf("%s", opts->waive.items[i]);
        char *rest = NULL;
        for (char *name = strtok_r(names, ", ", &rest); name; name = strtok_r(NULL, ", ", &rest))
            ok = ok && waive(j, name, err);
        free(names);
    }
    return ok;
}

/* A design's ports and pin map may allow less than the options' default. */
static bool suit_design(target *t, const options *opts, const cart_desc *cart, error *err) {
    lockstep_setup *setup = &t->setup;
    compare_level *level = &setup->judge.how.level;
    if (!opts->compare && setup->follower->level > *level)
        *level = setup->follower->level;
    if (*level == COMPARE_EFFECTS)
        return layout_learn(&setup->follower, cart, t->variant, setup->seed,
                            &setup->judge.moved_chips, err);
    if (*level < COMPARE_CONNECTOR)
        return true;
    if (opts->lead == LEAD_RTL)
        return fail(err, "a design that is compared at the connector follows the model, so it "
                         "cannot go with --lead rtl");
    if (!cart->writes_for_passage)
        return fail(err,
                    "%s's descriptor has no writes_for_passage, so its memory cannot be reached "
                    "through the connector",
                    cart->name);
    setup->run = blackbox_run;
    t->absent.out &= ~COMPARE_MEMORY_SIDE;
    return true;
}

static bool open_sides(target *t, const options *opts, const cart_desc *cart, error *err) {
    lockstep_setup *setup = &t->setup;
    dut_options design = target_design(opts, cart, t->variant);
    if (opts->sim == SIM_NONE)
        return true;
    t->folder = folder_make_temporary(NULL, err);
    if (!t->folder)
        return false;
    t->vcd_path = xprintf("%s/design.vcd", t->folder);
    setup->follower = dut_open(&design, err);
    if (!setup->follower)
        return false;
    t->absent = setup->follower->absent;
    if (!opts->against.count && !suit_design(t, opts, cart, err))
        return false;
    if (opts->against.count) {
        design.files = opts->against;
        t->reference_name = "old";
        t->design_name = "new";
        setup->leader = dut_open(&design, err);
        if (!setup->leader)
            return false;
    } else if (opts->lead == LEAD_RTL) {
        setup->leader = setup->follower;
        setup->follower = model_dut_open(cart, t->variant);
    }
    return true;
}

bool target_open(target *t, const options *opts, const cart_desc *cart, const cart_variant *variant,
                 error *err) {
    *t = (target){.variant = variant,
                  .reference_name = "model",
                  .design_name = "RTL",
                  .setup = {.seed = opts->seed.value,
                            .fused = cart_checks_of(cart)->loops,
                            .judge = {.cart = cart,
                                      .how.level = target_level(opts),
                                      .compared = opts->sim != SIM_NONE,
                                      .design_leads = opts->lead == LEAD_RTL,
                                      /* The RTL leads to show what it does to a program. */
                                      .keep_going = opts->keep_going || opts->lead == LEAD_RTL}}};
    if (!set_waivers(&t->setup.judge, opts, err) || !open_sides(t, opts, cart, err)) {
        target_close(t);
        return false;
    }
    t->setup.judge.how = comparison_for(cart, variant, t->setup.judge.how.level, t->absent);
    return true;
}

void target_close(target *t) {
    if (t->setup.leader)
        t->setup.leader->ops->close(t->setup.leader);
    if (t->setup.follower)
        t->setup.follower->ops->close(t->setup.follower);
    if (t->folder)
        folder_remove(t->folder);
    free(t->folder);
    free(t->vcd_path);
    *t = (target){0};
}
