#include "checks/capture/capture.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "checks/capture/report.h"
#include "cli/option_table.h"
#include "report/html.h"
#include "report/json.h"
#include "report/junit.h"
#include "run/progress.h"
#include "run/target.h"
#include "util/file.h"
#include "util/text.h"

/* sigrok's own session file is named too, so that it gets advice. */
static bool is_capture(const char *path) {
    return recording_format_of(path) || text_is(file_suffix(path), "sr");
}

bool run_is_capture(const options *opts) {
    bool found = opts->channels;
    for (size_t i = 0; i < opts->words.count; i++)
        found |= is_capture(opts->words.items[i]) && !file_is_folder(opts->words.items[i]);
    return found;
}

static bool is_given(const options *opts, const option_row *row) {
    const void *field = (const char *)opts + row->field;
    switch (row->kind) {
    case OPTION_FLAG:
        return *(const bool *)field;
    case OPTION_TEXT:
        return *(const char *const *)field;
    case OPTION_LIST:
        return ((const word_list *)field)->count;
    case OPTION_CHOICE:
        return *(const unsigned *)field;
    case OPTION_NUMBER:
        return ((const option_number *)field)->given;
    default:
        return ((const option_shard *)field)->count;
    }
}

/* An option that would be ignored might be taken for a check that was made. */
static bool check_options(const options *opts, error *err) {
    static const char *const taken[] = {"cart", "variant", "size", "model", "channels", "compare",
                                        "json", "junit",   "html", "out",   "verbose",  "jobs"};
    for (const option_row *row = option_table; row < option_table + option_table_size; row++) {
        bool applies = false;
        for (size_t i = 0; i < CART_COUNT(taken); i++)
            applies |= strcmp(row->name, taken[i]) == 0;
        if (!applies && (row->commands & FOR_RUN) && is_given(opts, row))
            return fail(err, "--%s does not apply to a capture, which is checked against the model",
                        row->name);
    }
    if (opts->words.count != 1 || !is_capture(opts->words.items[0]))
        return fail(err, "give one capture, a .vcd or .csv file, and no other file with it");
    const char *path = opts->words.items[0];
    if (!recording_format_of(path))
        return fail(err, "%s: export it first, with: sigrok-cli -i FILE.sr -O csv -o FILE.csv",
                    path);
    return true;
}

static bool check_junit(const options *opts, error *err) {
    bool is_input = opts->channels && file_is_same(opts->junit, opts->channels);
    for (size_t i = 0; i < opts->words.count; i++)
        is_input |= file_is_same(opts->junit, opts->words.items[i]);
    for (size_t i = 0; i < opts->model.count; i++)
        is_input |= file_is_same(opts->junit, opts->model.items[i]);
    return is_input
               ? fail(err, "%s is an input, and an input is never written; choose another name",
                      opts->junit)
               : file_can_write(opts->junit, err);
}

static bool load_map(const options *opts, recording *rec, channel_map *map, error *err) {
    buffer text = {0};
    const cart_variant *chosen = NULL;
    const bool ok = target_cart(opts, &map->cart, err) &&
                    (opts->channels ? file_read(opts->channels, CHANNEL_MAP_SIZE_MAX, &text, err) &&
                                          channel_map_parse(map, rec, opts->channels,
                                                            buffer_text(&text), text.size, err)
                                    : channel_map_by_name(map, rec, err)) &&
                    target_variant(opts, map->cart, &chosen, err);
    buffer_free(&text);
    if (ok && chosen && map->variant && chosen != map->variant)
        return fail(err, "%s is for %s %s, not %s", opts->channels, map->cart->name,
                    map->variant->name, chosen->name);
    if (ok && !map->variant)
        map->variant = chosen ? chosen : map->cart->variants;
    return ok;
}

static int report(const options *opts, const capture_report *found, double seconds, error *err) {
    const replay_result *result = found->result;
    buffer text = {0};
    capture_append_reason(&text, found);
    run_result *run = xcalloc(1, sizeof *run);
    *run = (run_result){.name = xprintf("%s", found->recording->path),
                        .cart = found->map->cart,
                        .variant = found->map->variant,
                        .verdict = result->outcome == REPLAY_MATCHED ? VERDICT_PASS : VERDICT_FAIL,
                        .reason = text.data,
                        .cycles = result->cycles,
                        .compared_cycles = result->compared_cycles,
                        .seconds = seconds};
    text = (buffer){0};
    capture_append_report(&text, found);
    run->note = text.data;
    run->found.selected_cycles = result->answered_cycles;
    run_summary *summary = xcalloc(1, sizeof *summary);
    summary_make(summary, run, 1, seconds);

    int status = run->verdict;
    if ((opts->junit && !junit_write(opts->junit, summary, err)) ||
        (opts->html && !html_write(opts->html, summary, opts->argv, err))) {
        status = VERDICT_ERROR;
    } else if (opts->json) {
        cJSON *object = json_summary(summary);
        /* These describe a simulated run, and would be wrong here. */
        cJSON_DeleteItemFromObject(object, "selects");
        cJSON_DeleteItemFromObject(object, "absent_pins");
        capture_add_json(object, found);
        json_print(object);
    } else {
        fputs(run->note, stdout);
    }
    result_free(run);
    free(run);
    free(summary);
    return status;
}

static int replay_file(const options *opts, const char *path, error *err) {
    const double started = seconds_now();
    FILE *file = fopen(path, "rb");
    if (!file) {
        error_set(err, "%s: %s", path, strerror(errno));
        return VERDICT_ERROR;
    }
    recording rec;
    channel_map map = {0};
    replay_result *result = xcalloc(1, sizeof *result);
    int status = VERDICT_ERROR;
    if (recording_open(&rec, path, file, recording_format_of(path), err) &&
        load_map(opts, &rec, &map, err) &&
        replay_capture(&rec, &map, opts->compare ? target_level(opts) : COMPARE_EFFECTS, result,
                       err))
        status = report(opts, &(capture_report){&rec, &map, result}, seconds_now() - started, err);
    recording_close(&rec);
    free(result);
    return status;
}

int run_capture(const options *opts, error *err) {
    if ((opts->junit && !check_junit(opts, err)) ||
        (opts->html && !html_can_write(opts->html, err)))
        return VERDICT_ERROR;
    const int status =
        check_options(opts, err) ? replay_file(opts, opts->words.items[0], err) : VERDICT_ERROR;
    error ignored;
    if (status == VERDICT_ERROR && opts->junit)
        junit_write_error(opts->junit, err->text, &ignored);
    if (status == VERDICT_ERROR && opts->html)
        html_write_error(opts->html, err->text, &ignored);
    return status;
}
