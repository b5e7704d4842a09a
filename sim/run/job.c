#include "run/job.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "drive/drive.h"
#include "host/screen.h"
#include "report/html.h"
#include "run/evidence.h"
#include "run/progress.h"
#include "stimulus/program_player.h"
#include "stimulus/scenario_player.h"
#include "util/file.h"
#include "util/share.h"
#include "util/workers.h"

/* One pass over a job. A design that cannot be snapshot needs a second, for its waves. */
typedef struct {
    const options *opts;
    const plan *plan;
    const job *job;
    lockstep_setup setup;
    board board;
    vector_player player;
    program_player program;
    scenario_player scenario;
    stimulus *source;
    lockstep_result outcome;
    coverage *covered; /* NULL: nothing is counted */
    batch *last_use;   /* for --html */
} attempt;

static bool on_batch(void *context, const batch *judged) {
    attempt *a = context;
    if (a->covered)
        coverage_add_batch(a->covered, a->job->variant, judged);
    if (a->opts->html)
        html_watch(a->job->cart, judged, &a->last_use);
    progress_add(judged->count);
    return !progress_interrupted();
}

static program_plan plan_program(const options *opts, const plan *p, const job *j) {
    const roms *own = p->roms[j->cart->host];
    program_plan wanted = {
        .machine = {.ntsc = opts->video == VIDEO_NTSC,
                    .board = opts->machine == MACHINE_C64C ? "c64c" : NULL,
                    .gated_selects = j->gated,
                    .kernal = own ? own->kernal : NULL,
                    .basic = own ? own->basic : NULL,
                    .chargen = own ? own->chargen : NULL},
        .program = j->kind == JOB_PROGRAM ? &j->program : NULL,
        .rom = j->crt.piece_count ? &j->crt : NULL,
        .type = opts->type,
        .expect = opts->expect,
        .expect_memory = p->expect_memory,
        .expect_memory_count = opts->expect_mem.count,
        .expect_timeout = opts->expect_timeout,
        .limited = opts->cycles.given,
    };
    error checked_already;
    plan_held(opts, j->cart, &wanted.held, &checked_already);
    return wanted;
}

/* Our vectors name pins to describe the real board. A user's name them for the user's design. */
static bool is_of_the_suite(const job *j) {
    char *relative = xprintf("vectors/%s/%s", j->cart->name, file_name(j->path));
    char *ours = share_path(relative);
    const bool same = file_is_same(ours, j->path);
    free(ours);
    free(relative);
    return same;
}

static void start_computer(attempt *a, drive *disk_drive) {
    program_plan wanted = plan_program(a->opts, a->plan, a->job);
    wanted.machine.serial = disk_drive ? drive_serial(disk_drive) : NULL;
    if (a->job->kind == JOB_SCENARIO) {
        scenario_player_start(&a->scenario, &a->job->scenario, &wanted.machine, wanted.held,
                              &a->board, disk_drive);
        a->source = &a->scenario.stimulus;
    } else {
        program_player_start(&a->program, &wanted, &a->board);
        a->source = &a->program.stimulus;
    }
}

static bool attempt_run(attempt *a, uint64_t limit, error *err) {
    const job *j = a->job;
    drive *disk_drive = NULL;
    board_init(&a->board, j->cart, j->variant, a->plan->ram, plan_flash(a->plan, a->opts, j),
               a->setup.seed);
    a->setup.board = &a->board;
    if (j->kind == JOB_VECTOR) {
        vector_player_start(&a->player, &j->vector, &a->board, j->gated);
        if (!a->opts->compare && !is_of_the_suite(j))
            vector_player_insist_on_pins(&a->player);
        a->source = &a->player.stimulus;
    } else {
        const word_list disks = a->opts->disk;
        if (disks.count || j->scenario.item_count) {
            disk_drive = disks.count
                             ? drive_open(disks.items, disks.count, a->opts->disk_write, err)
                             : scenario_drive(&j->scenario, err);
            if (!disk_drive)
                return false;
        }
        start_computer(a, disk_drive);
    }
    bool ran = lockstep_run(&a->setup, a->source, limit, &a->outcome, err);
    return drive_close(disk_drive, err) && ran;
}

static void attempt_end(attempt *a) {
    if (a->job->kind == JOB_VECTOR)
        vector_player_free(&a->player);
    else if (a->job->kind == JOB_SCENARIO)
        scenario_player_free(&a->scenario);
    else
        program_player_free(&a->program);
    board_free(&a->board);
    free(a->last_use);
}

