/* What the vectors cannot see: the model as a library, its descriptor, and seeded properties. */
#include <string.h>

#include "model_bus.h"
#include "reu.h"
#include "unit.h"
#include "util/random.h"

extern const cart_desc reu_desc;

#define BA_LOW (CART_BA_LOW | CART_BA_LOW_EARLY)

static reu_state reu;
static uint8_t c64_ram[0x10000], sram[0x80000];

static cart_in cpu_read(uint16_t addr) {
    return CART_PHI2 | CART_READ | cart_in_addr(addr) | c64_select(addr, 0);
}

static cart_in cpu_write(uint16_t addr, uint8_t data) {
    return CART_PHI2 | cart_in_addr(addr) | cart_in_data(data) | c64_select(addr, 0);
}

static cart_out cycle(cart_in high) { return bus_cycle(&reu_model, &reu, high); }
static int get(unsigned offset) { return bus_byte(cycle(cpu_read(0xDF00 + offset))); }
static void put(unsigned offset, unsigned data) { cycle(cpu_write(0xDF00 + offset, data)); }
static bool pulls_dma(void) { return reu_model.drive(&reu, 0) & CART_PULL_DMA; }

static void start(uint32_t size_kb, uint8_t command, uint16_t c64, uint32_t addr, uint16_t length) {
    reu_model.power_on(&reu, size_kb);
    const unsigned bytes[] = {c64, c64 >> 8, addr, addr >> 8, addr >> 16, length, length >> 8};
    for (unsigned i = 0; i < CART_COUNT(bytes); i++)
        put(2 + i, bytes[i]);
    put(1, command);
}

/* One cycle of a transfer between the two arrays. Returns whether the REU used the C64's bus. */
static bool dma_cycle(cart_in ba) {
    cart_in in = CART_PHI2 | ba;
    const cart_lines lines = reu_model.drive(&reu, in);
    uint8_t *cell = &c64_ram[lines & CART_MASTER_ADDR];
    in |= lines & CART_MASTER_READ ? cart_in_data(*cell) : 0;
    in |= cart_in_mem_data(sram[cart_mem_addr(reu_model.respond(&reu, in))]);
    const cart_out out = cycle(in);
    if (out & CART_MEM_WE)
        sram[cart_mem_addr(out)] = cart_driven_mem_data(out);
    if (out & CART_DATA_OE)
        *cell = cart_driven_data(out);
    return lines & CART_MASTER_OE;
}

/* BA falls at random, early or late, and stays low for five cycles or more, as a VIC-II's does.
 * Returns whether the transfer ended, and left the VIC-II its bus. */
static bool run_with_stalls(uint64_t *seed) {
    for (unsigned count = 0, low = 0, left = 0; count < 10000; count++) {
        if (!pulls_dma())
            return true;
        if (!left && !low && random_below(seed, 4) == 0)
            left = 5 + random_below(seed, 4);
        low = left ? low + 1 : 0;
        left -= left != 0;
        const bool late = low == 1 && random_below(seed, 2);
        if (dma_cycle(late ? CART_BA_LOW : low ? BA_LOW : 0) && low > 3)
            return false;
    }
    return false;
}

START_TEST(no_stall_changes_what_a_transfer_moves) {
    uint64_t seed = 1;
    for (int round = 0; round < 2000; round++) {
        const unsigned length = 1 + random_below(&seed, 12);
        uint8_t here[16], there[16];
        for (unsigned i = 0; i < 16; i++) {
            c64_ram[0x1000 + i] = here[i] = random_next(&seed);
            sram[0x200 + i] = there[i] = _i == REU_VERIFY ? here[i] : random_next(&seed);
        }
        start(512, 0x90 + _i, 0x1000, 0x200, length);
        ck_assert(run_with_stalls(&seed));
        bool right = true;
        for (unsigned i = 0; i < 16; i++) {
            right &= c64_ram[0x1000 + i] == (i < length && _i != REU_STASH ? there[i] : here[i]);
            right &= sram[0x200 + i] == (i < length && _i != REU_FETCH ? here[i] : there[i]);
        }
        ck_assert(right);
        ck_assert_int_eq(get(0), 0x50);
        ck_assert_int_eq(get(2), length);
        ck_assert_int_eq(get(4), length);
    }
}
END_TEST

