#include "formats/autostart.h"

#include <string.h>

bool autostart_take(image_piece *program, const machine_type *computer, crt_image *crt) {
    static const char signature[] = "\x41\x30\xC3\xC2\xCD";
    if (!computer->has_rom_cartridges || program->addr != 0xA000 || program->size <= 9 ||
        program->size > 0x2000 || memcmp(program->bytes + 4, signature, 5) != 0)
        return false;
    *crt = (crt_image){.pieces = {*program}, .piece_count = 1, .selects = CART_BLK5};
    *program = (image_piece){0};
    return true;
}
