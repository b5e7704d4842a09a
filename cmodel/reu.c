/* reu.c: the REU's registers and its transfers, one bus cycle at a time. */
#include "reu.h"

/* ---- Reset ------------------------------------------------------------------------------- */

/* REU-RESET */
static void reset(reu_state *reu) {
    const uint8_t latch = reu->readings & REU_LATCH_OUTLIVES_RESET ? reu->latch
                          : reu->readings & REU_LATCH_STARTS_AS_0  ? 0x00
                                                                   : 0xFF; /* REU-LATCH-KEPT */
    *reu = (reu_state){
        .top = reu->top,
        .length = 0xFFFF,
        .length_shadow = 0xFFFF,
        .command = REU_AT_ONCE,
        .latch = latch,
        .readings = reu->readings,
    };
}

static inline bool in_reset(const reu_state *reu, cart_in in) {
    return (in & CART_RESET) && !reu->reset_lag;
}

static void power_on(void *state, uint32_t size_kb) {
    reu_state *reu = state;
    reu->top = size_kb * 1024 - 1;
    reu->readings = 0;
    reset(reu);
}

/* ---- Registers --------------------------------------------------------------------------- */

uint8_t reu_register(const reu_state *reu, unsigned offset) {
    switch (offset) {
    case REU_REG_STATUS: /* REU-CHIP-TYPE: bit 4 tells the kind of DRAM, not the size */
        return reu->status | (reu->top == REU_1700_TOP ? 0 : REU_BIG_CHIPS);
    case REU_REG_COMMAND: /* REU-COMMAND: the three bits with no function are stored too */
        return reu->command;
    case REU_REG_C64_LOW:
        return (uint8_t)reu->c64;
    case REU_REG_C64_HIGH:
        return (uint8_t)(reu->c64 >> 8);
    case REU_REG_ADDR_LOW:
        return (uint8_t)reu->addr;
    case REU_REG_ADDR_HIGH:
        return (uint8_t)(reu->addr >> 8);
    case REU_REG_BANK: /* REU-BANK: larger units latch bits 7-3 outside the controller */
        return (uint8_t)(reu->addr >> 16) | 0xF8;
    case REU_REG_LENGTH_LOW:
        return (uint8_t)reu->length;
    case REU_REG_LENGTH_HIGH:
        return (uint8_t)(reu->length >> 8);
    case REU_REG_IRQ_MASK: /* REU-UNUSED */
        return reu->irq_mask | 0x1F;
    case REU_REG_CONTROL:
        return reu->control | 0x3F;
    default:
        return 0xFF;
    }
}

static uint32_t with_bits(uint32_t word, uint32_t mask, uint32_t bits) {
    return (word & ~mask) | (bits & mask);
}

/* REU-HALF-AUTOLOAD: a write to either byte of a pair loads both from the shadow. */
static void write_register(reu_state *reu, unsigned offset, uint8_t data) {
    const uint32_t lanes = data * 0x010101u;
    /* Until the first write there is nothing for a reset to undo, so it may as well act at once. */
    reu->reset_lag = reu->readings >> REU_RESET_LAG_SHIFT & 7;
    switch (offset) {
    case REU_REG_COMMAND: /* REU-FF00-DISARM: nothing but these bits says "armed" */
        reu->command = data;
        reu->left_armed = (reu->readings & REU_STAYS_ARMED) && reu_armed(reu);
        break;
    case REU_REG_C64_LOW:
    case REU_REG_C64_HIGH:
        reu->c64_shadow =
            with_bits(reu->c64_shadow, offset == REU_REG_C64_LOW ? 0x00FF : 0xFF00, lanes);
        reu->c64 = reu->c64_shadow;
        break;
    case REU_REG_ADDR_LOW:
    case REU_REG_ADDR_HIGH:
        reu->addr_shadow =
            with_bits(reu->addr_shadow, offset == REU_REG_ADDR_LOW ? 0x00FF : 0xFF00, lanes);
        reu->addr = with_bits(reu->addr, 0xFFFF, reu->addr_shadow);
        break;
    case REU_REG_BANK: /* REU-BANK: it is no part of the pair */
        reu->addr_shadow = with_bits(reu->addr_shadow, 0x70000, lanes);
        reu->addr = with_bits(reu->addr, 0x70000, lanes);
        reu->upper_bank = data & 0xF8;
        break;
    case REU_REG_LENGTH_LOW:
    case REU_REG_LENGTH_HIGH:
        reu->length_shadow =
            with_bits(reu->length_shadow, offset == REU_REG_LENGTH_LOW ? 0x00FF : 0xFF00, lanes);
        reu->length = reu->length_shadow;
        break;
    case REU_REG_IRQ_MASK:
        reu->irq_mask = data & (REU_INTERRUPT | REU_END_OF_BLOCK | REU_FAULT);
        break;
    case REU_REG_CONTROL:
        reu->control = data & (REU_HOLD_C64 | REU_HOLD_ADDR);
        break;
    default:
        break;
    }
}

