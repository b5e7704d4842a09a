#include "locate/lanes.h"

#include <stdlib.h>
#include <string.h>

#include "locate/lane_memory.h"
#include "locate/schedule.h"

/* How often one step may go round a loop of gates, and through flip-flops that clock each other. */
enum { SWEEPS_MAX = 24, ROUNDS_MAX = 8 };

#define LANE_INLINE static inline __attribute__((always_inline))

/* A copy for each kind of processor. The choice is made before a sanitizer is ready. */
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define WIDEST_REGISTERS __attribute__((target_clones("avx2", "default")))
#else
#define WIDEST_REGISTERS
#endif

typedef struct {
    lane_word table[4], other;
    uint32_t slot; /* of its tap */
} patch;

/* One lane of a patch's `other`, which follows a net. */
typedef struct {
    uint32_t patch, lane, next;
} follower;

typedef struct {
    lane_word last[MARK_EDGES_MAX], risen;
} edge_watch;

/* A gate, in a form that takes no branch to evaluate: y is a ^ ((b ^ c) & s). */
typedef struct {
    net y, a, b, c, s;
    uint32_t words[2];
    bool is_plain; /* that is all that it does, and these are all its readers */
    uint64_t bits[2];
} formula;

/* gcc makes slow code of a vector that is wider than the processor's. */
typedef uint64_t half_word __attribute__((vector_size(LANES / 16), aligned(16), may_alias));

struct lanes {
    const netlist *n;
    schedule order;
    formula *formulas; /* by slot */
    lane_word *values; /* within `room` */
    char *room;
    lane_word enabled;
    uint64_t in, apart, work;

    uint64_t *stale;   /* by slot */
    uint64_t *live;    /* the gates that the design needs, and all that patches follow */
    edge_watch *edges; /* by domain */
    lane_word *next;
    uint32_t *changed;

    /* Index 0 of both lists stands for none. */
    patch *patches;
    follower *followers;
    size_t patch_count, follower_count;
    uint32_t *patch_of, *first_follower; /* by net */

    lane_memory memory;
    lane_word *data;

    bool *before; /* by flip-flop */
    bool *saved;  /* by net */
    uint64_t saved_in;
};

static formula formula_of(const lanes *l, net index) {
    const gate *g = &l->n->gates[index];
    const slot_set *readers = &l->order.readers[l->order.first_reader[index]];
    const size_t count = l->order.first_reader[index + 1] - l->order.first_reader[index];
    formula f = {.y = index, .a = g->a, .b = g->b, .is_plain = count <= 2};
    if (g->kind == GATE_MUX) {
        f.c = g->a;
        f.s = g->s;
    } else if (g->kind == GATE_XOR) {
        f.s = NET_HIGH;
    } else if (g->kind != GATE_TAP && g->kind != GATE_BUFFER) {
        f = (formula){.y = index, .a = index}; /* something else sets it */
    }
    for (size_t i = 0; i < count && i < 2; i++) {
        f.words[i] = readers[i].word;
        f.bits[i] = readers[i].bits;
    }
    return f;
}

lanes *lanes_open(const netlist *n) {
    lanes *l = xcalloc(1, sizeof *l);
    const size_t states = n->flip_flop_count + n->port_count + 1;
    size_t widest = 1;
    for (size_t i = 0; i < n->port_count; i++)
        widest = n->ports[i].width > widest ? n->ports[i].width : widest;
    l->n = n;
    l->order = schedule_make(n);
    l->formulas = xcalloc(l->order.clocked, sizeof *l->formulas);
    for (net i = 0; i < n->gate_count; i++)
        l->formulas[l->order.slot_of[i]] = formula_of(l, i);
    /* Each value fills one line of the cache. */
    l->room = xcalloc(n->gate_count + 1, sizeof *l->values);
    l->values = (lane_word *)(l->room + -(uintptr_t)l->room % sizeof *l->values);
    l->stale = xcalloc(l->order.end / 64, sizeof *l->stale);
    l->live = xcalloc(l->order.clocked / 64, sizeof *l->live);
    l->edges = xcalloc(l->order.domain_count + 1, sizeof *l->edges);
    l->next = xcalloc(states, sizeof *l->next);
    l->changed = xcalloc(states, sizeof *l->changed);
    l->data = xcalloc(widest, sizeof *l->data);
    l->patch_of = xcalloc(n->gate_count, sizeof *l->patch_of);
    l->first_follower = xcalloc(n->gate_count, sizeof *l->first_follower);
    lanes_unpatch(l);
    return l;
}

