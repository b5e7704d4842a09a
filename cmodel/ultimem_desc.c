/* ultimem_desc.c: the UltiMem as the bench knows it. */
#include "cart_desc.h"
#include "ultimem.h"

#include <stdio.h>

#define REGISTERS 0x9FF0
#define SWITCHES (CART_SWITCH(0) | CART_SWITCH(1))
#define CHIP_A22_A0 ((cart_out)0x7FFFFF << CART_OUT_MEM_ADDR_SHIFT)

static const cart_pin pins[] = {
    {"phi2", "phi2", CART_WORD_IN, CART_PHI2, false, 0},
    {"reset_n", "reset_ni", CART_WORD_IN, CART_RESET, true, 0},
    {"reset_out_n", "reset_no", CART_WORD_LINES, CART_PULL_RESET, true, 0},
    {"rw", "rw_i", CART_WORD_IN, CART_READ, false, 0},
    {"addr", "addr_i", CART_WORD_IN, (cart_in)0x1FFF << CART_IN_ADDR_SHIFT, false, 0},
    {"ram1_n", "ram1_ni", CART_WORD_IN, CART_RAM1, true, 0},
    {"ram2_n", "ram2_ni", CART_WORD_IN, CART_RAM2, true, 0},
    {"ram3_n", "ram3_ni", CART_WORD_IN, CART_RAM3, true, 0},
    {"blk1_n", "blk1_ni", CART_WORD_IN, CART_BLK1, true, 0},
    {"blk2_n", "blk2_ni", CART_WORD_IN, CART_BLK2, true, 0},
    {"blk3_n", "blk3_ni", CART_WORD_IN, CART_BLK3, true, 0},
    {"blk5_n", "blk5_ni", CART_WORD_IN, CART_BLK5, true, 0},
    {"io2_n", "io2_ni", CART_WORD_IN, CART_IO2, true, 0},
    {"io3_n", "io3_ni", CART_WORD_IN, CART_IO3, true, 0},
    {"switch_n", "switch_ni", CART_WORD_IN, SWITCHES, true, 0},
    {"data_in", "data_i", CART_WORD_IN, CART_IN_DATA, false, 0},
    {"data", "data_o", CART_WORD_OUT, CART_OUT_DATA, false, 0},
    {"data_oe", "data_oe_o", CART_WORD_OUT, CART_DATA_OE, false, 0},
    {"mem_addr", "mem_addr_o", CART_WORD_OUT, CHIP_A22_A0, false, 0},
    {"mem_data_in", "mem_data_i", CART_WORD_IN, CART_IN_MEM_DATA, false, 0},
    {"mem_data", "mem_data_o", CART_WORD_OUT, CART_OUT_MEM_DATA, false, 0},
    {"mem_data_oe", "mem_data_oe_o", CART_WORD_OUT, CART_MEM_DATA_OE, false, 0},
    {"sram_ce_n", "sram_ce_no", CART_WORD_OUT, CART_SRAM_CE, true, 0},
    {"flash_ce_n", "flash_ce_no", CART_WORD_OUT, CART_FLASH_CE, true, 0},
    {"mem_oe_n", "mem_oe_no", CART_WORD_OUT, CART_MEM_OE, true, 0},
    {"mem_we_n", "mem_we_no", CART_WORD_OUT, CART_MEM_WE, true, 0},
    {"led", "led_o", CART_WORD_OUT, CART_LED, false, 0},
};

static const cart_control controls[] = {
    {"reset", CART_RESET, 0},
    {"switch0", CART_SWITCH(0), 0},
    {"switch1", CART_SWITCH(1), 0},
};

static const cart_variant variants[] = {
    {"8m", "8M flash and 1M SRAM", ULTIMEM_8M, 0, 1 << 20, CART_FLASH_S29GL064N},
    {"vic-midi", "the VIC-MIDI's mapper: 512K flash and 512K SRAM", ULTIMEM_VIC_MIDI, 1, 512 << 10,
     CART_FLASH_AM29F040B},
};

