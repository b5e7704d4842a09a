#include "checks/fuzz/campaign.h"

#include <inttypes.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "run/evidence.h"
#include "run/progress.h"
#include "run/target.h"
#include "run/transcribe.h"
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
    coverage covered;
    cart_cycle *record; /* every cycle of the round, if there is room for them */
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
    return !progress_interrupted();
}

static bool worker_open(fuzz_worker *b, const fuzz_campaign *c, const run_result *run) {
    options opts = *c->opts;
    opts.brief = c->last - c->first < BRIEF_ROUNDS;
    b->campaign = c;
    b->covered.cart = run->cart;
    b->broken = !target_open(&b->sides, &opts, run->cart, run->variant, &b->error);
    b->sides.setup.board = &b->board;
    b->sides.setup.watch = on_batch;
    b->sides.setup.context = b;
    return !b->broken;
}

static void worker_close(fuzz_worker *b) {
    target_close(&b->sides);
    board_free(&b->board);
    round_free(&b->round);
    coverage_free(&b->covered);
}

static uint64_t cycles_before(uint64_t round) { return (round - 1) * ROUND_CYCLES; }

/* Unreset registers and SRAM power up differently in each round. */
static uint64_t power_up_seed(const fuzz_campaign *c, uint64_t round) {
    return c->opts->seed.value + round - 1;
}

/* Returns whether the round passes. */
static bool play(fuzz_worker *b, const lockstep_setup *setup, uint64_t round, uint64_t limit) {
    const options *opts = b->campaign->opts;
    const uint64_t left = b->campaign->cycles - cycles_before(round);
    board_free(&b->board);
    board_init(&b->board, setup->judge.cart, b->sides.variant, NULL, NULL, setup->seed);
    round_start(&b->round, &b->board,
                &(machine_options){.ntsc = opts->video == VIDEO_NTSC,
                                   .board = opts->machine == MACHINE_C64C ? "c64c" : NULL},
                (traffic_kind)opts->traffic, opts->seed.value, round);
    b->broken = !lockstep_run(setup, &b->round.stimulus, left < limit ? left : limit, &b->outcome,
                              &b->error);
    return !b->broken && !b->round.stimulus.failed && !findings_failure(&b->outcome.found);
}

/* Keeps each rule's earliest finding, whichever thread made it. */
static void add_waived(findings *all, const findings *more, uint64_t offset) {
    all->selected_cycles += more->selected_cycles;
    all->bytes_read_back += more->bytes_read_back;
    all->unchecked_bytes += more->unchecked_bytes;
    all->unchecked_cycles += more->unchecked_cycles;
    for (size_t i = 0; i < more->count; i++) {
        finding found = more->list[i];
        found.cycle += offset;
        finding *known = all->list;
        while (known < all->list + all->count && known->rule != found.rule)
            known++;
        const uint64_t count = found.count + (known < all->list + all->count ? known->count : 0);
        if (known == all->list + all->count)
            all->list[all->count++] = found;
        else if (found.cycle < known->cycle)
            *known = found;
        known->count = count;
    }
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
    lockstep_setup *setup = &b->sides.setup;
    for (uint64_t round = 0; (round = atomic_fetch_add(&s->next_round, 1)) < s->failing_round &&
                             !progress_interrupted();) {
        setup->seed = power_up_seed(s->campaign, round);
        if (!play(b, setup, round, ROUND_CYCLES)) {
            stop_at(s, round);
            return;
        }
        progress_add(b->outcome.cycles);
        b->cycles += b->outcome.cycles;
        add_waived(&b->waived, &b->outcome.found, cycles_before(round));
        coverage_add_design(&b->covered, lockstep_design(setup));
    }
}

/* ---- A failure ---- */

static bool keep_batch(void *context, const batch *judged) {
    fuzz_worker *b = context;
    for (size_t i = 0; i < judged->count; i++)
        b->record[judged->first + i] = judged->cycles[i];
    return true;
}

/* The round's own cycles, up to the failing one, which a vector can play with no CPU. */
static vector transcribe_round(fuzz_worker *b, lockstep_setup setup, uint64_t round,
                               uint64_t cycles) {
    b->record = xcalloc(cycles, sizeof *b->record);
    setup.window = NULL;
    setup.watch = keep_batch;
    setup.judge.keep_going = true;
    play(b, &setup, round, cycles);
    vector v = transcribe_exactly(b->board.cart, b->board.variant, b->record, cycles);
    free(b->record);
    return v;
}