void lanes_close(lanes *l) {
    if (!l)
        return;
    lane_memory_clear(&l->memory);
    schedule_free(&l->order);
    void *owned[] = {l->before,   l->saved,          l->room,      l->stale, l->edges,
                     l->formulas, l->next,           l->changed,   l->data,  l->patches,
                     l->patch_of, l->first_follower, l->followers, l->live};
    for (size_t i = 0; i < sizeof owned / sizeof *owned; i++)
        free(owned[i]);
    free(l);
}

void lanes_reach(const lanes *l, net from, bool *reached) {
    schedule_reach(&l->order, from, reached);
}

/* ---- Patches ---- */

LANE_INLINE void make_stale(lanes *l, size_t slot) {
    l->stale[slot / 64] |= (uint64_t)1 << slot % 64;
}

void lanes_unpatch(lanes *l) {
    for (net i = 0; i < l->n->gate_count; i++) {
        if (l->patch_of[i] || l->first_follower[i])
            l->formulas[l->order.slot_of[i]] = formula_of(l, i);
        l->patch_of[i] = l->first_follower[i] = 0;
    }
    memcpy(l->live, l->order.needed, l->order.clocked / 64 * sizeof *l->live);
    free(l->patches);
    free(l->followers);
    l->patches = xgrow(NULL, 0, sizeof *l->patches);
    l->followers = xgrow(NULL, 0, sizeof *l->followers);
    l->patch_count = l->follower_count = 1;
    l->enabled = ~(lane_word){0};
}

void lanes_patch(lanes *l, size_t lane, net tap, unsigned table, net other) {
    if (!l->patch_of[tap]) {
        l->patches = xgrow(l->patches, l->patch_count, sizeof *l->patches);
        l->patches[l->patch_count] = (patch){.slot = l->order.slot_of[tap]};
        l->formulas[l->order.slot_of[tap]].is_plain = false;
        l->patches[l->patch_count].table[1] = l->patches[l->patch_count].table[3] = ~(lane_word){0};
        l->patch_of[tap] = (uint32_t)l->patch_count++;
    }
    for (unsigned row = 0; row < 4; row++)
        lane_set(&l->patches[l->patch_of[tap]].table[row], lane, table >> row & 1);
    l->work++;
    if (other == NET_LOW)
        return;
    schedule_add_cone(&l->order, l->n, l->live, other);
    l->formulas[l->order.slot_of[other]].is_plain = false;
    l->followers = xgrow(l->followers, l->follower_count, sizeof *l->followers);
    l->followers[l->follower_count] =
        (follower){l->patch_of[tap], (uint32_t)lane, l->first_follower[other]};
    l->first_follower[other] = (uint32_t)l->follower_count++;
}

void lanes_enable(lanes *l, const lane_word *enabled) {
    const lane_word change = l->enabled ^ *enabled;
    for (size_t i = 1; lanes_any(&change) && i < l->patch_count; i++)
        make_stale(l, l->patches[i].slot);
    l->enabled = *enabled;
}

/* ---- Simulation ---- */

LANE_INLINE void wake_readers(lanes *l, net of) {
    const slot_set *end = &l->order.readers[l->order.first_reader[of + 1]];
    for (const slot_set *r = &l->order.readers[l->order.first_reader[of]]; r < end; r++)
        l->stale[r->word] |= r->bits;
}

/* Returns all ones if that changes it, and else 0. */
LANE_INLINE uint64_t store(lane_word *to, const half_word value[2]) {
    half_word *halves = (half_word *)to;
    const half_word change = (halves[0] ^ value[0]) | (halves[1] ^ value[1]);
    halves[0] = value[0];
    halves[1] = value[1];
    return -(uint64_t)((change[0] | change[1] | change[2] | change[3]) != 0);
}

LANE_INLINE void set_halves(lanes *l, net to, const half_word value[2]) {
    if (!store(&l->values[to], value))
        return;
    wake_readers(l, to);
    for (uint32_t i = l->first_follower[to]; i; i = l->followers[i].next) {
        const follower *f = &l->followers[i];
        patch *p = &l->patches[f->patch];
        const uint64_t change =
            (p->other[f->lane / 64] ^ l->values[to][f->lane / 64]) & (uint64_t)1 << f->lane % 64;
        p->other[f->lane / 64] ^= change;
        l->stale[p->slot / 64] |= (uint64_t)(change != 0) << p->slot % 64;
        l->work += i % 2;
    }
}

LANE_INLINE void set_net(lanes *l, net to, const lane_word *value) {
    set_halves(l, to, (const half_word *)value);
}

static void read_memory(lanes *l, const memory_port *port) {
    lane_memory_read(&l->memory, port, l->values, l->data);
    for (size_t i = 0; i < port->width; i++)
        set_net(l, port->data.bits[i], &l->data[i]);
}

#define HALF(word, i) (((const half_word *)&(word))[i])

