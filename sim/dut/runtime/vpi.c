/* The VPI module that vvp loads: it plays batches of steps into cartbench_top, and reads it back.
 *
 * It writes its own VCD file, because $dumpvars can start only once and keeps the simulator's
 * clock and time unit. */
#include <iverilog/vpi_user.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/time.h>

#include "simulation.h"

static vpiHandle in, out, lines;
static uint64_t ticks_per_ns = 1;

static vpi_request request;
static sim_step steps[VPI_STEPS_MAX];
static vpi_reading readings[VPI_STEPS_MAX];
static size_t steps_done, reading_count;

/* ---- Waves ---- */

typedef struct {
    vpiHandle handle;
    char *value;
} traced_signal;

static FILE *vcd;
static uint64_t vcd_time;
static traced_signal *signals;
static size_t signal_count;

static vpiHandle next_of(vpiHandle iterator) { return iterator ? vpi_scan(iterator) : NULL; }

static void declare_signal(vpiHandle signal) {
    int width = vpi_get(vpiSize, signal);
    traced_signal *grown = realloc(signals, (signal_count + 1) * sizeof *signals);
    if (!grown)
        exit(2);
    signals = grown;
    signals[signal_count] = (traced_signal){signal, NULL};
    fprintf(vcd, "$var wire %d s%zu %s", width, signal_count++, vpi_get_str(vpiName, signal));
    if (width > 1)
        fprintf(vcd, " [%d:%d]", vpi_get(vpiLeftRange, signal), vpi_get(vpiRightRange, signal));
    fprintf(vcd, " $end\n");
}

static void declare_scope(vpiHandle scope) {
    static const int kinds[] = {vpiNet, vpiReg};
    fprintf(vcd, "$scope module %s $end\n", vpi_get_str(vpiName, scope));
    for (size_t i = 0; i < sizeof kinds / sizeof kinds[0]; i++) {
        vpiHandle all = vpi_iterate(kinds[i], scope);
        for (vpiHandle signal = next_of(all); signal; signal = next_of(all))
            declare_signal(signal);
    }
    vpiHandle all = vpi_iterate(vpiInternalScope, scope);
    for (vpiHandle child = next_of(all); child; child = next_of(all))
        if (vpi_get(vpiType, child) != vpiFunction && vpi_get(vpiType, child) != vpiTask)
            declare_scope(child);
    fprintf(vcd, "$upscope $end\n");
}

static void retrace(const char *path) {
    if (vcd)
        fclose(vcd);
    while (signal_count)
        free(signals[--signal_count].value);
    vcd_time = 0;
    vcd = *path ? fopen(path, "w") : NULL;
    if (!vcd)
        return;
    fprintf(vcd, "$timescale 1ns $end\n$scope module top $end\n");
    declare_scope(vpi_handle_by_name("cartbench_bench.cartbench_top", NULL));
    fprintf(vcd, "$upscope $end\n$enddefinitions $end\n");
}

static void dump(uint32_t nanoseconds) {
    fprintf(vcd, "#%llu\n", (unsigned long long)vcd_time);
    vcd_time += nanoseconds;
    for (size_t i = 0; i < signal_count; i++) {
        s_vpi_value now = {.format = vpiBinStrVal};
        vpi_get_value(signals[i].handle, &now);
        if (signals[i].value && strcmp(signals[i].value, now.value.str) == 0)
            continue;
        free(signals[i].value);
        signals[i].value = strdup(now.value.str);
        fprintf(vcd, now.value.str[1] ? "b%s s%zu\n" : "%ss%zu\n", now.value.str, i);
    }
}

/* ---- Power-up ---- */

/* A larger array is a memory, whose contents stay unknown. */
enum { REGISTER_WORDS_MAX = 256 };

static void fill(vpiHandle variable, char level) {
    s_vpi_value value = {.format = vpiBinStrVal};
    vpi_get_value(variable, &value);
    char *bits = strdup(value.value.str);
    if (!bits)
        exit(2);
    for (char *bit = bits; (bit = strchr(bit, 'x'));)
        *bit = level;
    value.value.str = bits;
    vpi_put_value(variable, &value, NULL, vpiNoDelay);
    free(bits);
}

static void fill_all(vpiHandle all, char level) {
    for (vpiHandle variable = next_of(all); variable; variable = next_of(all))
        fill(variable, level);
}

static void fill_scope(vpiHandle scope, char level) {
    fill_all(vpi_iterate(vpiReg, scope), level);
    vpiHandle all = vpi_iterate(vpiMemory, scope);
    for (vpiHandle array = next_of(all); array; array = next_of(all))
        if (vpi_get(vpiType, array) == vpiMemory && vpi_get(vpiSize, array) <= REGISTER_WORDS_MAX)
            fill_all(vpi_iterate(vpiMemoryWord, array), level);
    all = vpi_iterate(vpiInternalScope, scope);
    for (vpiHandle child = next_of(all); child; child = next_of(all))
        if (vpi_get(vpiType, child) != vpiFunction && vpi_get(vpiType, child) != vpiTask)
            fill_scope(child, level);
}

