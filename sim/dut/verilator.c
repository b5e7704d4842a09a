/* A design under Verilator: a shared object in this process (runtime/shim.cpp and design.cpp). */
#include <dlfcn.h>
#include <stdlib.h>
#include <string.h>

#include "dut/backends.h"
#include "dut/timeline.h"
#include "dut/watchdog.h"

enum { BATCH = 1024 }; /* cycles that the watchdog times as one piece of work */

typedef struct {
    dut base;
    dut_ops ops;
    const shim_api *api;
    shim *design;
    bool tracing;
    unset_state unset;
    timeline time;
    struct {
        size_t next;
        cart_in last;
    } kept[DUT_SLOTS];
    sim_step steps[TIMELINE_STEPS_MAX];
} verilated;

static bool hung(dut *self) {
    return fail(&self->error,
                "the design hangs: it has been in one loop for %d seconds "
                "(CARTBENCH_HANG_SECONDS sets this limit)",
                watchdog_seconds());
}

static bool went_on(dut *self, const char *why_not) {
    watchdog_leave();
    return !why_not || fail(&self->error, "%s", why_not);
}

static bool run_fast(verilated *v, const cart_cycle *cycles, size_t count, cart_answer *answers) {
    if (sigsetjmp(*watchdog_enter(), 0))
        return hung(&v->base);
    return went_on(&v->base, v->api->run(v->design, cycles, count, answers));
}

static bool apply(verilated *v, size_t count, cart_sample *samples, bool traced) {
    if (sigsetjmp(*watchdog_enter(), 0))
        return hung(&v->base);
    return went_on(&v->base, v->api->apply(v->design, v->steps, count, samples, traced));
}

static bool create(verilated *v, uint64_t seed, cart_in in) {
    if (sigsetjmp(*watchdog_enter(), 0))
        return hung(&v->base);
    const sim_unset unset = {seed, v->unset == UNSET_RANDOM, v->unset == UNSET_ONES};
    return went_on(&v->base, v->api->create(v->design, unset, in));
}

static bool run_cycles(verilated *v, const cart_cycle *cycles, size_t count, cart_answer *answers,
                       bool traced) {
    bool ok = true;
    if (!traced && !v->time.clocked) {
        for (size_t i = 0; ok && i < count; i += BATCH)
            ok = run_fast(v, cycles + i, count - i < BATCH ? count - i : BATCH, answers + i);
        return ok;
    }
    for (size_t i = 0; ok && i < count; i++) {
        cart_sample samples[2] = {0};
        ok = apply(v, timeline_cycle(&v->time, &cycles[i], v->steps), samples, traced);
        answers[i] = (cart_answer){samples[0], samples[1]};
    }
    return ok;
}

static bool run(dut *self, const cart_cycle *cycles, size_t count, cart_answer *answers) {
    verilated *v = (verilated *)self;
    return run_cycles(v, cycles, count, answers, v->tracing && !self->hidden);
}

static bool step(dut *self, cart_in in, cart_sample *sample) {
    verilated *v = (verilated *)self;
    v->steps[0] = (sim_step){in, 0, 1};
    return apply(v, v->time.clocked ? timeline_step(&v->time, in, v->steps) : 1, sample, false);
}

static size_t counters(dut *self, const sim_counter **list) {
    verilated *v = (verilated *)self;
    return v->api->counters(v->design, list);
}

static bool power_on(dut *self, uint64_t seed, cart_in held) {
    verilated *v = (verilated *)self;
    cart_cycle reset;
    cart_answer ignored;
    bool ok = create(v, seed, timeline_power_on(&v->time, held, &reset));
    for (int i = 0; ok && i < CART_POWER_ON_CYCLES; i++)
        ok = run_cycles(v, &reset, 1, &ignored, false);
    /* No test can take credit for what random power-up values did. A whole block keeps its count,
     * as Verilator counts a combinational one only once, at the start. */
    const sim_counter *list = NULL;
    for (size_t n = ok ? counters(self, &list) : 0; n--;)
        if (list[n].is_toggle || strcmp(list[n].what, "block") != 0)
            *list[n].count = 0;
    return ok;
}

static void save(dut *self, unsigned slot) {
    verilated *v = (verilated *)self;
    v->api->save(v->design, slot);
    v->kept[slot].next = v->time.next;
    v->kept[slot].last = v->time.last;
}

static void restore(dut *self, unsigned slot) {
    verilated *v = (verilated *)self;
    v->api->restore(v->design, slot);
    v->time.next = v->kept[slot].next;
    v->time.last = v->kept[slot].last;
}

static bool trace(dut *self, const char *vcd_path) {
    verilated *v = (verilated *)self;
    v->api->trace(v->design, vcd_path);
    v->tracing = vcd_path != NULL;
    return true;
}

static void close_design(dut *self) {
    verilated *v = (verilated *)self;
    v->api->close(v->design);
    free(v);
}

dut *verilator_open(const design *source, const dut_options *options, error *err) {
    char *path = verilator_build(source, options, err);
    if (!path)
        return NULL;
    /* Never unloaded: Verilator's library leaves destructors behind in every thread it ran on. */
    void *object = dlopen(path, RTLD_NOW | RTLD_LOCAL | RTLD_NODELETE);
    const shim_api *api = object ? dlsym(object, "cartbench_shim") : NULL;
    free(path);
    if (!api) {
        error_set(err, "cannot load the built design: %s", dlerror());
        return NULL;
    }
    verilated *v = xcalloc(1, sizeof *v);
    v->ops = (dut_ops){.power_on = power_on,
                       .run = run,
                       .step = step,
                       .save = api->save ? save : NULL,
                       .restore = api->restore ? restore : NULL,
                       .trace = trace,
                       .close = close_design,
                       .counters = counters};
    v->base.ops = &v->ops;
    v->api = api;
    v->design = api->open();
    v->unset = options->unset;
    timeline_init(&v->time, &source->map, power_on_resets(options->unreset));
    return &v->base;
}
