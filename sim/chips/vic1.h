/* vic1.h: the VIC-20's video chip (6560 NTSC, 6561 PAL), as the bus sees it.
 *
 * Sixteen registers, the raster counter, and the address of the fetch in each PHI2 low. Inside the
 * text window a character takes two cycles: its code from the screen, then a row of its shape.
 * Nothing runs per cycle: the beam catches up when it is asked for.
 *
 * Not modelled: pixels, sound, interlace, light pen and paddles, and the latching of the window's
 * position (a change acts at once). What the chip fetches outside the window is not established;
 * here it is the screen's first byte.
 */
#ifndef VIC1_H
#define VIC1_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    uint8_t regs[16];
    uint16_t cycles_per_line, lines;
    uint16_t line;
    uint64_t line_start; /* the cycle in which `line` began */

    /* What it fetches on this line, as the registers stand. Addresses are the chip's own. */
    struct {
        uint64_t until; /* the cycle from which this must be worked out again */
        uint64_t window_start, window_cycles;
        unsigned first_cell, shape_row, height_log2;
        uint16_t outside; /* the CPU's address of the fetch outside the window */
    } fetches;
} vic1;

void vic1_power_on(vic1 *chip, bool ntsc);
uint8_t vic1_read(vic1 *chip, uint64_t now, unsigned reg);
void vic1_write(vic1 *chip, unsigned reg, uint8_t data);

static inline unsigned vic1_columns(const vic1 *chip) { return chip->regs[2] & 0x7F; }
static inline unsigned vic1_rows(const vic1 *chip) { return chip->regs[3] >> 1 & 0x3F; }

/* Addresses below are the CPU's. `memory` is the CPU's 64K as the video chip sees it. */
uint16_t vic1_cell_address(const vic1 *chip, unsigned cell);
uint16_t vic1_shape_address(const vic1 *chip, unsigned offset);

/* The chip has 14 address lines. Its A13 low means the CPU's $8000-$9FFF, and high $0000-$1FFF. */
static inline uint16_t vic1_cpu_address(unsigned own) {
    return (own & 0x1FFF) | (~own & 0x2000) << 2;
}

/* The slow half of vic1_fetch_address. */
void vic1_plan_fetches(vic1 *chip, uint64_t now);

static inline uint16_t vic1_fetch_address(vic1 *chip, uint64_t now, const uint8_t *memory) {
    if (__builtin_expect(now >= chip->fetches.until, 0))
        vic1_plan_fetches(chip, now);
    const uint64_t x = now - chip->fetches.window_start; /* wraps before the window */
    if (x >= chip->fetches.window_cycles)
        return chip->fetches.outside;
    const uint16_t cell = vic1_cpu_address(chip->fetches.first_cell + (unsigned)x / 2);
    if (x % 2 == 0)
        return cell;
    return vic1_cpu_address(chip->fetches.shape_row + (memory[cell] << chip->fetches.height_log2));
}

#endif
