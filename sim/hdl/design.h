/* design.h: a design made ready for any tool: plain Verilog inside one generated wrapper.
 *
 *   module cartbench_top(input [63:0] in, output [63:0] out, output [63:0] lines);
 *
 * The three words are cart.h's: a set bit means "asserted", and a bit with no pin is 0. Data is as
 * the design gives it, whether or not its enable is on. Above cart.h's lines come the flags of
 * bus/board_pins.h, and in the high half the pins that float, as in cart_sample.unknown. The design
 * is the instance `dut`, or `pads.dut` if it has inout, open-drain or tristate pins.
 *
 * A tool reads `files` in order, with `includes` and `defines`, and then the wrapper. Parameters
 * are set inside the wrapper. Preparing an unchanged design again runs no tool.
 */
#ifndef DESIGN_H
#define DESIGN_H

#include <cjson/cJSON.h>

#include "fuses/hints.h"
#include "hdl/marks.h"
#include "hdl/pin_map.h"
#include "hdl/ports.h"
#include "util/cache.h"

#define DESIGN_TOP "cartbench_top"

/* How a simulator is asked for a design's ports (scan.c). */
typedef struct port_scanner port_scanner;
extern const port_scanner verilator_scanner, icarus_scanner;

/* What a flip-flop with no initial value holds as the power comes on. */
typedef enum { UNSET_RANDOM, UNSET_ZEROS, UNSET_ONES } unset_state;

typedef struct dut_options {
    const cart_desc *cart;
    const cart_variant *variant;
    bool variant_chosen; /* by the user, who then vouches for a design with no parameter for it */
    const port_scanner *scanner; /* NULL: Verilator */
    word_list files;             /* empty: our own rtl/<cart>.v */
    const char *top;  /* NULL: the only top module, or else the one with the cartridge's name */
    const char *pins; /* a pin map; NULL: the design has our port names */
    word_list includes, defines, parameters; /* DIR; NAME[=VALUE]; NAME=VALUE */
    fuse_map_hints fuses;                    /* for a .jed among the files */
    bool own_memory; /* the memory side's pins are absent unless they are connected */
    bool coverage;   /* Verilator counts lines and toggles */
    bool brief;      /* it will run few cycles, so a quick build matters more than a fast one */
    bool
        slow_motion; /* Icarus stretches each cycle, so that the design's delays count for little */
    unset_state unset;
    bool unreset; /* at power-on the computer's reset is low, but not the board's full reset */
    bool strict;  /* as in design_settings */
    bool show_warnings;
    bool quiet; /* no "building" line on standard error */
} dut_options;

/* The VHDL behind a design, if it has any. */
typedef struct {
    string_list files;
    char *verilog; /* the one of design.files that GHDL made of them */
} vhdl_source;

typedef struct design {
    const cart_desc *cart;
    const cart_variant *variant; /* may be NULL */
    char *title;                 /* for messages: the file, or the top module of several */
    string_list files;           /* Verilog or SystemVerilog; VHDL and fuses have been converted */
    string_list includes;        /* the user's folders, then those of the files */
    string_list defines;         /* NAME=VALUE */
    string_list parameters;      /* NAME=VALUE, the variant's among them */
    string_list inputs;          /* every file that reading the design touches, for cache keys */
    char variant_setting[64]; /* NAME=VALUE if the bench set the variant's parameter, else empty */
    bool verilog_2005;        /* it uses a SystemVerilog keyword as a name */
    bool lacks_variant; /* why design_prepare failed: no parameter to pick this variant with */
    bool own_memory;    /* as in dut_options */
    char part[64];      /* of a fuse map, with its grade and package; else "" */
    buffer
        folded; /* design_synthesize's gates as a module of fold.h; empty if they cannot be one */
    bool is_folded;                /* design_fold has put that in the wrapper's place */
    bool keeps_nodes;              /* design_for_yosys is to leave `keep` wires standing (keep.h) */
    string_list assumed, warnings; /* sentences about a fuse map */
    port_list ports;               /* of its top module, whose name is ports.module */
    pin_map map;
    buffer wrapper;
    vhdl_source vhdl;
} design;

/* Call design_free whether or not these succeed. */
bool design_prepare(design *self, const dut_options *options, error *err);
/* Its two halves. The second makes `map` and `wrapper` from a pin map's text (pin_map_finish). */
bool design_read(design *self, const dut_options *options, error *err);
bool design_connect(design *self, const char *where, const buffer *pins, bool two_state,
                    error *err);
void design_free(design *self);

/* Whether the file is one of our models of chips, in rtl/models. */
bool design_file_is_model(const char *path);

/* Makes a cache key depend on the design's files, options and wrapper. */
void design_key(const design *self, cache_key *key);

/* Writes the wrapper into `folder`. The caller frees the path. NULL on failure. */
char *design_write_wrapper(const design *self, const char *folder, error *err);

/* The wrapped design as Yosys has read it: an RTLIL file (`read_rtlil`) that holds the one module
 * cartbench_top, flattened, with processes converted and every tristate turned into logic. Use this
 * rather than reading `files` into Yosys, which would drop an inout's enable without a word. The
 * file lies in the cache; the caller frees the path. NULL on failure. */
char *design_for_yosys(const design *self, error *err);

/* The same module in Yosys's JSON, made from the marked copies of the design's files, with nothing
 * optimized. The caller deletes it. NULL on failure; Yosys gets only a few seconds. */
cJSON *design_marked_netlist(const design *self, const mark_list *marks, error *err);
#define YOSYS_TOO_SLOW "Yosys takes too long to read the design"

/* Replaces the design's files and wrapper with what Yosys makes of them: gates with `to_gates`, and
 * otherwise the same logic with its tristates resolved. */
bool design_synthesize(design *self, const dut_options *options, bool to_gates, error *err);
/* Puts the folded form of those gates in their place, if there is one. Only Verilator can run it.
 */
void design_fold(design *self);

#endif
