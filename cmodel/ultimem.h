/* ultimem.h: the CPLD of the UltiMem, an 8M flash and 1M SRAM cartridge for the VIC-20.
 *
 *   Reads    PHI2, R/W, A12-A0, both data buses, all nine selects, the reset line, two switches
 *   Drives   both data buses, chip A22-A0, both chip enables, /OE, /WE, the LED, the reset line
 *
 *   $9FF0        7 hide; 6 soft reset; 2-1 switches; 0 LED
 *   $9FF1-$9FF2  two bits for each window: off, flash, read-only RAM or RAM
 *   $9FF3        identity
 *   $9FF4-$9FFF  six banks of 8K, low byte first
 *
 * Names such as UM-UNHIDE are those of vectors/ultimem/RULES.md.
 *
 * Not modelled: the VIC-MIDI's UART, its enable inputs and its direct data path to the chips;
 * the flash's write-protect jumper; switch bounce.
 */
#ifndef ULTIMEM_H
#define ULTIMEM_H

#include "cart.h"

/* For power_on's `config`. */
enum { ULTIMEM_8M, ULTIMEM_VIC_MIDI };

/* In the order of their fields in $9FF1 and $9FF2. */
typedef enum {
    ULTIMEM_RAM123,
    ULTIMEM_IO2,
    ULTIMEM_IO3,
    ULTIMEM_BLK1,
    ULTIMEM_BLK2,
    ULTIMEM_BLK3,
    ULTIMEM_BLK5
} ultimem_window;

/* A window's field. The wiki has the middle two the other way round. */
typedef enum { ULTIMEM_OFF, ULTIMEM_FLASH, ULTIMEM_RAM_RO, ULTIMEM_RAM } ultimem_code;

/* Registers, by A3-A0. */
enum { ULTIMEM_CONTROL, ULTIMEM_IO_CONFIG, ULTIMEM_BLK_CONFIG, ULTIMEM_ID, ULTIMEM_FIRST_BANK };

/* Bits of $9FF0. */
enum { ULTIMEM_LED = 0x01, ULTIMEM_SOFT_RESET = 0x40, ULTIMEM_HIDE = 0x80 };

enum {
    ULTIMEM_BANK_BITS = 10,
    ULTIMEM_BLK_SHIFT = 6, /* where $9FF2 begins in `config` */
    ULTIMEM_ARMED = 3,     /* `unhide` after $9F55, $9FAA and $9F01 */
    ULTIMEM_PULLING = 2    /* `soft_reset` while the reset line is pulled */
};

/* UM-SWITCH-AT-ONCE, for `switch_timing`. In the other reading, switch 0 is taken only as a reset
 * begins and as PHI2 falls. */
enum { ULTIMEM_SWITCH_AT_ONCE, ULTIMEM_SWITCH_AT_EDGES, ULTIMEM_SWITCH_TAKEN /* in this reset */ };

#define ULTIMEM_SELECTS (CART_SELECTS & ~CART_IO1)

/* Fields are packed into words, not arrays: a shift is quick, and is a plain circuit to a proof. */
typedef struct {
    uint64_t banks;  /* ten bits each, $9FF4/5 lowest */
    uint16_t config; /* two bits each, in the order of ultimem_window */
    uint8_t led;
    uint8_t hidden;
    uint8_t unhide;     /* steps of the unhide sequence seen, 0 to 3 */
    uint8_t soft_reset; /* 1 to 3 in the cycles after a soft reset is written, else 0 */
    uint8_t vic_midi;
    uint8_t switch_timing;
} ultimem_state;

extern const cart_model ultimem_model;

/* The state that governs this cycle: reset is asynchronous. */
ultimem_state ultimem_now(const ultimem_state *state, cart_in in);

/* The byte that register `index` gives. `in` supplies the switches. */
uint8_t ultimem_register(const ultimem_state *um, unsigned index, cart_in in);

/* The selected window. One of ULTIMEM_SELECTS must be set. */
static inline ultimem_window ultimem_window_of(cart_in in) {
    return in & CART_BLK1   ? ULTIMEM_BLK1
           : in & CART_BLK2 ? ULTIMEM_BLK2
           : in & CART_BLK3 ? ULTIMEM_BLK3
           : in & CART_BLK5 ? ULTIMEM_BLK5
           : in & CART_IO3  ? ULTIMEM_IO3
           : in & CART_IO2  ? ULTIMEM_IO2
                            : ULTIMEM_RAM123;
}

static inline ultimem_code ultimem_code_of(const ultimem_state *um, ultimem_window window) {
    return (ultimem_code)(um->config >> 2 * window & 3);
}

/* Bank register pair 0 to 5. */
static inline unsigned ultimem_bank(const ultimem_state *um, unsigned pair) {
    return (unsigned)(um->banks >> ULTIMEM_BANK_BITS * pair) & 0x3FF;
}

/* UM-IO-BANK: I/O2 and I/O3 share a pair. */
static inline unsigned ultimem_pair_of(ultimem_window window) {
    return window <= ULTIMEM_IO2 ? window : window - 1;
}

/* UM-REG-DECODE: I/O3 with A9-A4 all 1, so there are no mirrors. */
static inline bool ultimem_register_addressed(cart_in in) {
    return (in & CART_IO3) && (cart_addr(in) & 0x3F0) == 0x3F0;
}

/* A read of $9F00-$9FFF: the only cycle that the unhide counter sees. */
static inline bool ultimem_unhide_read(cart_in in) {
    return (in & CART_IO3) && (in & CART_READ) && (cart_addr(in) & 0x300) == 0x300;
}

/* UM-HIDE. UM-UNHIDE: the fourth read clears the bit as PHI2 rises, so it is answered itself. */
static inline bool ultimem_register_answers(const ultimem_state *um, cart_in in) {
    if (!ultimem_register_addressed(in))
        return false;
    return !um->hidden || (um->unhide == ULTIMEM_ARMED && (in & CART_READ) && (in & CART_PHI2));
}

#endif
