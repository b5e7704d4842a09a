#include "host/keyboard.h"

static const struct {
    uint16_t character;
    uint8_t key;
    bool shifted;
} others[] = {
    {'!', '1', true},           {'"', '2', true},
    {'#', '3', true},           {'$', '4', true},
    {'%', '5', true},           {'&', '6', true},
    {'\'', '7', true},          {'(', '8', true},
    {')', '9', true},           {'<', ',', true},
    {'>', '.', true},           {'?', '/', true},
    {'[', ':', true},           {']', ';', true},
    {u'π', KEY_UP_ARROW, true}, {u'↑', KEY_UP_ARROW, false},
    {u'£', KEY_POUND, false},   {u'←', KEY_LEFT_ARROW, false},
    {'\n', KEY_RETURN, false},
};

key_set keyboard_key(const machine_type *computer, unsigned key) {
    for (unsigned i = 0; i < 64; i++)
        if (computer->keyboard[i] == key)
            return (key_set)1 << i;
    return 0;
}

key_set keyboard_character(const machine_type *computer, unsigned character) {
    for (size_t i = 0; i < CART_COUNT(others); i++)
        if (others[i].character == character)
            return keyboard_key(computer, others[i].key) |
                   (others[i].shifted ? keyboard_key(computer, KEY_SHIFT) : 0);
    if (character >= 'a' && character <= 'z')
        character -= 'a' - 'A';
    bool on_a_key = character >= ' ' && character <= '_' && character != '\\';
    return on_a_key ? keyboard_key(computer, character) : 0;
}

key_set keyboard_modifiers(const machine_type *computer) {
    return keyboard_key(computer, KEY_SHIFT) | keyboard_key(computer, KEY_RIGHT_SHIFT) |
           keyboard_key(computer, KEY_COMMODORE) | keyboard_key(computer, KEY_CTRL);
}
