#include "locate/schedule.h"

#include <stdlib.h>

static size_t whole_words(size_t slots) { return (slots + 63) / 64 * 64; }

/* ---- Slots ---- */

/* An input that comes after its gate closes a loop, and so still has level 0. */
static uint32_t level_of(const netlist *n, const uint32_t *levels, const gate *g) {
    const net inputs[] = {g->a, g->b, g->s};
    uint32_t most = 0;
    for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++)
        most = levels[inputs[i]] > most ? levels[inputs[i]] : most;
    const bus addr = g->kind == GATE_READ ? n->ports[g->port].addr : (bus){0};
    for (size_t i = 0; i < addr.width; i++)
        most = levels[addr.bits[i]] > most ? levels[addr.bits[i]] : most;
    return g->kind == GATE_SOURCE ? 0 : most + 1;
}

static void place_gates(schedule *s, const netlist *n) {
    uint32_t *levels = xcalloc(n->gate_count, sizeof *levels);
    size_t *next = xcalloc(n->gate_count + 1, sizeof *next); /* by level: a count, then a slot */
    for (size_t i = 0; i < n->gate_count; i++)
        next[levels[i] = level_of(n, levels, &n->gates[i])]++;
    for (size_t level = 0; level <= n->gate_count; level++) {
        const size_t count = next[level];
        next[level] = s->clocked;
        s->clocked += whole_words(count);
    }
    s->slot_of = xcalloc(n->gate_count, sizeof *s->slot_of);
    s->gate_at = xcalloc(s->clocked, sizeof *s->gate_at);
    for (net i = 0; i < n->gate_count; i++)
        s->gate_at[s->slot_of[i] = (uint32_t)next[levels[i]]++] = i;
    free(levels);
    free(next);
}

/* Of flip-flop i, or of the port that comes so many after the flip-flops. */
static net clock_of(const netlist *n, size_t i) {
    if (i < n->flip_flop_count)
        return n->flip_flops[i].clock;
    const memory_port *port = &n->ports[i - n->flip_flop_count];
    return port->kind == PORT_WRITES ? port->clock : NET_LOW;
}

static void find_domains(schedule *s, const netlist *n) {
    s->domain_of = xcalloc(n->flip_flop_count + n->port_count + 1, sizeof *s->domain_of);
    for (size_t i = 0; i < n->flip_flop_count + n->port_count; i++) {
        const net clock = clock_of(n, i);
        const gate *g = &n->gates[clock];
        uint32_t at = 0;
        while (at < s->domain_count && s->domains[at].clock != clock)
            at++;
        if (at == s->domain_count) {
            s->domains = xgrow(s->domains, s->domain_count++, sizeof *s->domains);
            s->domains[at] = g->kind == GATE_EDGES ? (clock_domain){clock, {g->a, g->b, g->s}}
                                                   : (clock_domain){clock, {clock}};
        }
        s->domain_of[i] = at;
    }
}

/* ---- Who reads which net ---- */

typedef struct {
    net from;
    uint32_t slot;
} reading;

typedef struct {
    reading *items;
    size_t count;
} reading_list;

static void add_reader(reading_list *all, net from, size_t slot) {
    if (from <= NET_HIGH)
        return;
    all->items = xgrow(all->items, all->count, sizeof *all->items);
    all->items[all->count++] = (reading){from, (uint32_t)slot};
}

static reading_list list_readings(const schedule *s, const netlist *n) {
    reading_list all = {0};
    for (size_t i = 0; i < n->gate_count; i++) {
        const gate *g = &n->gates[i];
        if (g->kind == GATE_EDGES)
            continue;
        add_reader(&all, g->a, s->slot_of[i]);
        add_reader(&all, g->b, s->slot_of[i]);
        add_reader(&all, g->s, s->slot_of[i]);
        for (size_t k = 0; g->kind == GATE_READ && k < n->ports[g->port].addr.width; k++)
            add_reader(&all, n->ports[g->port].addr.bits[k], s->slot_of[i]);
    }
    for (size_t i = 0; i < s->domain_count; i++)
        for (size_t k = 0; k < MARK_EDGES_MAX; k++)
            add_reader(&all, s->domains[i].edges[k], s->clocked + i);
    for (size_t i = 0; i < n->flip_flop_count + n->port_count; i++)
        add_reader(&all, clock_of(n, i), s->stored + i);
    for (size_t i = 0; i < n->flip_flop_count; i++) {
        add_reader(&all, n->flip_flops[i].load, s->stored + i);
        add_reader(&all, n->flip_flops[i].value, s->stored + i);
    }
    return all;
}

