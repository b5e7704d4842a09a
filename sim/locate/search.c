#include "locate/search.h"

#include <math.h>
#include <stdlib.h>

enum { BLIP_CYCLES = 24, KEPT_FOR_A_LINE = 4, EDITS_MAX = 1000000 };

typedef struct {
    trial_bench *bench;
    const netlist *n;
    const trial *failing;
    uint64_t end;    /* of the work */
    size_t *line_of; /* by site: the first site of its line */
    bool *matters;   /* by site: some edit of it moves the wrong pin */
    search_result result;
} searcher;

static uint64_t work_done(const searcher *s) { return lanes_work(s->bench->lanes); }
static uint64_t work_left(const searcher *s) {
    return s->end > work_done(s) ? s->end - work_done(s) : 0;
}
static size_t lanes_for(size_t left) { return left < LANES ? left : LANES; }

static void keep(searcher *s, const edit *e, int effect) {
    search_result *r = &s->result;
    r->items = xgrow(r->items, r->count, sizeof *r->items);
    r->items[r->count++] = (candidate){.edit = *e, .line = s->line_of[e->site], .effect = effect};
}

/* ---- On the failure alone ---- */

/* Tries the edits in order, until the work reaches `end`. With `cycles`, each acts in one alone. */
static void try_edits(searcher *s, const edit_list *list, const size_t *cycles, uint64_t end) {
    lane_spans *spans = cycles ? xcalloc(1, sizeof *spans) : NULL;
    for (size_t first = 0; first < list->count && work_done(s) < end; first += LANES) {
        const size_t count = lanes_for(list->count - first);
        lanes_unpatch(s->bench->lanes);
        for (size_t lane = 0; lane < count; lane++) {
            edit_apply(&list->items[first + lane], s->n, s->bench->lanes, lane);
            if (spans)
                spans->to[lane] = (spans->from[lane] = cycles[first + lane]) + 1;
        }
        trial_outcome outcome;
        trial_play(s->bench, s->failing, false, spans, &outcome);
        for (size_t lane = 0; lane < count; lane++) {
            const edit *e = &list->items[first + lane];
            const bool is_right = !lane_get(&outcome.at, lane);
            const bool moves = is_right || lane_get(&outcome.moved, lane);
            if (is_right && !lane_get(&outcome.before, lane))
                keep(s, e, spans ? CANDIDATE_MENDS_ONCE : CANDIDATE_MENDS);
            else if (moves && !s->matters[e->site])
                keep(s, e, CANDIDATE_MOVES);
            s->matters[e->site] |= moves;
        }
    }
    free(spans);
}

