#include "dut/backends.h"

#include <stdio.h>
#include <stdlib.h>

/* The buses and lines that the design drives while the computer is busy elsewhere. */
static bool driven_at_rest(dut *opened, cart_sample *driven, error *err) {
    cart_cycle idle = {.low = CART_IDLE, .high = CART_IDLE | CART_PHI2};
    cart_answer answer;
    if (!opened->ops->power_on(opened, 0, 0) || !opened->ops->run(opened, &idle, 1, &answer))
        return fail(err, "%s", opened->error.text);
    driven->out = answer.high.out & (CART_DATA_OE | CART_MEM_DATA_OE);
    driven->lines = answer.high.lines & (CART_MASTER_OE | OPEN_DRAIN_LINES | FLAGS_HIGH);
    return true;
}

static void note_missed_z(const design *source, const dut_options *options, const error *cause) {
    if (!options->quiet)
        fprintf(stderr, "note: Verilator may have missed a Z in %s; try --sim icarus (%.300s)\n",
                source->title, cause->text);
}

/* A port whose Z is lost seems to be driven for ever. So where one is driven at rest, Yosys is
 * asked too, and its reading is used if it finds the port released. */
static dut *open_by_trial(design *source, const dut_options *options, error *err) {
    dut *direct = verilator_open(source, options, err);
    cart_sample first = {0};
    cart_sample second = {0};
    if (direct && !driven_at_rest(direct, &first, err)) {
        direct->ops->close(direct);
        return NULL;
    }
    if (!first.out && !first.lines)
        return direct;
    error cause;
    dut *resolved = design_synthesize(source, options, false, &cause)
                        ? verilator_open(source, options, &cause)
                        : NULL;
    bool asked = resolved && driven_at_rest(resolved, &second, &cause);
    if (!asked)
        note_missed_z(source, options, &cause);
    bool missed = asked && (first.out != second.out || first.lines != second.lines);
    dut *unused = missed ? direct : resolved;
    if (unused)
        unused->ops->close(unused);
    if (missed)
        resolved->form = DUT_AS_YOSYS_READS;
    return missed ? resolved : direct;
}

/* Where Verilator would lose a Z (hdl/z_paths.h), it simulates Yosys's reading of the design. But
 * coverage needs the source's own lines, and a memory model is seldom meant for synthesis. */
static dut *open_verilator(design *source, const dut_options *options, error *err) {
    if (!source->ports.hides_z)
        return verilator_open(source, options, err);
    if (options->coverage || source->map.level >= COMPARE_CONNECTOR)
        return open_by_trial(source, options, err);
    error cause;
    char *readable = design_for_yosys(source, &cause);
    if (!readable)
        note_missed_z(source, options, &cause);
    const dut_form form = readable ? DUT_AS_YOSYS_READS : DUT_AS_WRITTEN;
    free(readable);
    if (form == DUT_AS_YOSYS_READS && !design_synthesize(source, options, false, err))
        return NULL;
    dut *opened = verilator_open(source, options, err);
    if (opened)
        opened->form = form;
    return opened;
}

static dut *open_icarus(design *source, const dut_options *options, error *err) {
    return icarus_open(source, options, err);
}

static dut *open_netlist(design *source, const dut_options *options, error *err) {
    if (!design_synthesize(source, options, true, err))
        return NULL;
    design_fold(source);
    dut *opened = verilator_open(source, options, err);
    if (opened)
        opened->form = DUT_AS_GATES;
    return opened;
}

static const backend backends[] = {
    {"verilator", &verilator_scanner, open_verilator, UINT64_MAX},
    {"icarus", &icarus_scanner, open_icarus, 2000000}, /* about twenty seconds */
    {"netlist", &verilator_scanner, open_netlist, UINT64_MAX},
};

const backend *backend_find(const char *name) {
    for (size_t i = 0; i < CART_COUNT(backends); i++)
        if (!name || text_is(name, backends[i].name))
            return &backends[i];
    return NULL;
}
