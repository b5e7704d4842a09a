/* options.h: the command line. One table in options.c gives each option's spelling, its field, the
 * commands that take it and its help. */
#ifndef OPTIONS_H
#define OPTIONS_H

#include <stdio.h>

#include "dut/dut.h"
#include "hdl/design.h"
#include "util/buffer.h"

typedef enum {
    FOR_RUN = 1 << 0,
    FOR_MAP = 1 << 1,
    FOR_PINS = 1 << 2,
    FOR_FUZZ = 1 << 3,
    FOR_PROVE = 1 << 4,
    FOR_MUTATE = 1 << 5,
    FOR_FIT = 1 << 6,
    FOR_BENCH = 1 << 7,
    FOR_LESSON = 1 << 8
} command_bit;

/* A choice holds its position in the table's list plus one, so that 0 means "not given". */
enum { SIM_VERILATOR = 1, SIM_ICARUS, SIM_NETLIST, SIM_NONE };
enum { VIDEO_PAL = 1, VIDEO_NTSC };
enum { MACHINE_C64 = 1, MACHINE_C64C };
enum { SELECTS_HELD = 1, SELECTS_GATED };
enum { LEAD_MODEL = 1, LEAD_RTL };

typedef struct {
    uint64_t value;
    bool given;
} option_number;

typedef struct {
    unsigned index, count; /* 1 to count; count is 0 if not given */
} option_shard;

typedef struct {
    int argc; /* the whole command line */
    char **argv;
    word_list words; /* what is not an option: files, or registers */

    const char *cart, *variant, *size;
    word_list model;

    word_list hdl, includes, defines, parameters, against;
    const char *top, *pins;
    unsigned sim, lead;
    unsigned compare; /* a compare_level, plus one */
    word_list waive;
    bool warnings, keep_going;

    unsigned video, machine, selects;
    word_list hold;
    const char *flash, *ram, *save_flash, *save_ram, *roms;
    word_list disk;
    bool firmware, disk_write;
    const char *channels;
    const char *type, *expect;
    word_list expect_mem;
    bool expect_timeout, screen, suite;

    option_number cycles, seed, jobs, threads;
    option_number longest;
    option_shard shard;

    option_number timeout, mutants;
    option_number rounds;
    unsigned traffic; /* a traffic_kind */
    bool all, merge, coverage;

    unsigned part;
    const char *pcf;
    option_number memory_ns, hold_ns;

    const char *out, *junit, *html;
    bool waves, json, verbose, help;

    bool brief; /* no option: a command sets it for dut_options */
} options;

/* Reads argv from index 2 on. The lists live until options_free. */
bool options_parse(options *opts, command_bit command, int argc, char **argv, error *err);
void options_free(options *opts);

void options_print_help(FILE *out, command_bit command);

/* Groups of options, for a command that is printed to be run again. */
typedef enum {
    OPTIONS_DESIGN = 1, /* which designs, and how they are compared */
    OPTIONS_RUN = 2     /* the computer, its files and what is expected of it */
} option_group;

/* Appends those that were given, each after a space, quoted for a shell. */
void options_append(const options *opts, unsigned groups, buffer *text);

#endif
