/* The stages that simulate the design beside the model. */
#include <inttypes.h>
#include <stdlib.h>

#include "bus/catalog.h"
#include "check/stage.h"
#include "checks/fuzz/campaign.h"
#include "report/wording.h"
#include "run/run_queue.h"
#include "run/target.h"

/* The firmware's long scenarios add little to a stage that asks how the design is read. */
#define SHORT_RUNS 2000000U
#define SLOW_FUZZ_CYCLES 1000000U

bool check_is_slow(const check *c) {
    return c->source.map.clock_count || c->source.map.level >= COMPARE_CONNECTOR ||
           target_level(&c->set->design) >= COMPARE_CONNECTOR;
}

static void keep_short(run_group *g) {
    option_number *longest = &g->set.run.longest;
    if (!longest->given || longest->value > SHORT_RUNS)
        *longest = (option_number){SHORT_RUNS, true};
}

static void give_up(stage *s, const error *err) {
    stage_conclude(s, err->is_fault ? RESULT_FAIL : RESULT_NOT_CHECKED, "%s", err->text);
    s->stopped = !err->is_fault;
}

/* Another tool may be missing, or unable to read a good design. That only leaves a stage out. */
static bool can_build(stage *s, const check *c, const run_group *g) {
    error err;
    dut_options options = target_design(&g->set.design, c->cart, c->variant);
    options.brief = true;
    dut *built = dut_open(backend_find(g->set.design.sim), &options, &err);
    if (built)
        built->ops->close(built);
    else
        stage_conclude(s, RESULT_NOT_CHECKED, "%s", err.text);
    return built != NULL;
}

/* Runs the cartridge's suite and the user's files, or those of them that are vectors. */
static bool run_suite(stage *s, const check *c, run_group *g, bool vectors_only) {
    g->set.run.files = c->set->run.files;
    g->set.run.suite = plan_has_suite(c->cart);
    g->set.output.without_evidence = true;
    if (!g->set.run.suite && !g->set.run.files.count) {
        stage_conclude(s, RESULT_NOT_CHECKED,
                       "%s has no installed suite; name its vectors or their folder",
                       c->cart->name);
        return false;
    }
    error err;
    const bool planned = plan_make(&g->plan, &g->set, &err);
    for (job *j = g->plan.jobs; planned && vectors_only && j < g->plan.jobs + g->plan.count; j++)
        if (j->kind != JOB_VECTOR && !j->skip)
            j->skip = xprintf("this stage runs only vectors");
    g->runs = planned ? run_queue_run(&g->set, &g->plan, false, &err) : NULL;
    g->count = g->runs ? g->plan.count : 0;
    if (!g->runs)
        give_up(s, &err);
    return g->runs != NULL;
}

void stage_suite(stage *s, const check *c) {
    run_group *g = stage_add_group(s, c, "");
    if (check_is_slow(c) && !g->set.run.longest.given)
        keep_short(g);
    if (run_suite(s, c, g, false))
        stage_weigh_runs(s, "runs");
}

static run_group *add_powered_up(stage *s, const check *c, const char *sim, unsigned power_up) {
    char *options = xprintf("%s%s --power-up %s", sim ? " --sim " : "", sim ? sim : "",
                            power_up == POWER_UP_BOARD  ? "board"
                            : power_up == POWER_UP_ONES ? "ones"
                                                        : "zeros");
    run_group *g = stage_add_group(s, c, options);
    free(options);
    g->set.design.power_up = power_up;
    if (sim)
        g->set.design.sim = sim;
    return g;
}

static bool all_pass(const run_group *g) {
    for (const run_result *run = g->runs; run < g->runs + g->count; run++)
        if (run->verdict == VERDICT_FAIL)
            return false;
    return true;
}

/* A flip-flop with no reset stays X for ever in a simulator, even where any level would do. */
static bool any_level_will_do(const check *c) {
    stage trial = {.name = "four-state"};
    bool passes = true;
    for (unsigned level = POWER_UP_ZEROS; passes && level <= POWER_UP_ONES; level++) {
        run_group *g = add_powered_up(&trial, c, "icarus", level);
        passes = run_suite(&trial, c, g, true) && all_pass(g);
    }
    stage_free(&trial);
    return passes;
}

