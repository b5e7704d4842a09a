/* keyboard.h: where each key sits in a computer's matrix. */
#ifndef KEYBOARD_H
#define KEYBOARD_H

#include "host/machine.h"

/* A key is named by its unshifted PETSCII code. These have no ASCII character. */
enum {
    KEY_SHIFT = 1,
    KEY_COMMODORE = 2,
    KEY_STOP = 3,
    KEY_CTRL = 4,
    KEY_RIGHT_SHIFT = 5,
    KEY_RETURN = 13,
    KEY_DOWN = 17,
    KEY_HOME = 19,
    KEY_DEL = 20,
    KEY_RIGHT = 29,
    KEY_POUND = 0x5C,
    KEY_UP_ARROW = 0x5E,
    KEY_LEFT_ARROW = 0x5F,
    KEY_F1 = 133,
    KEY_F3,
    KEY_F5,
    KEY_F7
};

/* A set of keys: bit 8 * column + row, as in machine.keys. */
typedef uint64_t key_set;

/* Empty if there is no such key. */
key_set keyboard_key(const machine_type *computer, unsigned key);

/* The keys that type a Unicode character; empty if none do. Letters of either case are unshifted.
 */
key_set keyboard_character(const machine_type *computer, unsigned character);

key_set keyboard_modifiers(const machine_type *computer);

#endif
