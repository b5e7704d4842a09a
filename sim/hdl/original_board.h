/* original_board.h: the CPLD of a cartridge's original board, and the signal on each of its pins.
 *
 * It is read from rtl/boards/CART_cpld.ucf or .qsf, whose names are those of the cartridge's pins.
 */
#ifndef ORIGINAL_BOARD_H
#define ORIGINAL_BOARD_H

#include "cart_desc.h"
#include "fuses/constraints.h"
#include "fuses/device.h"

typedef struct {
    const cart_desc *cart;
    char *path;
    constraints pins;
    part_name part;
} original_board;

/* False if the cartridge has none. Call original_board_free either way. */
bool original_board_read(original_board *self, const cart_desc *cart);
void original_board_free(original_board *self);

/* Whether the board has this chip, in this package. */
bool original_board_has(const original_board *self, const device *chip);

/* A pin map for a fuse map of that chip. `names`, if not NULL, adds each pin's name as a comment.
 */
void original_board_pin_map(const original_board *self, const device *chip,
                            const constraints *names, buffer *text);

#endif
