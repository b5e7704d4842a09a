#include "fuses/test_vectors.h"

#include <stdio.h>

enum { FAILURES_LISTED = 10, ROUNDS_MAX = 2 * CELLS_MAX };

typedef struct {
    const logic *logic;
    bool level[SIGNAL_COUNT];
    bool outside[PADS_MAX], driven[PADS_MAX]; /* the tester's level; whether the part drives */
    bool clock[CELLS_MAX];
    bool is_clock[SIGNAL_COUNT];
} tester;

static bool sum_level(const tester *t, const sum *of) {
    for (unsigned i = 0; i < of->count; i++) {
        const product *term = &of->products[i];
        bool holds = true;
        for (const literal *input = term->literals; input < term->literals + term->count; input++)
            holds = holds && t->level[input->signal] != input->inverted;
        if (holds)
            return !of->inverted;
    }
    return of->inverted;
}

static bool result_level(const tester *t, const macrocell *cell) {
    return sum_level(t, &cell->sums[ROLE_LOGIC]) != sum_level(t, &cell->sums[ROLE_XOR]);
}

static bool put(tester *t, signal_kind kind, unsigned index, bool level) {
    const bool changed = t->level[signal_of(kind, index)] != level;
    t->level[signal_of(kind, index)] = level;
    return changed;
}

/* One pass over all but the registers. Gives whether anything changed. */
static bool spread(tester *t) {
    bool changed = false;
    for (unsigned i = 0; i < PADS_MAX; i++) {
        bool level = false;
        t->driven[i] = t->logic->pad_grounded[i];
        if (i < t->logic->cell_count && !t->driven[i]) {
            const macrocell *cell = &t->logic->cells[i];
            const bool q = t->level[signal_of(FROM_REGISTER, i)];
            level = cell->pin_registered ? q : result_level(t, cell);
            t->driven[i] = sum_level(t, &cell->sums[ROLE_DRIVE]) && !(cell->open_drain && level);
        }
        changed |= put(t, FROM_PAD, i, t->driven[i] ? level : t->outside[i]);
    }
    for (unsigned i = 0; i < t->logic->cell_count; i++) {
        const macrocell *cell = &t->logic->cells[i];
        changed |= put(t, FROM_FOLDBACK, i, sum_level(t, &cell->sums[ROLE_FOLDBACK]));
        changed |= put(t, FROM_FEEDBACK, i,
                       cell->feedback_registered ? t->level[signal_of(FROM_REGISTER, i)]
                                                 : result_level(t, cell));
    }
    return changed;
}

/* All registers at once. At power-up no clock has had an edge. */
static bool step_registers(tester *t, bool powering_up) {
    bool next[CELLS_MAX];
    for (unsigned i = 0; i < t->logic->cell_count; i++) {
        const macrocell *cell = &t->logic->cells[i];
        const bool q = t->level[signal_of(FROM_REGISTER, i)];
        const bool clock = sum_level(t, &cell->sums[ROLE_CLOCK]);
        const bool takes = clock && sum_level(t, &cell->sums[ROLE_ENABLE]) &&
                           (cell->stores == STORE_LATCH || (!t->clock[i] && !powering_up));
        const bool input =
            cell->bypassed ? sum_level(t, &cell->sums[ROLE_BYPASS]) : result_level(t, cell);
        next[i] = !sum_level(t, &cell->sums[ROLE_RESET]) &&
                  (sum_level(t, &cell->sums[ROLE_SET]) ||
                   (takes ? input != (cell->stores == STORE_T && q) : q));
        t->clock[i] = clock;
    }
    bool changed = false;
    for (unsigned i = 0; i < t->logic->cell_count; i++)
        changed |= put(t, FROM_REGISTER, i, next[i]);
    return changed;
}

/* False if the logic oscillates. */
static bool settle(tester *t, bool powering_up) {
    for (unsigned round = 0; round < ROUNDS_MAX; round++)
        if (!spread(t) && !step_registers(t, powering_up))
            return true;
    return false;
}

