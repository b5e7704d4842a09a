/* netlist.h: a marked design (hdl/marks.h) as one-bit gates, in the order of their evaluation.
 *
 * Each mark's value passes through gates of its own, the taps, at which lanes.h can change it. A
 * latch is a multiplexer that feeds itself. There are two levels: an X is 0. */
#ifndef NETLIST_H
#define NETLIST_H

#include <cjson/cJSON.h>
#include <stdint.h>

#include "hdl/marks.h"

/* The index of the gate that drives it. */
typedef uint32_t net;

enum { NET_LOW, NET_HIGH };
#define NO_NET UINT32_MAX

enum { NETLIST_GATES_MAX = 1000000, SITE_BITS_MAX = 64 };

typedef enum {
    GATE_SOURCE, /* a constant, an input, or a flip-flop's output */
    GATE_BUFFER, /* a */
    GATE_TAP,    /* a, unless it is patched */
    GATE_MUX,    /* s ? b : a */
    GATE_XOR,    /* a ^ b */
    GATE_EDGES,  /* has no value: it clocks what reads it as a, b or s rises */
    GATE_READ,   /* reads memory port number `port`, and sets that port's data */
    GATE_DATA    /* a bit of that data; a is the GATE_READ */
} gate_kind;

typedef struct {
    gate_kind kind;
    net a, b, s;
    /* Until netlist_order, a tap has 1 if it is to stay even where its input is constant, and a
     * flip-flop's output has its number, from 1. */
    uint32_t port;
} gate;

/* It takes `d` as `clock` rises, or as any input of a GATE_EDGES does, and `value` while `load` is
 * high. */
typedef struct {
    net q, d, clock, load, value;
    char initial; /* '0', '1', or neither */
} flip_flop;

typedef struct {
    net *bits; /* the lowest first */
    size_t width;
} bus;

typedef struct {
    enum { PORT_READS, PORT_WRITES, PORT_FILLS } kind; /* the last gives initial contents */
    size_t memory, width;
    bus addr, data, enable;
    net clock;
} memory_port;

/* What an operator would give if it were another. */
typedef struct {
    const char *text;
    bus value;
} alternative;

/* One instance of a site. A bit that nothing depends on is NO_NET. */
typedef struct {
    size_t scope; /* in netlist.scopes */
    bus value;
    alternative *alternatives;
    size_t alternative_count;
} site_instance;

/* A mark, whose bits are taps; or else a named wire. */
typedef struct {
    const source_mark *mark;
    char *name;      /* of a wire */
    bool is_made_up; /* a wire that the design lacks, such as "state == 3" */
    size_t wire; /* the site of the wire that a name or a made-up wire reads, or a driver drives;
                    else 0 */
    site_instance *instances;
    size_t instance_count;
} site;

typedef struct {
    gate *gates;
    size_t gate_count;
    flip_flop *flip_flops;
    size_t flip_flop_count;
    memory_port *ports;
    size_t port_count;
    net in[64], out[128]; /* the wrapper's `in`; its `out`, and then its `lines` */
    site *sites;          /* site n is mark n, and the wires follow */
    size_t site_count;
    string_list scopes; /* the paths of the modules' instances */
} netlist;

/* `module` is from design_marked_netlist. The marks are kept by the caller. Call netlist_free
 * whether or not it succeeds. */
bool netlist_read(netlist *n, const cJSON *module, const mark_list *marks, error *err);
void netlist_free(netlist *n);

/* The second half of netlist_read: folds constants, drops what nothing uses, and puts each gate
 * after its inputs, as far as loops allow. */
void netlist_order(netlist *n);

#endif
