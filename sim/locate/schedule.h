/* schedule.h: the order in which lanes.h goes through a netlist, and what a change of each net
 * wakes.
 *
 * Everything that can be stale has a slot, which is a bit in an array of words. The gates come
 * first, level by level. No gate feeds another in its own word, so a processor can overlap a word's
 * gates. The clock domains follow from slot `clocked` on, and from `stored` on the flip-flops and
 * then the memory ports, which are the readers of their domain's clock. */
#ifndef SCHEDULE_H
#define SCHEDULE_H

#include "locate/netlist.h"

/* Some slots of one word. */
typedef struct {
    uint64_t bits;
    uint32_t word;
} slot_set;

/* All that one net clocks. */
typedef struct {
    net clock, edges[MARK_EDGES_MAX];
} clock_domain;

typedef struct {
    size_t clocked, stored, end; /* multiples of 64 */
    uint32_t *slot_of;           /* by net */
    net *gate_at;                /* by slot below `clocked`; NET_LOW in a gap */
    /* The readers of net n are readers[first_reader[n]] up to the next net's. */
    uint32_t *first_reader;
    slot_set *readers;
    clock_domain *domains;
    size_t domain_count;
    uint32_t *domain_of; /* by flip-flop or port */
    /* The gates that the design needs. Most others are alternatives, which no edit may ever take.
     */
    uint64_t *needed;
} schedule;

schedule schedule_make(const netlist *n);
void schedule_free(schedule *s);

/* Adds the slot of `from` to `set`, and those of all that it depends on through no flip-flop. */
void schedule_add_cone(const schedule *s, const netlist *n, uint64_t *set, net from);

/* Sets reached[n] for `from` and each net that depends on it through no flip-flop. */
void schedule_reach(const schedule *s, net from, bool *reached);

#endif
