#include "run/run_queue.h"

#include <pthread.h>
#include <stdlib.h>

#include "report/terminal.h"
#include "run/job.h"
#include "run/progress.h"
#include "util/workers.h"

enum { BRIEF_STEPS = 100000 };

typedef struct {
    const settings *set;
    bool lists; /* prints each run as it ends */
    const plan *plan;
    run_result *results;
    _Atomic size_t next_build;
    size_t longest; /* this job starts first, so that no core waits for it at the end */

    pthread_mutex_t lock; /* guards the rest */
    bool *finished;
    size_t next, printed;
    size_t quiet_passes; /* vectors that passed and have not been mentioned */
    _Atomic bool broken; /* a design does not build, so no more is tried */
    error error;
} run_queue;

/* A suite has hundreds of vectors, which are counted rather than listed. */
static void print_finished(run_queue *c) {
    for (; c->printed < c->plan->count && c->finished[c->printed]; c->printed++) {
        const run_result *run = &c->results[c->printed];
        const bool last =
            c->printed + 1 == c->plan->count || c->plan->jobs[c->printed + 1].cart != run->cart;
        const bool quiet = !c->set->output.verbose && run->is_vector &&
                           run->verdict == VERDICT_PASS && c->plan->count > 20;
        c->quiet_passes += quiet;
        progress_clear();
        if (!quiet &&
            (run->verdict != VERDICT_SKIPPED || c->set->output.verbose || !run->is_vector))
            terminal_print_line(stdout, run);
        if (last && c->quiet_passes) {
            terminal_print_passes(stdout, run->cart, c->quiet_passes);
            c->quiet_passes = 0;
        }
    }
}

/* Marks job `done` (SIZE_MAX: none) as finished, and returns the next one, or SIZE_MAX. */
static size_t next_job(run_queue *c, size_t done) {
    pthread_mutex_lock(&c->lock);
    if (done != SIZE_MAX)
        c->finished[done] = true;
    if (c->lists)
        print_finished(c);
    bool more = c->next < c->plan->count && !c->broken && !progress_interrupted();
    size_t turn = more ? c->next++ : SIZE_MAX;
    pthread_mutex_unlock(&c->lock);
    return turn == 0 ? c->longest : turn <= c->longest ? turn - 1 : turn;
}

static void give_up(run_queue *c, const error *err) {
    pthread_mutex_lock(&c->lock);
    if (!c->broken)
        c->error = *err;
    c->broken = true;
    pthread_mutex_unlock(&c->lock);
}

/* Whether the variant of job `j` has only vectors to run, and not many lines of them. */
static bool is_brief(const plan *p, const job *j) {
    size_t steps = 0;
    for (const job *other = p->jobs; other < p->jobs + p->count; other++)
        if (other->variant == j->variant && !other->skip)
            steps += other->kind == JOB_VECTOR ? other->vector.step_count : BRIEF_STEPS;
    return steps < BRIEF_STEPS;
}

/* One worker's designs: one for each variant that it has met. */
typedef struct {
    target *targets;
    size_t count;
} open_targets;

static const target *target_for(run_queue *c, open_targets *open, const job *j) {
    for (size_t n = 0; n < open->count; n++)
        if (open->targets[n].variant == j->variant)
            return &open->targets[n];
    error err;
    open->targets = xgrow(open->targets, open->count, sizeof *open->targets);
    if (target_open(&open->targets[open->count], &c->set->design, j->cart, j->variant,
                    is_brief(c->plan, j), &err))
        return &open->targets[open->count++];
    give_up(c, &err);
    return NULL;
}

static bool is_first_of_variant(const plan *p, const job *j) {
    for (const job *earlier = p->jobs; earlier < j; earlier++)
        if (earlier->variant == j->variant && !earlier->skip)
            return false;
    return !j->skip;
}

/* Builds go first, each to one worker, or all would wait for the same one. */
static void share_builds(run_queue *c, open_targets *open) {
    for (size_t i; (i = c->next_build++) < c->plan->count && !c->broken && !progress_interrupted();)
        if (is_first_of_variant(c->plan, &c->plan->jobs[i]))
            target_for(c, open, &c->plan->jobs[i]);
}

static void work(void *context) {
    run_queue *c = context;
    open_targets open = {0};
    share_builds(c, &open);
    for (size_t i = next_job(c, SIZE_MAX); i != SIZE_MAX; i = next_job(c, i)) {
        const job *j = &c->plan->jobs[i];
        run_result *result = &c->results[i];
        if (j->skip) {
            result->verdict = VERDICT_SKIPPED;
            result->reason = xprintf("%s", j->skip);
            continue;
        }
        const target *sides = target_for(c, &open, j);
        if (!sides)
            break;
        job_run(c->set, c->plan, j, sides, result);
        if (result->verdict == VERDICT_ERROR) {
            error err;
            error_set(&err, "%s: %s", j->name, result->reason);
            err.is_fault = result->is_fault;
            give_up(c, &err);
        }
    }
    for (size_t n = 0; n < open.count; n++)
        target_close(&open.targets[n]);
    free(open.targets);
}

static size_t longest_scenario(const plan *p) {
    size_t longest = 0;
    for (size_t i = 0; i < p->count; i++)
        if (!p->jobs[i].skip && p->jobs[i].scenario.limit > p->jobs[longest].scenario.limit)
            longest = i;
    return longest;
}

static bool all_finished(const run_queue *c, error *err) {
    size_t count = 0;
    while (count < c->plan->count && c->finished[count])
        count++;
    if (c->broken) {
        *err = c->error;
        return false;
    }
    return count == c->plan->count ||
           fail(err, "interrupted after %zu of %zu runs", count, c->plan->count);
}

run_result *run_queue_run(const settings *set, const plan *p, bool lists, error *err) {
    run_queue c = {.set = set,
                   .lists = lists,
                   .plan = p,
                   .results = xcalloc(p->count, sizeof *c.results),
                   .finished = xcalloc(p->count, sizeof *c.finished),
                   .lock = PTHREAD_MUTEX_INITIALIZER};
    for (size_t i = 0; i < p->count; i++)
        job_begin_result(&p->jobs[i], &c.results[i]);
    const size_t workers = settings_jobs(&set->run);
    c.longest = workers > 1 ? longest_scenario(p) : 0;
    workers_run(workers < p->count ? workers : p->count, work, &c);
    progress_clear();

    const bool finished = all_finished(&c, err);
    free(c.finished);
    if (!finished)
        results_free(c.results, p->count);
    return finished ? c.results : NULL;
}