LANE_INLINE void apply_patch(const lanes *l, const patch *p, half_word *y, size_t i) {
    const half_word without =
        HALF(p->table[0], i) ^ ((HALF(p->table[0], i) ^ HALF(p->table[1], i)) & *y);
    const half_word with =
        HALF(p->table[2], i) ^ ((HALF(p->table[2], i) ^ HALF(p->table[3], i)) & *y);
    *y ^= (*y ^ without ^ ((without ^ with) & HALF(p->other, i))) & HALF(l->enabled, i);
}

LANE_INLINE void evaluate(lanes *l, const formula *f, lane_word *v, uint64_t *stale) {
    half_word y[2] = {HALF(v[f->a], 0) ^ ((HALF(v[f->b], 0) ^ HALF(v[f->c], 0)) & HALF(v[f->s], 0)),
                      HALF(v[f->a], 1) ^
                          ((HALF(v[f->b], 1) ^ HALF(v[f->c], 1)) & HALF(v[f->s], 1))};
    if (__builtin_expect(f->is_plain, true)) {
        const uint64_t changed = store(&v[f->y], y);
        stale[f->words[0]] |= f->bits[0] & changed;
        stale[f->words[1]] |= f->bits[1] & changed;
        return;
    }
    l->work += 2;
    if (l->patch_of[f->y]) {
        apply_patch(l, &l->patches[l->patch_of[f->y]], &y[0], 0);
        apply_patch(l, &l->patches[l->patch_of[f->y]], &y[1], 1);
    } else if (f->a == f->y && l->n->gates[f->y].kind == GATE_READ) {
        read_memory(l, &l->n->ports[l->n->gates[f->y].port]);
    }
    set_halves(l, f->y, y);
}

/* A gate that makes an earlier one stale leaves it to the next sweep. */
WIDEST_REGISTERS static void settle_gates(lanes *l) {
    const size_t words = l->order.clocked / 64;
    const uint64_t *live = l->live;
    uint64_t *stale = l->stale;
    lane_word *values = l->values;
    uint64_t work = 0;
    for (uint64_t sweep = 0, before = 1; work != before && sweep < SWEEPS_MAX; sweep++) {
        before = work;
        for (size_t word = 0; word < words; word++) {
            uint64_t left = stale[word] & live[word];
            if (!left)
                continue;
            stale[word] = 0;
            for (const formula *first = &l->formulas[word * 64]; left; left &= left - 1, work++)
                evaluate(l, first + __builtin_ctzll(left), values, stale);
            work++;
        }
        l->work += words / 8;
    }
    l->work += work;
}

static void reread(lanes *l, size_t memory) {
    const netlist *n = l->n;
    for (const memory_port *p = n->ports; p < n->ports + n->port_count; p++) {
        /* A port that is in use comes just before its data. */
        const net read = p->kind == PORT_READS && p->memory == memory ? p->data.bits[0] - 1 : 0;
        if (read < n->gate_count && n->gates[read].kind == GATE_READ)
            make_stale(l, l->order.slot_of[read]);
    }
}

/* Returns whether its flip-flop is to change, to l->next[i]. */
LANE_INLINE bool clock_one(lanes *l, size_t i) {
    const netlist *n = l->n;
    const lane_word *v = l->values;
    const lane_word *edge = &l->edges[l->order.domain_of[i]].risen;
    if (i >= n->flip_flop_count) {
        const memory_port *port = &n->ports[i - n->flip_flop_count];
        if (lanes_any(edge) && lane_memory_write(&l->memory, port, v, edge))
            reread(l, port->memory);
        return false;
    }
    const flip_flop *f = &n->flip_flops[i];
    half_word q[2];
    for (size_t k = 0; k < 2; k++) {
        q[k] = HALF(v[f->q], k) ^ ((HALF(v[f->q], k) ^ HALF(v[f->d], k)) & HALF(*edge, k));
        q[k] ^= (q[k] ^ HALF(v[f->value], k)) & HALF(v[f->load], k);
    }
    l->next[i] = v[f->q];
    return store(&l->next[i], q);
}

LANE_INLINE void look_for_edges(lanes *l, size_t domain) {
    const clock_domain *d = &l->order.domains[domain];
    edge_watch *w = &l->edges[domain];
    for (size_t k = 0; k < MARK_EDGES_MAX; k++) {
        w->risen |= l->values[d->edges[k]] & ~w->last[k];
        w->last[k] = l->values[d->edges[k]];
    }
    if (lanes_any(&w->risen))
        wake_readers(l, d->clock);
}

