/* The REU's coverage cases: each event of each kind of transfer, and the ends of a verify. */
#include "carts/checks.h"
#include "reu.h"

enum {
    BY_COMMAND,
    BY_FF00,
    STALL_AT_START,
    STALL_MIDWAY,
    STALL_AT_END,
    STALL_LATE,
    STALL_LONG,
    END_PLAIN,
    END_AUTOLOAD,
    END_INTERRUPT,
    END_RESET,
    EVENTS
};

enum {
    REU_KINDS = 4,
    DIFFERS_EARLY = EVENTS * REU_KINDS,
    DIFFERS_BEFORE_LAST,
    DIFFERS_IN_LAST_TWO
};
enum { DIFFERS_IN_LAST = DIFFERS_IN_LAST_TWO + 1, REU_CASES };

static void tally_verify_end(const reu_state *reu, cart_in high, uint64_t *counts) {
    const bool differs =
        cart_data(high) != (reu_in_empty_bank(reu) ? reu->latch : cart_mem_data(high));
    if (reu->step != REU_STEP_VERIFY_EXTRA)
        counts[DIFFERS_IN_LAST] += differs;
    else if (reu->length != 1)
        counts[DIFFERS_EARLY]++;
    else
        counts[differs ? DIFFERS_IN_LAST_TWO : DIFFERS_BEFORE_LAST]++;
}

static void tally(const void *state, cart_in high, uint64_t *counts) {
    const reu_state *reu = state;
    if (!reu_busy(reu) && (high & CART_READ))
        return;
    reu_state next = *reu;
    reu_model.clock(&next, high);
    uint64_t *events = counts + EVENTS * reu_kind(reu_busy(reu) ? reu : &next);
    if (!reu_busy(reu)) {
        events[high & CART_IO2 ? BY_COMMAND : BY_FF00] += reu_busy(&next);
        return;
    }
    if (high & CART_RESET) {
        events[END_RESET]++;
        return;
    }
    if (high & CART_BA_LOW_EARLY)
        events[reu->step == REU_STEP_WAIT ? STALL_AT_START
               : reu->length == 1         ? STALL_AT_END
                                          : STALL_MIDWAY]++;
    else if (high & CART_BA_LOW)
        events[STALL_LATE]++;
    events[STALL_LONG] += (high & CART_VIDEO_OWNS) != 0;
    if (reu_busy(&next))
        return;
    events[reu->command & REU_AUTOLOAD ? END_AUTOLOAD : END_PLAIN]++;
    events[END_INTERRUPT] += reu_irq_wanted(&next);
    if (reu_kind(reu) == REU_VERIFY)
        tally_verify_end(reu, high, counts);
}

static void describe(size_t index, buffer *text) {
    static const char *const kinds[] = {"stash", "fetch", "swap", "verify"};
    static const char *const events[] = {"is started by its command",
                                         "is started by a write to $FF00",
                                         "finds BA low before its first byte",
                                         "finds BA low between its first byte and its last",
                                         "finds BA low at its last byte",
                                         "sees BA fall late in a cycle",
                                         "is stalled until the VIC-II has the bus",
                                         "ends without autoload",
                                         "ends with autoload",
                                         "ends with an interrupt",
                                         "is ended by a reset"};
    static const char *const differences[] = {"before its last two bytes",
                                              "in its last byte but one",
                                              "in both of its last two bytes", "in its last byte"};
    if (index < DIFFERS_EARLY)
        buffer_printf(text, "a %s that %s", kinds[index / EVENTS], events[index % EVENTS]);
    else
        buffer_printf(text, "a verify that differs %s", differences[index - DIFFERS_EARLY]);
}

const coverage_cases reu_cases = {REU_CASES, tally, describe};
