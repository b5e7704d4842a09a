/* The text of --type. */
#include "formats/key_names.h"
#include "fuzz.h"
#include "util/buffer.h"

void fuzz_seeds(void) {
    SEED(
        "LOAD\"*\",8\\nrun\r\n\xC2\xA3{F1}{SHIFT+RUN/STOP}{WAIT 100}{UNTIL READY.}{HOLD C=}{LOAD}");
}

void fuzz_one(const uint8_t *bytes, size_t size) {
    char *text = memcpy(xcalloc(size + 1, 1), bytes, size);
    for (const machine_type *const *type = machine_types; *type; type++) {
        for (const char *at = text;;) {
            const char *before = at;
            const action next = action_read(&at, *type);
            fuzz_touch((const uint8_t *)next.text, next.length);
            if (next.kind == ACTION_END || next.kind == ACTION_INVALID)
                break;
            REQUIRE(at > before && at <= text + size);
        }
    }
    free(text);
}
