#include "locate/locate.h"

#include <stdlib.h>
#include <string.h>

#include "hdl/jed.h"
#include "locate/blame.h"
#include "locate/repeat.h"
#include "locate/sources.h"
#include "run/progress.h"
#include "run/target.h"
#include "run/transcribe.h"
#include "util/process.h"
#include "util/text.h"

/* In the units of lanes_work. All of it takes two or three seconds. */
#define WORK_TOTAL 330000000U
#define WORK_SEARCH 200000000U
#define WORK_CORPUS 32000000U
#define WORK_OF_YOSYS 80000000U

enum { RUNS_IN_CORPUS = 12 };

/* One failing run. */
typedef struct {
    run_result *run;
    vector vector; /* its short one; no steps if it has none */
    trial trial;   /* that repeats the failure; if it does not fail, none does */
    bool is_of_vector;
    bool is_renumbered; /* `vector` has been changed, so that its cycles are not the file's */
} failure;

/* One variant of the design. */
typedef struct {
    design design;
    sources sources;
    netlist netlist;
    trial_bench bench;
    corpus corpus;
    uint64_t end; /* of the work */
} locator;

static bool is_open(const failure *f) {
    return !f->run->diagnosis.count && !f->run->diagnosis.note;
}

static uint64_t work_left(const locator *l) {
    const uint64_t done = lanes_work(l->bench.lanes);
    return l->end > done && !progress_interrupted() ? l->end - done : 0;
}

/* ---- The design ---- */

static bool read_netlist(locator *l, error *err) {
    cJSON *module = NULL;
    for (int sparing = 0; !module; sparing++) {
        if (sparing > 1 || (sparing && strcmp(err->text, YOSYS_TOO_SLOW) == 0))
            return false;
        sources_free(&l->sources);
        sources_read(&l->sources, &l->design, sparing);
        module = design_marked_netlist(&l->design, &l->sources.marks, err);
    }
    const bool ok = netlist_read(&l->netlist, module, &l->sources.marks, err);
    cJSON_Delete(module);
    return ok;
}

/* Call locator_close whether or not it succeeds. */
static bool locator_open(locator *l, const settings *set, const run_result *run, error *err) {
    if (jed_is_whole_design(set->design.hdl))
        return fail(err, "a fuse map has none");
    char *yosys = tool_find("yosys", err);
    const bool has_yosys = yosys != NULL;
    free(yosys);
    const dut_options options = target_design(&set->design, run->cart, run->variant);
    if (!has_yosys || !design_prepare(&l->design, &options, err) || !read_netlist(l, err))
        return false;
    l->bench = (trial_bench){.lanes = lanes_open(&l->netlist),
                             .netlist = &l->netlist,
                             .variant = run->variant,
                             .judge = run->judge,
                             .seed = set->design.seed.value,
                             .unset = options.unset == UNSET_ONES};
    trial_bench_open(&l->bench, &l->design.map);
    return true;
}

static void locator_close(locator *l) {
    if (l->bench.lanes)
        trial_bench_close(&l->bench);
    lanes_close(l->bench.lanes);
    corpus_free(&l->corpus);
    netlist_free(&l->netlist);
    sources_free(&l->sources);
    design_free(&l->design);
    free(l);
}

/* ---- Repeating a failure ---- */

/* A trial that ends with the run's own cycles before its failure; `*own` is set to how many. */
static trial trial_of_window(locator *l, const run_result *run, size_t *own) {
    const trace_window *w = run->window;
    for (size_t length = 64; w && length <= (size_t)4 * BATCH_CYCLES; length *= 5) {
        const bool is_whole = !w->record.first && length > w->focus;
        const size_t most = is_whole ? BATCH_CYCLES : BATCH_CYCLES - 2 * CART_WRITES_MAX;
        *own = length < w->focus + 1 ? length : w->focus + 1;
        *own = *own < most ? *own : most;
        vector v = transcribe(run->cart, &w->record, w->focus + 1 - *own, w->focus + 1);
        trial t = is_whole ? trial_of_record(&l->bench, &w->record, *own)
                           : trial_of_vector(&l->bench, &v, BATCH_CYCLES);
        vector_free(&v);
        if (trial_fails(&t) && t.failure + 1 == t.count) {
            /* The writes that stand for the earlier cycles may be where it went wrong. */
            *own = is_whole ? SIZE_MAX : *own;
            return t;
        }
        const bool is_dear = t.work > work_left(l) / 20;
        trial_free(&t);
        if (length > w->focus || is_dear)
            break;
    }
    return (trial){0};
}

