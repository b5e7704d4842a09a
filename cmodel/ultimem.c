#include "ultimem.h"

#define BANK_AT(pair, bank) ((uint64_t)(bank) << ULTIMEM_BANK_BITS * (pair))

/* UM-RESET. The soft-reset counter is not among what it clears. */
static inline void restore_defaults(ultimem_state *um, cart_in in) {
    um->banks = BANK_AT(0, 1) | BANK_AT(1, 2) | BANK_AT(2, 3) | BANK_AT(3, 4) | BANK_AT(4, 5);
    /* UM-RESET-SWITCH: holding switch 0 keeps the flash out of BLK5, so BASIC starts. */
    um->config = in & CART_SWITCH(0) ? 0 : ULTIMEM_FLASH << 2 * ULTIMEM_BLK5;
    um->led = 0;
    um->hidden = 0;
    um->unhide = 0;
}

/* UM-SOFT-RESET-KEEP: the line is ignored while the counter runs, whoever pulls it. */
static inline bool in_reset(const ultimem_state *um, cart_in in) {
    return (in & CART_RESET) && um->soft_reset == 0;
}

ultimem_state ultimem_now(const ultimem_state *state, cart_in in) {
    ultimem_state now = *state;
    if (in_reset(&now, in) && now.switch_timing != ULTIMEM_SWITCH_TAKEN)
        restore_defaults(&now, in); /* UM-SWITCH-AT-ONCE */
    return now;
}

uint8_t ultimem_register(const ultimem_state *um, unsigned index, cart_in in) {
    switch (index) {
    case ULTIMEM_CONTROL: /* UM-SWITCHES: live, and 0 while pressed */
        return um->led | (in & CART_SWITCH(0) ? 0 : 2) | (in & CART_SWITCH(1) ? 0 : 4);
    case ULTIMEM_IO_CONFIG: /* UM-CONFIG */
        return um->config & 0x3F;
    case ULTIMEM_BLK_CONFIG:
        return (uint8_t)(um->config >> ULTIMEM_BLK_SHIFT);
    case ULTIMEM_ID: /* UM-ID */
        return um->vic_midi ? 0x12 : 0x11;
    default: /* UM-BANK */
        return (uint8_t)(ultimem_bank(um, (index - ULTIMEM_FIRST_BANK) / 2) >> 8 * (index & 1));
    }
}

/* UM-BANK: each byte acts on its own, and bits with no flip-flop are lost. */
static inline void write_bank(ultimem_state *um, unsigned index, uint8_t data) {
    unsigned pair = (index - ULTIMEM_FIRST_BANK) / 2;
    unsigned shift = 8 * (index & 1);
    uint64_t mask = BANK_AT(pair, (0xFFu << shift) & (um->vic_midi ? 0x3F : 0x3FF));
    um->banks = (um->banks & ~mask) | (BANK_AT(pair, (unsigned)data << shift) & mask);
}

static inline void write_register(ultimem_state *um, unsigned index, uint8_t data) {
    switch (index) {
    case ULTIMEM_CONTROL:
        um->led = data & ULTIMEM_LED;
        um->hidden = (data & ULTIMEM_HIDE) != 0;
        break;
    case ULTIMEM_IO_CONFIG:
        um->config = (um->config & ~0x3F) | (data & 0x3F);
        break;
    case ULTIMEM_BLK_CONFIG:
        um->config = (um->config & 0x3F) | data << ULTIMEM_BLK_SHIFT;
        break;
    case ULTIMEM_ID:
        break;
    default:
        write_bank(um, index, data);
    }
}

/* UM-UNHIDE-COUNTER: a wrong address starts over, even if it is $9F55. */
static inline void step_unhide(ultimem_state *um, uint8_t addr) {
    if (um->unhide == ULTIMEM_ARMED) { /* UM-UNHIDE */
        um->hidden = 0;
        um->unhide = 0;
        return;
    }
    uint8_t wanted = um->unhide == 0 ? 0x55 : um->unhide == 1 ? 0xAA : 0x01;
    um->unhide = addr == wanted ? um->unhide + 1 : 0;
}