static const cart_window windows[] = {
    {"RAM1-3", 0x0400, 0x0FFF}, {"BLK1", 0x2000, 0x3FFF}, {"BLK2", 0x4000, 0x5FFF},
    {"BLK3", 0x6000, 0x7FFF},   {"I/O2", 0x9800, 0x9BFF}, {"I/O3", 0x9C00, 0x9FFF},
    {"BLK5", 0xA000, 0xBFFF},
};

/* ---- Rules ---- */

enum {
    ADDRESS,
    IO_BANK,
    OFF,
    FLASH,
    RAM_RO,
    RAM,
    STROBES,
    DATA_PATH,
    REG_DECODE,
    REG_OVERLAY,
    CONFIG,
    BANK,
    ID,
    LED,
    SWITCHES_LIVE,
    HIDE,
    UNHIDE,
    UNHIDE_COUNTER,
    RESET,
    RESET_SWITCH,
    SWITCH_AT_ONCE,
    SOFT_RESET,
    SOFT_RESET_KEEP,
    FLASH_RESET
};

static const cart_rule rules[] = {
    [ADDRESS] = {"UM-ADDRESS", "the chip address is bank x $2000 + A12-A0", false},
    [IO_BANK] = {"UM-IO-BANK", "I/O2 and I/O3 share a bank number, but not a chip", false},
    [OFF] = {"UM-OFF", "code 00 leaves a window unanswered", false},
    [FLASH] = {"UM-FLASH", "code 01 reads and writes the flash", false},
    [RAM_RO] = {"UM-RAM-RO", "code 10 enables the SRAM, with no write strobe", false},
    [RAM] = {"UM-RAM", "code 11 reads and writes the SRAM", false},
    [STROBES] = {"UM-STROBES", "chip enables follow the selects, /OE follows R/W; /WE needs PHI2",
                 false},
    [DATA_PATH] = {"UM-DATA-PATH", "data passes through the logic in both phases", false},
    [REG_DECODE] = {"UM-REG-DECODE", "the registers are at $9FF0-$9FFF, with no mirrors", false},
    [REG_OVERLAY] = {"UM-REG-OVERLAY", "visible registers deselect both chips", false},
    [CONFIG] = {"UM-CONFIG", "$9FF1 and $9FF2 hold two bits for each window", false},
    [BANK] = {"UM-BANK", "$9FF4-$9FFF hold six banks of 10 bits; 6 on the VIC-MIDI", false},
    [ID] = {"UM-ID", "$9FF3 reads $11; $12 on the VIC-MIDI", false},
    [LED] = {"UM-LED", "$9FF0 bit 0 lights the LED", false},
    [SWITCHES_LIVE] = {"UM-SWITCHES", "$9FF0 bits 1 and 2 read 0 while a switch is pressed", false},
    [HIDE] = {"UM-HIDE", "$9FF0 bit 7 turns the registers into ordinary I/O3 space", false},
    [UNHIDE] = {"UM-UNHIDE", "the $9Fxx read after $9F55, $9FAA, $9F01 unhides the registers",
                false},
    [UNHIDE_COUNTER] = {"UM-UNHIDE-COUNTER", "only $9Fxx reads move the sequence, hidden or not",
                        false},
    [RESET] = {"UM-RESET", "a low reset line restores every register at once", false},
    [RESET_SWITCH] = {"UM-RESET-SWITCH", "switch 0, held in reset, keeps the flash out of BLK5",
                      false},
    [SWITCH_AT_ONCE] = {"UM-SWITCH-AT-ONCE",
                        "a switch that moves within a reset needs no clock edge", true},
    [SOFT_RESET] = {"UM-SOFT-RESET", "$9FF0 bit 6 pulls the reset line in the second cycle after",
                    false},
    [SOFT_RESET_KEEP] = {"UM-SOFT-RESET-KEEP", "the line is ignored for the three cycles after it",
                         false},
    [FLASH_RESET] = {"UM-FLASH-RESET", "either reset reaches the flash's reset pin", false},
};