static bool repeat(locator *l, failure *f) {
    size_t own = 0;
    trial_free(&f->trial);
    if (f->vector.step_count && f->run->vector_cycles <= BATCH_CYCLES)
        f->trial = repeat_vector(&l->bench, &f->vector, &f->is_renumbered);
    f->is_of_vector = trial_fails(&f->trial);
    if (!f->is_of_vector && f->run->variant == l->bench.variant) {
        trial_free(&f->trial);
        f->trial = trial_of_window(l, f->run, &own);
    }
    return trial_fails(&f->trial);
}

/* The failure may need flip-flops with no reset to start at the other level. Or its pin may count
 * only because a vector names its level, or only in the design's own layout of memory. */
static void repeat_first(locator *l, failure *f) {
    for (int level = 0; level < 2; level++) {
        if (repeat(l, f))
            return;
        l->bench.unset = !l->bench.unset;
    }
    const cart_pin *pin = findings_failure(&f->run->found)->pin;
    comparison *how = &l->bench.judge.how;
    const comparison usual = *how;
    if (!pin || how->level != COMPARE_EFFECTS)
        return;
    how->present = f->run->judge.how.present;
    if (l->bench.judge.moved_chips && repeat(l, f))
        return;
    how->level = COMPARE_PINS;
    how->present.out &= pin->word == CART_WORD_OUT ? pin->mask : 0;
    how->present.lines &= pin->word == CART_WORD_LINES ? (cart_lines)pin->mask : 0;
    if (!repeat(l, f))
        *how = usual;
}

/* The shortest failing trial, on the pin of `found` (which may be NULL) if there is one. */
static const trial *stand_in(const corpus *c, const finding *found) {
    const trial *best = NULL;
    for (const trial *t = c->trials; t < c->trials + c->count; t++) {
        if (!trial_fails(t))
            continue;
        const int gain = !best   ? 1
                         : found ? (t->found.pin == found->pin) - (best->found.pin == found->pin)
                                 : 0;
        if (gain > 0 || (!gain && t->failure < best->failure))
            best = t;
    }
    return best;
}

/* ---- When it began ---- */

static size_t number_at(const trial *t, size_t index) {
    while (index && t->cycles[index].number == NO_CYCLE)
        index--;
    return t->cycles[index].number;
}

static void date_onset(locator *l, const failure *f, const edit *e, size_t onset) {
    diagnosis *d = &f->run->diagnosis;
    if (f->is_of_vector && !f->is_renumbered) {
        const size_t number = number_at(&f->trial, onset);
        d->onset = ONSET_IN_VECTOR;
        d->onset_cycle = number == NO_CYCLE ? 0 : number;
    }
    size_t own = 0;
    trial t = work_left(l) && f->run->variant == l->bench.variant ? trial_of_window(l, f->run, &own)
                                                                  : (trial){0};
    onset = trial_fails(&t) ? search_onset(&l->bench, &t, e) : NO_CYCLE;
    const size_t number = onset == NO_CYCLE ? NO_CYCLE : number_at(&t, onset);
    if (number != NO_CYCLE && t.found.cycle - number < own) {
        d->onset = ONSET_IN_RUN;
        d->onset_cycle =
            f->run->window->record.first + f->run->window->focus - (t.found.cycle - number);
    } else if (onset != NO_CYCLE && own == SIZE_MAX) {
        d->onset = ONSET_AT_POWER_ON;
        d->onset_cycle = 0;
    }
    trial_free(&t);
}

