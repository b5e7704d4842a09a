/* The testbench's entry: picks the subcommand, reads its options, and reports what could not run.
 *
 * Each command has a file in cli/. The cycle loop that they end up in is lockstep/cycle.h. */
#include <string.h>

#include "carts/user_model.h"
#include "checks/fit/place_job.h"
#include "cli/commands.h"
#include "cli/manual.h"
#include "report/json.h"
#include "run/outputs.h"
#include "util/keeper.h"
#include "util/process.h"
#include "util/text.h"

static const subcommand subcommands[] = {
    {"check", FOR_CHECK, cmd_check, "[FILE...]",
     "Run every kind of check on a design, with these vectors too, and give one verdict"},
    {"run", FOR_RUN, cmd_run, "[FILE...]",
     "Co-simulate vectors, programs or folders of them; with no file, power on and run"},
    {"fuzz", FOR_FUZZ, cmd_fuzz, "[--merge REPORT...]",
     "Co-simulate seeded random traffic, and shrink a failure to a short vector"},
    {"prove", FOR_PROVE, cmd_prove, "",
     "Prove the Verilog equal to the C model, or give a counterexample as a vector"},
    {"mutate", FOR_MUTATE, cmd_mutate, "[FILE...]",
     "Plant faults in the Verilog, and report those that the suite, or these vectors, miss"},
    {"fit", FOR_FIT, cmd_fit, "",
     "Synthesize for a part: resources, bus timing, hazards and a file to program it with"},
    {"pins", FOR_PINS, cmd_pins, "FILE...", "Print a first pin map for your own design"},
    {"fuses", FOR_FUSES, cmd_fuses, "FILE.jed [NAMES]",
     "Describe a CPLD's fuse map, run its own test vectors, and write out its logic"},
    {"map", FOR_MAP, cmd_map, "REG=VALUE...", "Show the memory map for these register values"},
    {"lesson", FOR_LESSON, cmd_lesson, "[LESSON [FOLDER]]",
     "List the course's lessons, or hand out an exercise and mark it"},
    {"bench", FOR_BENCH, cmd_bench, "", "Measure speed against the bare Verilated design"},
};

static void print_usage(FILE *out) {
    fprintf(out, "usage: cartbench COMMAND [OPTION...]\n\n");
    for (size_t i = 0; i < CART_COUNT(subcommands); i++)
        fprintf(out, "  %-8s %s\n", subcommands[i].name, subcommands[i].summary);
    fprintf(out, "\n`cartbench COMMAND --help` lists its options.\n"
                 "Exit status: 0 matched and passed, 1 failed, 2 could not run.\n");
}

static const subcommand *find_subcommand(const char *name, error *err) {
    near_miss miss = {.word = name};
    for (size_t i = 0; i < CART_COUNT(subcommands); i++) {
        if (strcmp(name, subcommands[i].name) == 0)
            return &subcommands[i];
        near_miss_offer(&miss, subcommands[i].name);
    }
    if (miss.best)
        error_set(err, "unknown command '%s'; did you mean '%s'?", name, miss.best);
    else
        error_set(err, "unknown command '%s'; `cartbench --help` lists them", name);
    return NULL;
}

static int dispatch(int argc, char **argv, error *err) {
    const subcommand *sub = find_subcommand(argv[1], err);
    if (!sub)
        return 2;
    options opts;
    int status = 2;
    bool parsed = options_parse(&opts, sub->bit, argc, argv, err);
    if (parsed && opts.help) {
        printf("usage: cartbench %s [OPTION...] %s\n\n%s.\n\n", sub->name, sub->arguments,
               sub->summary);
        options_print_help(stdout, sub->bit);
        status = 0;
    } else if (parsed &&
               (!opts.set.design.model.count || user_model_load(opts.set.design.model, err))) {
        status = sub->run(&opts, err);
    }
    if (status == 2 && parsed && *err->text)
        outputs_error(&opts.set.output, err->text);
    options_free(&opts);
    return status;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        print_usage(stderr);
        return 2;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
        strcmp(argv[1], "help") == 0) {
        print_usage(stdout);
        return 0;
    }
    if (strcmp(argv[1], "--version") == 0) {
        puts("cartbench " CARTBENCH_VERSION);
        return 0;
    }
    if (strcmp(argv[1], "--manual") == 0 || strcmp(argv[1], "--completion") == 0) {
        (argv[1][2] == 'm' ? manual_print : completion_print)(subcommands, CART_COUNT(subcommands));
        return fflush(stdout) == 0 ? 0 : 2;
    }

    error err = {.text = ""};
    keeper_start();
    const bool places = argc == 3 && strcmp(argv[1], "--place") == 0;
    int status = !places ? dispatch(argc, argv, &err) : place_job_run(argv[2], &err) ? 0 : 2;
    command_end_all();
    if (status == 2 && *err.text) {
        fprintf(stderr, "cartbench: %s\n", err.text);
        bool json = false;
        for (int i = 1; i < argc; i++)
            json |= strcmp(argv[i], "--json") == 0;
        if (json)
            json_print(json_error(err.text));
    }
    if (fflush(stdout) != 0 || ferror(stdout)) {
        perror("cartbench: standard output");
        return 2;
    }
    return status;
}
