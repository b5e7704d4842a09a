/* The stages that simulate the design beside the model. */
#include <inttypes.h>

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
    stage_conclude(s, RESULT_NOT_CHECKED, "%s", err->text);
    s->stopped = true;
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

void stage_four_state(stage *s, const check *c) {
    run_group *g = stage_add_group(s, c, " --sim icarus");
    g->set.design.sim = "icarus";
    if (can_build(s, c, g) && run_suite(s, c, g, true))
        stage_weigh_runs(s, "vector runs under Icarus");
}

void stage_netlist(stage *s, const check *c) {
    run_group *g = stage_add_group(s, c, " --sim netlist");
    g->set.design.sim = "netlist";
    keep_short(g);
    if (can_build(s, c, g) && run_suite(s, c, g, false))
        stage_weigh_runs(s, "runs of Yosys's netlist");
}

void stage_power_on(stage *s, const check *c) {
    (void)c;
    stage_conclude(s, RESULT_NOT_CHECKED, "this stage is not built yet");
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