/* Returns false if the edit does not mend this failure. */
static bool follow_back(locator *l, const failure *f, const edit *e, const blame *survey) {
    const size_t onset = trial_fails(&f->trial) ? search_onset(&l->bench, &f->trial, e) : NO_CYCLE;
    if (onset == NO_CYCLE)
        return false;
    findings *found = &f->run->found;
    blame_rule(survey, f->run->cart, &f->trial, onset,
               &found->list[findings_failure(found) - found->list]);
    date_onset(l, f, e, onset);
    return true;
}

/* ---- One cause ---- */

static uint64_t cost_of(const trial *t) { return t->work * (t->failure + 1) / t->count; }

static search_result search_once(locator *l, const trial *t) {
    const uint64_t work = work_left(l) * 3 / 4;
    return search_edits(&l->bench, t, &l->corpus, work < WORK_SEARCH ? work : WORK_SEARCH, false);
}

/* If nothing after the start-up will do, the fault may be within it. */
static search_result search(locator *l, const trial *t) {
    const search_result found = search_once(l, t);
    if (!l->bench.skips_start || search_mends(&found))
        return found;
    l->bench.skips_start = false;
    const search_result again = search_once(l, t);
    const bool is_better = search_is_clean(&again);
    l->bench.skips_start = !is_better;
    free(is_better ? found.items : again.items);
    return is_better ? again : found;
}

/* A much shorter failure lets more edits be tried, and will do if the best of them mends both. */
static search_result search_cheaply(locator *l, const trial *own, const trial *other) {
    if (other && 4 * cost_of(other) < cost_of(own) && cost_of(own) > WORK_SEARCH / 4000) {
        const search_result found = search(l, other);
        if (found.count && search_onset(&l->bench, own, &found.items->edit) != NO_CYCLE)
            return found;
        free(found.items);
    }
    return search(l, own);
}

/* If the best edit leaves many trials failing, the design has another fault. Shrinking may have led
 * from that one to this, so an edit that explains more is worth a line too. */
static search_result search_elsewhere(locator *l, const search_result *found) {
    const trial *left = NULL;
    if (!search_mends(found) || 4 * found->items->whole >= 3 * found->failing)
        return (search_result){0};
    for (const trial *t = l->corpus.trials; t < l->corpus.trials + l->corpus.count && work_left(l);
         t++)
        if (trial_fails(t) && (!left || cost_of(t) < cost_of(left)) &&
            search_onset(&l->bench, t, &found->items->edit) == NO_CYCLE)
            left = t;
    const uint64_t work = work_left(l) < WORK_SEARCH / 3 ? work_left(l) : WORK_SEARCH / 3;
    search_result other =
        left ? search_edits(&l->bench, left, &l->corpus, work, true) : (search_result){0};
    if (!search_is_clean(&other) || 3 * other.items->whole < other.failing ||
        other.items->whole * found->failing <= found->items->whole * other.failing)
        other.count = 0;
    return other;
}

static void explain(locator *l, failure *first, failure *end) {
    diagnosis *d = &first->run->diagnosis;
    const bool repeats = trial_fails(&first->trial);
    const trial *other =
        stand_in(&l->corpus, repeats ? NULL : findings_failure(&first->run->found));
    if (!repeats && !other) {
        d->note =
            xprintf("no lines are named: Yosys's netlist agrees with the model in every short "
                    "trial");
        return;
    }
    search_result found = repeats ? search_cheaply(l, &first->trial, other) : search(l, other);
    const search_result elsewhere = search_elsewhere(l, &found);
    const candidate *best = sources_name(&l->sources, &l->netlist, &found, &elsewhere, d);
    free(elsewhere.items);
    if (!d->count)
        d->note = xprintf("no lines are named: no small edit changes the wrong pin");
    else if (!repeats)
        d->note = xprintf("these lines are for another failure of the design, as no short trial "
                          "repeats this one");
    if (best && best->effect == CANDIDATE_MENDS) {
        const blame survey = blame_survey(&l->bench, &first->trial, &l->corpus, &best->edit,
                                          lanes_work(l->bench.lanes) + work_left(l) / 8);
        follow_back(l, first, &best->edit, &survey);
        for (failure *f = first + 1; f < end; f++)
            if (is_open(f) && follow_back(l, f, &best->edit, &survey))
                diagnosis_copy_lines(&f->run->diagnosis, d);
    }
    free(found.items);
}

