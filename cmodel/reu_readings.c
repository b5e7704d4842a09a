/* reu_readings.c: the other ways in which an REU may be right, the vectors that tell them apart,
 * and how far a departure from a rule can reach. */
#include "reu.h"
#include "reu_rules.h"

#define READINGS(...)                                                                              \
    (const cart_reading[]) {                                                                       \
        __VA_ARGS__, { 0 }                                                                         \
    }
#define PROBES(...)                                                                                \
    (const char *const[]) { __VA_ARGS__, NULL }

#define LENGTH(bytes) "w DF03 10\nw DF07 " bytes "\nw DF08 00\n"
#define GO(command) "w DF01 " command "\nwait\nidle 2\n"
#define INTERRUPTING LENGTH("01") "w DF09 C0\n" GO("90")
#define MASK_AND_LOOK(mask) INTERRUPTING "w DF09 " mask "\nidle 2\nr DF00\n"
#define STRAIGHT_AFTER_RESET(addr) "reset\nw " addr " 40\nr " addr "\n"

/* A 1764 gives its latch to a fetch from bank 4. Each probe has SRAM of its own to poke. */
#define SHOW_LATCH "w DF06 04\nw DF07 01\nw DF08 00\n" GO("91")
#define LATCH_AFTER(page, command)                                                                 \
    "poke sram " page "00 A1 A2 A3\npoke host 1000 C1\nw DF05 " page "\n" LENGTH("01") GO(command) \
        SHOW_LATCH

/* The C64 address is held, and its byte moves, so that a read too many shows in the effects too. */
#define STALL(command, after)                                                                      \
    LENGTH("04")                                                                                   \
    "w DF0A 80\nw DF01 " command "\nidle " after                                                   \
    " bus=00\nba 0\nidle 5 bus=00\nba 1\nidle bus=FF\nwait\n"

#define STALL_READS(kind, cycles) ((cycles) << (REU_STALL_READS_SHIFT + 2 * (kind)))
#define READS_ON(kind, word, cycles, more, and_more, bits)                                         \
    {                                                                                              \
        word "-reads-" #cycles more,                                                               \
            "a stalled " word " goes on reading" and_more " up to cycle " #cycles " of BA low",    \
            STALL_READS(kind, cycles) | (bits)                                                     \
    }
#define READS_ON_1_TO_3(kind, word, more, and_more, bits)                                          \
    READS_ON(kind, word, 1, more, and_more, bits), READS_ON(kind, word, 2, more, and_more, bits),  \
        READS_ON(kind, word, 3, more, and_more, bits)

#define RESET_LAG(cycles)                                                                          \
    {                                                                                              \
        "clocked-" #cycles,                                                                        \
            "its reset is clocked, and has acted by the end of its cycle " #cycles,                \
            (cycles) << REU_RESET_LAG_SHIFT                                                        \
    }

