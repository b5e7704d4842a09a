/* The FE3's coverage cases. A window that is switched off counts as a ninth mode. */
#include "carts/checks.h"
#include "fe3.h"

static const char *const directions[] = {"write", "read"};

enum { FE3_WINDOWS = 5, FE3_SWITCHED_OFF = FE3_MODE_7 + 1 };

static void tally(const void *state, cart_in high, uint64_t *counts) {
    const unsigned window = fe3_window(high);
    if (!window)
        return;
    const fe3_state fe3 = fe3_now(state, high);
    const unsigned mode = fe3.resource & window ? FE3_SWITCHED_OFF : fe3_mode_of(&fe3);
    counts[(mode * FE3_WINDOWS + __builtin_ctz(window)) * 2 + ((high & CART_READ) != 0)]++;
}

static void describe(size_t index, buffer *text) {
    static const char *const modes[] = {
        "in Start mode",   "in Flash mode",      "in Super ROM mode",
        "in RAM/ROM mode", "in RAM 1 mode",      "in Super RAM mode",
        "in RAM 2 mode",   "in the eighth mode", "while it is switched off"};
    static const char *const windows[] = {"RAM1-3", "BLK1", "BLK2", "BLK3", "BLK5"};
    buffer_printf(text, "a %s of %s %s", directions[index % 2], windows[index / 2 % FE3_WINDOWS],
                  modes[index / 2 / FE3_WINDOWS]);
}

const coverage_cases fe3_cases = {(FE3_SWITCHED_OFF + 1) * FE3_WINDOWS * 2, tally, describe};
