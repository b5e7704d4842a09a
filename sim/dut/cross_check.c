#include "dut/cross_check.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bus/sample_traffic.h"
#include "hdl/ghdl_netlist.h"

#define CHECK_VERSION "4" /* goes up when a check would give another result */

/* About a second of GHDL or Icarus. A design with fast clocks of its own gets fewer. */
enum { SAMPLE_CYCLES = 6000, SAMPLE_CYCLES_MIN = 400 };

static bool add_once(string_list *list, const char *text) {
    if (string_list_has(list, text))
        return false;
    string_list_add(list, text);
    return true;
}

void cross_check_note(cross_check *self, char *sentence) {
    add_once(&self->notes, sentence);
    free(sentence);
}

void cross_check_blame(cross_check *self, const char *difference, const hazard *causes,
                       size_t count) {
    self->source_differs = true;
    cross_check_note(self, xprintf("the source simulates differently from what synthesis builds, "
                                   "which is what is judged here: %s",
                                   difference));
    for (size_t i = 0; i < count; i++)
        if (causes[i].kind != HAZARD_INITIAL)
            add_once(&self->notes, causes[i].sentence);
}

cart_answer *cross_check_play(const cross_job *job, dut *opened, uint64_t seed, error *err) {
    if (!opened)
        return NULL;
    const cross_check *check = job->check;
    cart_answer *answers = xcalloc(check->count, sizeof *answers);
    const cart_in held = job->after_failure ? check->cycles[0].low & CART_CONTROLS : 0;
    if (!opened->ops->power_on(opened, seed, held) ||
        !opened->ops->run(opened, check->cycles, check->count, answers)) {
        *err = opened->error;
        free(answers);
        answers = NULL;
    }
    opened->ops->close(opened);
    return answers;
}

/* ---- The cache: a result is a line of flags, and then the notes ---- */

typedef struct {
    cross_job job;
    const design *made; /* by Yosys; NULL to check GHDL */
} build;

static bool check_once(const cross_job *job, const design *made, error *err) {
    return made ? cross_check_yosys(job, made, err) : cross_check_ghdl(job, err);
}

/* With no reset, a register that has no initial value starts as U or X. Each simulator makes known
 * levels of that in its own way, so only a difference that outlasts a reset is the tool's. */
static bool check_with_reset(cross_job job, const design *made, error *err) {
    job.options.unreset = false;
    if (!check_once(&job, made, err))
        return false;
    cross_check_note(job.check,
                     xprintf("%s's reading of %s agrees with the source only after a reset, as "
                             "when a register has no initial value",
                             made ? "Yosys" : "GHDL", job.source->title));
    return true;
}

static bool build_result(void *context, const char *folder, cache_key *key, error *err) {
    (void)key;
    const build *b = context;
    cross_check fresh = {.cycles = b->job.check->cycles, .count = b->job.check->count};
    cross_job job = b->job;
    char *work = xprintf("%s/work", folder);
    job.check = &fresh;
    job.folder = work;
    bool ok =
        folder_make(work, err) && (check_once(&job, b->made, err) ||
                                   (job.options.unreset && check_with_reset(job, b->made, err)));
    buffer text = {0};
    buffer_printf(&text, "%d%d\n", fresh.source_differs, fresh.met_unknown);
    for (size_t i = 0; i < fresh.notes.count; i++)
        buffer_printf(&text, "%s\n", fresh.notes.items[i]);
    ok = ok && cache_write(folder, "result", &text, err);
    buffer_free(&text);
    cross_check_free(&fresh);
    folder_remove(work);
    free(work);
    return ok;
}

static bool check_cached(const cross_job *job, const design *made, error *err) {
    cross_check *check = job->check;
    cache_key key = {.kind = "crosscheck"};
    cache_key_word(&key, CHECK_VERSION);
    design_key(job->source, &key);
    cache_key_word(&key, made ? made->wrapper.data : "ghdl");
    cache_key_word(&key, job->after_failure ? "failure" : "");
    cache_key_word(&key, job->options.unreset ? "unreset" : "");
    for (size_t i = 0; i < job->source->map.clock_count; i++)
        buffer_printf(&key.recipe, "%u ", job->source->map.clock_ratios[i]);
    for (size_t i = 0; i < check->count; i++) {
        buffer_append(&key.recipe, &check->cycles[i].low, sizeof(cart_in));
        buffer_append(&key.recipe, &check->cycles[i].high, sizeof(cart_in));
    }
    error missing; /* then the result says so, and is not used once Icarus is there */
    cache_key_tool(&key, "iverilog", &missing);
    char *entry = cache_get(&key, build_result, &(build){*job, made}, err);
    buffer text = {0};
    const bool ok = entry && cache_read(entry, "result", &text, err);
    string_list lines = lines_of(buffer_text(&text));
    check->source_differs |= text.size > 2 && text.data[0] == '1';
    check->met_unknown |= text.size > 2 && text.data[1] == '1';
    for (size_t i = 1; i < lines.count; i++)
        add_once(&check->notes, lines.items[i]);
    string_list_free(&lines);
    buffer_free(&text);
    cache_key_free(&key);
    free(entry);
    return ok;
}

/* ---- The check ---- */

static bool check_yosys(const cross_job *job, dut_form form, error *err) {
    design made;
    const bool ok = design_prepare(&made, &job->options, err) &&
                    design_synthesize(&made, &job->options, form == DUT_AS_GATES, err) &&
                    check_cached(job, &made, err);
    design_free(&made);
    return ok;
}

static size_t sample_count(const pin_map *map) {
    unsigned edges = 4;
    for (size_t i = 0; i < map->clock_count; i++)
        edges += map->clock_ratios[i];
    const size_t count = (size_t)SAMPLE_CYCLES * 4 / edges;
    return count > SAMPLE_CYCLES_MIN ? count : SAMPLE_CYCLES_MIN;
}

bool cross_check_run(cross_check *self, const dut_options *options, dut_form form, error *err) {
    design source;
    cross_job job = {self, &source, *options, NULL, self->cycles != NULL};
    job.options.quiet = job.options.brief = true;
    job.options.show_warnings = job.options.coverage = false;
    job.options.unset = UNSET_RANDOM;
    bool ok = design_prepare(&source, &job.options, err);
    const bool has_vhdl = source.vhdl.verilog != NULL;
    cart_cycle *sample = NULL;
    if (ok && !job.after_failure && (has_vhdl || form != DUT_AS_WRITTEN)) {
        self->count = sample_count(&source.map);
        self->cycles = sample = xcalloc(self->count, sizeof *sample);
        sample_traffic(options->cart, options->variant ? options->variant : options->cart->variants,
                       sample, self->count);
    }
    ok = ok && (!has_vhdl || check_cached(&job, NULL, err)) &&
         (form == DUT_AS_WRITTEN || check_yosys(&job, form, err));
    if (sample)
        self->cycles = NULL;
    free(sample);
    design_free(&source);
    return ok;
}

void cross_check_free(cross_check *self) { string_list_free(&self->notes); }

bool cross_check_aloud(const dut_options *options, dut_form form, const cart_cycle *cycles,
                       size_t count, error *err) {
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    static string_list said; /* each worker opens the design for itself */
    cross_check check = {.cycles = cycles, .count = count};
    const bool ok = cross_check_run(&check, options, form, err);
    pthread_mutex_lock(&lock);
    for (size_t i = 0; i < check.notes.count; i++)
        if (add_once(&said, check.notes.items[i]))
            fprintf(stderr, "note: %s\n", check.notes.items[i]);
    pthread_mutex_unlock(&lock);
    cross_check_free(&check);
    return ok;
}
