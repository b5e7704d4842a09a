#include "host/power_on_ram.h"

#include <stdbool.h>

#include "util/random.h"

/* The cleanest dumps have a wrong bit in a quarter of their bytes, mostly in half of the columns.
 * Which columns those are, and which bytes are $FF, differs between chips. Ours are chosen to suit
 * the cartridges that are known to read RAM before writing it, and need $FF at $0288 or $1046. */
void power_on_sram(uint8_t *ram, size_t size, uint64_t *random) {
    for (size_t row = 0; row < size; row += 8) {
        uint64_t dice = random_next(random);
        for (size_t column = 0; column < 8; column++, dice >>= 8) {
            const bool noisy = column >= 2 && column <= 5 && dice & 8;
            ram[row + column] = (uint8_t)((column % 2 ? 0x00 : 0xFF) ^ noisy << (dice & 7));
        }
    }
}

void power_on_dram(uint8_t *ram, size_t size, uint64_t *random) {
    enum { BYTES_TO_A_WRONG_BIT = 1024 };
    static const uint8_t stripes[2][8] = {{0x00, 0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, 0x00},
                                          {0xFF, 0xFF, 0x00, 0x00, 0x00, 0x00, 0xFF, 0xFF}};
    for (size_t row = 0; row < size; row += 8)
        __builtin_memcpy(ram + row, stripes[row >> 14 & 1], 8);
    for (size_t n = 0; n < size / BYTES_TO_A_WRONG_BIT; n++) {
        const uint32_t bit = random_below(random, (uint32_t)size * 8);
        ram[bit / 8] ^= 1U << bit % 8;
    }
}

void power_on_colour_ram(uint8_t *ram, size_t size, uint64_t *random) {
    for (size_t row = 0; row < size; row += 16) {
        uint64_t dice = random_next(random);
        for (size_t column = 0; column < 16; column++, dice >>= 4)
            ram[row + column] = dice & 0x0F;
    }
}
