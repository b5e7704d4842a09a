/* typist_watch.h: reading the screen, and telling a machine's answers from the echo of our keys.
 */
#ifndef TYPIST_WATCH_H
#define TYPIST_WATCH_H

#include "host/machine.h"

#define WATCH_ECHOES 32
#define WATCH_ECHO_MAX 88

/* Characters typed side by side. Scrolling may since have moved them up by whole rows. */
typedef struct {
    uint16_t cell, length;
    uint16_t characters[WATCH_ECHO_MAX];
} watch_echo;

/* Starts as {0}. */
typedef struct {
    watch_echo echoes[WATCH_ECHOES]; /* a ring */
    unsigned newest;
    int found_at; /* where the last looks found the text, and how many of them in a row */
    unsigned found_count;
} screen_watch;

/* Notes characters that are about to be typed at the cursor. */
void watch_typed(screen_watch *w, const machine *m, const uint16_t *characters, size_t count);

/* Whether the screen shows the text, other than as an echo alone. Letter case is ignored, rows run
 * on into each other, and any white space matches any other, or the end of a row. Call it again and
 * again: text that we also typed must stand still for a few looks, unless this is the `last`. */
bool watch_shows(screen_watch *w, const machine *m, const char *text, size_t length, bool last);

/* Whether the screen editor waits below a READY prompt. If an error message stands above that, it
 * is copied to `message`; if not, `message` is empty. */
bool watch_at_ready(const machine *m, char *message, size_t size);

/* Where an interrupt leads. */
typedef struct {
    uint16_t vectors[3]; /* in RAM */
    uint32_t kernal;     /* a hash of it as the CPU sees it, since a C64 can run a copy in RAM */
} interrupt_handlers;

interrupt_handlers watch_handlers(const machine *m);

/* Whether an interrupt now leads to code that is not the KERNAL's, and did not `before`. */
bool watch_has_new_handler(const machine *m, const interrupt_handlers *before);

#endif