void stage_four_state(stage *s, const check *c) {
    run_group *g = stage_add_group(s, c, " --sim icarus");
    g->set.design.sim = "icarus";
    if (!can_build(s, c, g) || !run_suite(s, c, g, true))
        return;
    stage_weigh_runs(s, "vector runs under Icarus");
    if (s->result == RESULT_FAIL && any_level_will_do(c))
        stage_conclude(s, RESULT_WARN,
                       "flip-flops with no reset and no initial value make pins unknown under "
                       "Icarus, though all vectors match if they start as zeros, or as ones");
}

static bool synthesizes(const check *c, const run_group *g) {
    const dut_options options = target_design(&g->set.design, c->cart, c->variant);
    design made;
    error ignored;
    const bool ok = design_prepare(&made, &options, &ignored) &&
                    design_synthesize(&made, &options, true, &ignored);
    design_free(&made);
    return ok;
}

void stage_netlist(stage *s, const check *c) {
    run_group *g = stage_add_group(s, c, " --sim netlist");
    g->set.design.sim = "netlist";
    keep_short(g);
    /* A netlist that cannot be run, or is not what the source describes, leaves all in doubt. */
    if (!can_build(s, c, g))
        s->stopped = synthesizes(c, g);
    else if (run_suite(s, c, g, false))
        stage_weigh_runs(s, "runs of Yosys's netlist");
}

void stage_power_on(stage *s, const check *c) {
    const bool is_reset = cart_is_reset_at_power_on(c->cart);
    if (!run_suite(s, c, add_powered_up(s, c, NULL, POWER_UP_BOARD), true) ||
        !run_suite(s, c, add_powered_up(s, c, NULL, POWER_UP_ONES), true))
        return;
    /* Where no reset hides them, it matters which initial values synthesis has kept. */
    run_group *built = is_reset ? NULL : add_powered_up(s, c, "netlist", POWER_UP_BOARD);
    if (built && !can_build(s, c, built))
        string_list_add(&s->not_checked, "How the synthesized netlist powers up.");
    else if (built && !run_suite(s, c, built, true))
        return;
    stage_weigh_runs(s, is_reset ? "vector runs, from flip-flops at 0 and at 1,"
                                 : "vector runs, with and without a reset,");
    if (s->result == RESULT_FAIL && !is_reset && all_pass(&s->groups[1]))
        stage_conclude(s, RESULT_FAIL,
                       "it works after a reset, but powers up in the wrong state, and this board "
                       "gives it no reset then");
    string_list_add(&s->assumed,
                    is_reset ? "The computer's reset reaches the design at power-on."
                             : "The design gets no reset at power-on. Its flip-flops start from "
                               "their initial values, or else at 0.");
}

void stage_fuzz(stage *s, const check *c) {
    run_group *g = stage_add_group(s, c, "");
    g->set.run.cycles = c->set->run.cycles;
    if (check_is_slow(c) && !g->set.run.cycles.given)
        g->set.run.cycles = (option_number){SLOW_FUZZ_CYCLES, true};
    fuzz_campaign campaign;
    error err;
    if (campaign_run(&campaign, &g->set, &(fuzz_settings){0}, false, &err)) {
        g->runs = campaign.runs;
        g->count = campaign.run_count;
        campaign.runs = NULL;
        if (g->runs->verdict == VERDICT_PASS) {
            stage_conclude(s, RESULT_PASS, "%" PRIu64 " random cycles match",
                           g->runs->compared_cycles);
        } else {
            stage_conclude(s, RESULT_FAIL, "after %" PRIu64 " random cycles, ", g->runs->cycles);
            append_failure(&s->why, g->runs);
        }
    } else {
        give_up(s, &err);
    }
    campaign_free(&campaign);
}
