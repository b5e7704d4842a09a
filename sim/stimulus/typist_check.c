/* The one part of the typist that needs the C library, kept apart so that the rest links without.
 */
#include "stimulus/typist.h"

bool typist_check_text(const char *text, const machine_type *computer, error *err) {
    unsigned loads = 0;
    for (const char *at = text; at && *at;) {
        action act = action_read(&at, computer);
        if (act.kind == ACTION_INVALID)
            return fail(err, "--type: '%.*s', at position %zu, %s", (int)act.length, act.text,
                        (size_t)(act.text - text) + 1, act.problem);
        if (act.kind == ACTION_LOAD && ++loads > 1)
            return fail(err, "--type: {LOAD} may stand only once");
    }
    return true;
}