const cart_choice reu_choices[REU_CHOICE_COUNT] = {
    {REU_RULE_RESET, CART_CHOICE_RESET,
     READINGS(RESET_LAG(1), RESET_LAG(2), RESET_LAG(3), RESET_LAG(4), RESET_LAG(5), RESET_LAG(6)),
     PROBES(LENGTH("20") "w DF01 90\nidle 2\nhold reset\nidle\nrelease reset\nr DF01\n",
            INTERRUPTING "hold reset\nr DF00\nrelease reset\nr DF00\n",
            STRAIGHT_AFTER_RESET("DF01") STRAIGHT_AFTER_RESET("DF02") STRAIGHT_AFTER_RESET("DF04"),
            STRAIGHT_AFTER_RESET("DF07") STRAIGHT_AFTER_RESET("DF09")
                STRAIGHT_AFTER_RESET("DF0A"))},
    {REU_RULE_FF00_DISARM, CART_CHOICE_OPEN,
     READINGS({"stays-armed", "the trigger stays armed until a transfer starts", REU_STAYS_ARMED}),
     PROBES(LENGTH("01") "w DF01 80\nw DF01 00\nw FF00 00\nidle 2\nr DF02\n")},
    {REU_RULE_IRQ_HELD, CART_CHOICE_OPEN,
     READINGS(
         {"mask-clears", "masking releases IRQ and clears status bit 7", REU_MASKING_CLEARS_IRQ},
         {"enable-clears", "clearing mask bit 7 releases IRQ and clears status bit 7",
          REU_DISABLING_CLEARS_IRQ},
         {"mask-lifts", "masking releases IRQ, but status bit 7 stays", REU_MASKING_LIFTS_IRQ},
         {"enable-lifts", "clearing mask bit 7 releases IRQ, but status bit 7 stays",
          REU_DISABLING_LIFTS_IRQ}),
     PROBES(MASK_AND_LOOK("40"), MASK_AND_LOOK("80"))},
    {REU_RULE_READ_AHEAD, CART_CHOICE_OPEN,
     READINGS({"before-autoload", "it reads ahead where the fetch stopped, even with autoload",
               REU_READS_AHEAD_OF_AUTOLOAD},
              {"every-size", "it reads ahead at every size", REU_ALL_SIZES_READ_AHEAD},
              {"every-size-before-autoload",
               "it reads ahead at every size, where the fetch stopped",
               REU_ALL_SIZES_READ_AHEAD | REU_READS_AHEAD_OF_AUTOLOAD}),
     PROBES(LATCH_AFTER("01", "B1"))},
    {REU_RULE_LATCH_KEPT, CART_CHOICE_OPEN,
     READINGS({"reset-to-0", "the latch is $00 after reset", REU_LATCH_STARTS_AS_0},
              {"kept-from-ff", "the latch starts as $FF, and reset leaves it alone",
               REU_LATCH_OUTLIVES_RESET},
              {"kept-from-0", "the latch starts as $00, and reset leaves it alone",
               REU_LATCH_OUTLIVES_RESET | REU_LATCH_STARTS_AS_0}),
     PROBES(SHOW_LATCH, "poke host 1000 C1\n" LENGTH("01") GO("90") "reset\n" SHOW_LATCH)},
    {REU_RULE_LATCH_KEPT, CART_CHOICE_OPEN,
     READINGS(
         {"swap-latches-c64", "a swap leaves the C64's byte in the latch", REU_SWAP_LATCHES_C64},
         {"swap-latches-memory", "a swap leaves the memory's byte in the latch",
          REU_SWAP_LATCHES_MEM}),
     PROBES(LATCH_AFTER("02", "92"))},
    {REU_RULE_LATCH_KEPT, CART_CHOICE_OPEN,
     READINGS({"verify-latches-c64", "a verify leaves the C64's byte in the latch",
               REU_VERIFY_LATCHES_C64},
              {"verify-latches-memory", "a verify leaves the memory's byte in the latch",
               REU_VERIFY_LATCHES_MEM}),
     PROBES(LATCH_AFTER("03", "93"))},
    {REU_RULE_STALL_QUIET, CART_CHOICE_OPEN,
     READINGS(READS_ON_1_TO_3(REU_STASH, "stash", "", "", 0)), PROBES(STALL("90", "1"))},
    {REU_RULE_STALL_QUIET, CART_CHOICE_OPEN,
     READINGS(READS_ON_1_TO_3(REU_FETCH, "fetch", "", "", 0)),
     PROBES(STALL("91", "1"), STALL("91", "3"))},
    {REU_RULE_STALL_QUIET, CART_CHOICE_OPEN, READINGS(READS_ON_1_TO_3(REU_SWAP, "swap", "", "", 0)),
     PROBES(STALL("92", "1"), STALL("92", "2"))},
    {REU_RULE_STALL_QUIET, CART_CHOICE_OPEN,
     READINGS(READS_ON_1_TO_3(REU_VERIFY, "verify", "", "", 0),
              READS_ON_1_TO_3(REU_VERIFY, "verify", "-with-memory", " both sides",
                              REU_STALLED_VERIFY_READS_MEM)),
     PROBES("poke sram 0400 00 FF 00 00\nw DF05 04\n" STALL("93", "1"))},
};

void reu_take_readings(void *state, uint32_t bits) {
    reu_state *reu = state;
    reu->readings = bits;
    if (bits & REU_LATCH_STARTS_AS_0)
        reu->latch = 0x00;
}

#define DATA_BITS(bits) ((cart_out)(bits) << CART_OUT_DATA_SHIFT)
#define RULE(name) CART_BIT(REU_RULE_##name)

/* Nothing but the line and status bit 7 depends on whether an interrupt is pending. */
#define INTERRUPTS                                                                                 \
    {                                                                                              \
        .contained = true, .out = DATA_BITS(REU_INTERRUPT), .lines = CART_PULL_IRQ,                \
        .later = RULE(IRQ) | RULE(IRQ_HELD) | RULE(END) | RULE(VERIFY_FAULT) | RULE(STATUS_CLEAR)  \
    }

const cart_reach reu_reaches[REU_RULE_COUNT] = {
    [REU_RULE_UNUSED] = {.contained = true},
    [REU_RULE_CHIP_TYPE] = {.contained = true, .out = DATA_BITS(REU_BIG_CHIPS)},
    [REU_RULE_COMMAND] = {.contained = true},
    [REU_RULE_IRQ] = INTERRUPTS,
    [REU_RULE_IRQ_UNMASK] = INTERRUPTS,
    [REU_RULE_IRQ_HELD] = INTERRUPTS,
    [REU_RULE_STALL_QUIET] = {.contained = true},
};