/* REU-IRQ, REU-IRQ-UNMASK. REU-IRQ-HELD: only a read of the status takes it back. */
static void raise_irq(reu_state *reu) {
    if (reu_irq_wanted(reu))
        reu->status |= REU_INTERRUPT;
}

/* REU-IRQ-HELD in its other readings: whether the mask keeps a pending interrupt back. */
static bool is_masked(const reu_state *reu, uint32_t by_enable, uint32_t by_any_bit) {
    return ((reu->readings & by_enable) && !(reu->irq_mask & REU_INTERRUPT)) ||
           ((reu->readings & by_any_bit) && !reu_irq_wanted(reu));
}

/* REU-START: there is no set-up cycle. */
static void start(reu_state *reu, cart_in high) {
    reu->step = REU_STEP_WAIT;
    reu->left_armed = 0;
    reu->ba_was_high = !(high & CART_BA_LOW_EARLY);
}

/* The end of a cycle in which the CPU had the bus. */
static void clock_cpu_cycle(reu_state *reu, cart_in high) {
    const unsigned offset = cart_addr(high) & REU_REG_OFFSET; /* REU-DECODE */
    if (high & CART_READ) {
        if ((high & CART_IO2) && offset == REU_REG_STATUS)
            reu->status = 0; /* REU-STATUS-CLEAR */
        return;
    }
    /* REU-FF00: the REU decodes this address itself, so banking does not matter. */
    if (cart_addr(high) == REU_TRIGGER_ADDR && reu_armed(reu))
        start(reu, high);
    if (high & CART_IO2) {
        write_register(reu, offset, cart_data(high));
        raise_irq(reu);
        if (is_masked(reu, REU_DISABLING_CLEARS_IRQ, REU_MASKING_CLEARS_IRQ))
            reu->status &= ~REU_INTERRUPT;
        if ((reu->command & REU_EXECUTE) && (reu->command & REU_AT_ONCE))
            start(reu, high);
    }
}

/* ---- What a transfer does in this cycle -------------------------------------------------- */

static unsigned plan_fetch(const reu_state *reu, bool ba_high) {
    const unsigned move = REU_READS_MEM | REU_WRITES_C64;
    if (ba_high)
        return move | REU_COUNTS;
    /* REU-FETCH-STALL: it stops a cycle late. REU-FETCH-LAST: but never ends in that cycle. */
    if (!reu->ba_was_high || reu->length == 1)
        return 0;
    /* REU-DOUBLE-WRITE: the first byte is sent, though the transfer has yet to begin. */
    return reu->step == REU_STEP_WAIT ? move : move | REU_COUNTS;
}

