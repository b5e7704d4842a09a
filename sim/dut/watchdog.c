#include "dut/watchdog.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "util/text.h"

enum { DEFAULT_SECONDS = 10 };

static _Thread_local struct {
    bool started;
    timer_t timer;
    volatile sig_atomic_t guarding, ticks;
    sigjmp_buf escape;
} dog;

static pthread_key_t thread_end;
static int limit;

int watchdog_seconds(void) {
    const char *setting = getenv("CARTBENCH_HANG_SECONDS");
    int seconds = DEFAULT_SECONDS;
    text_decimal(setting ? setting : "", 1, 999999, &seconds);
    return seconds;
}

static void on_tick(int signal_number) {
    (void)signal_number;
    if (!dog.guarding || ++dog.ticks <= limit)
        return;
    dog.guarding = 0;
    siglongjmp(dog.escape, 1);
}

static void delete_timer(void *unused) {
    (void)unused;
    if (dog.started)
        timer_delete(dog.timer);
}

/* A child process inherits no timers. */
static void forget_timer(void) { dog.started = false; }

static void install(void) {
    limit = watchdog_seconds();
    struct sigaction action = {.sa_handler = on_tick, .sa_flags = SA_RESTART | SA_NODEFER};
    sigaction(SIGVTALRM, &action, NULL);
    pthread_key_create(&thread_end, delete_timer);
    pthread_atfork(NULL, NULL, forget_timer);
}

static void start_timer(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, install);
    struct sigevent event = {.sigev_notify = SIGEV_THREAD_ID, .sigev_signo = SIGVTALRM};
    event._sigev_un._tid = gettid();
    dog.started = true;
    if (timer_create(CLOCK_THREAD_CPUTIME_ID, &event, &dog.timer) != 0)
        return;
    pthread_setspecific(thread_end, &dog);
    timer_settime(dog.timer, 0, &(struct itimerspec){{1, 0}, {1, 0}}, NULL);
}

sigjmp_buf *watchdog_enter(void) {
    if (!dog.started)
        start_timer();
    dog.ticks = 0;
    dog.guarding = 1;
    return &dog.escape;
}

void watchdog_leave(void) { dog.guarding = 0; }