static int likelier_first(const void *left, const void *right) {
    const edit *a = left;
    const edit *b = right;
    if (a->prior != b->prior)
        return a->prior > b->prior ? -1 : 1;
    const uint64_t keys[][2] = {{a->site, b->site},     {a->kind, b->kind},   {a->other, b->other},
                                {a->offset, b->offset}, {a->table, b->table}, {a->value, b->value}};
    for (size_t i = 0; i < CART_COUNT(keys); i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

/* Frees the list. */
static void try_likeliest(searcher *s, edit_list list, uint64_t work) {
    if (list.count)
        qsort(list.items, list.count, sizeof *list.items, likelier_first);
    try_edits(s, &list, NULL, work_done(s) + work);
    free(list.items);
}

/* A condition that lacks a term is wrong only now and then, and no simple edit may show it. So each
 * bit is also inverted for one cycle at a time. */
static void try_blips(searcher *s, uint64_t work) {
    edit_list list = {0};
    size_t *cycles = NULL;
    size_t tried = 0;
    for (size_t cycle = s->failing->failure + 1; cycle-- && tried < BLIP_CYCLES;) {
        if (s->failing->cycles[cycle].number == NO_CYCLE)
            continue;
        tried++;
        for (uint32_t i = 0; i < s->n->site_count && s->n->sites[i].mark; i++) {
            if (s->n->sites[i].mark->kind >= MARK_TARGET || site_width(s->n, i) != 1)
                continue;
            cycles = xgrow(cycles, list.count, sizeof *cycles);
            cycles[list.count] = cycle;
            list.items = xgrow(list.items, list.count, sizeof *list.items);
            list.items[list.count++] =
                (edit){EDIT_BITS, .site = i, .table = PATCH_NOT_OWN, .value = 1, .prior = 0.01F};
        }
    }
    try_edits(s, &list, cycles, work_done(s) + work);
    free(list.items);
    free(cycles);
}

static void try_other_signals(searcher *s, uint64_t work) {
    const netlist *n = s->n;
    try_blips(s, work / 12);
    edit_list list = {0};
    edit_list rest = {0};
    for (size_t i = 0; i < n->site_count && n->sites[i].mark && list.count + rest.count < EDITS_MAX;
         i++) {
        const bool is_likely = s->matters[i] || n->sites[i].mark->kind == MARK_SPARE_EDGE;
        edits_add_replacements(is_likely ? &list : &rest, n, s->bench->lanes, i);
        if (s->matters[i])
            edits_add_terms(&list, n, s->bench->lanes, i);
    }
    const uint64_t kept_back = work_left(s) * 2 / 5;
    try_likeliest(s, list, (work_left(s) - kept_back) * 7 / 8);
    try_likeliest(s, rest, work_left(s) > kept_back ? work_left(s) - kept_back : 0);
}

/* ---- On the corpus ---- */

static double misses(const search_result *r, const candidate *c) {
    return (r->failing - c->mended) + 0.5 * (r->failing - c->whole) + c->broken;
}

static int heavier_first(const void *left, const void *right) {
    const candidate *a = left;
    const candidate *b = right;
    if (a->weight != b->weight)
        return a->weight > b->weight ? -1 : 1;
    return likelier_first(&a->edit, &b->edit);
}

/* A design may have other faults, which no edit mends, so misses count from the fewest. */
static void weigh(search_result *r) {
    double fewest = INFINITY;
    for (const candidate *c = r->items; c < r->items + r->count; c++)
        if (c->effect == CANDIDATE_MENDS && misses(r, c) < fewest)
            fewest = misses(r, c);
    for (candidate *c = r->items; c < r->items + r->count; c++) {
        const double more = c->effect == CANDIDATE_MENDS ? misses(r, c) - fewest : 0;
        c->weight = c->effect == CANDIDATE_MENDS        ? c->edit.prior
                    : c->effect == CANDIDATE_MENDS_ONCE ? 1e-30
                                                        : 1e-40;
        if (more > 0)
            c->weight *= (fewest > 0 ? 0.3 : 0.01) * pow((fewest + 1) / (fewest + 1 + more), 6);
    }
    if (r->count)
        qsort(r->items, r->count, sizeof *r->items, heavier_first);
}

/* Keeps the best few of each line, and as many more as fill the lanes. Beyond those, up to `most`
 * stay that have done as well as any. */
static void prune(searcher *s, size_t most) {
    search_result *r = &s->result;
    weigh(r);
    unsigned *of_line = xcalloc(s->n->site_count, sizeof *of_line);
    size_t reserved = 0;
    for (const candidate *c = r->items; c < r->items + r->count; c++)
        reserved += of_line[c->line]++ < KEPT_FOR_A_LINE;
    for (const candidate *c = r->items; c < r->items + r->count; c++)
        of_line[c->line] = 0;
    size_t kept = 0;
    for (const candidate *c = r->items; c < r->items + r->count; c++) {
        const bool is_reserved = of_line[c->line]++ < KEPT_FOR_A_LINE;
        reserved -= is_reserved;
        if (is_reserved || kept + reserved < (c->weight == c->edit.prior ? most : LANES))
            r->items[kept++] = *c;
    }
    r->count = kept;
    free(of_line);
}

static void play_trial(searcher *s, const trial *t) {
    search_result *r = &s->result;
    for (size_t first = 0; first < r->count; first += LANES) {
        const size_t count = lanes_for(r->count - first);
        lanes_unpatch(s->bench->lanes);
        for (size_t lane = 0; lane < count; lane++)
            edit_apply(&r->items[first + lane].edit, s->n, s->bench->lanes, lane);
        trial_outcome outcome;
        trial_play(s->bench, t, true, NULL, &outcome);
        for (size_t lane = 0; lane < count; lane++) {
            candidate *c = &r->items[first + lane];
            const bool breaks = lane_get(&outcome.before, lane);
            const bool mends = trial_fails(t) && !breaks && !lane_get(&outcome.at, lane);
            c->broken += breaks;
            c->mended += mends;
            c->whole += mends && !lane_get(&outcome.after, lane);
        }
    }
    r->failing += trial_fails(t);
    r->passing += !trial_fails(t);
}

/* Takes out the candidates that do not mend the failure, and returns them. */
static search_result set_aside(search_result *r) {
    search_result weak = {.items = xcalloc(r->count + 1, sizeof *weak.items)};
    size_t kept = 0;
    for (candidate *c = r->items; c < r->items + r->count; c++) {
        c->mended = c->whole = c->effect == CANDIDATE_MENDS;
        *(c->mended ? &r->items[kept++] : &weak.items[weak.count++]) = *c;
    }
    r->count = kept;
    r->failing = 1;
    return weak;
}

/* Failing and passing trials take turns, as either kind may be the one that tells edits apart. */
static void play_corpus(searcher *s, const corpus *others) {
    search_result *r = &s->result;
    search_result weak = set_aside(r);
    size_t next[2] = {0, 0};
    for (size_t turn = 0; r->count && work_left(s) && turn < 2 * others->count; turn++) {
        size_t *i = &next[turn % 2];
        while (*i < others->count && trial_fails(&others->trials[*i]) == turn % 2)
            ++*i;
        if (*i == others->count)
            continue;
        const trial *t = &others->trials[(*i)++];
        /* Lanes that differ from each other keep more gates busy than the design alone did. */
        prune(s, LANES * (1 + work_left(s) / (12 * t->work + 1)));
        play_trial(s, t);
    }
    r->items = xrealloc(r->items, (r->count + weak.count + 1) * sizeof *r->items);
    for (size_t i = 0; i < weak.count; i++)
        r->items[r->count++] = weak.items[i];
    free(weak.items);
    weigh(r);
}

static size_t *lines_of_sites(const netlist *n) {
    size_t *line_of = xcalloc(n->site_count + 1, sizeof *line_of);
    for (size_t i = 1; i < n->site_count && n->sites[i].mark; i++) {
        const source_mark *own = n->sites[i].mark;
        const source_mark *last = n->sites[i - 1].mark;
        line_of[i] = own->file == last->file && own->line == last->line ? line_of[i - 1] : i;
    }
    return line_of;
}

search_result search_edits(trial_bench *b, const trial *failing, const corpus *others,
                           uint64_t work, bool briefly) {
    const netlist *n = b->netlist;
    searcher s = {.bench = b,
                  .n = n,
                  .failing = failing,
                  .end = lanes_work(b->lanes) + work,
                  .line_of = lines_of_sites(n),
                  .matters = xcalloc(n->site_count + 1, sizeof(bool))};
    edit_list list = {0};
    for (size_t i = 0; i < n->site_count; i++)
        edits_add_simple(&list, n, i);
    try_likeliest(&s, list, work / 3);
    if (!briefly)
        try_other_signals(&s, work);
    play_corpus(&s, others);
    free(s.line_of);
    free(s.matters);
    return s.result;
}

size_t search_onset(trial_bench *b, const trial *failing, const edit *e) {
    lane_spans *spans = xcalloc(1, sizeof *spans);
    lanes_unpatch(b->lanes);
    for (size_t lane = 0; lane < LANES; lane++)
        edit_apply(e, b->netlist, b->lanes, lane);
    size_t onset = NO_CYCLE;
    /* A long trial is gone through in strides first. */
    for (size_t first = 0, stride = failing->failure / LANES + 1;; stride = 1) {
        for (size_t lane = 0; lane < LANES; lane++) {
            spans->from[lane] = first + lane * stride;
            spans->to[lane] = NO_CYCLE;
        }
        trial_outcome outcome;
        trial_play(b, failing, false, spans, &outcome);
        for (size_t lane = 0; lane < LANES; lane++)
            if (!lane_get(&outcome.before, lane) && !lane_get(&outcome.at, lane))
                onset = spans->from[lane];
        if (stride == 1 || onset == NO_CYCLE)
            break;
        first = onset;
    }
    free(spans);
    return onset;
}
