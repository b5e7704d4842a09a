/* `cartbench bench`: records each workload's pins, and has scripts/flows/bench time everything. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "bus/catalog.h"
#include "cli/commands.h"
#include "hdl/design.h"
#include "report/json.h"
#include "run/progress.h"
#include "run/target.h"
#include "stimulus/program_player.h"
#include "util/script.h"
#include "util/share.h"

/* A recording takes 48 bytes a cycle. */
enum { CYCLES_DEFAULT = 4000000, CYCLES_MIN = 200000, CYCLES_MAX = 50000000, ROUNDS_DEFAULT = 7 };

typedef struct {
    FILE *file;
    uint64_t busy; /* cycles in which the cartridge was selected or had the bus */
} recording;

static bool record_batch(void *context, const batch *b) {
    recording *r = context;
    for (const cart_cycle *cycle = b->cycles; cycle < b->cycles + b->count; cycle++)
        r->busy += (cycle->high & CART_SELECTS) || (cycle->answer.high.lines & CART_PULL_DMA);
    return fwrite(b->cycles, sizeof *b->cycles, b->count, r->file) == b->count;
}

/* Returns the share of busy cycles, or a negative number. */
static double record(const cart_desc *cart, const image_piece *program, uint64_t cycles,
                     const char *path, error *err) {
    recording r = {fopen(path, "wb"), 0};
    if (!r.file) {
        error_set(err, "%s: %s", path, strerror(errno));
        return -1;
    }
    board b;
    program_player s;
    lockstep_result *result = xcalloc(1, sizeof *result);
    const lockstep_setup setup = {
        .board = &b,
        .judge = {.cart = cart,
                  .how = comparison_for(cart, cart->variants, COMPARE_PINS, (cart_sample){0})},
        .seed = 1,
        .watch = record_batch,
        .context = &r};
    board_init(&b, cart, cart->variants, NULL, NULL, setup.seed);
    program_player_start(&s, &(program_plan){.program = program, .expect_timeout = true}, &b);
    bool ok = lockstep_run(&setup, &s.stimulus, cycles, result, err);
    const bool written = !ferror(r.file);
    if (fclose(r.file) != 0 || !written)
        ok = fail(err, "%s: cannot write the recording: %s", path, strerror(errno));
    else if (ok && result->cycles != cycles)
        ok = fail(err, "the workload of %s stopped early: %s", cart->name, s.stimulus.reason.text);
    program_player_free(&s);
    board_free(&b);
    free(result);
    return ok ? (double)r.busy / (double)cycles : -1;
}

static void add_owned(cJSON *object, const char *name, char *text) {
    cJSON_AddStringToObject(object, name, text ? text : "");
    free(text);
}

static bool add_cart(cJSON *carts, const cart_desc *cart, uint64_t cycles, const char *parent,
                     error *err) {
    char *folder = xprintf("%s/%s", parent, cart->name);
    char *pins = xprintf("%s/pins", folder);
    char *relative = xprintf("scripts/bench/workloads/%s.prg", cart->name);
    char *workload = share_built_path(relative);
    image_piece program = {0};
    design source;
    bool ok = design_prepare(&source, &(dut_options){.cart = cart, .variant = cart->variants}, err);
    ok = ok && folder_make(folder, err) && prg_load(workload, &program, err);
    char *wrapper = ok ? design_write_wrapper(&source, folder, err) : NULL;
    const double busy = wrapper ? record(cart, &program, cycles, pins, err) : -1;

    cJSON *item = cJSON_AddObjectToObject(carts, cart->name);
    cJSON_AddNumberToObject(item, "busy", busy);
    cJSON_AddStringToObject(item, "computer", connector_of(cart)->name);
    cJSON_AddStringToObject(item, "rtl", ok ? source.files.items[0] : "");
    add_owned(item, "wired", xprintf("%llX", (unsigned long long)source.map.wired));
    add_owned(item, "wrapper", wrapper);
    add_owned(item, "workload", workload);
    add_owned(item, "recording", pins);
    add_owned(item, "folder", folder);
    design_free(&source);
    free(program.bytes);
    free(relative);
    return busy >= 0;
}

static cJSON *measure(const options *opts, const cart_desc *only, const char *folder, error *err) {
    const uint64_t cycles =
        opts->set.run.cycles.given ? opts->set.run.cycles.value : CYCLES_DEFAULT;
    cJSON *job = cJSON_CreateObject();
    add_owned(job, "cartbench", realpath("/proc/self/exe", NULL));
    add_owned(job, "share", share_path("."));
    cJSON_AddNumberToObject(job, "cycles", (double)cycles);
    cJSON_AddNumberToObject(job, "rounds",
                            opts->rounds.given ? (double)opts->rounds.value : ROUNDS_DEFAULT);
    cJSON_AddBoolToObject(job, "all", opts->all);
    cJSON *carts = cJSON_AddObjectToObject(job, "carts");
    for (size_t i = 0; i < catalog_count(); i++) {
        if ((!only || only == catalog_at(i)) &&
            !add_cart(carts, catalog_at(i), cycles, folder, err)) {
            cJSON_Delete(job);
            return NULL;
        }
    }
    fprintf(stderr, "measuring, which takes a few minutes; keep the machine otherwise idle\n");
    return script_run("bench", folder, job, err);
}

int cmd_bench(const options *opts, error *err) {
    const cart_desc *only = NULL;
    if (!target_cart(&opts->set.design, &only, err))
        return 2;
    if (opts->set.run.files.count)
        error_set(err, "bench takes no file, but was given '%s'", opts->set.run.files.items[0]);
    else if (opts->set.run.cycles.given &&
             (opts->set.run.cycles.value < CYCLES_MIN || opts->set.run.cycles.value > CYCLES_MAX))
        error_set(err, "bench takes --cycles from 200k to 50M");
    else if (opts->rounds.given && (opts->rounds.value < 1 || opts->rounds.value > 1000))
        error_set(err, "--rounds takes 1 to 1000");
    char *folder = *err->text ? NULL : folder_make_temporary(NULL, err);
    if (!folder)
        return 2;
    progress_start(); /* so that Ctrl-C still removes the recordings */
    cJSON *result = measure(opts, only, folder, err);
    folder_remove(folder);
    free(folder);
    if (!result)
        return 2;
    if (opts->set.output.json)
        json_print(cJSON_DetachItemFromObject(result, "figures"));
    else
        fputs(cJSON_GetStringValue(cJSON_GetObjectItem(result, "text")), stdout);
    cJSON_Delete(result);
    return 0;
}