static unsigned plan_swap(const reu_state *reu, cart_in in) {
    const bool ba_high = !(in & CART_BA_LOW_EARLY);
    if (reu->step == REU_STEP_SWAP_WRITE) {
        /* REU-SWAP-LAST: BA does not hold up the last write. Its read slot follows a cycle with BA
         * high, so it always falls within the VIC-II's three cycles of warning. */
        const bool go = ba_high || reu->length == 1;
        return go ? REU_WRITES_C64 | REU_WRITES_MEM | REU_COUNTS : 0;
    }
    /* REU-SWAP-REREAD: every read slot reads, until the bus is gone. */
    const bool go = reu->step == REU_STEP_WAIT ? ba_high : !reu_video_has_bus(reu, in);
    return go ? REU_READS_C64 | REU_READS_MEM : 0;
}

/* REU-BA-LATE: BA counts as it was when PHI2 rose. REU-START-STALL, REU-STASH-STALL,
 * REU-VERIFY-STALL, REU-STALL-QUIET: otherwise nothing happens while it is low. */
static inline unsigned plan_transfer(const reu_state *reu, cart_in in) {
    const bool ba_high = !(in & CART_BA_LOW_EARLY);
    const unsigned kind = reu_kind(reu);
    if (kind == REU_FETCH) /* REU-FETCH */
        return plan_fetch(reu, ba_high);
    if (kind == REU_SWAP) /* REU-SWAP */
        return plan_swap(reu, in);
    if (!ba_high)
        return 0;
    if (kind == REU_STASH) /* REU-STASH */
        return REU_READS_C64 | REU_WRITES_MEM | REU_COUNTS;
    /* REU-VERIFY */
    return REU_READS_C64 | REU_READS_MEM | (reu->step == REU_STEP_VERIFY_EXTRA ? 0 : REU_COUNTS);
}

unsigned reu_plan(const reu_state *reu, cart_in in) {
    if (reu->step == REU_STEP_IDLE || in_reset(reu, in))
        return 0;
    return reu->step == REU_STEP_READ_AHEAD ? REU_READS_MEM : plan_transfer(reu, in);
}

/* REU-STALL-QUIET in its other readings: reads that it makes while stalled, and does not heed. */
static unsigned plan_stall(const reu_state *reu) {
    const unsigned cycles = reu->readings >> (REU_STALL_READS_SHIFT + 2 * reu_kind(reu)) & 3;
    if (reu->step == REU_STEP_WAIT || reu->ba_low_cycles >= cycles)
        return 0;
    const bool both = reu_kind(reu) == REU_VERIFY && (reu->readings & REU_STALLED_VERIFY_READS_MEM);
    return REU_READS_C64 | (both ? REU_READS_MEM : 0);
}

static inline unsigned plan_pins(const reu_state *reu, cart_in in) {
    const unsigned plan = plan_transfer(reu, in);
    return plan ? plan : plan_stall(reu);
}

static uint8_t memory_byte(const reu_state *reu, cart_in in) {
    return reu_in_empty_bank(reu) ? reu->latch : cart_mem_data(in);
}

/* ---- Outputs ----------------------------------------------------------------------------- */

static cart_lines drive(const void *state, cart_in in) {
    const reu_state *reu = state;
    if (in_reset(reu, in))
        return 0;
    const bool interrupts = (reu->status & REU_INTERRUPT) &&
                            !is_masked(reu, REU_DISABLING_LIFTS_IRQ, REU_MASKING_LIFTS_IRQ);
    const cart_lines irq = interrupts ? CART_PULL_IRQ : 0;
    if (!reu_busy(reu))
        return irq;
    /* REU-PHI2: the low phase is the VIC-II's. */
    const unsigned plan = in & CART_PHI2 ? plan_pins(reu, in) : 0;
    if (!plan)
        return irq | CART_PULL_DMA;
    return irq | CART_PULL_DMA | CART_MASTER_OE | reu->c64 |
           (plan & REU_READS_C64 ? CART_MASTER_READ : 0);
}

