/* `cartbench fit`: reads the design, and hands it to the flow in scripts/flows/fit/. */
#include <stdlib.h>
#include <string.h>

#include "bus/catalog.h"
#include "cli/commands.h"
#include "hdl/bus_timing.h"
#include "hdl/chip_wrapper.h"
#include "hdl/wiring.h"
#include "report/json.h"
#include "run/progress.h"
#include "run/target.h"
#include "util/script.h"
#include "util/share.h"

/* In the order of --part's choices. */
static const struct {
    const char *name, *wrapper;
} parts[] = {{"ice40hx1k", "ice40"},
             {"ice40hx8k", "ice40"},
             {"xc95144xl", "cpld"},
             {"atf1504", "cpld"},
             {"atf1508", "cpld"}};

enum { NS_MAX = 10000 };

/* Our own core behind its pads. The strings are owned. */
typedef struct {
    char *files[2], *pins, *pcf;
} own_board;

static char *own_file(const char *folder, const char *cart, const char *part, const char *suffix) {
    char *relative = xprintf("%s/%s%s%s.%s", folder, cart, *part ? "_" : "", part, suffix);
    char *path = share_path(relative);
    free(relative);
    if (file_exists(path))
        return path;
    free(path);
    return NULL;
}

/* A core with no wrapper for the part gets its pads from the flow, as a user's core does. */
static void use_own_board(own_board *board, dut_options *wanted, unsigned part) {
    const char *cart = wanted->cart->name;
    board->files[0] = own_file("rtl/boards", cart, parts[part].wrapper, "v");
    if (!board->files[0])
        return;
    board->files[1] = own_file("rtl", cart, "", "v");
    board->pins = own_file("rtl/boards", cart, parts[part].wrapper, "pins");
    board->pcf = own_file("rtl/boards", cart, parts[part].name, "pcf");
    wanted->files = (word_list){(const char *const *)board->files, board->files[1] ? 2 : 1};
    wanted->pins = board->pins;
}

static bool check_options(const options *opts, error *err) {
    if (opts->words.count)
        return fail(err, "fit takes no file '%s'; HDL goes after --hdl", opts->words.items[0]);
    if (!opts->part)
        return fail(err, "which part? Give --part ice40hx1k, ice40hx8k, xc95144xl, atf1504 or "
                         "atf1508");
    if ((opts->memory_ns.given && !opts->memory_ns.value) || opts->memory_ns.value > NS_MAX)
        return fail(err, "--memory-ns takes 1 to %d", NS_MAX);
    if (opts->hold_ns.value > NS_MAX)
        return fail(err, "--hold-ns takes 0 to %d", NS_MAX);
    if (opts->pcf && strcmp(parts[opts->part - 1].wrapper, "ice40") != 0)
        return fail(err, "--pcf places an iCE40's pins; the estimate for a CPLD places none");
    return target_check(opts, err);
}

static void add_list(cJSON *array, const char *option, word_list list) {
    for (size_t i = 0; i < list.count; i++) {
        if (option)
            cJSON_AddItemToArray(array, cJSON_CreateString(option));
        cJSON_AddItemToArray(array, cJSON_CreateString(list.items[i]));
    }
}

/* The command that runs the suite, for the flow to add the routed netlist to. The firmware's long
 * scenarios would take a netlist minutes. */
static void add_suite_command(cJSON *job, const options *opts, const dut_options *wanted) {
    char *self = realpath("/proc/self/exe", NULL);
    const char *const words[] = {self ? self : opts->argv[0],
                                 "run",
                                 "--suite",
                                 "--longest=2M",
                                 "--cart",
                                 wanted->cart->name,
                                 "--variant",
                                 wanted->variant->name};
    static const char *const levels[] = {[COMPARE_PINS] = "pins",
                                         [COMPARE_EFFECTS] = "effects",
                                         [COMPARE_CONNECTOR] = "connector",
                                         [COMPARE_TRANSFERS] = "transfers"};
    cJSON *argv = cJSON_AddArrayToObject(job, "suite");
    add_list(argv, NULL, (word_list){words, CART_COUNT(words)});
    if (opts->compare || !opts->hdl.count)
        add_list(argv, "--compare", (word_list){&levels[target_level(opts)], 1});
    add_list(argv, "--waive", opts->waive);
    add_list(argv, "--model", opts->model);
    free(self);
}

