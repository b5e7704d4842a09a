/* power_on_ram.h: what a computer's own RAM holds when it is switched on.
 *
 * The patterns follow dumps of real machines, in the raminitpattern folders of VICE's test
 * programs. Each size is a multiple of 16, and `random` is a state for util/random.h.
 */
#ifndef POWER_ON_RAM_H
#define POWER_ON_RAM_H

#include <stddef.h>
#include <stdint.h>

/* The VIC-20's static RAM: $FF and $00 in turn, with noise in four of every eight columns. */
void power_on_sram(uint8_t *ram, size_t size, uint64_t *random);

/* The C64C's dynamic RAM: 00 00 FF FF FF FF 00 00, inverted in every other 16K, with rare noise. */
void power_on_dram(uint8_t *ram, size_t size, uint64_t *random);

/* Four random bits in each byte. */
void power_on_colour_ram(uint8_t *ram, size_t size, uint64_t *random);

#endif
