/* commands.h: one function to a subcommand, each in its own cmd_NAME.c.
 *
 * Each returns the exit status: 0 passed, 1 failed, 2 could not run. For 2 it may set `err`
 * instead of reporting, and main then prints that, as JSON too if --json is given. */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "cli/options.h"

typedef struct {
    const char *name;
    command_bit bit;
    int (*run)(const options *opts, error *err);
    const char *arguments, *summary;
} subcommand;

int cmd_check(const options *opts, error *err);
int cmd_run(const options *opts, error *err);
int cmd_fuzz(const options *opts, error *err);
int cmd_prove(const options *opts, error *err);
int cmd_mutate(const options *opts, error *err);
int cmd_fit(const options *opts, error *err);
int cmd_fuses(const options *opts, error *err);
int cmd_pins(const options *opts, error *err);
int cmd_map(const options *opts, error *err);
int cmd_lesson(const options *opts, error *err);
int cmd_bench(const options *opts, error *err);

#endif