static void settle_verdict(attempt *a, run_result *result) {
    const finding *failure = findings_failure(&a->outcome.found);
    const bool cut_short = failure && !a->setup.judge.keep_going;
    stimulus *source = a->source;
    if (a->outcome.hit_limit && a->job->kind == JOB_VECTOR) {
        source->failed = true;
        error_set(&source->reason, "%s: --cycles ran out before the end of the vector",
                  a->job->path);
    } else if (a->outcome.hit_limit && a->job->kind == JOB_SCENARIO) {
        scenario_player_timed_out(&a->scenario, a->outcome.cycles);
    } else if (a->outcome.hit_limit) {
        program_player_timed_out(&a->program, a->outcome.cycles);
    }

    result->verdict = failure || source->failed ? VERDICT_FAIL : VERDICT_PASS;
    if (source->failed && !cut_short) {
        result->reason = xprintf("%s", source->reason.text);
    } else if (!failure && progress_interrupted()) {
        result->verdict = VERDICT_ERROR;
        result->reason = xprintf("interrupted after %" PRIu64 " cycles, with no mismatch so far",
                                 result->cycles);
    } else if (!result->cycles) {
        result->verdict = VERDICT_FAIL;
        result->reason = xprintf("%s ran no bus cycle, so nothing was compared", result->name);
    }
    if (failure && a->job->kind == JOB_VECTOR)
        result->where = xprintf("%s:%u%s", a->job->path,
                                vector_player_step_at(&a->player, failure->cycle)->line,
                                a->job->gated ? " [gated selects]" : "");
}

static bool save_image(const char *path, storage *chip, error *err) {
    return !path || file_write(path, storage_contents(chip), chip->size, err);
}

/* NULL for a vector. */
static const machine *computer_of(const attempt *a) {
    return a->scenario.machine ? a->scenario.machine : a->program.machine;
}

static bool collect(attempt *a, run_result *result, error *err) {
    result->cycles = a->outcome.cycles;
    result->compared_cycles = a->setup.judge.compared ? result->cycles : 0;
    if (a->outcome.found.unchecked_cycles < result->compared_cycles)
        result->compared_cycles -= a->outcome.found.unchecked_cycles;
    result->found = a->outcome.found;
    settle_verdict(a, result);
    if (a->covered)
        coverage_add_design(a->covered, lockstep_design(&a->setup));
    const machine *computer = computer_of(a);
    if (computer && (a->opts->screen || (a->scenario.machine && result->reason))) {
        result->screen = xcalloc(SCREEN_TEXT_MAX, 1);
        screen_text(computer, result->screen, SCREEN_TEXT_MAX);
    }
    if (result->verdict == VERDICT_ERROR)
        return true;
    if (a->opts->save_flash)
        flash_finish(&a->board.flash, board_time(&a->board, result->cycles));
    return save_image(a->opts->save_flash, &a->board.flash_array, err) &&
           save_image(a->opts->save_ram, &a->board.sram, err);
}

/* Runs the job again as far as the end of the trace window, with the simulator's waves on over it.
 */
static void retrace(const attempt *first, trace_window *kept) {
    attempt *again = xcalloc(1, sizeof *again);
    trace_window *scratch = xcalloc(1, sizeof *scratch);
    *again = (attempt){
        .opts = first->opts, .plan = first->plan, .job = first->job, .setup = first->setup};
    scratch->vcd_path = kept->vcd_path;
    again->setup.window = scratch;
    again->setup.context = again;
    again->setup.judge.keep_going = true;
    again->setup.retrace_first = kept->record.first;
    again->setup.retrace_count = kept->record.count;
    const uint64_t end = kept->record.first + kept->record.count;
    error ignored;
    kept->traced = attempt_run(again, end, &ignored) && again->outcome.cycles == end;
    attempt_end(again);
    free(scratch);
    free(again);
}

static char *whole_command(const options *opts, const job *j) {
    buffer text = {0};
    evidence_append_command(opts, &text);
    if (j->path) {
        buffer_printf(&text, *j->path == '-' ? " ./" : " ");
        buffer_shell_word(&text, j->path);
    }
    buffer_printf(&text, " --cart %s", j->cart->name);
    if (j->variant != j->cart->variants) {
        buffer_printf(&text, " --variant ");
        buffer_shell_word(&text, j->variant->name);
    }
    if (j->gated)
        buffer_printf(&text, " --selects gated");
    options_append(opts, OPTIONS_DESIGN | OPTIONS_RUN, &text);
    return text.data;
}

