#include "hdl/original_board.h"

#include "util/file.h"
#include "util/share.h"
#include "util/text.h"

bool original_board_read(original_board *self, const cart_desc *cart) {
    static const char *const suffixes[] = {"ucf", "qsf"};
    *self = (original_board){.cart = cart};
    for (size_t i = 0; cart && i < CART_COUNT(suffixes); i++) {
        char *relative = xprintf("rtl/boards/%s_cpld.%s", cart->name, suffixes[i]);
        error no_board;
        original_board_free(self);
        self->path = share_path(relative);
        free(relative);
        if (constraints_read(&self->pins, self->path, &no_board))
            return self->pins.part && part_name_parse(&self->part, self->pins.part);
    }
    return false;
}

void original_board_free(original_board *self) {
    constraints_free(&self->pins);
    free(self->path);
    self->path = NULL;
}

bool original_board_has(const original_board *self, const device *chip) {
    return text_is(self->part.chip, chip->name) &&
           device_package(chip, self->part.package) == chip->pinout;
}

void original_board_pin_map(const original_board *self, const device *chip,
                            const constraints *names, buffer *text) {
    buffer_printf(text, "# The pins of the original board's %s, in its %s.\ncart %s\n\n",
                  chip->name, chip->pinout->name, self->cart->name);
    for (const constraint *each = self->pins.items; each < self->pins.items + self->pins.count;
         each++) {
        const int pad = each->name && each->pin ? package_pad(chip->pinout, each->pin) : -1;
        if (pad < 0)
            continue;
        const constraint *named = names ? constraints_on_pad(names, chip->pinout, pad) : NULL;
        buffer_printf(text, "%-15s pin%-*s%s%s\n", each->name, named ? 5 : 0,
                      chip->pinout->pins[pad], named ? " # " : "", named ? named->name : "");
    }
}