/* REU-SIZE: address lines that the size does not have are dropped, so memory repeats. */
static cart_out memory_access(const reu_state *reu, cart_out strobes) {
    if (reu_in_empty_bank(reu))
        return 0;
    return CART_SRAM_CE | strobes | cart_out_mem_addr(reu_full_addr(reu) & reu->top);
}

/* REU-READ-AHEAD: the counters as that read finds them. */
static reu_state reading_ahead(const reu_state *reu) {
    reu_state ahead = *reu;
    if (reu->readings & REU_READS_AHEAD_OF_AUTOLOAD)
        ahead.addr = reu->fetch_end;
    return ahead;
}

static cart_out respond_as_master(const reu_state *reu, cart_in in) {
    const unsigned plan = plan_pins(reu, in);
    const bool kept = reu->step == REU_STEP_SWAP_WRITE;
    cart_out out = 0;
    if (plan & REU_READS_MEM)
        out |= memory_access(reu, CART_MEM_OE);
    if (plan & REU_WRITES_MEM)
        out |= memory_access(reu, CART_MEM_WE | CART_MEM_DATA_OE |
                                      cart_out_mem_data(kept ? reu->kept_c64 : cart_data(in)));
    if (plan & REU_WRITES_C64)
        out |= CART_DATA_OE | cart_out_data(kept ? reu->kept_mem : memory_byte(reu, in));
    return out;
}

static cart_out respond(const void *state, cart_in in) {
    const reu_state *reu = state;
    if (!(in & CART_PHI2) || in_reset(reu, in))
        return 0;
    if (reu_busy(reu)) /* REU-SILENT: the registers do not answer */
        return respond_as_master(reu, in);
    cart_out out = 0;
    if (reu->step == REU_STEP_READ_AHEAD) {
        const reu_state ahead = reading_ahead(reu);
        out = memory_access(&ahead, CART_MEM_OE);
    }
    if ((in & CART_IO2) && (in & CART_READ))
        out |= CART_DATA_OE | cart_out_data(reu_register(reu, cart_addr(in) & REU_REG_OFFSET));
    return out;
}

/* ---- The falling edge of PHI2 ------------------------------------------------------------ */

static void count(reu_state *reu) {
    if (!(reu->control & REU_HOLD_C64)) /* REU-HOLD-C64, REU-C64-WRAP */
        reu->c64++;
    if (!(reu->control & REU_HOLD_ADDR)) { /* REU-HOLD-REU, REU-WRAP, REU-WRAP-128K */
        const bool wraps_early = reu->top == REU_1700_TOP && reu->addr == REU_1700_TOP;
        reu->addr = wraps_early ? 0 : (reu->addr + 1) & REU_COUNTER_MASK;
    }
    if (reu->length != 1) /* REU-LENGTH-0: from 0 it is a long way down to 1 */
        reu->length--;
}

/* REU-END */
static void finish(reu_state *reu) {
    reu->command = (reu->command & ~REU_EXECUTE) | REU_AT_ONCE;
    if (reu->readings & REU_READS_AHEAD_OF_AUTOLOAD)
        reu->fetch_end = reu->addr;
    if (reu->command & REU_AUTOLOAD) { /* REU-AUTOLOAD */
        reu->c64 = reu->c64_shadow;
        reu->addr = reu->addr_shadow;
        reu->length = reu->length_shadow;
    }
    /* REU-READ-AHEAD: only an empty bank can show it, so other sizes do without. */
    const bool reads_ahead =
        reu_kind(reu) == REU_FETCH &&
        (reu->top == REU_1764_TOP || (reu->readings & REU_ALL_SIZES_READ_AHEAD));
    reu->step = reads_ahead ? REU_STEP_READ_AHEAD : REU_STEP_IDLE;
    reu->ba_was_high = reu->ba_low_cycles = 0;
}

