/* encode.h: from placed macrocells to fuses, and from fuses to the files that programmers take. */
#ifndef ENCODE_H
#define ENCODE_H

#include "fuses/device.h"

#define JTAG_OFF_WARNING                                                                           \
    "the fuse map shuts JTAG off: a part that is programmed with it can be erased again only by "  \
    "a programmer that puts 12 V on OE1"

typedef struct {
    bool low_power;
    bool jtag_off; /* an ATF15xx's four JTAG pins become ordinary pins */
} part_settings;

/* `placed` is from place(). Bus keepers are on, and reading is allowed, as on both original boards.
 * The caller frees the fuses. NULL on failure. */
uint8_t *fuses_encode(const device *chip, const logic *placed, part_settings settings, error *err);

/* In the layout of the part's maker. There is no date, so the same fuses give the same file. */
void jedec_write(const device *chip, const uint8_t *fuses, buffer *text);

/* Erases, programs and verifies an ATF15xx that is alone on its JTAG chain. */
bool svf_write(const device *chip, const uint8_t *fuses, buffer *text, error *err);

#endif