/* Returns whether anything was clocked or loaded. */
WIDEST_REGISTERS static bool clock_all(lanes *l) {
    const schedule *s = &l->order;
    size_t count = 0;
    bool any = false;
    for (size_t word = s->clocked / 64; word < s->end / 64; word++) {
        for (uint64_t left = l->stale[word]; left; left &= left - 1, l->work++) {
            const size_t slot = word * 64 + (size_t)__builtin_ctzll(left);
            if (slot < s->stored)
                look_for_edges(l, slot - s->clocked);
            else if (clock_one(l, slot - s->stored))
                l->changed[count++] = (uint32_t)(slot - s->stored);
            any |= slot >= s->stored;
        }
        l->stale[word] = 0;
    }
    for (size_t i = 0; i < s->domain_count; i++)
        l->edges[i].risen = l->values[NET_LOW];
    while (count--)
        set_net(l, l->n->flip_flops[l->changed[count]].q, &l->next[l->changed[count]]);
    return any;
}

static void set_inputs(lanes *l, uint64_t in, uint64_t apart, const lane_word *levels) {
    for (uint64_t change = (in ^ l->in) | apart | l->apart; change; change &= change - 1) {
        const int bit = __builtin_ctzll(change);
        set_net(l, l->n->in[bit],
                levels && (apart >> bit & 1) ? &levels[bit] : &l->values[in >> bit & 1]);
    }
    l->in = in;
    l->apart = apart;
}

void lanes_step(lanes *l, uint64_t in) { lanes_step_apart(l, in, 0, NULL); }

void lanes_step_apart(lanes *l, uint64_t in, uint64_t apart, const lane_word *levels) {
    set_inputs(l, in, apart, levels);
    settle_gates(l);
    for (unsigned round = 0; round < ROUNDS_MAX && clock_all(l); round++)
        settle_gates(l);
}

static void clear(lanes *l, uint64_t in) {
    const netlist *n = l->n;
    const lane_word high = ~(lane_word){0};
    memset(l->values, 0, n->gate_count * sizeof *l->values);
    for (size_t i = 1; i < l->patch_count; i++)
        l->patches[i].other = l->values[NET_LOW];
    set_net(l, NET_HIGH, &high);
    l->in = l->apart = 0;
    set_inputs(l, in, 0, NULL);
}

/* Lets the gates settle with no clock edge. */
static void start(lanes *l) {
    const netlist *n = l->n;
    lane_memory_clear(&l->memory);
    for (size_t i = 0; i < n->port_count; i++)
        if (n->ports[i].kind == PORT_FILLS)
            lane_memory_fill(&l->memory, &n->ports[i], l->values);
    for (size_t i = 0; i < n->gate_count; i++)
        make_stale(l, l->order.slot_of[i]);
    settle_gates(l);
    for (size_t i = 0; i < l->order.domain_count; i++)
        for (size_t k = 0; k < MARK_EDGES_MAX; k++)
            l->edges[i].last[k] = l->values[l->order.domains[i].edges[k]];
    for (size_t i = 0; i < n->flip_flop_count; i++)
        make_stale(l, l->order.stored + i);
    lanes_step(l, l->in);
}

void lanes_power_on(lanes *l, uint64_t in, bool unset) {
    const netlist *n = l->n;
    clear(l, in);
    for (const flip_flop *f = n->flip_flops; f < n->flip_flops + n->flip_flop_count; f++)
        set_net(l, f->q, &l->values[f->initial ? f->initial == '1' : unset]);
    start(l);
}

void lanes_note_before(lanes *l) {
    l->before = xrealloc(l->before, (l->n->flip_flop_count + 1) * sizeof *l->before);
    for (size_t i = 0; i < l->n->flip_flop_count; i++)
        l->before[i] = lane_get(&l->values[l->n->flip_flops[i].q], 0);
}

void lanes_note_after(lanes *l) {
    l->saved = xrealloc(l->saved, l->n->gate_count * sizeof *l->saved);
    for (size_t i = 0; i < l->n->gate_count; i++)
        l->saved[i] = lane_get(&l->values[i], 0);
    l->saved_in = l->in;
}

void lanes_skip(lanes *l) {
    const netlist *n = l->n;
    for (size_t i = 0; i < n->flip_flop_count; i++) {
        const net q = n->flip_flops[i].q;
        l->next[i] = l->values[q] ^ l->values[l->before[i] != l->saved[q]];
    }
    clear(l, l->saved_in);
    for (net i = 0; i < l->n->gate_count; i++)
        set_net(l, i, &l->values[l->saved[i]]);
    for (size_t i = 0; i < n->flip_flop_count; i++)
        set_net(l, n->flip_flops[i].q, &l->next[i]);
    start(l);
}

const lane_word *lanes_values(const lanes *l) { return l->values; }
uint64_t lanes_work(const lanes *l) { return l->work + l->memory.work; }