/* A design that cannot be snapshot gets its waves from one more run. */
static void retrace(fuzz_worker *b, lockstep_setup setup, uint64_t round) {
    trace_window *kept = setup.window;
    setup.window = xcalloc(1, sizeof *setup.window);
    setup.window->vcd_path = kept->vcd_path;
    setup.judge.keep_going = true;
    setup.retrace_first = kept->record.first;
    setup.retrace_count = kept->record.count;
    play(b, &setup, round, kept->record.first + kept->record.count);
    kept->traced = !b->broken;
    free(setup.window);
}

static char *round_command(const fuzz_campaign *c, const run_result *run, uint64_t round) {
    options same = *c->opts;
    buffer text = {0};
    same.cycles = (option_number){round * ROUND_CYCLES, true};
    buffer_shell_word(&text, same.argv[0]);
    buffer_printf(&text, " fuzz --cart %s --variant ", run->cart->name);
    buffer_shell_word(&text, run->variant->name);
    options_append(&same, OPTIONS_DESIGN | OPTIONS_RUN, &text);
    buffer_printf(&text, " --shard %" PRIu64 "/%" PRIu64, round, round);
    return text.data;
}

/* Runs the round again for its waves, and shrinks it. */
static bool explain(fuzz_worker *b, run_result *run, uint64_t round, error *err) {
    const fuzz_campaign *c = b->campaign;
    options opts = *c->opts;
    lockstep_setup setup = b->sides.setup;
    setup.watch = NULL;
    setup.window = run->window = xcalloc(1, sizeof *run->window);
    setup.window->vcd_path = b->sides.vcd_path;
    /* Most faults do not care how the design powers up, and their vectors then need no seed. */
    setup.seed = opts.seed.value;
    if (play(b, &setup, round, ROUND_CYCLES)) {
        opts.seed = (option_number){setup.seed = power_up_seed(c, round), true};
        if (play(b, &setup, round, ROUND_CYCLES))
            return fail(err, "round %" PRIu64 " failed, but not when it was run again", round);
    }
    if (b->broken)
        return fail(err, "round %" PRIu64 ": %s", round, b->error.text);

    run->verdict = VERDICT_FAIL;
    run->name = xprintf("fuzz round %" PRIu64 " (%s)", round,
                        b->round.is_program ? "random programs" : "bus cycles");
    run->is_vector = !b->round.is_program;
    run->found = b->outcome.found;
    run->cycles = cycles_before(round) - cycles_before(c->first) + b->outcome.cycles;
    run->rerun = round_command(c, run, round);
    const finding *failure = findings_failure(&run->found);
    if (!failure)
        run->reason = xprintf("%s", b->round.stimulus.reason.text);

    const dut *design = lockstep_design(&setup);
    if (design && !design->ops->save && design == setup.follower && !setup.run)
        retrace(b, setup, round);
    vector played = b->round.is_program && failure
                        ? transcribe_round(b, setup, round, failure->cycle + 1)
                        : vector_copy(&b->round.traffic.vector);
    char *stem = run->variant == run->cart->variants
                     ? xprintf("%s-fuzz-%" PRIu64, run->cart->name, round)
                     : xprintf("%s-%s-fuzz-%" PRIu64, run->cart->name, run->variant->name, round);
    evidence_write(&(evidence){.opts = &opts, .stem = stem, .setup = &setup, .vector = &played},
                   run);
    free(stem);
    vector_free(&played);
    return true;
}

/* ---- One cartridge ---- */

static void tally(const round_queue *s, run_result *run) {
    const fuzz_campaign *c = s->campaign;
    run->name = xprintf("fuzz, seed %" PRIu64, c->opts->seed.value);
    run->coverage.cart = run->cart;
    for (size_t n = 0; n < s->next_worker; n++) {
        run->cycles += s->workers[n].cycles;
        add_waived(&run->found, &s->workers[n].waived, 0);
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
    const target *sides = &s->workers->sides;
    run->judge = sides->setup.judge;
    run->reference_name = sides->reference_name;
    run->design_name = sides->design_name;
    run->absent = sides->absent;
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

bool campaign_run(fuzz_campaign *c, error *err) {
    const size_t wanted = c->opts->jobs.given ? c->opts->jobs.value : workers_available();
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
        run->compared_cycles = run->judge.compared ? run->cycles : 0;
        if (run->found.unchecked_cycles < run->compared_cycles)
            run->compared_cycles -= run->found.unchecked_cycles;
        for (size_t n = 0; n < s.next_worker; n++)
            worker_close(&s.workers[n]);
        free(s.workers);
        run->seconds = seconds_now() - started;
    }
    return ok;
}
