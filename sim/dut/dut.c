#include <stdio.h>

#include "dut/backends.h"

/* The buses and lines that the design drives while the computer is busy elsewhere. */
static bool driven_at_rest(dut *opened, cart_sample *driven, error *err) {
    cart_cycle idle = {.low = CART_IDLE, .high = CART_IDLE | CART_PHI2};
    cart_answer answer;
    if (!opened->ops->power_on(opened, 0, 0) || !opened->ops->run(opened, &idle, 1, &answer))
        return fail(err, "%s", opened->error.text);
    driven->out = answer.high.out & (CART_DATA_OE | CART_MEM_DATA_OE);
    driven->lines = answer.high.lines & ~(CART_MASTER_ADDR | CART_MASTER_READ);
    return true;
}

/* Verilator does not carry a Z through a variable or an inner wire, and GHDL writes every Z that
 * way. Such a port seems to be driven for ever. So where one is driven at rest, Yosys is asked too,
 * and if it finds the port released, Verilator simulates Yosys's reading of the design. */
static dut *open_with_pads(design *source, const dut_options *options, error *err) {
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
    dut *resolved =
        design_synthesize(source, options, &cause) ? verilator_open(source, options, &cause) : NULL;
    bool asked = resolved && driven_at_rest(resolved, &second, &cause);
    if (!asked && !options->quiet)
        fprintf(stderr, "note: Verilator may have missed a Z in %s; try --sim icarus (%.300s)\n",
                source->title, cause.text);
    bool missed = asked && (first.out != second.out || first.lines != second.lines);
    dut *unused = missed ? direct : resolved;
    if (unused)
        unused->ops->close(unused);
    return missed ? resolved : direct;
}

dut *backend_open(design *source, const dut_options *options, error *err) {
    if (options->simulator == DUT_ICARUS)
        return icarus_open(source, options, err);
    if (options->simulator == DUT_NETLIST)
        return design_synthesize(source, options, err) ? verilator_open(source, options, err)
                                                       : NULL;
    return source->map.has_pads ? open_with_pads(source, options, err)
                                : verilator_open(source, options, err);
}

dut *dut_open(const dut_options *options, error *err) {
    design source;
    dut *opened =
        design_prepare(&source, options, err) ? backend_open(&source, options, err) : NULL;
    if (opened) {
        opened->absent = source.map.absent;
        opened->level = source.map.level;
        opened = watch_unused_lines(give_time_to_settle(opened, source.map.settle), &source.map);
    }
    design_free(&source);
    return opened;
}

bool dut_lacks_variant(const dut_options *options) {
    design source;
    error ignored;
    bool lacks = !design_prepare(&source, options, &ignored) && source.lacks_variant;
    design_free(&source);
    return lacks;
}
