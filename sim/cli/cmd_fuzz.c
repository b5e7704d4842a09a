/* `cartbench fuzz`: runs a campaign, or one shard of it, or merges the shards' reports. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "checks/formal/unreachable.h"
#include "checks/fuzz/campaign.h"
#include "checks/fuzz/merge.h"
#include "cli/commands.h"
#include "report/coverage_report.h"
#include "report/html.h"
#include "report/json.h"
#include "report/junit.h"
#include "report/terminal.h"
#include "run/progress.h"
#include "run/target.h"
#include "util/file.h"

/* Years of simulation, and still a number that JSON holds exactly. */
#define CYCLES_MAX 1000000000000000U

static bool choose_rounds(fuzz_campaign *c, error *err) {
    const option_shard shard = c->opts->shard.count ? c->opts->shard : (option_shard){1, 1};
    c->cycles = c->opts->cycles.given ? c->opts->cycles.value : CAMPAIGN_CYCLES_DEFAULT;
    if (c->cycles < 1 || c->cycles > CYCLES_MAX)
        return fail(err, "--cycles takes 1 to 1000000G");
    c->rounds = (c->cycles - 1) / ROUND_CYCLES + 1;
    c->first = c->rounds * (shard.index - 1) / shard.count + 1;
    c->last = c->rounds * shard.index / shard.count;
    return shard.count <= c->rounds ||
           fail(err, "%u shards need more --cycles: each runs whole rounds, of %u cycles",
                shard.count, ROUND_CYCLES);
}

static bool choose_runs(fuzz_campaign *c, error *err) {
    target_choice *chosen = NULL;
    if (c->opts->words.count)
        return fail(err, "fuzz takes no file '%s'; HDL goes after --hdl, and reports after --merge",
                    c->opts->words.items[0]);
    if (!target_choose(c->opts, &chosen, &c->run_count, err))
        return false;
    c->runs = xcalloc(c->run_count, sizeof *c->runs);
    for (size_t i = 0; i < c->run_count; i++) {
        c->runs[i].cart = chosen[i].cart;
        c->runs[i].variant = chosen[i].variant;
    }
    free(chosen);
    return true;
}

/* All that shards must have in common. */
static cJSON *campaign_object(const fuzz_campaign *c) {
    options common = *c->opts;
    buffer text = {0};
    common.seed.given = common.cycles.given = false;
    options_append(&common, OPTIONS_DESIGN | OPTIONS_RUN, &text);
    cJSON *object = cJSON_CreateObject();
    json_add_text(object, "version", CARTBENCH_VERSION);
    json_add_text(object, "options", buffer_text(&text) + (text.size > 0));
    buffer_free(&text);
    buffer_printf(&text, "%" PRIu64, common.seed.value);
    json_add_text(object, "seed", text.data);
    buffer_free(&text);
    cJSON_AddNumberToObject(object, "cycles", (double)c->cycles);
    cJSON_AddNumberToObject(object, "rounds", (double)c->rounds);
    cJSON *carts = cJSON_AddArrayToObject(object, "carts");
    for (size_t i = 0; i < c->run_count; i++) {
        char *name = xprintf("%s %s", c->runs[i].cart->name, c->runs[i].variant->name);
        cJSON_AddItemToArray(carts, cJSON_CreateString(name));
        free(name);
    }
    return object;
}

static void print_json(const fuzz_campaign *c, const run_summary *summary) {
    const option_shard given = c->opts->shard;
    cJSON *object = json_summary(summary);
    cJSON_AddItemToObject(object, "campaign", campaign_object(c));
    cJSON *shard = cJSON_AddObjectToObject(object, "shard");
    cJSON_AddNumberToObject(shard, "index", given.count ? given.index : 1);
    cJSON_AddNumberToObject(shard, "count", given.count ? given.count : 1);
    for (size_t i = 0; i < c->run_count; i++) {
        if (!c->failing_rounds[i])
            continue;
        cJSON *run = cJSON_GetArrayItem(cJSON_GetObjectItem(object, "runs"), (int)i);
        cJSON_AddNumberToObject(run, "round", (double)c->failing_rounds[i]);
        if (&c->runs[i] == summary->worst)
            cJSON_AddNumberToObject(object, "round", (double)c->failing_rounds[i]);
    }
    json_print(object);
}