/* "fe3" for a lone run. Among several, the job's number keeps two runs from sharing a name. */
static char *file_stem(const plan *p, const job *j) {
    if (p->count == 1)
        return xprintf("%s", j->cart->name);
    const char *name = file_name(j->name);
    return xprintf(
        "%s-%zu-%.*s", j->cart->name, (size_t)(j - p->jobs) + 1,
        (int)strspn(name, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-"),
        name);
}

static void leave_evidence(attempt *a, run_result *result) {
    const dut *design = lockstep_design(&a->setup);
    /* With --disk-write a second pass would meet other files, and change them again. */
    if (design && !design->ops->save && design == a->setup.follower && !a->setup.run &&
        !a->opts->disk_write)
        retrace(a, result->window);
    if (result->verdict == VERDICT_FAIL)
        result->rerun = whole_command(a->opts, a->job);
    char *stem = file_stem(a->plan, a->job);
    evidence_write(&(evidence){.opts = a->opts,
                               .stem = stem,
                               .setup = &a->setup,
                               .vector = a->job->kind == JOB_VECTOR ? &a->job->vector : NULL,
                               .input = a->job->path},
                   result);
    free(stem);
}

/* A vector is too short for a second thread. A computer gets one if a core is free for it. */
static unsigned threads_for(const options *opts, const plan *p, const job *j) {
    if (j->kind == JOB_VECTOR)
        return 0;
    if (opts->threads.given)
        return (unsigned)opts->threads.value;
    const size_t workers = opts->jobs.given ? opts->jobs.value : workers_available();
    const size_t runs = workers < p->count ? workers : p->count;
    return opts->sim != SIM_NONE && 2 * runs <= workers_available() ? 2 : 1;
}

/* The page of several runs shows their coverage. */
static bool job_counts_coverage(const options *opts, const plan *p) {
    return opts->coverage || (opts->html && p->count > 1);
}

void job_begin_result(const job *j, run_result *result) {
    *result = (run_result){.name = xprintf("%s", j->name),
                           .cart = j->cart,
                           .variant = j->variant,
                           .is_vector = j->kind == JOB_VECTOR,
                           .gated = j->gated};
}

void job_run(const options *opts, const plan *p, const job *j, const target *sides,
             run_result *result) {
    const double started = seconds_now();
    result->judge = sides->setup.judge;
    result->reference_name = sides->reference_name;
    result->design_name = sides->design_name;
    result->absent = sides->absent;
    result->window = xcalloc(1, sizeof *result->window);
    result->window->vcd_path = sides->vcd_path;

    attempt *a = xcalloc(1, sizeof *a);
    *a = (attempt){.opts = opts, .plan = p, .job = j, .setup = sides->setup};
    a->setup.window = result->window;
    a->setup.trace_a_pass = opts->waves;
    a->setup.watch = on_batch;
    a->setup.context = a;
    if (job_counts_coverage(opts, p)) {
        a->covered = &result->coverage;
        a->covered->cart = j->cart;
    }
    a->setup.threads = threads_for(opts, p, j);
    const uint64_t limit = opts->cycles.given        ? opts->cycles.value
                           : j->kind == JOB_VECTOR   ? UINT64_MAX
                           : j->kind == JOB_SCENARIO ? j->scenario.limit
                                                     : JOB_CYCLES_DEFAULT;
    error err;
    if (!attempt_run(a, limit, &err) || !collect(a, result, &err)) {
        result->verdict = VERDICT_ERROR;
        free(result->reason);
        result->reason = xprintf("%s", err.text);
    }
    result->seconds = seconds_now() - started;
    if (opts->html)
        html_keep(result, &(html_run){.run_count = p->count,
                                      .machine = computer_of(a),
                                      .player = j->kind == JOB_VECTOR ? &a->player : NULL,
                                      .last_use = a->last_use});

    if (result->cycles && result->verdict != VERDICT_ERROR &&
        (result->verdict == VERDICT_FAIL || opts->waves)) {
        leave_evidence(a, result);
    } else {
        free(result->window);
        result->window = NULL;
    }
    attempt_end(a);
    free(a);
}
