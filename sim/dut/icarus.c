/* A design under Icarus Verilog: vvp in a process of its own (runtime/vpi.c), fed in batches.
 * Unset state is X there unless a level is asked for, so the seed is unused;
 * power-on starts a new process. */
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "dut/backends.h"
#include "dut/timeline.h"
#include "dut/watchdog.h"
#include "hdl/tools.h"

enum { LEAD_STEP_NS = 100 }; /* time for a design's own delays, when it leads */

typedef struct {
    dut base;
    const cart_desc *cart;
    command vvp;
    pid_t child;
    int socket;
    char *vcd_path;
    cart_in wired, last;
    timeline time;
    size_t count; /* of the steps queued */
    sim_step steps[VPI_STEPS_MAX];
    vpi_reading readings[VPI_STEPS_MAX];
} icarus;

static int stop(icarus *sim) {
    if (sim->child <= 0)
        return 0;
    shutdown(sim->socket, SHUT_RDWR); /* a forked process may hold a copy */
    close(sim->socket);
    int status = command_wait(sim->child, &sim->base.error);
    sim->child = sim->socket = -1;
    return status;
}

static bool lost(icarus *sim) {
    int status = stop(sim);
    if (status < 0)
        return false;
    if (status == 128 + SIGVTALRM)
        return fail(&sim->base.error,
                    "the design hangs or oscillates: it has not settled in %d seconds "
                    "(CARTBENCH_HANG_SECONDS sets this limit)",
                    watchdog_seconds());
    if (status > 1)
        return fail(&sim->base.error, "vvp ended with status %d", status);
    return fail(&sim->base.error, "the design called $finish, $stop or $fatal");
}

static bool transfer(icarus *sim, void *bytes, size_t size, bool sending) {
    for (char *at = bytes; size;) {
        ssize_t done =
            sending ? send(sim->socket, at, size, MSG_NOSIGNAL) : recv(sim->socket, at, size, 0);
        if (done == 0 || (done < 0 && errno != EINTR))
            return lost(sim);
        at += done > 0 ? done : 0;
        size -= done > 0 ? (size_t)done : 0;
    }
    return true;
}

/* Icarus would race a select against the address that it is decoded from, so the select comes a
 * nanosecond later. A step that changes nothing only lengthens the one before. */
static void queue(icarus *sim, sim_step step) {
    step.in &= sim->wired;
    cart_in changed = step.in ^ sim->last;
    cart_in late = CART_SELECTS | IN_CLOCKS;
    if (!changed && sim->count && !(step.sampled && sim->steps[sim->count - 1].sampled)) {
        sim->steps[sim->count - 1].nanoseconds += step.nanoseconds;
        sim->steps[sim->count - 1].sampled |= step.sampled;
        return;
    }
    if ((changed & late) && (changed & ~late) && step.nanoseconds > 1) {
        sim->steps[sim->count++] = (sim_step){step.in ^ (changed & late), 1, 0};
        step.nanoseconds--;
    }
    sim->steps[sim->count++] = step;
    sim->last = step.in;
}

/* Plays the queue, which has `samples` sampled steps. */
static bool play(icarus *sim, size_t samples, bool traced) {
    vpi_request request = {(uint32_t)sim->count, 0, traced, (uint32_t)watchdog_seconds()};
    sim->count = 0;
    return transfer(sim, &request, sizeof request, true) &&
           transfer(sim, sim->steps, request.count * sizeof *sim->steps, true) &&
           transfer(sim, sim->readings, samples * sizeof *sim->readings, false);
}

/* bus/floating.h tells an X from a Z by its having all of the pin's bits set. */
static cart_sample sample_of(const icarus *sim, const vpi_reading *reading) {
    const cart_sample x = {reading->out_unknown, reading->lines_unknown, 0};
    cart_sample sample = {reading->out, reading->lines & ~(x.lines & FLAGS_ALL),
                          (uint32_t)reading->floating};
    for (size_t i = 0; (x.out || x.lines) && i < sim->cart->pin_count; i++) {
        const cart_pin *pin = &sim->cart->pins[i];
        if (!(sample_word(x, pin) & pin->mask))
            continue;
        sample.unknown |= 1U << i;
        if (pin->word == CART_WORD_OUT)
            sample.out |= pin->mask;
        else
            sample.lines |= (cart_lines)pin->mask;
    }
    return sample;
}