static int by_net_and_slot(const void *left, const void *right) {
    const reading *a = left;
    const reading *b = right;
    return a->from != b->from ? (a->from > b->from) - (a->from < b->from)
                              : (a->slot > b->slot) - (a->slot < b->slot);
}

static void find_readers(schedule *s, const netlist *n) {
    const reading_list all = list_readings(s, n);
    if (all.count)
        qsort(all.items, all.count, sizeof *all.items, by_net_and_slot);
    s->first_reader = xcalloc(n->gate_count + 1, sizeof *s->first_reader);
    s->readers = xcalloc(all.count + 1, sizeof *s->readers);
    uint32_t count = 0;
    size_t i = 0;
    for (net from = 0; from < n->gate_count; s->first_reader[++from] = count) {
        for (; i < all.count && all.items[i].from == from; i++) {
            const uint32_t slot = all.items[i].slot;
            if (count == s->first_reader[from] || s->readers[count - 1].word != slot / 64)
                s->readers[count++].word = slot / 64;
            s->readers[count - 1].bits |= (uint64_t)1 << slot % 64;
        }
    }
    free(all.items);
}

/* ---- Cones ---- */

void schedule_add_cone(const schedule *s, const netlist *n, uint64_t *set, net from) {
    net *waiting = NULL;
    size_t count = 0;
    for (;; from = waiting[--count]) {
        const gate *g = &n->gates[from];
        const uint32_t slot = s->slot_of[from];
        if (!(set[slot / 64] >> slot % 64 & 1) && g->kind != GATE_SOURCE) {
            set[slot / 64] |= (uint64_t)1 << slot % 64;
            waiting = xrealloc(waiting, (count + 3) * sizeof *waiting);
            waiting[count++] = g->a;
            waiting[count++] = g->b;
            waiting[count++] = g->s;
        }
        if (!count)
            break;
    }
    free(waiting);
}

static void find_needed(schedule *s, const netlist *n) {
    s->needed = xcalloc(s->clocked / 64, sizeof *s->needed);
    for (size_t i = 0; i < sizeof n->out / sizeof *n->out; i++)
        schedule_add_cone(s, n, s->needed, n->out[i]);
    for (const flip_flop *f = n->flip_flops; f < n->flip_flops + n->flip_flop_count; f++) {
        const net inputs[] = {f->d, f->clock, f->load, f->value};
        for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++)
            schedule_add_cone(s, n, s->needed, inputs[i]);
    }
    for (const memory_port *p = n->ports; p < n->ports + n->port_count; p++) {
        const bus buses[] = {p->addr, p->data, p->enable};
        schedule_add_cone(s, n, s->needed, p->clock);
        for (size_t i = 0; i < sizeof buses / sizeof *buses; i++)
            for (size_t k = 0; k < buses[i].width; k++)
                if (buses[i].bits[k] < n->gate_count)
                    schedule_add_cone(s, n, s->needed, buses[i].bits[k]);
    }
}

void schedule_reach(const schedule *s, net from, bool *reached) {
    net *waiting = xgrow(NULL, 0, sizeof *waiting);
    size_t count = 0;
    reached[from] = true;
    for (waiting[count++] = from; count;) {
        from = waiting[--count];
        for (uint32_t i = s->first_reader[from]; i < s->first_reader[from + 1]; i++) {
            const size_t first = (size_t)s->readers[i].word * 64;
            for (uint64_t left = first < s->clocked ? s->readers[i].bits : 0; left;
                 left &= left - 1) {
                const net reader = s->gate_at[first + (size_t)__builtin_ctzll(left)];
                if (reached[reader])
                    continue;
                reached[reader] = true;
                waiting = xrealloc(waiting, (count + 1) * sizeof *waiting);
                waiting[count++] = reader;
            }
        }
    }
    free(waiting);
}

schedule schedule_make(const netlist *n) {
    schedule s = {0};
    place_gates(&s, n);
    find_domains(&s, n);
    s.stored = whole_words(s.clocked + s.domain_count);
    s.end = whole_words(s.stored + n->flip_flop_count + n->port_count + 1);
    find_readers(&s, n);
    find_needed(&s, n);
    return s;
}

void schedule_free(schedule *s) {
    void *owned[] = {s->slot_of, s->gate_at,   s->first_reader, s->readers,
                     s->domains, s->domain_of, s->needed};
    for (size_t i = 0; i < sizeof owned / sizeof *owned; i++)
        free(owned[i]);
}