static void explain_all(locator *l, failure *first, failure *end) {
    repeat_first(l, first);
    for (failure *f = first + 1; f < end; f++) {
        trial_free(&f->trial);
        if (!is_open(f) || f->run->cart != first->run->cart || work_left(l) < l->end / 8 * 7)
            continue;
        if (repeat(l, f) && f->is_of_vector && l->corpus.count < RUNS_IN_CORPUS)
            corpus_add(&l->corpus, trial_of_vector(&l->bench, &f->vector, BATCH_CYCLES));
    }
    corpus_fill(&l->corpus, &l->bench, &first->vector, WORK_CORPUS);
    explain(l, first, end);
    for (failure *f = first + 1; f < end && work_left(l) > WORK_SEARCH / 4; f++)
        if (is_open(f) && trial_fails(&f->trial))
            explain(l, f, end);
}

/* Returns the work that it took. */
static uint64_t search_variant(const settings *set, failure *first, failure *end, uint64_t work) {
    locator *l = xcalloc(1, sizeof *l);
    l->end = work;
    error err;
    if (locator_open(l, set, first->run, &err)) {
        explain_all(l, first, end);
        work = lanes_work(l->bench.lanes);
    } else {
        /* The place that Yosys gives is in the marked copy, and is left out. */
        const char *why = strstr(err.text, "ERROR: ");
        const char *lead = why ? "Yosys cannot read the design" : "";
        why = why ? why + strlen("ERROR") : err.text;
        for (failure *f = first; f < end; f++)
            if (is_open(f))
                f->run->diagnosis.note =
                    xprintf("no lines are named: %s%.*s", lead, (int)strcspn(why, "\n"), why);
    }
    locator_close(l);
    return work + WORK_OF_YOSYS;
}

static bool is_wanted(const settings *set) {
    const char *usual = getenv("CARTBENCH_SOURCES");
    const bool is_on =
        set->output.sources ? set->output.sources == SOURCES_ON : !usual || !text_is(usual, "off");
    return is_on && target_simulates(&set->design);
}

static failure failure_of(run_result *run) {
    failure f = {.run = run};
    buffer text = {0};
    error ignored;
    if (!run->vector || !file_read_own(run->vector, VECTOR_FILE_MAX, &text, &ignored) ||
        !vector_parse("", text.data, text.size, run->cart, &f.vector, &ignored))
        f.vector = (vector){0};
    buffer_free(&text);
    return f;
}

void locate_faults(const settings *set, run_result *const *runs, size_t count) {
    failure *all = xcalloc(count + 1, sizeof *all);
    failure *end = all;
    for (size_t i = 0; is_wanted(set) && i < count; i++) {
        const finding *found = findings_failure(&runs[i]->found);
        if (runs[i]->verdict == VERDICT_FAIL && found && !found->by_reference)
            *end++ = failure_of(runs[i]);
    }
    uint64_t done = 0;
    for (failure *f = all; f < end; f++) {
        if (is_open(f) && done < WORK_TOTAL / 2 && !progress_interrupted())
            done += search_variant(set, f, end, WORK_TOTAL - done);
        if (is_open(f))
            f->run->diagnosis.note = xprintf("no lines are named: the search has spent its time on "
                                             "earlier failures, so run this one alone");
        vector_free(&f->vector);
        trial_free(&f->trial);
    }
    free(all);
}

void locate_in_runs(const settings *set, run_result *runs, size_t count) {
    run_result **each = xcalloc(count + 1, sizeof(run_result *));
    for (size_t i = 0; i < count; i++)
        each[i] = &runs[i];
    locate_faults(set, each, count);
    free(each);
}
