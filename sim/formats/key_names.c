#include "formats/key_names.h"

#include "host/machine.h"
#include "util/text.h"

enum { LONGEST_WAIT_SECONDS = 100000 };

typedef struct {
    const char *name;
    uint8_t key;
    bool shifted;
    uint8_t joystick;
    bool restore;
    cart_in buttons;
} key_name;

/* Where one name begins another, the longer comes first. */
static const key_name names[] = {
    {"F1", .key = KEY_F1},
    {"F2", .key = KEY_F1, .shifted = true},
    {"F3", .key = KEY_F3},
    {"F4", .key = KEY_F3, .shifted = true},
    {"F5", .key = KEY_F5},
    {"F6", .key = KEY_F5, .shifted = true},
    {"F7", .key = KEY_F7},
    {"F8", .key = KEY_F7, .shifted = true},
    {"LEFT ARROW", .key = KEY_LEFT_ARROW},
    {"UP ARROW", .key = KEY_UP_ARROW},
    {"POUND", .key = KEY_POUND},
    {"RIGHT SHIFT", .key = KEY_RIGHT_SHIFT},
    {"SHIFT", .key = KEY_SHIFT},
    {"C=", .key = KEY_COMMODORE},
    {"CBM", .key = KEY_COMMODORE},
    {"CTRL", .key = KEY_CTRL},
    {"RETURN", .key = KEY_RETURN},
    {"SPACE", .key = ' '},
    {"STOP", .key = KEY_STOP},
    {"RUN", .key = KEY_STOP, .shifted = true},
    {"HOME", .key = KEY_HOME},
    {"CLR", .key = KEY_HOME, .shifted = true},
    {"DEL", .key = KEY_DEL},
    {"INST", .key = KEY_DEL, .shifted = true},
    {"DOWN", .key = KEY_DOWN},
    {"UP", .key = KEY_DOWN, .shifted = true},
    {"RIGHT", .key = KEY_RIGHT},
    {"LEFT", .key = KEY_RIGHT, .shifted = true},
    {"RESTORE", .restore = true},
    {"JOY UP", .joystick = MACHINE_JOY_UP},
    {"JOY DOWN", .joystick = MACHINE_JOY_DOWN},
    {"JOY LEFT", .joystick = MACHINE_JOY_LEFT},
    {"JOY RIGHT", .joystick = MACHINE_JOY_RIGHT},
    {"FIRE", .joystick = MACHINE_JOY_FIRE},
    {"RESET", .buttons = CART_RESET},
    {"FULL RESET", .buttons = CART_RESET | CART_FULL_RESET},
};

unsigned action_read_character(const char **text) {
    const uint8_t *at = (const uint8_t *)*text;
    if ((at[0] == '\\' && (at[1] == 'n' || at[1] == 'r')) || (at[0] == '\r' && at[1] == '\n')) {
        *text += 2;
        return '\n';
    }
    unsigned count = at[0] >= 0xF0 ? 4 : at[0] >= 0xE0 ? 3 : at[0] >= 0xC0 ? 2 : 1;
    unsigned character = at[0] & 0xFF >> count, i = 1;
    for (; i < count && (at[i] & 0xC0) == 0x80; i++)
        character = character << 6 | (at[i] & 0x3F);
    if (count == 1 || i < count) {
        *text += 1;
        return at[0] == '\r' ? '\n' : at[0];
    }
    *text += count;
    return character;
}

static bool is_separator(char c) { return c == ' ' || c == '+' || c == '-' || c == '_'; }
static bool is_digit(char c) { return c >= '0' && c <= '9'; }

/* Moves past the end of a name: a closing brace stays, and one separator goes. */
static bool take_name_end(const char **text, const char *at) {
    if (*at != '}' && !is_separator(*at))
        return false;
    *text = *at == '}' ? at : at + 1;
    return true;
}

static bool take_name(const char **text, const char *name) {
    const char *at = *text;
    for (; *name; name++, at++) {
        char upper = *at >= 'a' && *at <= 'z' ? (char)(*at - 'a' + 'A') : *at;
        if (*name == ' ' ? !is_separator(*at) : upper != *name)
            return false;
    }
    return take_name_end(text, at);
}