/* Gives a level to each bit that is still X. */
static void power_up(void) {
    s_vpi_vlog_info vvp;
    vpi_get_vlog_info(&vvp);
    for (int i = 0; i < vvp.argc; i++)
        if (strncmp(vvp.argv[i], VPI_UNSET, strlen(VPI_UNSET)) == 0)
            fill_scope(vpi_handle_by_name("cartbench_bench.cartbench_top", NULL),
                       vvp.argv[i][strlen(VPI_UNSET)]);
}

/* ---- Steps ---- */

/* The bench closes the socket when it has finished with us, or has died. */
static void receive(void *bytes, size_t size) {
    if (size && recv(VPI_SOCKET, bytes, size, MSG_WAITALL) != (ssize_t)size)
        exit(0);
}

static void answer(const void *bytes, size_t size) {
    if (send(VPI_SOCKET, bytes, size, MSG_NOSIGNAL) != (ssize_t)size)
        exit(0);
}

static void next_batch(void) {
    for (receive(&request, sizeof request); !request.count; receive(&request, sizeof request)) {
        char *path = calloc(1, request.path_size + 1);
        if (!path)
            exit(2);
        receive(path, request.path_size);
        retrace(path);
        answer(&(bool){vcd || !*path}, sizeof(bool));
        free(path);
    }
    receive(steps, request.count * sizeof *steps);
    steps_done = reading_count = 0;
    setitimer(ITIMER_VIRTUAL, &(struct itimerval){.it_value.tv_sec = request.seconds}, NULL);
}

static vpi_reading read_outputs(void) {
    vpi_reading reading;
    s_vpi_value value = {.format = vpiVectorVal};
    vpi_get_value(out, &value);
    const s_vpi_vecval *words = value.value.vector;
    reading.out = (uint64_t)(uint32_t)words[1].aval << 32 | (uint32_t)words[0].aval;
    reading.out_unknown = (uint64_t)(uint32_t)words[1].bval << 32 | (uint32_t)words[0].bval;
    vpi_get_value(lines, &value);
    reading.lines = (uint32_t)value.value.vector->aval;
    reading.lines_unknown = (uint32_t)value.value.vector->bval;
    reading.floating = (uint32_t)value.value.vector[1].aval;
    return reading;
}

static PLI_INT32 on_time(p_cb_data unused);

static void wake_after(uint64_t nanoseconds) {
    uint64_t ticks = nanoseconds * ticks_per_ns;
    s_vpi_time delay = {.type = vpiSimTime, .high = ticks >> 32, .low = (uint32_t)ticks};
    vpi_register_cb(&(s_cb_data){.reason = cbAfterDelay, .cb_rtn = on_time, .time = &delay});
}

/* Ends the step that has had its time, and begins the next. */
static PLI_INT32 on_time(p_cb_data unused) {
    (void)unused;
    /* Once the initial values are in, and again once the inputs have left X, which is an edge. */
    static unsigned wakings;
    if (wakings < 2) {
        wakings++;
        power_up();
    }
    if (steps_done && steps[steps_done - 1].sampled)
        readings[reading_count++] = read_outputs();
    if (steps_done && request.traced && vcd)
        dump(steps[steps_done - 1].nanoseconds);
    if (steps_done == request.count) {
        fflush(stdout);
        answer(readings, reading_count * sizeof *readings);
        next_batch();
    }
    const sim_step *step = &steps[steps_done++];
    s_vpi_vecval words[2] = {{(PLI_INT32)step->in, 0}, {(PLI_INT32)(step->in >> 32), 0}};
    vpi_put_value(in, &(s_vpi_value){.format = vpiVectorVal, .value.vector = words}, NULL,
                  vpiNoDelay);
    wake_after(step->nanoseconds);
    return 0;
}

static PLI_INT32 on_start(p_cb_data unused) {
    (void)unused;
    in = vpi_handle_by_name("cartbench_bench.in", NULL);
    out = vpi_handle_by_name("cartbench_bench.out", NULL);
    lines = vpi_handle_by_name("cartbench_bench.lines", NULL);
    for (int power = vpi_get(vpiTimePrecision, NULL); power < -9; power++)
        ticks_per_ns *= 10;
    next_batch(); /* this also starts the timer, before any `initial` block can hang */
    wake_after(1);
    return 0;
}

static void install(void) {
    vpi_register_cb(&(s_cb_data){.reason = cbStartOfSimulation, .cb_rtn = on_start});
}

void (*vlog_startup_routines[])(void) = {install, NULL};