/* ---- Readings and waivers ---- */

/* Whether a register is reset at once, and whether it takes a write straight afterwards. */
#define AROUND_RESET(addr, byte)                                                                   \
    "w " addr " " byte "\nhold reset\nr " addr "\nrelease reset\nr " addr "\n"                     \
    "reset\nw " addr " " byte "\nr " addr "\n"
#define BANK_AROUND_RESET(low, high) AROUND_RESET(low, "3F") AROUND_RESET(high, "03")

static const cart_choice choices[] = {
    {RESET, CART_CHOICE_RESET, (const cart_reading[]){{"clocked", "its reset is clocked", 0}, {0}},
     (const char *const[]){
         AROUND_RESET("9FF0", "81"), AROUND_RESET("9FF1", "3F"), AROUND_RESET("9FF2", "BF"),
         BANK_AROUND_RESET("9FF4", "9FF5") BANK_AROUND_RESET("9FF6", "9FF7")
             BANK_AROUND_RESET("9FF8", "9FF9") BANK_AROUND_RESET("9FFA", "9FFB")
                 BANK_AROUND_RESET("9FFC", "9FFD") BANK_AROUND_RESET("9FFE", "9FFF"),
         "hold switch0\nidle\nhold reset\nr 9FF2\nrelease reset\nr 9FF2\nrelease switch0\nidle\n",
         NULL}},
    {SWITCH_AT_ONCE, CART_CHOICE_SIMULATED,
     (const cart_reading[]){{"at-edges", "switch 0 counts as a reset begins and as PHI2 falls",
                             ULTIMEM_SWITCH_AT_EDGES},
                            {0}},
     (const char *const[]){"hold reset\nidle\nhold switch0\nr 9FF2\nr 9FF2\n", NULL}},
};

static void take_readings(void *state, uint32_t bits) {
    ((ultimem_state *)state)->switch_timing = (uint8_t)bits;
}

#define ANSWER_PINS (CART_CHIPS | CART_MEM_WE | CART_DATA_OE)
#define CODE_RULES (CART_BIT(OFF) | CART_BIT(FLASH) | CART_BIT(RAM_RO) | CART_BIT(RAM))
#define DECODES                                                                                    \
    { .contained = true, .out = ANSWER_PINS }
#define CONFIGURES(data_bits)                                                                      \
    {                                                                                              \
        .contained = true, .out = ANSWER_PINS | (cart_out)(data_bits) << CART_OUT_DATA_SHIFT,      \
        .later = CODE_RULES | CART_BIT(CONFIG) | CART_BIT(HIDE)                                    \
    }

static const cart_reach reaches[CART_COUNT(rules)] = {
    [ADDRESS] = {.contained = true, .out = CHIP_A22_A0},
    [IO_BANK] = {.contained = true, .out = CHIP_A22_A0},
    [OFF] = DECODES,
    [FLASH] = DECODES,
    [RAM_RO] = DECODES,
    [RAM] = DECODES,
    [STROBES] = {.contained = true, .out = CART_CHIPS | CART_MEM_WE, .in_low = true},
    [DATA_PATH] = {.contained = true, .out = CART_DATA_OE, .in_low = true},
    [REG_OVERLAY] = {.contained = true},
    [CONFIG] = CONFIGURES(0xFF),
    [BANK] = {.contained = true,
              .out = CART_OUT_DATA | (cart_out)0x7FE000 << CART_OUT_MEM_ADDR_SHIFT,
              .later = CART_BIT(ADDRESS) | CART_BIT(IO_BANK)},
    [ID] = {.contained = true},
    [LED] = {.contained = true,
             .out = CART_LED | (cart_out)ULTIMEM_LED << CART_OUT_DATA_SHIFT,
             .later = CART_BIT(SWITCHES_LIVE)},
    [SWITCHES_LIVE] = {.contained = true},
    [RESET_SWITCH] = CONFIGURES(0x40),
    [SWITCH_AT_ONCE] = CONFIGURES(0x40),
    [FLASH_RESET] = {.contained = true},
};

