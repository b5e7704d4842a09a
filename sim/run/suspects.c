#include "run/suspects.h"

#include <stdlib.h>

#include "run/transcribe.h"
#include "stimulus/vector_player.h"

enum { LEAD_UP_MAX = 64 };

/* Frees `part`. Afterwards the inputs are as at the start of a vector, and both sides are reset. */
static void append(vector *trial, vector part) {
    for (size_t i = 0; i < part.step_count; i++)
        vector_add(trial, part.steps[i]);
    vector_free(&part);
    const connector *port = connector_of(trial->cart);
    if (port->has_dma)
        vector_add(trial, (vector_step){.kind = STEP_BA});
    if (port->has_shapes)
        vector_add(trial, (vector_step){.kind = STEP_SELECTS});
    vector_add(trial, (vector_step){.kind = STEP_VIDEO, .addr = cart_addr(CART_IDLE)});
    vector_add(trial, (vector_step){.kind = STEP_RESET, .count = 4});
}

void suspects_collect(vector *trial, const judge *j, const findings *found, const batch *judged) {
    trial->path = "the differences after a waived rule";
    trial->cart = j->cart;
    for (size_t n = 0; n < found->suspect_count; n++) {
        const uint64_t cycle = found->suspects[n].cycle;
        if (cycle < judged->first || cycle >= judged->first + judged->count ||
            (n && cycle == found->suspects[n - 1].cycle))
            continue;
        const size_t end = cycle - judged->first + 1;
        for (size_t length = 1; length <= LEAD_UP_MAX && length < 2 * end; length *= 2)
            append(trial, transcribe(j->cart, judged, length < end ? end - length : 0, end));
    }
}

bool suspects_fail(const vector *trial, const target *sides, uint64_t seed) {
    if (!trial->step_count)
        return false;
    board *b = xcalloc(1, sizeof *b);
    lockstep_result *result = xcalloc(1, sizeof *result);
    board_init(b, trial->cart, sides->variant, NULL, NULL, seed);
    const lockstep_setup setup = {.board = b,
                                  .leader = sides->setup.leader,
                                  .follower = sides->setup.follower,
                                  .judge = sides->setup.judge,
                                  .seed = seed};
    vector_player player;
    error ignored;
    vector_player_start(&player, trial, b, false);
    const bool fails = !sides->engine(&setup, &player.stimulus, UINT64_MAX, result, &ignored) ||
                       findings_failure(&result->found);
    vector_player_free(&player);
    board_free(b);
    free(b);
    free(result);
    return fails;
}
