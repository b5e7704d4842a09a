#include "run/outputs.h"

#include <stdlib.h>
#include <string.h>

#include "report/html.h"
#include "report/json.h"
#include "report/junit.h"
#include "report/terminal.h"
#include "util/file.h"

static bool is_input(const settings *set, word_list more, const char *path) {
    const char *const files[] = {set->run.flash, set->run.ram, set->run.channels, set->design.pins};
    const word_list lists[] = {set->design.hdl,
                               set->design.against,
                               set->design.model,
                               set->run.disk,
                               set->run.files,
                               more,
                               {files, CART_COUNT(files)}};
    for (size_t n = 0; n < CART_COUNT(lists); n++)
        for (size_t i = 0; i < lists[n].count; i++)
            if (lists[n].items[i] && file_is_same(lists[n].items[i], path))
                return true;
    return false;
}

bool outputs_check(const settings *set, word_list more_inputs, error *err) {
    const char *const outputs[] = {set->run.save_flash, set->run.save_ram, set->output.junit,
                                   set->output.html};
    if (set->output.html && !html_available(err))
        return false;
    for (size_t i = 0; i < CART_COUNT(outputs); i++) {
        if (!outputs[i])
            continue;
        if (is_input(set, more_inputs, outputs[i]))
            return fail(err, "%s is an input, and an input is never written; choose another name",
                        outputs[i]);
        for (size_t n = 0; n < i; n++)
            if (outputs[n] &&
                (strcmp(outputs[n], outputs[i]) == 0 || file_is_same(outputs[n], outputs[i])))
                return fail(err, "%s is named for two outputs", outputs[i]);
        if (!file_can_write(outputs[i], err))
            return false;
    }
    return true;
}

static void print(const settings *set, const run_summary *summary, const report_extras *extras) {
    if (set->output.json) {
        cJSON *object = json_summary(summary);
        if (extras && extras->add_json)
            extras->add_json(object, summary, extras->context);
        json_print(object);
    } else if (extras && extras->print) {
        extras->print(summary, extras->context);
    } else {
        terminal_print_summary(stdout, summary);
        if (set->design.coverage)
            terminal_print_coverage(stdout, summary, set->output.verbose);
    }
}

int outputs_write(const settings *set, const run_result *runs, size_t count, double seconds,
                  const report_extras *extras, error *err) {
    const output_settings *output = &set->output;
    run_summary *summary = xcalloc(1, sizeof *summary);
    summary_make(summary, runs, count, seconds);
    int status = summary->verdict;
    if ((output->junit && !junit_write(output->junit, summary, err)) ||
        (output->html && !html_write(output->html, summary, output->argv, err)))
        status = VERDICT_ERROR;
    else
        print(set, summary, extras);
    free(summary);
    return status;
}

/* The command may have stopped before it knew all its inputs, so only a report is replaced. */
void outputs_error(const output_settings *output, const char *message) {
    error ignored;
    if (output->junit && (!file_exists(output->junit) || junit_is_report(output->junit)))
        junit_write_error(output->junit, message, &ignored);
    if (output->html && (!file_exists(output->html) || html_is_report(output->html)))
        html_write_error(output->html, message, &ignored);
}