/* ---- Which rule a cycle shows ---- */

static int window_rule(const ultimem_state *um, cart_in high) {
    static const uint8_t by_code[] = {OFF, FLASH, RAM_RO, RAM};
    return by_code[ultimem_code_of(um, ultimem_window_of(high))];
}

static int register_rule(cart_in high) {
    static const uint8_t by_index[] = {SWITCHES_LIVE, CONFIG, CONFIG, ID};
    unsigned index = cart_addr(high) & 0xF;
    if (index == ULTIMEM_CONTROL && !(high & CART_READ))
        return LED;
    return index < ULTIMEM_FIRST_BANK ? by_index[index] : BANK;
}

static uint64_t rule_if(bool condition, int rule) { return condition ? CART_BIT(rule) : 0; }

static uint64_t rules_in_play(const void *state, cart_in high) {
    ultimem_state um = ultimem_now(state, high);
    bool chip = ultimem_model.respond(state, high) & CART_CHIPS;
    bool answers = ultimem_register_answers(&um, high);
    bool counts = ultimem_unhide_read(high);
    bool reset = (high & CART_RESET) && !um.soft_reset;

    return rule_if((high & ULTIMEM_SELECTS) && !answers, window_rule(&um, high)) |
           rule_if(answers, register_rule(high)) | rule_if(answers, REG_DECODE) |
           rule_if(answers && ultimem_code_of(&um, ULTIMEM_IO3) != ULTIMEM_OFF, REG_OVERLAY) |
           rule_if(chip, ADDRESS) | rule_if(chip, STROBES) | rule_if(chip, DATA_PATH) |
           rule_if(chip && (high & (CART_IO2 | CART_IO3)), IO_BANK) |
           rule_if(ultimem_register_addressed(high) && !answers, HIDE) |
           rule_if(counts && um.hidden && um.unhide == ULTIMEM_ARMED, UNHIDE) |
           rule_if(counts && (um.unhide || (uint8_t)cart_addr(high) == 0x55), UNHIDE_COUNTER) |
           rule_if(reset, RESET) | rule_if(reset && (high & CART_SWITCH(0)), RESET_SWITCH) |
           rule_if(reset &&
                       ultimem_code_of(&um, ULTIMEM_BLK5) != ultimem_code_of(state, ULTIMEM_BLK5),
                   SWITCH_AT_ONCE) |
           rule_if(um.soft_reset == ULTIMEM_PULLING, SOFT_RESET) |
           rule_if((high & CART_RESET) && um.soft_reset, SOFT_RESET_KEEP) |
           rule_if(high & CART_RESET, FLASH_RESET);
}

static int rule_for_pin(const void *state, cart_in high, const cart_pin *pin) {
    ultimem_state um = ultimem_now(state, high);
    if (pin->word == CART_WORD_LINES)
        return SOFT_RESET;
    if (pin->mask == CART_LED)
        return LED;
    if (pin->mask == CART_MEM_OE)
        return STROBES;
    if (pin->mask & (CART_OUT_MEM_DATA | CART_MEM_DATA_OE))
        return DATA_PATH;
    if (!(high & ULTIMEM_SELECTS))
        return pin->mask & (CART_OUT_DATA | CART_DATA_OE) ? DATA_PATH : STROBES;
    if (ultimem_register_answers(&um, high)) {
        if (pin->mask == CART_OUT_DATA)
            return register_rule(high);
        return um.hidden ? UNHIDE : pin->mask == CART_DATA_OE ? REG_DECODE : REG_OVERLAY;
    }
    if (pin->mask == CHIP_A22_A0)
        return high & (CART_IO2 | CART_IO3) ? IO_BANK : ADDRESS;
    if (ultimem_register_addressed(high))
        return HIDE;
    return pin->mask == CART_OUT_DATA ? DATA_PATH : window_rule(&um, high);
}

/* ---- The registers in words ---- */

