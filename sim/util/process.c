#include "util/process.h"

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "util/file.h"
#include "util/keeper.h"

static void push(command *cmd, char *argument) {
    cmd->argv = xrealloc(cmd->argv, (cmd->count + 2) * sizeof *cmd->argv);
    cmd->argv[cmd->count++] = argument;
    cmd->argv[cmd->count] = NULL;
}

void command_add(command *cmd, const char *format, ...) {
    char *argument = NULL;
    va_list args;
    va_start(args, format);
    if (vasprintf(&argument, format, args) < 0)
        abort();
    va_end(args);
    push(cmd, argument);
}

void command_add_all(command *cmd, ...) {
    va_list args;
    va_start(args, cmd);
    for (const char *word = va_arg(args, const char *); word; word = va_arg(args, const char *))
        push(cmd, xprintf("%s", word));
    va_end(args);
}

void command_free(command *cmd) {
    for (size_t i = 0; i < cmd->count; i++)
        free(cmd->argv[i]);
    free(cmd->argv);
    *cmd = (command){0};
}

static const char *package_of(const char *tool) {
    static const char *const packages[][2] = {
        {"vvp", "iverilog"},
        {"iverilog-vpi", "iverilog"},
        {"vcd2fst", "gtkwave"},
        {"cc", "gcc"},
        {"c++", "g++"},
        {"yosys-abc", "yosys"},
        {"ca65", "cc65"},
        {"ld65", "cc65"},
        {"icepack", "fpga-icestorm"},
    };
    for (size_t i = 0; i < sizeof packages / sizeof packages[0]; i++)
        if (strcmp(tool, packages[i][0]) == 0)
            return packages[i][1];
    return tool;
}

char *tool_find(const char *name, error *err) {
    if (strchr(name, '/'))
        return xprintf("%s", name);
    for (const char *path = getenv("PATH"); path && *path;) {
        size_t length = strcspn(path, ":");
        char *candidate = xprintf("%.*s/%s", (int)length, path, name);
        if (length && access(candidate, X_OK) == 0 && !file_is_folder(candidate))
            return candidate;
        free(candidate);
        path += length + (path[length] == ':');
    }
    error_set(err, "%s is not installed; on Debian: sudo apt-get install %s", name,
              package_of(name));
    return NULL;
}

static void drain(int fd, buffer *output) {
    char chunk[4096];
    for (ssize_t count = 1; count > 0 || (count < 0 && errno == EINTR);) {
        count = read(fd, chunk, sizeof chunk);
        buffer_append(output, chunk, count > 0 ? (size_t)count : 0);
    }
}

static char *scratch;
static char **tool_environment;

/* A tool that is killed leaves its temporary files, so the tools get a TMPDIR of their own. */
static void make_scratch(void) {
    error ignored;
    char *folder = keeper_group() ? folder_make_temporary(NULL, &ignored) : NULL;
    scratch = folder ? realpath(folder, NULL) : NULL; /* some tools run in another folder */
    free(folder);
    if (!scratch)
        return;
    command settings = {0};
    for (char **setting = environ; *setting; setting++)
        if (strncmp(*setting, "TMPDIR=", 7) != 0)
            command_add(&settings, "%s", *setting);
    command_add(&settings, "TMPDIR=%s", scratch);
    tool_environment = settings.argv;
}

void command_end_all(void) {
    if (scratch)
        folder_remove(scratch);
    keeper_dismiss();
}

pid_t command_start(const command *cmd, const char *folder, const int fds[3], error *err) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    if (keeper_stopped_tools()) { /* nobody would kill this one's children */
        error_set(err, "interrupted");
        return -1;
    }
    char *program = tool_find(cmd->program ? cmd->program : cmd->argv[0], err);
    if (!program)
        return -1;
    pthread_once(&once, make_scratch);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    for (int i = 0; i < 3; i++)
        if (fds[i] >= 0)
            posix_spawn_file_actions_adddup2(&actions, fds[i], i + 1);
    if (folder)
        posix_spawn_file_actions_addchdir_np(&actions, folder);
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, keeper_group() ? POSIX_SPAWN_SETPGROUP : 0);
    posix_spawnattr_setpgroup(&attributes, keeper_group());
    pid_t child = -1;
    fflush(NULL);
    const int cause = posix_spawn(&child, program, &actions, &attributes, cmd->argv,
                                  tool_environment ? tool_environment : environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    free(program);
    if (cause) {
        error_set(err, "cannot run %s: %s", cmd->argv[0], strerror(cause));
        return -1;
    }
    if (cmd->seconds)
        prlimit(child, RLIMIT_CPU, &(struct rlimit){cmd->seconds, cmd->seconds}, NULL);
    struct rlimit stack;
    if (cmd->deep_stack && getrlimit(RLIMIT_STACK, &stack) == 0)
        prlimit(child, RLIMIT_STACK, &(struct rlimit){stack.rlim_max, stack.rlim_max}, NULL);
    if (keeper_stopped_tools()) /* this one came too late for the keeper */
        kill(child, SIGKILL);
    return child;
}

int command_wait(pid_t child, error *err) {
    int status = 0;
    while (waitpid(child, &status, 0) < 0) {
        if (errno != EINTR) {
            error_set(err, "cannot wait for a tool: %s", strerror(errno));
            return -1;
        }
    }
    if (status && keeper_stopped_tools()) {
        error_set(err, "interrupted");
        return -1;
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

int command_run(const command *cmd, const char *folder, buffer *output, error *err) {
    int ends[2] = {-1, -1};
    if (output && pipe2(ends, O_CLOEXEC) != 0) {
        error_set(err, "cannot run %s: %s", cmd->argv[0], strerror(errno));
        return -1;
    }
    const pid_t child = command_start(cmd, folder, (int[]){ends[1], ends[1], -1}, err);
    if (output) {
        close(ends[1]);
        drain(ends[0], output);
        close(ends[0]);
    }
    return child < 0 ? -1 : command_wait(child, err);
}
