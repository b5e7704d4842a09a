/* process.h: running other programs, by argument vector and never through a shell. */
#ifndef PROCESS_H
#define PROCESS_H

#include <sys/types.h>

#include "util/buffer.h"
#include "util/error.h"

/* An argument vector under construction. Starts as {0}. */
typedef struct {
    char **argv;
    size_t count;
    unsigned seconds;    /* of processor time, after which it is killed; 0 for no limit */
    const char *program; /* if not NULL, what is run in place of argv[0] */
    bool deep_stack;     /* it may have all the stack that the system allows */
} command;

/* Adds one argument. */
void command_add(command *cmd, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Adds each argument up to a NULL. */
void command_add_all(command *cmd, ...) __attribute__((sentinel));
void command_free(command *cmd);

/* Runs it in `folder` (NULL: here) and appends its standard output and error to `output` (NULL:
 * they are ours). Returns its exit status, 128 + the signal that killed it, or -1 with `err` set if
 * it could not start or we were interrupted; a missing tool is named with its Debian package. */
int command_run(const command *cmd, const char *folder, buffer *output, error *err);

/* The two halves of that. fds[n] becomes the program's descriptor n + 1, unless it is -1. */
pid_t command_start(const command *cmd, const char *folder, const int fds[3], error *err);
int command_wait(pid_t child, error *err);

/* Removes the programs' temporary files, and dismisses the keeper (keeper.h). Call it last. */
void command_end_all(void);

/* The program's full path, which the caller frees; or NULL, with `err` set as above. */
char *tool_find(const char *name, error *err);

#endif