START_TEST(no_stall_changes_where_a_verify_stops) {
    uint64_t seed = 2;
    memset(sram, 0, 16);
    for (int round = 0; round < 2000; round++) {
        const unsigned length = 1 + random_below(&seed, 8), k = 1 + random_below(&seed, length);
        memset(c64_ram, 0, 16);
        c64_ram[k - 1] = 1 << random_below(&seed, 8);
        start(512, 0x93, 0, 0, length);
        ck_assert(run_with_stalls(&seed));
        ck_assert_int_eq(get(0), k + 1 >= length ? 0x70 : 0x30);
        ck_assert_int_eq(get(2), k);
        ck_assert_int_eq(get(7), k == length ? 1 : length - k);
    }
}
END_TEST

static cart_in random_cycle(uint64_t *seed) {
    static const uint8_t bytes[] = {0x00, 0x00, 0x00, 0x01, 0x02, 0x03, 0x07, 0xFF, 0xFF, 0xE0};
    static const cart_in stalls[] = {0, 0, 0, BA_LOW, BA_LOW, CART_BA_LOW};
    const uint32_t pick = random_below(seed, 14);
    const uint16_t addr = pick < 12 ? 0xDF00 + pick : pick == 12 ? 0xFF00 : random_next(seed);
    const uint8_t data = pick == 1 ? random_next(seed) : bytes[random_below(seed, sizeof bytes)];
    const cart_in in = random_below(seed, 3) ? cpu_write(addr, data) : cpu_read(addr);
    const bool too_long = reu_busy(&reu) && reu.length > 8 && random_below(seed, 8) == 0;
    return in | stalls[random_below(seed, CART_COUNT(stalls))] | (too_long ? CART_RESET : 0) |
           cart_in_mem_data(bytes[random_below(seed, 4)]);
}

/* An output with no pin would never be compared; an input with none could not reach the RTL. */
START_TEST(the_model_uses_only_its_pins) {
    uint64_t seed = 3, outputs = 0, lines = 0;
    const cart_in seen = wired(&reu_desc, CART_WORD_IN) | CART_BA_LOW_EARLY;
    reu_model.power_on(&reu, reu_desc.variants[_i].config);
    reu_state blind = reu;
    bool same = true;
    for (int i = 0; i < 50000; i++) {
        const cart_in in = random_cycle(&seed) | (random_next(&seed) & ~seen);
        lines |= reu_model.drive(&reu, in);
        const cart_out out = cycle(in);
        same &= bus_cycle(&reu_model, &blind, in & seen) == out;
        outputs |= out;
    }
    ck_assert(same);
    ck_assert_uint_eq(outputs & ~wired(&reu_desc, CART_WORD_OUT), 0);
    ck_assert_uint_eq(lines, wired(&reu_desc, CART_WORD_LINES));
    ck_assert_uint_eq(cart_mem_addr(outputs), reu_desc.variants[_i].sram_size - 1);
}
END_TEST

START_TEST(every_rule_comes_into_play_and_every_pin_has_one) {
    uint64_t seed = 4, played = 0;
    bool in_range = true;
    for (uint32_t size_kb = 128; size_kb <= 256; size_kb *= 2) {
        reu_model.power_on(&reu, size_kb);
        for (int i = 0; i < 300000; i++) {
            const cart_in in = random_cycle(&seed);
            const cart_pin *pin = &reu_desc.pins[i % reu_desc.pin_count];
            const int rule = reu_desc.rule_for_pin(&reu, in, pin);
            in_range &= pin->word == CART_WORD_IN || (size_t)rule < reu_desc.rule_count;
            played |= reu_desc.rules_in_play(&reu, in);
            cycle(in);
        }
    }
    ck_assert(in_range);
    ck_assert_uint_eq(played, CART_BIT(reu_desc.rule_count) - 1);
    reu_model.power_on(&reu, 512);
    ck_assert_uint_eq(reu_desc.rules_in_play(&reu, cpu_read(0x1000)), 0);
}
END_TEST

START_TEST(writes_to_reach_restore_all_but_the_flags) {
    uint64_t seed = 5;
    reu_model.power_on(&reu, 16384);
    for (int i = 0; i < 5000; i++) {
        cycle(random_cycle(&seed));
        reu_state copy;
        reu_model.power_on(&copy, 16384);
        cart_write writes[CART_WRITES_MAX];
        const size_t count = reu_desc.writes_to_reach(&reu, writes);
        for (size_t w = 0; w < count; w++)
            bus_cycle(&reu_model, &copy, cpu_write(writes[w].addr, writes[w].data));
        bool same =
            reu_busy(&copy) == reu_busy(&reu) && reu_full_addr(&copy) == reu_full_addr(&reu);
        for (unsigned offset = reu_busy(&reu) ? 2 : 1; offset < REU_REG_COUNT; offset++)
            same &= reu_register(&copy, offset) == reu_register(&reu, offset);
        ck_assert(same);
    }
}
END_TEST

