#include "util/keeper.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "util/file.h"

/* The first byte of a message. A path follows the first two, and only the last is answered. */
enum { WATCH = 'w', FORGET = 'f', STOP_TOOLS = 's', TIDY_UP = 't' };

static const int stop_signals[] = {SIGINT, SIGTERM, SIGHUP};
enum { STOP_SIGNALS = sizeof stop_signals / sizeof stop_signals[0] };

static int channel = -1;
static pid_t group;
static atomic_bool stopped;

/* ---- The keeper's side ---- */

/* The keeper leads the tools' group, and a leader cannot leave. So a copy of it leaves, and kills
 * the group with the original in it. */
static void kill_tools(void) {
    if (!group)
        return;
    if (fork() > 0)
        for (;;)
            pause();
    setsid();
    kill(-group, SIGKILL);
    group = 0;
}

/* A tool that has just been killed may still finish making a file. */
static void remove_all(const string_list *paths) {
    enum { TRIES = 20, MICROSECONDS_BETWEEN = 10000 };
    for (size_t i = 0; i < paths->count; i++) {
        folder_remove(paths->items[i]);
        for (int tries = 1; tries < TRIES && file_exists(paths->items[i]); tries++) {
            usleep(MICROSECONDS_BETWEEN);
            folder_remove(paths->items[i]);
        }
    }
}

static void drop(string_list *paths, const char *path) {
    for (size_t i = paths->count; i-- > 0;) {
        if (strcmp(paths->items[i], path) == 0) {
            free(paths->items[i]);
            paths->items[i] = paths->items[--paths->count];
        }
    }
}

static _Noreturn void keep(int from) {
    setpgid(0, 0);
    group = getpid();
    prctl(PR_SET_NAME, "keeper"); /* so that killing the command by name spares it */
    for (int i = 0; i < STOP_SIGNALS; i++)
        signal(stop_signals[i], SIG_IGN);
    /* Whoever reads the command's output must not have to wait for the keeper. */
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fd != from)
            close(fd);

    string_list paths = {0};
    char message[PATH_MAX + 2];
    for (ssize_t size; (size = recv(from, message, sizeof message - 1, 0)) > 0;) {
        message[size] = '\0';
        if (*message == WATCH)
            string_list_add(&paths, message + 1);
        else if (*message == FORGET)
            drop(&paths, message + 1);
        else
            kill_tools();
        if (*message == TIDY_UP) {
            remove_all(&paths);
            send(from, message, 1, MSG_NOSIGNAL);
        }
    }
    kill_tools();
    remove_all(&paths);
    _exit(0);
}

/* ---- The command's side ---- */

static bool tell(const char *message, size_t size) {
    ssize_t sent = -1;
    while (channel >= 0 && (sent = send(channel, message, size, MSG_NOSIGNAL)) < 0 &&
           errno == EINTR)
        continue;
    return sent > 0;
}

static void tell_path(char kind, const char *path) {
    char message[PATH_MAX + 1];
    const int size = snprintf(message, sizeof message, "%c%s", kind, path);
    if (size > 0 && (size_t)size < sizeof message)
        tell(message, (size_t)size);
}

static void tidy_up(void) {
    char message = TIDY_UP;
    stopped = true;
    if (tell(&message, 1))
        while (recv(channel, &message, 1, 0) < 0 && errno == EINTR)
            continue;
}

static void end_by(int number) {
    tidy_up();
    raise(number);
}

void keeper_start(void) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return;
    const pid_t keeper = fork();
    close(ends[keeper == 0 ? 0 : 1]);
    if (keeper == 0)
        keep(ends[1]);
    if (keeper < 0) {
        close(ends[0]);
        return;
    }
    setpgid(keeper, keeper); /* a tool may be started before the keeper has run */
    channel = ends[0];
    group = keeper;
    struct sigaction action = {.sa_handler = end_by, .sa_flags = SA_RESETHAND}, before;
    for (int i = 0; i < STOP_SIGNALS; i++)
        if (sigaction(stop_signals[i], NULL, &before) == 0 && before.sa_handler != SIG_IGN)
            sigaction(stop_signals[i], &action, NULL);
}

void keeper_dismiss(void) {
    if (!group)
        return;
    if (stopped)
        tidy_up();
    kill(-group, SIGKILL);
    waitpid(group, NULL, 0);
    group = 0;
}

pid_t keeper_group(void) { return group; }

void keeper_watch(const char *path) { tell_path(WATCH, path); }

void keeper_forget(const char *path) { tell_path(FORGET, path); }

void keeper_stop_tools(void) {
    const int before = errno;
    stopped = true;
    tell(&(char){STOP_TOOLS}, 1);
    errno = before;
}

bool keeper_stopped_tools(void) { return stopped; }