static const char *code_name(const ultimem_state *um, ultimem_window window) {
    static const char *const names[] = {"off", "flash", "read-only RAM", "RAM"};
    return names[ultimem_code_of(um, window)];
}

static uint8_t control_value(const void *state) {
    const ultimem_state *um = state;
    return um->led | (um->hidden ? ULTIMEM_HIDE : 0);
}

static void explain_control(const void *state, char *text, size_t size) {
    const ultimem_state *um = state;
    snprintf(text, size, "LED %s, registers %s", um->led ? "lit" : "off",
             um->hidden ? "hidden" : "visible");
}

static void explain_io_config(const void *state, char *text, size_t size) {
    snprintf(text, size, "RAM1-3 %s, I/O2 %s, I/O3 %s", code_name(state, ULTIMEM_RAM123),
             code_name(state, ULTIMEM_IO2), code_name(state, ULTIMEM_IO3));
}

static void explain_blk_config(const void *state, char *text, size_t size) {
    snprintf(text, size, "BLK1 %s, BLK2 %s, BLK3 %s, BLK5 %s", code_name(state, ULTIMEM_BLK1),
             code_name(state, ULTIMEM_BLK2), code_name(state, ULTIMEM_BLK3),
             code_name(state, ULTIMEM_BLK5));
}

static void explain_id(const void *state, char *text, size_t size) {
    snprintf(text, size, "%s", ((const ultimem_state *)state)->vic_midi ? "VIC-MIDI" : "UltiMem");
}

/* A cart_register's functions are not told which register they serve, so each has its own. */
#define VALUE(index)                                                                               \
    static uint8_t value_##index(const void *state) { return ultimem_register(state, index, 0); }
#define BANK_PAIR(pair, low, high)                                                                 \
    VALUE(low)                                                                                     \
    VALUE(high)                                                                                    \
    static void explain_bank_##pair(const void *state, char *text, size_t size) {                  \
        snprintf(text, size, "bank $%03X", ultimem_bank(state, pair));                             \
    }

VALUE(1)
VALUE(2)
VALUE(3)
BANK_PAIR(0, 4, 5)
BANK_PAIR(1, 6, 7)
BANK_PAIR(2, 8, 9)
BANK_PAIR(3, 10, 11)
BANK_PAIR(4, 12, 13)
BANK_PAIR(5, 14, 15)

static const cart_register registers[] = {
    {"control", 0x9FF0, control_value, explain_control},
    {"io_config", 0x9FF1, value_1, explain_io_config},
    {"blk_config", 0x9FF2, value_2, explain_blk_config},
    {"id", 0x9FF3, value_3, explain_id},
    {"ram_bank_low", 0x9FF4, value_4, explain_bank_0},
    {"ram_bank_high", 0x9FF5, value_5, explain_bank_0},
    {"io_bank_low", 0x9FF6, value_6, explain_bank_1},
    {"io_bank_high", 0x9FF7, value_7, explain_bank_1},
    {"blk1_bank_low", 0x9FF8, value_8, explain_bank_2},
    {"blk1_bank_high", 0x9FF9, value_9, explain_bank_2},
    {"blk2_bank_low", 0x9FFA, value_10, explain_bank_3},
    {"blk2_bank_high", 0x9FFB, value_11, explain_bank_3},
    {"blk3_bank_low", 0x9FFC, value_12, explain_bank_4},
    {"blk3_bank_high", 0x9FFD, value_13, explain_bank_4},
    {"blk5_bank_low", 0x9FFE, value_14, explain_bank_5},
    {"blk5_bank_high", 0x9FFF, value_15, explain_bank_5},
};

static void describe(const void *state, char *text, size_t size) {
    const ultimem_state *um = state;
    snprintf(text, size, "$9FF1=%02X  $9FF2=%02X  banks %X %X %X %X %X %X%s", value_1(um),
             value_2(um), ultimem_bank(um, 0), ultimem_bank(um, 1), ultimem_bank(um, 2),
             ultimem_bank(um, 3), ultimem_bank(um, 4), ultimem_bank(um, 5),
             um->hidden ? "  hidden" : "");
}

