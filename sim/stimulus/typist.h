/* typist.h: the person at the keyboard, who loads a program, types and watches the screen.
 *
 * The typist waits until the machine waits for keys, loads and starts the program, and types the
 * text on the keyboard matrix, each key once the last has been taken. docs/hosts.md has the names
 * that the text may hold in braces: keys, the joystick, reset buttons, holding and waiting.
 *
 * Freestanding. The caller owns the state, so a snapshot is a copy, put back at the same address.
 */
#ifndef TYPIST_H
#define TYPIST_H

#include "formats/key_names.h"
#include "host/machine.h"
#include "stimulus/typist_program.h"
#include "stimulus/typist_watch.h"
#include "util/error.h"

/* The caller keeps all that this points to. */
typedef struct {
    uint16_t addr;        /* the program's load address */
    const uint8_t *bytes; /* without that address; NULL for no program */
    size_t size;
    const char *type;   /* may be NULL */
    const char *expect; /* may be NULL; looked for once all is typed */
} typist_plan;

typedef enum {
    TYPIST_WAITING,  /* for the machine to start, or for the program to load */
    TYPIST_TYPING,   /* some of the text is still to be typed */
    TYPIST_DONE,     /* the program is started and all is typed */
    TYPIST_SEEN,     /* the screen shows the expected text */
    TYPIST_RETURNED, /* the program ended (RTS, BRK, an error) at READY, and left no handler */
    TYPIST_FAILED    /* the CPU jammed, or the program cannot be started */
} typist_status;

typedef enum {
    STAGE_NEXT_ACTION,
    STAGE_AWAIT_MACHINE,
    STAGE_MODIFIERS_DOWN,
    STAGE_KEYS_DOWN,
    STAGE_PAUSE,
    STAGE_AWAIT_TEXT,
    STAGE_LOADING,
    STAGE_FINISHED
} typist_stage;

typedef struct {
    machine *machine;
    typist_plan plan;
    typist_status status;
    /* Why it RETURNED or FAILED ("the CPU jammed at $1203"), or what it is WAITING or TYPING for.
     */
    char reason[160];

    bool has_basic;
    typist_stage stage;
    uint64_t stage_start; /* in cycles */
    const char *text;     /* what is left of it */
    action action;
    bool load_first, started, holding;
    cart_in buttons; /* those of host.held that are ours */
    int last_key;    /* the KERNAL's note of it, before this press */

    uint64_t next_look;
    uint32_t key_polls;                 /* at the last look */
    unsigned eager_looks, polled_looks; /* in a row that found many polls, and at least one */

    launch launch;
    interrupt_handlers handlers; /* before the program was loaded */
    bool resident;               /* it has returned, but goes on from an interrupt */
    screen_watch watch;
} typist;

/* Whether all of `text` can be typed. If not, the message says what and where. */
bool typist_check_text(const char *text, const machine_type *computer, error *err);

/* Call it after the machine's power_on and before its first cycle. `has_basic`: --roms is given. */
void typist_start(typist *op, machine *m, bool has_basic, const typist_plan *plan);

/* Call it at most 4096 cycles apart, and at once after host.stop. SEEN, RETURNED and FAILED are
 * final. It acts only on what it sees at these calls, so a replay must make the same ones. */
typist_status typist_poll(typist *op, uint64_t cycle);

/* Whether the machine has been waiting for keys since the last one was let go. */
bool typist_sees_waiting(const typist *op);

#endif
