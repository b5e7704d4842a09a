/* `cartbench mutate`: plants faults, and reports those that the vectors miss. */
#include "checks/formal/mutate.h"
#include "cli/commands.h"

int cmd_mutate(const options *opts, error *err) {
    return mutate_run(&opts->set, opts->mutants.given ? opts->mutants.value : MUTANTS_DEFAULT,
                      opts->all, err);
}
