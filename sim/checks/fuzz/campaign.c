#include "checks/fuzz/campaign.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "run/progress.h"
#include "run/runner.h"
#include "run/suspects.h"
#include "util/workers.h"

/* Up to this many rounds take less time than optimizing the design would. */
#define BRIEF_ROUNDS 10

/* One thread's means of running rounds of one cartridge, and its tallies. */
typedef struct {
    const fuzz_campaign *campaign;
    target sides;
    board board;
    fuzz_round round;
    lockstep_result outcome;
    uint64_t cycles;
    findings waived;
    vector suspects; /* of the round */
    coverage covered;
    bool broken;
    error error;
} fuzz_worker;

/* What the threads share: two counters, each touched once a round. */
typedef struct {
    const fuzz_campaign *campaign;
    const run_result *run;
    fuzz_worker *workers;
    atomic_size_t next_worker;
    _Atomic uint64_t next_round, failing_round;
} round_queue;

static bool on_batch(void *context, const batch *judged) {
    fuzz_worker *b = context;
    coverage_add_batch(&b->covered, b->sides.variant, judged);
    suspects_collect(&b->suspects, &b->sides.setup.judge, &b->outcome.found, judged);
    return !progress_interrupted();
}

static bool worker_open(fuzz_worker *b, const fuzz_campaign *c, const run_result *run) {
    b->campaign = c;
    b->covered.cart = run->cart;
    b->broken = !target_open(&b->sides, &c->set->design, run->cart, run->variant,
                             c->last - c->first < BRIEF_ROUNDS, &b->error);
    b->sides.setup.board = &b->board;
    b->sides.setup.watch = on_batch;
    b->sides.setup.context = b;
    return !b->broken;
}

static void worker_close(fuzz_worker *b) {
    target_close(&b->sides);
    board_free(&b->board);
    round_free(&b->round);
    vector_free(&b->suspects);
    coverage_free(&b->covered);
}

static uint64_t cycles_before(uint64_t round) { return (round - 1) * ROUND_CYCLES; }

/* Unreset registers and SRAM power up differently in each round. */
static uint64_t power_up_seed(const fuzz_campaign *c, uint64_t round) {
    return c->set->design.seed.value + round - 1;
}

static stimulus *start_round(const fuzz_campaign *c, fuzz_round *r, board *b, uint64_t round) {
    const settings *set = c->set;
    round_start(r, b,
                &(machine_options){.ntsc = set->run.video == VIDEO_NTSC, .board = set->run.machine},
                c->traffic, set->design.seed.value, round);
    return &r->stimulus;
}

static uint64_t cycles_in(const fuzz_campaign *c, uint64_t round) {
    const uint64_t left = c->cycles - cycles_before(round);
    return left < ROUND_CYCLES ? left : ROUND_CYCLES;
}

/* Returns whether the round passes. */
static bool play(fuzz_worker *b, uint64_t round, uint64_t seed) {
    lockstep_setup *setup = &b->sides.setup;
    setup->seed = seed;
    vector_free(&b->suspects);
    b->suspects = (vector){0};
    board_free(&b->board);
    board_init(&b->board, setup->judge.cart, b->sides.variant, NULL, NULL, seed);
    stimulus *source = start_round(b->campaign, &b->round, &b->board, round);
    b->broken =
        !b->sides.engine(setup, source, cycles_in(b->campaign, round), &b->outcome, &b->error);
    return !b->broken && !source->failed && !findings_failure(&b->outcome.found);
}

static int by_cycle(const void *left, const void *right) {
    const finding *a = left;
    const finding *b = right;
    return a->cycle != b->cycle ? (a->cycle > b->cycle) - (a->cycle < b->cycle)
                                : (a->rule > b->rule) - (a->rule < b->rule);
}

static void stop_at(round_queue *s, uint64_t round) {
    uint64_t known = s->failing_round;
    while (round < known && !atomic_compare_exchange_weak(&s->failing_round, &known, round)) {
    }
}

