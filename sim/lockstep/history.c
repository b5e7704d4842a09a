#include "lockstep/history.h"

#include <stdlib.h>

#include "util/buffer.h"

/* Enough to show the rest of the failing instruction, and what came of it. */
enum { CYCLES_AFTER = 16 };

static bool can_replay(const lockstep_setup *setup) {
    const dut *design = lockstep_design(setup);
    return design && design->ops->save && setup->window && setup->window->vcd_path;
}

void history_snapshot(const history *past, const lockstep_setup *setup) {
    if (can_replay(setup))
        lockstep_design(setup)->ops->save(lockstep_design(setup), past->opened % 2);
}

void history_add(history *past, const batch *b) { past->batches[past->opened++ % 2] = b; }

static size_t index_in(const batch *b, uint64_t cycle) {
    return cycle < b->first ? 0 : cycle - b->first > b->count ? b->count : cycle - b->first;
}

bool history_follow(dut *design, const batch *b, cart_answer *answers, const char *vcd_path,
                    uint64_t first, uint64_t count) {
    const dut_ops *ops = design->ops;
    size_t from = index_in(b, first);
    size_t to = index_in(b, first + count);
    if (from == to)
        return ops->run(design, b->cycles, b->count, answers);
    return ops->run(design, b->cycles, from, answers) &&
           (b->first + from != first || ops->trace(design, vcd_path)) &&
           ops->run(design, b->cycles + from, to - from, answers + from) &&
           (b->first + to != first + count || ops->trace(design, NULL)) &&
           ops->run(design, b->cycles + to, b->count - to, answers + to);
}

static bool replay(history *past, const lockstep_setup *setup, uint64_t oldest) {
    dut *design = lockstep_design(setup);
    trace_window *kept = setup->window;
    cart_answer *unused = xcalloc(BATCH_CYCLES, sizeof *unused);
    design->ops->restore(design, oldest % 2);
    bool ok = true;
    for (uint64_t n = oldest; ok && n < past->opened; n++)
        ok = history_follow(design, past->batches[n % 2], unused, kept->vcd_path,
                            kept->record.first, kept->record.count);
    free(unused);
    kept->traced = ok;
    return ok;
}

bool history_keep(history *past, const lockstep_setup *setup, uint64_t cycle, bool trace) {
    const uint64_t oldest = past->opened < 2 ? 0 : past->opened - 2;
    const batch *newest = past->batches[(past->opened - 1) % 2];
    const uint64_t end = newest->first + index_in(newest, cycle + 1 + CYCLES_AFTER);
    const batch *older = past->batches[oldest % 2];
    const size_t skipped = end > BATCH_CYCLES ? index_in(older, end - BATCH_CYCLES) : 0;

    batch *record = &setup->window->record;
    record->first = older->first + skipped;
    record->count = 0;
    record->model = batch_state_at(older, setup->judge.cart, skipped);
    for (uint64_t n = oldest; n < past->opened; n++) {
        const batch *b = past->batches[n % 2];
        for (size_t i = index_in(b, record->first); i < index_in(b, end); i++) {
            record->cycles[record->count] = b->cycles[i];
            record->followed[record->count++] =
                setup->follower ? b->followed[i] : b->cycles[i].answer;
        }
    }
    setup->window->focus = cycle - record->first;
    setup->window->traced = false;
    return !trace || !can_replay(setup) || replay(past, setup, oldest);
}