/* The pins that no select affects. */
static inline cart_out answer_always(const ultimem_state *um, cart_in in) {
    /* UM-LED: the VIC-MIDI's pin is low when lit. */
    cart_out led = um->led != um->vic_midi ? CART_LED : 0;
    /* UM-STROBES, UM-DATA-PATH: R/W alone steers /OE and the memories' data bus. */
    if (in & CART_READ)
        return led | CART_MEM_OE;
    return led | CART_MEM_DATA_OE | cart_out_mem_data(cart_data(in));
}

static inline cart_out answer_selected(const ultimem_state *um, cart_in in) {
    ultimem_window window = ultimem_window_of(in);
    ultimem_code code = ultimem_code_of(um, window);
    bool read = in & CART_READ;

    /* UM-FLASH, UM-RAM, UM-RAM-RO: a protected write still enables the SRAM, but has no strobe. */
    bool writable = code == ULTIMEM_FLASH || code == ULTIMEM_RAM;
    cart_out out = !read && (in & CART_PHI2) && writable ? CART_MEM_WE : 0;

    /* UM-REG-OVERLAY: the registers take both chip enables away, but leave the strobe. */
    if (ultimem_register_answers(um, in)) {
        if (read && (in & CART_PHI2))
            out |= CART_DATA_OE | cart_out_data(ultimem_register(um, cart_addr(in) & 0xF, in));
        return out;
    }
    if (code == ULTIMEM_OFF) /* UM-OFF */
        return out;

    /* UM-ADDRESS: nothing is subtracted for the small windows. */
    uint32_t bank = ultimem_bank(um, ultimem_pair_of(window));
    out |= cart_out_mem_addr(bank << 13 | (cart_addr(in) & 0x1FFF));
    out |= code == ULTIMEM_FLASH ? CART_FLASH_CE : CART_SRAM_CE;
    return read ? out | CART_DATA_OE | cart_out_data(cart_mem_data(in)) : out;
}

static inline cart_out answer(const ultimem_state *um, cart_in in) {
    return answer_always(um, in) | (in & ULTIMEM_SELECTS ? answer_selected(um, in) : 0);
}

static void ultimem_power_on(void *state, uint32_t config) {
    ultimem_state *um = state;
    *um = (ultimem_state){.vic_midi = config == ULTIMEM_VIC_MIDI};
    restore_defaults(um, 0);
}

/* UM-SOFT-RESET. UM-FLASH-RESET is on the board: the flash hears this line too. */
static cart_lines ultimem_drive(const void *state, cart_in in) {
    (void)in;
    return ((const ultimem_state *)state)->soft_reset == ULTIMEM_PULLING ? CART_PULL_RESET : 0;
}

static cart_out ultimem_respond(const void *state, cart_in in) {
    if (__builtin_expect(!(in & CART_RESET), 1))
        return answer(state, in);
    ultimem_state um = ultimem_now(state, in);
    return answer(&um, in);
}

static void ultimem_clock(void *state, cart_in high) {
    ultimem_state *um = state;
    if (!(high & (CART_IO3 | CART_RESET)) && um->soft_reset == 0 &&
        um->switch_timing != ULTIMEM_SWITCH_TAKEN)
        return;

    bool was_in_reset = in_reset(um, high);
    if (was_in_reset)
        restore_defaults(um, high);
    unsigned index = cart_addr(high) & 0xF;
    bool write = !(high & CART_READ) && ultimem_register_answers(um, high);

    if (write && !was_in_reset)
        write_register(um, index, cart_data(high));
    if (ultimem_unhide_read(high) && !was_in_reset)
        step_unhide(um, (uint8_t)cart_addr(high));

    /* UM-SOFT-RESET: the bit starts the count afresh, even during a hard reset. */
    if (write && index == ULTIMEM_CONTROL && (cart_data(high) & ULTIMEM_SOFT_RESET))
        um->soft_reset = 1;
    else if (um->soft_reset != 0)
        um->soft_reset = (um->soft_reset + 1) & 3;

    /* UM-SOFT-RESET-KEEP: the count may end with the line still low, which then acts at once. */
    if (in_reset(um, high))
        restore_defaults(um, high);
    if (um->switch_timing != ULTIMEM_SWITCH_AT_ONCE)
        um->switch_timing = in_reset(um, high) ? ULTIMEM_SWITCH_TAKEN : ULTIMEM_SWITCH_AT_EDGES;
}

const cart_model ultimem_model = {sizeof(ultimem_state), ultimem_power_on, ultimem_drive,
                                  ultimem_respond, ultimem_clock};