/* ---- Setting it up ---- */

/* Only reads move the unhide counter, and a soft reset past its first cycle needs idle cycles. */
static size_t writes_to_reach(const void *state, cart_write writes[CART_WRITES_MAX]) {
    const ultimem_state *um = state;
    ultimem_state fresh;
    ultimem_model.power_on(&fresh, um->vic_midi ? ULTIMEM_VIC_MIDI : ULTIMEM_8M);

    size_t count = 0;
    for (unsigned index = ULTIMEM_IO_CONFIG; index < CART_COUNT(registers); index++) {
        uint8_t value = ultimem_register(um, index, 0);
        if (value != ultimem_register(&fresh, index, 0))
            writes[count++] = (cart_write){REGISTERS + index, value};
    }
    /* Last, because it may hide the rest. */
    uint8_t control = control_value(um) | (um->soft_reset == 1 ? ULTIMEM_SOFT_RESET : 0);
    if (control)
        writes[count++] = (cart_write){REGISTERS + ULTIMEM_CONTROL, control};
    return count;
}

/* The six banks differ after reset, so no two windows share a byte. */
static size_t writes_for_ram(cart_in ram, cart_write writes[CART_WRITES_MAX]) {
    unsigned config = 0;
    for (cart_in select = CART_RAM1; select <= CART_IO3; select <<= 1)
        if (ram & select & ULTIMEM_SELECTS)
            config |= (unsigned)ULTIMEM_RAM << 2 * ultimem_window_of(select);
    writes[0] = (cart_write){REGISTERS + ULTIMEM_IO_CONFIG, config & 0x3F};
    writes[1] = (cart_write){REGISTERS + ULTIMEM_BLK_CONFIG, config >> ULTIMEM_BLK_SHIFT};
    return 2;
}

/* Through BLK1. */
static size_t writes_for_passage(cart_passage *passage, cart_write writes[CART_WRITES_MAX]) {
    const uint16_t bank = REGISTERS + ULTIMEM_FIRST_BANK + 4;
    const uint32_t offset = passage->addr & 0x1FFF;
    if (passage->count > 0x2000 - offset)
        passage->count = 0x2000 - offset;
    passage->host_addr = (uint16_t)(0x2000 + offset);
    writes[0] =
        (cart_write){REGISTERS + ULTIMEM_BLK_CONFIG, passage->flash ? ULTIMEM_FLASH : ULTIMEM_RAM};
    writes[1] = (cart_write){bank, (uint8_t)(passage->addr >> 13)};
    writes[2] = (cart_write){bank + 1, (uint8_t)(passage->addr >> 21)};
    return 3;
}

const cart_desc ultimem_desc = {
    .version = CART_DESC_VERSION,
    .name = "ultimem",
    .title = "UltiMem",
    .host = CART_HOST_VIC20,
    .model = &ultimem_model,
    .pins = pins,
    .pin_count = CART_COUNT(pins),
    .controls = controls,
    .control_count = CART_COUNT(controls),
    .parameter = "VIC_MIDI",
    .variants = variants,
    .variant_count = CART_COUNT(variants),
    .wiring = CART_MEMORY_BEHIND_LOGIC,
    .flash_on_reset = true,
    .crt_type = 4,
    .rules = rules,
    .rule_count = CART_COUNT(rules),
    .registers = registers,
    .register_count = CART_COUNT(registers),
    .windows = windows,
    .window_count = CART_COUNT(windows),
    .rules_in_play = rules_in_play,
    .rule_for_pin = rule_for_pin,
    .describe = describe,
    .writes_to_reach = writes_to_reach,
    .writes_for_ram = writes_for_ram,
    .writes_for_passage = writes_for_passage,
    .choices = choices,
    .choice_count = CART_COUNT(choices),
    .take_readings = take_readings,
    .reaches = reaches,
};