static const char *blame(cart_in high, const char *pin) {
    return blamed(&reu_desc, &reu, high, pin);
}

/* A capture is not held to a chosen rule, so blaming one too widely would hide a board's faults. */
START_TEST(a_chosen_rule_is_blamed_only_for_its_own_pins) {
    const cart_in stalled = cpu_read(0xFFFF) | BA_LOW;
    start(256, 0x90, 0, 0, 4);
    dma_cycle(0);
    ck_assert_str_eq(blame(stalled, "addr_oe"), "REU-STALL-QUIET");
    ck_assert_str_eq(blame(stalled, "mem_we_n"), "REU-STASH-STALL");
    ck_assert_str_eq(blame(stalled, "dma_n"), "REU-STASH-STALL");
    for (int i = 0; i < 3; i++)
        dma_cycle(BA_LOW);
    ck_assert_str_eq(blame(stalled, "addr_oe"), "REU-STASH-STALL");

    start(256, 0x91, 0, 0, 1);
    dma_cycle(0);
    ck_assert_str_eq(blame(cpu_read(0), "mem_oe_n"), "REU-READ-AHEAD");
    ck_assert_str_eq(blame(cpu_read(0), "mem_we_n"), "REU-END");
    put(9, 0xC0);
    ck_assert_str_eq(blame(cpu_read(0), "mem_oe_n"), "REU-END");
    ck_assert_str_eq(blame(cpu_read(0), "irq_n"), "REU-IRQ");
    put(9, 0x00);
    ck_assert_str_eq(blame(cpu_read(0), "irq_n"), "REU-IRQ-HELD");
}
END_TEST

static const char *described(void) {
    static char text[128];
    reu_desc.describe(&reu, text, sizeof text);
    return text;
}

START_TEST(the_state_is_told_in_words) {
    start(1024, 0x82, 0x1234, 0x0ABCDE, 0);
    ck_assert_str_eq(described(),
                     "swap armed for $FF00: C64 $1234  REU $0ABCDE  length 65536  status $10");
    put(10, 0x40);
    cycle(cpu_write(0xFF00, 0));
    cycle(cpu_read(0));
    cycle(cpu_read(0));
    ck_assert_str_eq(described(),
                     "swap read slot: C64 $1235  REU $0ABCDE held  left 65535  status $10");
    cycle(CART_RESET);
    ck_assert_str_eq(described(), "idle: C64 $0000  REU $000000  length 65535  status $10");
}
END_TEST

START_TEST(memory_wakes_in_the_pattern_of_a_real_1764) {
    static const uint32_t plain[] = {0x00000, 0x05400, 0x0AC00, 0x10000, 0x22A00, 0x40000};
    static const uint32_t inverted[] = {0x00100, 0x02A00, 0x08000, 0x1D600, 0x20000, 0x35400};
    for (unsigned i = 0; i < 4 * CART_COUNT(plain); i++) {
        const uint8_t byte = (const uint8_t[]){0xFF, 0x00, 0x00, 0xFF}[i % 4];
        ck_assert_uint_eq(reu_desc.sram_at_power_on(plain[i / 4] + i % 4), byte);
        ck_assert_uint_eq(reu_desc.sram_at_power_on(inverted[i / 4] + i % 4), byte ^ 0xFF);
    }
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, no_stall_changes_what_a_transfer_moves, REU_STASH, REU_VERIFY + 1);
    tcase_add_test(tests, no_stall_changes_where_a_verify_stops);
    tcase_add_loop_test(tests, the_model_uses_only_its_pins, 0, (int)reu_desc.variant_count);
    tcase_add_test(tests, every_rule_comes_into_play_and_every_pin_has_one);
    tcase_add_test(tests, writes_to_reach_restore_all_but_the_flags);
    tcase_add_test(tests, a_chosen_rule_is_blamed_only_for_its_own_pins);
    tcase_add_test(tests, the_state_is_told_in_words);
    tcase_add_test(tests, memory_wakes_in_the_pattern_of_a_real_1764);
}