static void mark_clocks(tester *t, const sum *of) {
    FOR_EACH_LITERAL(term, input, of) {
        const signal_kind kind = signal_kind_of(input->signal);
        if (t->is_clock[input->signal])
            continue;
        t->is_clock[input->signal] = true;
        if (kind != FROM_FOLDBACK && kind != FROM_FEEDBACK)
            continue;
        const macrocell *from = &t->logic->cells[signal_index(input->signal)];
        if (kind == FROM_FOLDBACK) {
            mark_clocks(t, &from->sums[ROLE_FOLDBACK]);
        } else if (!from->feedback_registered) {
            mark_clocks(t, &from->sums[ROLE_LOGIC]);
            mark_clocks(t, &from->sums[ROLE_XOR]);
        }
    }
}

/* A vector is applied in four steps: data, then clocks at rest, and the two edges of a pulse. */
static bool apply(tester *t, const jedec *file, const int *pads, const char *states, bool first) {
    static const char *const high_in_step[] = {"1KD", "1KD", "1CU", "1KU"};
    bool settled = true;
    for (unsigned step = 0; step < 4; step++) {
        for (unsigned place = 0; place < file->pin_count; place++) {
            const int pad = pads[place];
            if (pad < 0 || (!step && !first && t->is_clock[signal_of(FROM_PAD, (unsigned)pad)]))
                continue;
            if (strchr("01CKUD", states[place]))
                t->outside[pad] = strchr(high_in_step[step], states[place]) != NULL;
            else if (states[place] == 'X')
                t->outside[pad] = file->default_level;
        }
        settled = settle(t, first && !step) && settled;
    }
    return settled;
}

static void add_failure(vector_results *results, char *text) {
    if (results->failures++ < FAILURES_LISTED)
        string_list_add(&results->first_failures, text);
    free(text);
}

static void check(const tester *t, const jedec *file, const int *pads, const jedec_vector *vector,
                  vector_results *results) {
    for (unsigned place = 0; place < file->pin_count; place++) {
        const int pad = pads[place];
        const char wanted = vector->states[place];
        const char found = pad < 0 || !t->driven[pad]                     ? 'Z'
                           : t->level[signal_of(FROM_PAD, (unsigned)pad)] ? 'H'
                                                                          : 'L';
        if (!strchr("LHZ", wanted))
            continue;
        /* An open-drain output is tested against the programmer's pull-up. */
        const bool pulled_up = wanted == 'H' && found == 'Z' && pad >= 0 && pad < CELLS_MAX &&
                               t->logic->cells[pad].open_drain;
        results->checks++;
        if (found != wanted && !pulled_up)
            add_failure(results,
                        xprintf("%u: vector %u expects %c on pin %u, and the logic gives %c",
                                vector->line, vector->number, wanted, file->pin_order[place],
                                found));
    }
}

vector_results test_vectors_run(const fuse_map *map) {
    const jedec *file = &map->file;
    vector_results results = {0};
    tester *t = xcalloc(1, sizeof *t);
    t->logic = map->contents.logic;
    for (unsigned i = 0; i < t->logic->cell_count; i++) {
        t->level[signal_of(FROM_REGISTER, i)] = t->logic->cells[i].powers_up_high;
        mark_clocks(t, &t->logic->cells[i].sums[ROLE_CLOCK]);
    }
    int pads[JEDEC_PINS_MAX];
    for (unsigned place = 0; place < file->pin_count; place++) {
        char pin[PIN_NAME_MAX];
        snprintf(pin, sizeof pin, "%u", file->pin_order[place]);
        pads[place] = package_pad(map->chip->pinout, pin);
    }
    for (; results.vectors < file->vector_count; results.vectors++) {
        const jedec_vector *vector = &file->vectors[results.vectors];
        if (vector->states[strspn(vector->states, "01CKUDLHZXNF")])
            break;
        if (!apply(t, file, pads, vector->states, !results.vectors)) {
            results.checks++;
            add_failure(&results, xprintf("%u: the logic does not settle in vector %u",
                                          vector->line, vector->number));
            results.vectors++;
            break;
        }
        check(t, file, pads, vector, &results);
    }
    results.skipped = file->vector_count - results.vectors;
    free(t);
    return results;
}