static void watch_ba(reu_state *reu, cart_in high) {
    reu->ba_was_high = !(high & CART_BA_LOW_EARLY);
    if (!(high & CART_BA_LOW))
        reu->ba_low_cycles = 0;
    else if (reu->ba_was_high)
        reu->ba_low_cycles = 1;
    else if (reu->ba_low_cycles < 3)
        reu->ba_low_cycles++;
}

static void keep_bytes(reu_state *reu, unsigned plan, uint8_t c64_byte, uint8_t mem_byte) {
    const unsigned kind = reu_kind(reu);
    if (kind == REU_STASH) { /* REU-LATCH */
        reu->latch = c64_byte;
    } else if (kind == REU_FETCH) {
        reu->latch = mem_byte;
    } else if (kind == REU_SWAP && (plan & REU_READS_C64)) {
        reu->kept_c64 = c64_byte;
        reu->kept_mem = mem_byte;
        if (reu->readings & REU_SWAP_LATCHES_MEM)
            reu->latch = mem_byte;
    } else if (kind == REU_SWAP) {
        if (reu->readings & REU_SWAP_LATCHES_C64)
            reu->latch = reu->kept_c64;
    } else if (reu->readings & (REU_VERIFY_LATCHES_C64 | REU_VERIFY_LATCHES_MEM)) {
        reu->latch = reu->readings & REU_VERIFY_LATCHES_C64 ? c64_byte : mem_byte;
    }
}

/* REU-SWAP-STALL: the slots alternate whatever BA does. */
static uint8_t next_step(const reu_state *reu, bool differs) {
    if (reu->step == REU_STEP_WAIT && !reu->ba_was_high)
        return REU_STEP_WAIT;
    if (reu_kind(reu) == REU_SWAP)
        return reu->step == REU_STEP_SWAP_WRITE ? REU_STEP_MOVE : REU_STEP_SWAP_WRITE;
    return differs || reu->step == REU_STEP_VERIFY_EXTRA ? REU_STEP_VERIFY_EXTRA : REU_STEP_MOVE;
}

static void clock_transfer(reu_state *reu, cart_in high) {
    const unsigned plan = plan_transfer(reu, high);
    const uint8_t c64_byte = cart_data(high), mem_byte = memory_byte(reu, high);
    const bool differs = plan && reu_kind(reu) == REU_VERIFY && c64_byte != mem_byte;
    const bool extra = plan && reu->step == REU_STEP_VERIFY_EXTRA;
    const bool last = reu->length == 1;

    watch_ba(reu, high);
    reu->step = next_step(reu, differs);
    if (!plan)
        return;
    keep_bytes(reu, plan, c64_byte, mem_byte);

    /* REU-STATUS-KEPT: flags only accumulate. REU-VERIFY-FAULT, REU-VERIFY-LAST, and in the extra
     * cycle REU-VERIFY-TAIL-EQUAL and REU-VERIFY-TAIL-DIFFERS. */
    if (differs)
        reu->status |= REU_FAULT;
    if (last && (extra ? !differs : plan & REU_COUNTS))
        reu->status |= REU_END_OF_BLOCK;
    raise_irq(reu);

    if (plan & REU_COUNTS)
        count(reu);
    if (extra || (last && (plan & REU_COUNTS)))
        finish(reu);
}

static void clock_cycle(void *state, cart_in high) {
    reu_state *reu = state;
    if (high & CART_RESET) {
        if (reu->reset_lag <= 1) {
            reset(reu);
            return;
        }
        reu->reset_lag--;
    }
    if (reu_busy(reu)) {
        clock_transfer(reu, high);
    } else {
        if (reu->step == REU_STEP_READ_AHEAD) {
            const reu_state ahead = reading_ahead(reu);
            reu->latch = memory_byte(&ahead, high);
            reu->step = REU_STEP_IDLE;
        }
        clock_cpu_cycle(reu, high);
    }
}

const cart_model reu_model = {
    .state_size = sizeof(reu_state),
    .power_on = power_on,
    .drive = drive,
    .respond = respond,
    .clock = clock_cycle,
};
