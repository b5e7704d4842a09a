#include "report/junit.h"

#include <stdlib.h>
#include <string.h>

#include "report/terminal.h"
#include "report/wording.h"
#include "util/file.h"
#include "util/markup.h"

#define OPENING                                                                                    \
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"cartbench\""

static void append_case(buffer *xml, const junit_case *each) {
    static const char *const elements[] = {"skipped", NULL, "failure", "error"};
    const char *element = elements[each->verdict - VERDICT_SKIPPED];
    buffer_printf(xml, "    <testcase classname=\"");
    append_xml_text(xml, each->group);
    buffer_printf(xml, "\" name=\"");
    append_xml_text(xml, buffer_text(&each->name));
    buffer_printf(xml, "\" time=\"%.3f\"%s>\n", each->seconds,
                  element || each->details.size ? "" : "/");
    if (element) {
        buffer_printf(xml, "      <%s message=\"", element);
        append_xml_text(xml, buffer_text(&each->message));
        buffer_printf(xml, "\">");
    } else if (each->details.size) {
        buffer_printf(xml, "      <%s>", element = "system-out");
    }
    append_xml_text(xml, buffer_text(&each->details));
    if (element)
        buffer_printf(xml, "</%s>\n    </testcase>\n", element);
}

bool junit_write_cases(const char *path, junit_case *cases, size_t count, double seconds,
                       error *err) {
    size_t totals[VERDICT_ERROR - VERDICT_SKIPPED + 1] = {0};
    buffer body = {0};
    for (junit_case *each = cases; each < cases + count; each++) {
        totals[each->verdict - VERDICT_SKIPPED]++;
        append_case(&body, each);
        buffer_free(&each->name);
        buffer_free(&each->message);
        buffer_free(&each->details);
    }
    buffer xml = {0};
    buffer_printf(&xml,
                  OPENING " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" "
                          "skipped=\"%zu\" time=\"%.3f\">\n%s  </testsuite>\n</testsuites>\n",
                  count, totals[VERDICT_FAIL - VERDICT_SKIPPED],
                  totals[VERDICT_ERROR - VERDICT_SKIPPED], totals[0], seconds, buffer_text(&body));
    const bool ok = file_write(path, xml.data, xml.size, err);
    buffer_free(&xml);
    buffer_free(&body);
    return ok;
}

bool junit_write(const char *path, const run_summary *summary, error *err) {
    junit_case *cases = xcalloc(summary->count, sizeof *cases);
    for (size_t i = 0; i < summary->count; i++) {
        const run_result *run = &summary->runs[i];
        cases[i] = (junit_case){
            .group = run->cart->name, .verdict = run->verdict, .seconds = run->seconds};
        append_run_name(&cases[i].name, run);
        append_headline(&cases[i].message, run);
        if (run->verdict == VERDICT_FAIL)
            terminal_append_failure(&cases[i].details, run);
    }
    const bool ok = junit_write_cases(path, cases, summary->count, summary->seconds, err);
    free(cases);
    return ok;
}

bool junit_is_report(const char *path) {
    buffer start = {0};
    error too_large;
    if (file_size(path)) /* so not a pipe, which would wait for a writer */
        file_read_own(path, sizeof OPENING, &start, &too_large);
    const bool ours = strncmp(buffer_text(&start), OPENING, strlen(OPENING)) == 0;
    buffer_free(&start);
    return ours;
}

bool junit_write_error(const char *path, const char *message, error *err) {
    junit_case only = {.group = "cartbench", .verdict = VERDICT_ERROR};
    buffer_printf(&only.name, "start");
    buffer_printf(&only.message, "%s", message);
    return junit_write_cases(path, &only, 1, 0, err);
}