static int report(const fuzz_campaign *c, double seconds, error *err) {
    run_summary *summary = xcalloc(1, sizeof *summary);
    summary_make(summary, c->runs, c->run_count, seconds);
    int status = summary->verdict;
    /* A failure cuts the campaign short, so its coverage would say little. */
    for (size_t i = 0; status != VERDICT_PASS && i < c->run_count; i++)
        coverage_free(&c->runs[i].coverage);
    unreachable_mark(c->opts, c->runs, c->run_count);
    for (size_t i = 0; c->opts->html && i < c->run_count; i++)
        html_keep(&c->runs[i], &(html_run){.run_count = c->run_count});
    if ((c->opts->junit && !junit_write(c->opts->junit, summary, err)) ||
        (c->opts->html && !html_write(c->opts->html, summary, c->opts->argv, err))) {
        status = VERDICT_ERROR;
    } else if (c->opts->json) {
        print_json(c, summary);
    } else {
        for (size_t i = 0; c->run_count > 1 && i < c->run_count; i++)
            terminal_print_line(stdout, &c->runs[i]);
        terminal_print_summary(stdout, summary);
        terminal_print_coverage(stdout, summary, c->opts->verbose);
    }
    free(summary);
    return status;
}

static bool read_report(shard_reports *all, const char *path, error *err) {
    buffer text = {0};
    bool ok = true;
    if (strcmp(path, "-") == 0) {
        char block[4096];
        for (size_t count = 0; ok && (count = fread(block, 1, sizeof block, stdin)) > 0;) {
            buffer_append(&text, block, count);
            ok = text.size <= MERGE_FILE_MAX || fail(err, "standard input: more than 256 MB");
        }
        path = "standard input";
    } else {
        ok = file_read(path, MERGE_FILE_MAX, &text, err);
    }
    ok = ok && merge_add(all, path, buffer_text(&text), text.size, err);
    buffer_free(&text);
    return ok;
}

static int merge(const options *opts, error *err) {
    shard_reports all = {0};
    bool ok = !(opts->junit || opts->html) ||
              fail(err, "--%s is for the shards themselves, not for --merge",
                   opts->junit ? "junit" : "html");
    for (size_t i = 0; ok && i < opts->words.count; i++)
        ok = read_report(&all, opts->words.items[i], err);
    cJSON *merged = ok ? merge_finish(&all, err) : NULL;
    merge_free(&all);
    if (!merged)
        return VERDICT_ERROR;
    const int status = json_number(merged, "failed") > 0 ? VERDICT_FAIL : VERDICT_PASS;
    if (opts->json) {
        json_print(merged);
        return status;
    }
    buffer text = {0};
    merge_append_words(&text, merged, opts->verbose);
    fputs(buffer_text(&text), stdout);
    buffer_free(&text);
    cJSON_Delete(merged);
    return status;
}

int cmd_fuzz(const options *opts, error *err) {
    if (opts->merge)
        return merge(opts, err);
    if (opts->html && !html_can_write(opts->html, err))
        return VERDICT_ERROR;
    const double started = seconds_now();
    fuzz_campaign c = {.opts = opts};
    int status = VERDICT_ERROR;
    if (choose_rounds(&c, err) && (!opts->junit || file_can_write(opts->junit, err)) &&
        choose_runs(&c, err)) {
        progress_start();
        const bool ran = campaign_run(&c, err);
        progress_clear();
        status = ran ? report(&c, seconds_now() - started, err) : VERDICT_ERROR;
    }
    error ignored;
    if (status == VERDICT_ERROR && opts->junit)
        junit_write_error(opts->junit, err->text, &ignored);
    if (status == VERDICT_ERROR && opts->html)
        html_write_error(opts->html, err->text, &ignored);
    for (size_t i = 0; c.runs && i < c.run_count; i++)
        result_free(&c.runs[i]);
    free(c.runs);
    free(c.failing_rounds);
    return status;
}
