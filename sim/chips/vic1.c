#include "chips/vic1.h"

enum { ORIGIN_X, ORIGIN_Y, COLUMNS, ROWS, RASTER, BASES, PEN_X, PEN_Y, PADDLE_X, PADDLE_Y };

void vic1_power_on(vic1 *chip, bool ntsc) {
    *chip = (vic1){.cycles_per_line = ntsc ? 65 : 71, .lines = ntsc ? 261 : 312};
}

static void catch_up(vic1 *chip, uint64_t now) {
    if (now - chip->line_start >= chip->cycles_per_line) {
        uint64_t passed = (now - chip->line_start) / chip->cycles_per_line;
        chip->line_start += passed * chip->cycles_per_line;
        chip->line = (chip->line + passed) % chip->lines;
    }
}

uint8_t vic1_read(vic1 *chip, uint64_t now, unsigned reg) {
    catch_up(chip, now);
    switch (reg) {
    case ROWS:
        return (chip->regs[ROWS] & 0x7F) | (chip->line & 1) << 7;
    case RASTER:
        return chip->line >> 1;
    case PEN_X:
    case PEN_Y:
        return 0;
    case PADDLE_X:
    case PADDLE_Y:
        return 0xFF;
    default:
        return chip->regs[reg];
    }
}

void vic1_write(vic1 *chip, unsigned reg, uint8_t data) {
    chip->regs[reg] = data;
    chip->fetches.until = 0;
}

static unsigned screen_base(const vic1 *chip) {
    return ((chip->regs[BASES] & 0xF0) << 6) + ((chip->regs[COLUMNS] & 0x80) << 2);
}

static unsigned shape_base(const vic1 *chip) { return (chip->regs[BASES] & 0x0F) << 10; }

uint16_t vic1_cell_address(const vic1 *chip, unsigned cell) {
    return vic1_cpu_address(screen_base(chip) + cell);
}

uint16_t vic1_shape_address(const vic1 *chip, unsigned offset) {
    return vic1_cpu_address(shape_base(chip) + offset);
}

void vic1_plan_fetches(vic1 *chip, uint64_t now) {
    catch_up(chip, now);
    const unsigned y = chip->line - 2U * chip->regs[ORIGIN_Y]; /* wraps above the window */
    const unsigned height_log2 = chip->regs[ROWS] & 1 ? 4 : 3;
    const unsigned row = y >> height_log2;
    chip->fetches.until = chip->line_start + chip->cycles_per_line;
    chip->fetches.window_start = chip->line_start + (chip->regs[ORIGIN_X] & 0x7FU);
    chip->fetches.window_cycles = row < vic1_rows(chip) ? 2 * vic1_columns(chip) : 0;
    chip->fetches.first_cell = screen_base(chip) + row * vic1_columns(chip);
    chip->fetches.shape_row = shape_base(chip) + (y & ((1U << height_log2) - 1));
    chip->fetches.height_log2 = height_log2;
    chip->fetches.outside = vic1_cell_address(chip, 0);
}
