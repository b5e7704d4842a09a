/* key_names.h: the text of --type, read one action at a time. docs/hosts.md has the syntax. */
#ifndef KEY_NAMES_H
#define KEY_NAMES_H

#include "host/keyboard.h"

typedef enum {
    ACTION_END,
    ACTION_PRESS,
    ACTION_HOLD,  /* press at once, until the machine waits for keys */
    ACTION_WAIT,  /* for `milliseconds` */
    ACTION_UNTIL, /* the screen shows `text` */
    ACTION_LOAD,
    ACTION_INVALID
} action_kind;

typedef struct {
    action_kind kind;
    key_set keys;
    uint8_t joystick;
    bool restore;
    cart_in buttons;
    bool at_once;       /* without waiting for the machine */
    uint16_t character; /* what the press prints, if it was given as a character */
    uint32_t milliseconds;
    const char *text; /* for INVALID, the part at fault */
    size_t length;
    const char *problem; /* for INVALID */
} action;

/* Reads the action at *text, and moves past it. */
action action_read(const char **text, const machine_type *computer);

/* Reads one UTF-8 (or Latin-1) character; \n, CR LF and CR each give a newline. */
unsigned action_read_character(const char **text);

#endif
