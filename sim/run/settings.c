#include "run/settings.h"

#include <inttypes.h>

#include "util/workers.h"

size_t settings_jobs(const run_settings *run) {
    return run->jobs.given ? run->jobs.value : workers_available();
}

void rerun_begin(buffer *text, const output_settings *output, const char *name) {
    buffer_shell_word(text, output->argv[0]);
    buffer_printf(text, " %s", name);
}

void rerun_add_number(buffer *text, const char *name, option_number number) {
    if (number.given)
        buffer_printf(text, " --%s %" PRIu64, name, number.value);
}
