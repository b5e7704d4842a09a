#include "run/progress.h"

#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "util/keeper.h"

static atomic_bool interrupted;
static atomic_uint_fast64_t total;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static double started, due;
static bool on_terminal, showing;

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static void on_signal(int number) {
    (void)number;
    interrupted = true;
    keeper_stop_tools();
}

static void restart_clock(void) {
    pthread_mutex_lock(&lock);
    started = seconds_now();
    due = started + (on_terminal ? 1 : 10);
    pthread_mutex_unlock(&lock);
}

void progress_start(void) {
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESETHAND | SA_RESTART};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    on_terminal = isatty(STDERR_FILENO);
    restart_clock();
}

bool progress_interrupted(void) { return interrupted; }

void progress_add(uint64_t cycles) {
    enum { LOOK_EVERY = 1 << 15 };
    uint64_t before = atomic_fetch_add(&total, cycles);
    if (!before && started) /* the time that a design takes to build is no part of the rate */
        restart_clock();
    if (before / LOOK_EVERY == (before + cycles) / LOOK_EVERY || pthread_mutex_trylock(&lock) != 0)
        return;
    double now = seconds_now();
    if (started && now >= due) {
        double millions = (double)(before + cycles) / 1e6;
        fprintf(stderr, "%s%.1f million cycles in %.0f s, %.2f million a second%s",
                on_terminal ? "\r" : "", millions, now - started, millions / (now - started),
                on_terminal ? "\033[K" : "\n");
        due = now + (on_terminal ? 0.25 : 10);
        showing = on_terminal;
    }
    pthread_mutex_unlock(&lock);
}

void progress_clear(void) {
    pthread_mutex_lock(&lock);
    if (showing) {
        fputs("\r\033[K", stderr);
        due = seconds_now() + 0.25;
    }
    showing = false;
    pthread_mutex_unlock(&lock);
}