static bool run_cycles(icarus *sim, const cart_cycle *cycles, size_t count, cart_answer *answers,
                       bool traced) {
    sim_step steps[TIMELINE_STEPS_MAX];
    for (size_t done = 0; done < count;) {
        size_t batch = 0;
        for (; done + batch < count && sim->count + 2 * sim->time.count <= VPI_STEPS_MAX; batch++) {
            size_t step_count = timeline_cycle(&sim->time, &cycles[done + batch], steps);
            for (size_t i = 0; i < step_count; i++)
                queue(sim, steps[i]);
        }
        if (!play(sim, 2 * batch, traced))
            return false;
        for (size_t i = 0; i < batch; i++)
            answers[done++] = (cart_answer){sample_of(sim, &sim->readings[2 * i]),
                                            sample_of(sim, &sim->readings[2 * i + 1])};
    }
    return true;
}

static bool run(dut *self, const cart_cycle *cycles, size_t count, cart_answer *answers) {
    return run_cycles((icarus *)self, cycles, count, answers, !self->hidden);
}

static bool step(dut *self, cart_in in, cart_sample *sample) {
    icarus *sim = (icarus *)self;
    sim_step steps[TIMELINE_STEPS_MAX];
    steps[0] = (sim_step){in, LEAD_STEP_NS, 1};
    size_t count = sim->time.clocked ? timeline_step(&sim->time, in, steps) : 1;
    for (size_t i = 0; i < count; i++)
        queue(sim, steps[i]);
    bool ok = play(sim, 1, false);
    *sample = sample_of(sim, &sim->readings[0]);
    return ok;
}

static bool send_trace(icarus *sim) {
    vpi_request request = {.path_size = sim->vcd_path ? (uint32_t)strlen(sim->vcd_path) : 0};
    bool opened = false;
    return transfer(sim, &request, sizeof request, true) &&
           transfer(sim, sim->vcd_path, request.path_size, true) &&
           transfer(sim, &opened, sizeof opened, false) &&
           (opened || fail(&sim->base.error, "%s: cannot write", sim->vcd_path));
}

static bool trace(dut *self, const char *vcd_path) {
    icarus *sim = (icarus *)self;
    free(sim->vcd_path);
    sim->vcd_path = vcd_path ? xprintf("%s", vcd_path) : NULL;
    return sim->child <= 0 || send_trace(sim);
}

static bool start(icarus *sim) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return fail(&sim->base.error, "cannot connect to vvp: %s", strerror(errno));
    sim->child =
        command_start(&sim->vvp, NULL, (int[]){STDERR_FILENO, -1, ends[1]}, &sim->base.error);
    sim->socket = ends[0];
    close(ends[1]);
    if (sim->child < 0)
        close(ends[0]);
    return sim->child > 0;
}

static bool power_on(dut *self, uint64_t seed, cart_in held) {
    (void)seed;
    icarus *sim = (icarus *)self;
    stop(sim);
    cart_cycle resets[CART_POWER_ON_CYCLES];
    cart_answer ignored[CART_POWER_ON_CYCLES];
    sim->count = 0;
    sim->last = timeline_power_on(&sim->time, held, resets) & sim->wired;
    queue(sim, (sim_step){sim->last, DUT_TIME_CYCLE, 0});
    for (size_t i = 1; i < CART_POWER_ON_CYCLES; i++)
        resets[i] = resets[0];
    return start(sim) && run_cycles(sim, resets, CART_POWER_ON_CYCLES, ignored, false) &&
           (!sim->vcd_path || send_trace(sim));
}

static void close_design(dut *self) {
    icarus *sim = (icarus *)self;
    stop(sim);
    command_free(&sim->vvp);
    free(sim->vcd_path);
    free(sim);
}

dut *icarus_open(const design *source, const dut_options *options, error *err) {
    static const dut_ops ops = {
        .power_on = power_on, .run = run, .step = step, .trace = trace, .close = close_design};
    command vvp = {0};
    if (!icarus_build(source, options, &vvp, err))
        return NULL;
    if (options->unset != UNSET_RANDOM)
        command_add(&vvp, VPI_UNSET "%d", options->unset == UNSET_ONES);
    icarus *sim = xcalloc(1, sizeof *sim);
    sim->base.ops = &ops;
    sim->cart = source->cart;
    sim->vvp = vvp;
    sim->child = sim->socket = -1;
    sim->wired = source->map.wired;
    timeline_init(&sim->time, &source->map, power_on_resets(options->unreset));
    return &sim->base;
}