static void work(void *context) {
    round_queue *s = context;
    fuzz_worker *b = &s->workers[atomic_fetch_add(&s->next_worker, 1)];
    if (!worker_open(b, s->campaign, s->run)) {
        stop_at(s, 0);
        return;
    }
    for (uint64_t round = 0; (round = atomic_fetch_add(&s->next_round, 1)) < s->failing_round &&
                             !progress_interrupted();) {
        const uint64_t seed = power_up_seed(s->campaign, round);
        if (!play(b, round, seed)) {
            stop_at(s, round);
            return;
        }
        progress_add(b->outcome.cycles);
        b->cycles += b->outcome.cycles;
        findings_merge(&b->waived, &b->outcome.found, cycles_before(round), true);
        coverage_add_design(&b->covered, lockstep_design(&b->sides.setup));
        if (suspects_fail(&b->suspects, &b->sides, seed)) {
            stop_at(s, round);
            return;
        }
    }
}

/* ---- A failure ---- */

typedef struct {
    run_source source;
    fuzz_worker *worker;
    uint64_t round;
} round_source;

static stimulus *start_again(run_source *self, board *b, error *err) {
    (void)err;
    const round_source *s = (const round_source *)self;
    fuzz_round *r = &s->worker->round;
    stimulus *source = start_round(s->worker->campaign, r, b, s->round);
    self->vector = r->is_program ? NULL : &r->traffic.vector;
    return source;
}

void campaign_append_options(const fuzz_campaign *c, option_number cycles, option_number seed,
                             buffer *text) {
    buffer_printf(text, "%s%s", c->set->output.design_options, c->set->output.run_options);
    rerun_add_number(text, "cycles", cycles);
    rerun_add_number(text, "seed", seed);
    if (c->traffic != TRAFFIC_MIXED)
        buffer_printf(text, " --traffic %s", c->traffic == TRAFFIC_BUS ? "bus" : "programs");
}

static char *round_command(const fuzz_campaign *c, const run_result *run, uint64_t round) {
    buffer text = {0};
    rerun_begin(&text, &c->set->output, "fuzz");
    buffer_printf(&text, " --cart %s --variant ", run->cart->name);
    buffer_shell_word(&text, run->variant->name);
    campaign_append_options(c, (option_number){round * ROUND_CYCLES, true}, c->set->design.seed,
                            &text);
    buffer_printf(&text, " --shard %" PRIu64 "/%" PRIu64, round, round);
    return text.data;
}

/* Runs the round again for its waves, and shrinks it. */
static bool explain(fuzz_worker *b, run_result *run, uint64_t round, error *err) {
    const fuzz_campaign *c = b->campaign;
    /* Most faults do not care how the design powers up, and their vectors then need no seed. */
    option_number seed = c->set->design.seed;
    if (play(b, round, seed.value) && !suspects_fail(&b->suspects, &b->sides, seed.value))
        seed = (option_number){power_up_seed(c, round), true};
    if (b->broken)
        return fail(err, "round %" PRIu64 ": %s", round, b->error.text);

    run->name = xprintf("fuzz round %" PRIu64 " (%s)", round,
                        b->round.is_program ? "random programs" : "bus cycles");
    run->is_vector = !b->round.is_program;
    char *rerun = round_command(c, run, round);
    char *stem = run->variant == run->cart->variants
                     ? xprintf("%s-fuzz-%" PRIu64, run->cart->name, round)
                     : xprintf("%s-%s-fuzz-%" PRIu64, run->cart->name, run->variant->name, round);
    round_source again = {
        {.start = start_again, .limit = cycles_in(c, round), .is_short = true}, b, round};
    runner_run(
        &b->sides, &again.source,
        &(run_request){
            .set = c->set, .seed = seed, .stem = stem, .rerun = rerun, .run_count = c->run_count},
        run);
    free(stem);
    free(rerun);
    run->cycles += cycles_before(round) - cycles_before(c->first);
    if (run->verdict == VERDICT_PASS)
        return fail(err, "round %" PRIu64 " failed, but not when it was run again", round);
    return run->verdict == VERDICT_FAIL || fail(err, "round %" PRIu64 ": %s", round, run->reason);
}

/* ---- One cartridge ---- */

static void tally(const round_queue *s, run_result *run) {
    const fuzz_campaign *c = s->campaign;
    run->name = xprintf("fuzz, seed %" PRIu64, c->set->design.seed.value);
    run->coverage.cart = run->cart;
    for (size_t n = 0; n < s->next_worker; n++) {
        run->cycles += s->workers[n].cycles;
        findings_merge(&run->found, &s->workers[n].waived, 0, true);
        coverage_add(&run->coverage, &s->workers[n].covered);
    }
    qsort(run->found.list, run->found.count, sizeof *run->found.list, by_cycle);
}

