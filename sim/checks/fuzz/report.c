/* What a campaign adds to the common reports. */
#include <inttypes.h>
#include <stdlib.h>

#include "checks/fuzz/campaign.h"
#include "report/json.h"
#include "report/terminal.h"
#include "run/outputs.h"

/* All that shards must have in common. */
static cJSON *campaign_object(const fuzz_campaign *c) {
    buffer text = {0};
    campaign_append_options(c, (option_number){0}, (option_number){0}, &text);
    cJSON *object = cJSON_CreateObject();
    json_add_text(object, "version", CARTBENCH_VERSION);
    json_add_text(object, "options", buffer_text(&text) + (text.size > 0));
    buffer_free(&text);
    buffer_printf(&text, "%" PRIu64, c->set->design.seed.value);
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

static void add_json(cJSON *object, const run_summary *summary, const void *context) {
    const fuzz_campaign *c = context;
    const option_shard given = c->set->run.shard;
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
}

static void print(const run_summary *summary, const void *context) {
    const fuzz_campaign *c = context;
    for (size_t i = 0; c->run_count > 1 && i < c->run_count; i++)
        terminal_print_line(stdout, &c->runs[i]);
    terminal_print_summary(stdout, summary);
    terminal_print_coverage(stdout, summary, c->set->output.verbose);
}

int campaign_report(const fuzz_campaign *c, double seconds, error *err) {
    return outputs_write(c->set, c->runs, c->run_count, seconds,
                         &(report_extras){add_json, print, c}, err);
}