static void add_board(cJSON *job, const cart_desc *cart, const cart_variant *variant) {
    static const char *const wirings[] = {[CART_MEMORY_BEHIND_LOGIC] = "logic",
                                          [CART_MEMORY_BEHIND_BUFFER] = "buffer",
                                          [CART_MEMORY_ON_BUS] = "bus"};
    cJSON_AddStringToObject(job, "cart", cart->name);
    cJSON_AddStringToObject(job, "variant", variant->name);
    bus_timing_describe(job, cart);
    cJSON_AddStringToObject(job, "memory_behind", wirings[cart->wiring]);
    cJSON_AddBoolToObject(job, "direct_address", cart->direct_addr != 0);
}

static cJSON *make_job(const options *opts, const dut_options *wanted, const design *source) {
    cJSON *job = cJSON_CreateObject();
    add_board(job, wanted->cart, wanted->variant);
    wiring_describe(job, &source->map);
    add_suite_command(job, opts, wanted);
    cJSON_AddStringToObject(job, "part", parts[opts->part - 1].name);
    cJSON_AddStringToObject(job, "top", source->ports.module);
    cJSON_AddStringToObject(job, "out", opts->out);
    add_list(cJSON_AddArrayToObject(job, "files"), NULL, wanted->files);
    cJSON_AddBoolToObject(job, "writes_apart", cart_support_of(wanted->cart)->writes_apart);
    if (opts->memory_ns.given)
        cJSON_AddNumberToObject(job, "memory_ns", (double)opts->memory_ns.value);
    if (opts->hold_ns.given)
        cJSON_AddNumberToObject(job, "hold_ns", (double)opts->hold_ns.value);
    return job;
}

static cJSON *run_flow(const options *opts, const dut_options *wanted, const char *pcf,
                       error *err) {
    design source;
    char *rtlil = NULL;
    if (design_prepare(&source, wanted, err)) {
        chip_wrapper_put(&source);
        rtlil = design_for_yosys(&source, err);
    }
    char *folder = rtlil ? folder_make_temporary(NULL, err) : NULL;
    cJSON *result = NULL;
    if (folder) {
        fprintf(stderr, "fitting %s to %s\n", source.ports.module, parts[opts->part - 1].name);
        cJSON *job = make_job(opts, wanted, &source);
        cJSON_AddStringToObject(job, "design", rtlil);
        if (pcf)
            cJSON_AddStringToObject(job, "pcf", pcf);
        result = script_run("fit", folder, job, err);
        folder_remove(folder);
    }
    free(folder);
    free(rtlil);
    design_free(&source);
    return result;
}

int cmd_fit(const options *opts, error *err) {
    const double started = seconds_now();
    const cart_desc *cart = NULL;
    const cart_variant *variant = NULL;
    if (!target_require(opts, &cart, &variant, err) || !check_options(opts, err))
        return VERDICT_ERROR;
    dut_options wanted = target_design(opts, cart, variant);
    own_board board = {0};
    if (!opts->hdl.count)
        use_own_board(&board, &wanted, opts->part - 1);
    cJSON *result = run_flow(opts, &wanted, opts->pcf ? opts->pcf : board.pcf, err);
    free(board.files[0]);
    free(board.files[1]);
    free(board.pins);
    free(board.pcf);
    if (!result)
        return VERDICT_ERROR;

    cJSON *report = cJSON_DetachItemFromObject(result, "report");
    const bool passed = cJSON_IsTrue(cJSON_GetObjectItem(result, "passed"));
    if (opts->json) {
        cJSON_AddNumberToObject(report, "seconds", seconds_now() - started);
        json_print(report);
    } else {
        fputs(cJSON_GetStringValue(cJSON_GetObjectItem(result, "text")), stdout);
        cJSON_Delete(report);
    }
    cJSON_Delete(result);
    return passed ? VERDICT_PASS : VERDICT_FAIL;
}
