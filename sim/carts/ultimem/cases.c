/* The UltiMem's coverage cases: each window, by what it maps and by direction. */
#include "carts/checks.h"
#include "ultimem.h"

static const char *const directions[] = {"write", "read"};

enum { ULTIMEM_WINDOWS = ULTIMEM_BLK5 + 1, ULTIMEM_CODES = ULTIMEM_RAM + 1 };

static void tally(const void *state, cart_in high, uint64_t *counts) {
    if (!(high & ULTIMEM_SELECTS))
        return;
    const ultimem_state um = ultimem_now(state, high);
    const ultimem_window window = ultimem_window_of(high);
    if (!ultimem_register_answers(&um, high))
        counts[(ultimem_code_of(&um, window) * ULTIMEM_WINDOWS + window) * 2 +
               ((high & CART_READ) != 0)]++;
}

static void describe(size_t index, buffer *text) {
    static const char *const codes[] = {"off", "flash", "read-only RAM", "RAM"};
    static const char *const windows[] = {"RAM1-3", "I/O2", "I/O3", "BLK1", "BLK2", "BLK3", "BLK5"};
    buffer_printf(text, "a %s of %s while it is %s", directions[index % 2],
                  windows[index / 2 % ULTIMEM_WINDOWS], codes[index / 2 / ULTIMEM_WINDOWS]);
}

const coverage_cases ultimem_cases = {ULTIMEM_CODES * ULTIMEM_WINDOWS * 2, tally, describe};
