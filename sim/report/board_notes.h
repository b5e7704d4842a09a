/* board_notes.h: what a verdict leaves to the board, and the pin-map line that would settle it. */
#ifndef BOARD_NOTES_H
#define BOARD_NOTES_H

#include <cjson/cJSON.h>

#include "bus/board_pins.h"
#include "util/buffer.h"

/* Appends lines that start with "note: ". */
void board_notes_append(buffer *text, const cart_desc *cart, const port_names *ports,
                        board_needs needs, bool lenient);

/* Adds each such line of `text`, less that start, to the object's "notes", unless it is there. */
void json_add_notes(cJSON *object, const char *text);

#endif