static bool take_key(const char **text, const machine_type *computer, action *act) {
    for (const key_name *n = names; n < names + CART_COUNT(names); n++) {
        if (!take_name(text, n->name))
            continue;
        act->keys |=
            keyboard_key(computer, n->key) | (n->shifted ? keyboard_key(computer, KEY_SHIFT) : 0);
        act->joystick |= n->joystick;
        act->restore |= n->restore;
        act->buttons |= n->buttons;
        if (n->key == ' ')
            act->character = ' ';
        return true;
    }
    const char *at = *text;
    key_set keys = keyboard_character(computer, action_read_character(&at));
    act->keys |= keys;
    return keys && take_name_end(text, at);
}

/* Seconds, with up to three decimals. */
static bool take_duration(const char *at, uint32_t *milliseconds) {
    int seconds = 0;
    const char *first = at;
    if (is_digit(*at))
        at = text_decimal(at, 0, LONGEST_WAIT_SECONDS, &seconds);
    if (!at)
        return false;
    *milliseconds = (uint32_t)seconds * 1000;
    if (*at == '.' && is_digit(at[1]))
        for (unsigned weight = 100; is_digit(*++at); weight /= 10)
            *milliseconds += weight * (*at - '0');
    return at != first && *at == '}';
}

/* `at` is past the opening brace. Returns what is wrong, or NULL. */
static const char *read_braces(const char *at, const char *close, const machine_type *computer,
                               action *act) {
    if (at == close)
        return "names no key";
    if (take_name(&at, "NOW")) {
        act->at_once = true;
        return at == close ? NULL : "takes nothing after NOW";
    }
    if (take_name(&at, "LOAD")) {
        act->kind = ACTION_LOAD;
        return at == close ? NULL : "takes nothing after LOAD";
    }
    if (take_name(&at, "WAIT")) {
        act->kind = ACTION_WAIT;
        return take_duration(at, &act->milliseconds)
                   ? NULL
                   : "needs a number of seconds up to 100000, as in {WAIT 1.5}";
    }
    if (take_name(&at, "UNTIL")) {
        act->kind = ACTION_UNTIL;
        act->text = at;
        act->length = (size_t)(close - at);
        return at == close ? "needs the text to wait for" : NULL;
    }
    if (take_name(&at, "HOLD"))
        act->kind = ACTION_HOLD;
    do {
        if (!take_key(&at, computer, act))
            return "is not a key; some are {F1} {RETURN} {STOP} {DOWN} {CLR} {SHIFT A} {FIRE}";
    } while (at < close);
    return NULL;
}

static const char *read_one(const char **text, const machine_type *computer, action *act) {
    const char *at = *text;
    if (*at != '{') {
        unsigned character = action_read_character(text);
        key_set keys = keyboard_character(computer, character);
        act->character = act->keys || character == '\n' ? 0 : character;
        act->keys |= keys;
        return keys ? NULL : "is not on the keyboard";
    }
    while (**text && **text != '}')
        ++*text;
    if (!**text)
        return "has no closing brace";
    return read_braces(at + 1, (*text)++, computer, act);
}

/* {NOW}, and modifiers alone, belong to the key after them. */
static bool is_prefix(const action *act, const machine_type *computer) {
    return act->kind == ACTION_PRESS && !(act->keys & ~keyboard_modifiers(computer)) &&
           !act->joystick && !act->restore && !act->buttons;
}

action action_read(const char **text, const machine_type *computer) {
    action act = {.kind = **text ? ACTION_PRESS : ACTION_END};
    while (**text && is_prefix(&act, computer)) {
        const char *start = *text;
        bool prefixed = act.keys != 0;
        const char *problem = read_one(text, computer, &act);
        if (!problem && prefixed && act.kind != ACTION_PRESS)
            problem = "comes after a modifier, which must be followed by a key";
        if (problem)
            return (action){ACTION_INVALID, .text = start, .length = (size_t)(*text - start),
                            .problem = problem};
    }
    return act;
}