static bool conclude(const round_queue *s, run_result *run, error *err) {
    if (progress_interrupted() && s->failing_round > s->campaign->last)
        return fail(err, "interrupted, with no mismatch in %s so far", run->cart->name);
    for (size_t n = 0; n < s->next_worker; n++)
        if (s->workers[n].broken && !s->failing_round)
            return fail(err, "%s", s->workers[n].error.text);
    result_describe_target(run, &s->workers->sides);
    if (s->failing_round > s->campaign->last) {
        tally(s, run);
        return true;
    }
    /* A simulator that has stopped may not start again, so this is a new one. */
    fuzz_worker *fresh = xcalloc(1, sizeof *fresh);
    const bool ok = worker_open(fresh, s->campaign, run)
                        ? explain(fresh, run, s->failing_round, err)
                        : fail(err, "%s", fresh->error.text);
    worker_close(fresh);
    free(fresh);
    return ok;
}

/* ---- The campaign ---- */

/* Years of simulation, and still a number that JSON holds exactly. */
#define CYCLES_MAX 1000000000000000U

static bool choose_rounds(fuzz_campaign *c, error *err) {
    const option_shard shard = c->set->run.shard.count ? c->set->run.shard : (option_shard){1, 1};
    c->cycles = c->set->run.cycles.given ? c->set->run.cycles.value : CAMPAIGN_CYCLES_DEFAULT;
    if (c->cycles < 1 || c->cycles > CYCLES_MAX)
        return fail(err, "--cycles takes 1 to 1000000G");
    c->rounds = (c->cycles - 1) / ROUND_CYCLES + 1;
    c->first = c->rounds * (shard.index - 1) / shard.count + 1;
    c->last = c->rounds * shard.index / shard.count;
    return shard.count <= c->rounds ||
           fail(err, "%u shards need more --cycles: each runs whole rounds, of %u cycles",
                shard.count, ROUND_CYCLES);
}

static bool choose_runs(fuzz_campaign *c, bool all, error *err) {
    target_choice *chosen = NULL;
    if (c->set->run.files.count)
        return fail(err, "fuzz takes no file '%s'; HDL goes after --hdl, and reports after --merge",
                    c->set->run.files.items[0]);
    if (!target_choose(&c->set->design, all, &chosen, &c->run_count, err))
        return false;
    c->runs = xcalloc(c->run_count, sizeof *c->runs);
    for (size_t i = 0; i < c->run_count; i++) {
        c->runs[i].cart = chosen[i].cart;
        c->runs[i].variant = chosen[i].variant;
    }
    free(chosen);
    return true;
}

static bool run_each(fuzz_campaign *c, error *err) {
    const size_t wanted = settings_jobs(&c->set->run);
    const size_t jobs = wanted <= c->last - c->first ? wanted : c->last - c->first + 1;
    c->failing_rounds = xcalloc(c->run_count, sizeof *c->failing_rounds);
    bool ok = true;
    for (size_t i = 0; ok && i < c->run_count; i++) {
        const double started = seconds_now();
        run_result *run = &c->runs[i];
        round_queue s = {c, run, xcalloc(jobs, sizeof *s.workers), 0, c->first, c->last + 1};
        workers_run(jobs, work, &s);
        ok = conclude(&s, run, err);
        c->failing_rounds[i] = s.failing_round > c->last ? 0 : s.failing_round;
        result_count_compared(run);
        for (size_t n = 0; n < s.next_worker; n++)
            worker_close(&s.workers[n]);
        free(s.workers);
        run->seconds = seconds_now() - started;
    }
    return ok;
}

bool campaign_run(fuzz_campaign *c, const settings *set, const fuzz_settings *fuzz, bool all,
                  error *err) {
    *c = (fuzz_campaign){.set = set, .traffic = (traffic_kind)fuzz->traffic};
    const bool ran = choose_rounds(c, err) && choose_runs(c, all, err) && run_each(c, err);
    progress_clear();
    bool failed = false;
    for (size_t i = 0; ran && i < c->run_count; i++)
        failed |= c->runs[i].verdict != VERDICT_PASS;
    /* A failure cuts the campaign short, so its coverage would say little. */
    for (size_t i = 0; failed && i < c->run_count; i++)
        coverage_free(&c->runs[i].coverage);
    return ran;
}

void campaign_free(fuzz_campaign *c) {
    results_free(c->runs, c->run_count);
    free(c->failing_rounds);
}
