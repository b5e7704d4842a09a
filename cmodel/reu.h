/* reu.h: Commodore's RAM Expansion Unit (1700, 1764, 1750, and enlarged units up to 16 MB).
 *
 *   in    PHI2, RESET, BA, IO2, R/W, A15-A0, D7-D0, the memory's data
 *   out   D7-D0; as bus master A15-A0 and R/W; DMA, IRQ; a plain SRAM port
 *
 * Use: reu_model (cart.h) with a reu_state, and the size in KB as power_on's config. docs/reu.md
 * specifies every pin, and vectors/reu/RULES.md gives the evidence for each REU-... name.
 *
 * Not modelled: DRAM rows, columns and refresh; the ROM socket; the C128's 2 MHz mode.
 */
#ifndef REU_H
#define REU_H

#include "cart.h"

enum {
    REU_REG_STATUS,
    REU_REG_COMMAND,
    REU_REG_C64_LOW,
    REU_REG_C64_HIGH,
    REU_REG_ADDR_LOW,
    REU_REG_ADDR_HIGH,
    REU_REG_BANK,
    REU_REG_LENGTH_LOW,
    REU_REG_LENGTH_HIGH,
    REU_REG_IRQ_MASK,
    REU_REG_CONTROL,
    REU_REG_COUNT,
    REU_REG_OFFSET = 0x1F /* the address lines that are decoded */
};

/* The status register and the interrupt mask have the same layout. */
enum { REU_INTERRUPT = 0x80, REU_END_OF_BLOCK = 0x40, REU_FAULT = 0x20, REU_BIG_CHIPS = 0x10 };
enum { REU_EXECUTE = 0x80, REU_AUTOLOAD = 0x20, REU_AT_ONCE = 0x10, REU_KIND = 0x03 };
enum { REU_STASH, REU_FETCH, REU_SWAP, REU_VERIFY };
enum { REU_HOLD_C64 = 0x80, REU_HOLD_ADDR = 0x40 };

#define REU_TRIGGER_ADDR 0xFF00
#define REU_COUNTER_MASK 0x7FFFFu /* the controller counts 19 bits, whatever is fitted */
#define REU_1700_TOP 0x1FFFFu
#define REU_1764_TOP 0x3FFFFu

/* What the next cycle is for. From REU_STEP_WAIT on, DMA is low. */
enum {
    REU_STEP_IDLE,
    REU_STEP_READ_AHEAD,
    REU_STEP_WAIT, /* triggered, but BA has not been high yet */
    REU_STEP_MOVE, /* in a swap, the read slot */
    REU_STEP_SWAP_WRITE,
    REU_STEP_VERIFY_EXTRA
};

/* Other ways to be right than the model's own, for `readings`. reu_readings.c describes each. */
enum {
    REU_STAYS_ARMED = 1 << 0,
    REU_DISABLING_LIFTS_IRQ = 1 << 1, /* the line alone, and for as long as it lasts */
    REU_MASKING_LIFTS_IRQ = 1 << 2,
    REU_DISABLING_CLEARS_IRQ = 1 << 3, /* and status bit 7 with it */
    REU_MASKING_CLEARS_IRQ = 1 << 4,
    REU_LATCH_STARTS_AS_0 = 1 << 5,
    REU_LATCH_OUTLIVES_RESET = 1 << 6,
    REU_SWAP_LATCHES_C64 = 1 << 7,
    REU_SWAP_LATCHES_MEM = 1 << 8,
    REU_VERIFY_LATCHES_C64 = 1 << 9,
    REU_VERIFY_LATCHES_MEM = 1 << 10,
    REU_READS_AHEAD_OF_AUTOLOAD = 1 << 11,
    REU_ALL_SIZES_READ_AHEAD = 1 << 12,
    REU_STALLED_VERIFY_READS_MEM = 1 << 13,
    /* Two bits for each kind of transfer: for how many cycles of BA low it reads while stalled. */
    REU_STALL_READS_SHIFT = 14,
    /* Three bits: at which fall of PHI2 a reset acts, or 0 for at once. */
    REU_RESET_LAG_SHIFT = 22
};

typedef struct {
    uint32_t top;               /* the last address fitted */
    uint32_t addr, addr_shadow; /* bits 18-0 of the REU address */
    uint16_t c64, c64_shadow;
    uint16_t length, length_shadow;
    uint8_t upper_bank; /* bits 7-3 of the bank register, in place */
    uint8_t status, command, irq_mask, control;
    uint8_t step;
    uint8_t latch;              /* what an empty bank reads as */
    uint8_t kept_c64, kept_mem; /* a swap's bytes, between its slots */
    uint8_t ba_was_high;        /* as PHI2 rose in the last cycle; kept up from the trigger on */
    uint8_t ba_low_cycles;      /* in a row, as the VIC-II counts them, up to 3 */
    uint8_t left_armed; /* REU_STAYS_ARMED: by a command that may since have been replaced */
    uint32_t readings;
    uint32_t fetch_end; /* REU_READS_AHEAD_OF_AUTOLOAD: where the last fetch stopped */
    uint32_t reset_lag; /* cycles of reset that have yet to pass before it acts */
} reu_state;

extern const cart_model reu_model;

/* What a register reads as, with no side effect. */
uint8_t reu_register(const reu_state *reu, unsigned offset);

/* What the REU does in one cycle, as a set of these. */
enum {
    REU_READS_C64 = 1,
    REU_WRITES_C64 = 2,
    REU_READS_MEM = 4,
    REU_WRITES_MEM = 8,
    REU_COUNTS = 16
};
unsigned reu_plan(const reu_state *reu, cart_in in);

static inline bool reu_busy(const reu_state *reu) { return reu->step >= REU_STEP_WAIT; }
static inline unsigned reu_kind(const reu_state *reu) { return reu->command & REU_KIND; }

static inline bool reu_armed(const reu_state *reu) {
    return (reu->command & (REU_EXECUTE | REU_AT_ONCE)) == REU_EXECUTE || reu->left_armed;
}

/* All 24 bits, before the size cuts them down. */
static inline uint32_t reu_full_addr(const reu_state *reu) {
    return (uint32_t)reu->upper_bank << 16 | reu->addr;
}

/* REU-EMPTY-BANK: a 1764 is a 1750 with the upper half of its sockets empty. */
static inline bool reu_in_empty_bank(const reu_state *reu) {
    return reu->top == REU_1764_TOP && reu->addr > REU_1764_TOP;
}

/* REU-IRQ: a flag is set that the mask lets through. */
static inline bool reu_irq_wanted(const reu_state *reu) {
    return (reu->irq_mask & REU_INTERRUPT) &&
           (reu->irq_mask & reu->status & (REU_END_OF_BLOCK | REU_FAULT));
}

/* The VIC-II gives three cycles' warning. */
static inline bool reu_video_has_bus(const reu_state *reu, cart_in in) {
    return (in & CART_BA_LOW_EARLY) && reu->ba_low_cycles == 3;
}

#endif
