#include "report/junit.h"

#include <string.h>

#include "report/terminal.h"
#include "report/wording.h"
#include "util/file.h"
#include "util/markup.h"

#define OPENING                                                                                    \
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n  <testsuite name=\"cartbench\""

/* Escapes `text`, and frees it. */
static void append_taken(buffer *xml, buffer *text) {
    append_xml_text(xml, buffer_text(text));
    buffer_free(text);
}

static void append_case(buffer *xml, const run_result *run) {
    static const char *const elements[] = {"skipped", NULL, "failure", "error"};
    const char *element = elements[run->verdict - VERDICT_SKIPPED];
    buffer text = {0};
    buffer_printf(xml, "    <testcase classname=\"");
    append_xml_text(xml, run->cart->name);
    buffer_printf(xml, "\" name=\"");
    append_run_name(&text, run);
    append_taken(xml, &text);
    buffer_printf(xml, "\" time=\"%.3f\"%s>\n", run->seconds, element ? "" : "/");
    if (!element)
        return;
    buffer_printf(xml, "      <%s message=\"", element);
    append_headline(&text, run);
    append_taken(xml, &text);
    buffer_printf(xml, "\">");
    if (run->verdict == VERDICT_FAIL)
        terminal_append_failure(&text, run);
    append_taken(xml, &text);
    buffer_printf(xml, "</%s>\n    </testcase>\n", element);
}

static bool write_suite(const char *path, const run_summary *totals, buffer *cases, error *err) {
    buffer xml = {0};
    buffer_printf(&xml,
                  OPENING " tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" "
                          "skipped=\"%zu\" time=\"%.3f\">\n%s  </testsuite>\n</testsuites>\n",
                  totals->count, totals->failed, totals->errors, totals->skipped, totals->seconds,
                  buffer_text(cases));
    bool ok = file_write(path, xml.data, xml.size, err);
    buffer_free(&xml);
    buffer_free(cases);
    return ok;
}

bool junit_write(const char *path, const run_summary *summary, error *err) {
    buffer cases = {0};
    for (size_t i = 0; i < summary->count; i++)
        append_case(&cases, &summary->runs[i]);
    return write_suite(path, summary, &cases, err);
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
    buffer cases = {0};
    buffer_printf(&cases, "    <testcase classname=\"cartbench\" name=\"start\"><error message=\"");
    append_xml_text(&cases, message);
    buffer_printf(&cases, "\"/></testcase>\n");
    return write_suite(path, &(run_summary){.count = 1, .errors = 1}, &cases, err);
}
