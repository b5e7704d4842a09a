/* Expected values: the MOS programming manual's cycle tables, and what the public CPU test
 * programs of tests/conformance/corpus.tsv found on real chips. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "chips/cpu6502_tick.h"
#include "unit.h"

#define COUNT(array) ((int)(sizeof(array) / sizeof((array)[0])))

enum { START = 0x0200, NMI_HANDLER = 0xA000, RESET_HANDLER = 0xB000, IRQ_HANDLER = 0xC000 };

static uint8_t ram[0x10000];
static cpu6502 cpu;

/* `code` is hexadecimal bytes. Everything else is NOPs, but for the vectors and a pointer at $10.
 */
static void start(const char *code) {
    memset(ram, 0xEA, sizeof ram);
    for (unsigned addr = START; *code; addr++)
        ram[addr] = strtoul(code, (char **)&code, 16);
    const uint8_t vectors[] = {0, NMI_HANDLER >> 8, 0, RESET_HANDLER >> 8, 0, IRQ_HANDLER >> 8};
    memcpy(ram + 0xFFFA, vectors, sizeof vectors);
    ram[0x10] = 0xF0;
    ram[0x11] = 0x30;
    cpu6502_power_on(&cpu);
    cpu6502_jump(&cpu, START);
    cpu.s = 0xFD;
    cpu.p = 0;
}

static void tick(void) {
    if (!cpu.read)
        ram[cpu.addr] = cpu.data;
    cpu6502_tick(&cpu, ram[cpu.addr]);
}

static void ticks(unsigned count) {
    while (count--)
        tick();
}

/* Runs to the next opcode fetch, and returns the cycles as text. */
static const char *trace(void) {
    static char text[256];
    int used = 0;
    do {
        used += cpu.read ? sprintf(text + used, " %04X", cpu.addr)
                         : sprintf(text + used, " %04X=%02X", cpu.addr, cpu.data);
        tick();
    } while (!cpu6502_fetching(&cpu) && used < 200);
    return text + 1;
}

START_TEST(every_opcode_takes_its_cycles) {
    /* With no page crossed and all flags clear. 0 never ends. */
    static const char cycles[] = "7608335532224466"
                                 "3508446624274477"
                                 "6608335542224466"
                                 "2508446624274477"
                                 "6608335532223466"
                                 "3508446624274477"
                                 "6608335542225466"
                                 "2508446624274477"
                                 "2626333322224444"
                                 "3606444425255555"
                                 "2626333322224444"
                                 "2505444424244444"
                                 "2628335522224466"
                                 "3508446624274477"
                                 "2628335522224466"
                                 "2508446624274477";
    for (unsigned code = 0; code < 256; code++) {
        start("00 10 30");
        ram[START] = code;
        int taken = 0;
        do
            tick();
        while (++taken < 20 && !cpu6502_fetching(&cpu));
        ck_assert_msg(taken % 20 == cycles[code] - '0', "$%02X took %d cycles", code, taken);
        ck_assert_int_eq(cpu6502_jammed(&cpu), cycles[code] == '0');
    }
}

/* A = $5A, X = $21, Y = $13. */
static const char *const traces[][2] = {
    {"E8", "0200 0201"},
    {"B5 F0", "0200 0201 00F0 0011"},
    {"96 F0", "0200 0201 00F0 0003=21"},
    {"BD 00 30", "0200 0201 0202 3021"},
    {"BD F0 30", "0200 0201 0202 3011 3111"},
    {"9D 00 30", "0200 0201 0202 3021 3021=5A"},
    {"A1 EF", "0200 0201 00EF 0010 0011 30F0"},
    {"A1 DE", "0200 0201 00DE 00FF 0000 EAEA"},
    {"B1 10", "0200 0201 0010 0011 3003 3103"},
    {"91 FF", "0200 0201 00FF 0000 EAFD EAFD=5A"},
    {"EE 00 30", "0200 0201 0202 3000 3000=EA 3000=EB"},
    {"DE F0 30", "0200 0201 0202 3011 3111 3111=EA 3111=E9"},
    {"13 10", "0200 0201 0010 0011 3003 3103 3103=EA 3103=D4"},
    {"08", "0200 0201 01FD=30"},
    {"68", "0200 0201 01FD 01FE"},
    {"20 00 30", "0200 0201 01FD 01FD=02 01FC=02 0202"},
    {"60", "0200 0201 01FD 01FE 01FF EAEA"},
    {"40", "0200 0201 01FD 01FE 01FF 0100"},
    {"00", "0200 0201 01FD=02 01FC=02 01FB=30 FFFE FFFF"},
    {"6C FF 30", "0200 0201 0202 30FF 3000"},
    {"D0 10", "0200 0201 0202"},
    {"D0 F0", "0200 0201 0202 02F2"},
    {"9E 00 2F", "0200 0201 0202 2F13 2F13=20"},
    {"9E F0 2F", "0200 0201 0202 2F03 2003=20"},
    {"9C 00 11", "0200 0201 0202 1121 1121=12"},
};

START_TEST(every_dummy_access_is_made) {
    start(traces[_i][0]);
    cpu.a = 0x5A;
    cpu.x = 0x21;
    cpu.y = 0x13;
    const char *seen = trace();
    ck_assert_str_eq(seen, traces[_i][1]);
}

/* Memory reads $EA. */
static const struct {
    const char *code;
    uint8_t a, x, p, a_after, x_after, p_after;
} results[] = {
    {"69 50", 0x50, 0, 0, 0xA0, 0, FLAG_N | FLAG_V},
    {"E9 01", 0x80, 0, FLAG_C, 0x7F, 0, FLAG_V | FLAG_C},
    {"69 01", 0x99, 0, FLAG_D, 0x00, 0, FLAG_D | FLAG_N | FLAG_C},
    {"69 00", 0x79, 0, FLAG_D | FLAG_C, 0x80, 0, FLAG_D | FLAG_N | FLAG_V},
    {"69 0F", 0x0F, 0, FLAG_D, 0x14, 0, FLAG_D},
    {"24 00", 0x15, 0, 0, 0x15, 0, FLAG_N | FLAG_V | FLAG_Z},
    {"6A", 0x01, 0, FLAG_C, 0x80, 0, FLAG_N | FLAG_C},
    {"0B 80", 0xFF, 0, 0, 0x80, 0, FLAG_N | FLAG_C},
    {"4B 03", 0xFF, 0, 0, 0x01, 0, FLAG_C},
    {"6B 80", 0xFF, 0, FLAG_C, 0xC0, 0, FLAG_N | FLAG_V | FLAG_C},
    {"6B FF", 0x66, 0, FLAG_D, 0x99, 0, FLAG_D | FLAG_V | FLAG_C},
    {"8B FF", 0x00, 0xFF, 0, 0xEF, 0xFF, FLAG_N},
    {"AB FF", 0x00, 0, 0, 0xEE, 0xEE, FLAG_N},
    {"CB 01", 0x0F, 0xF3, FLAG_D, 0x0F, 0x02, FLAG_D | FLAG_C},
    {"A7 00", 0, 0, 0, 0xEA, 0xEA, FLAG_N},
    {"BB 00 30", 0, 0, 0, 0xE8, 0xE8, FLAG_N},
    {"07 00", 0x01, 0, 0, 0xD5, 0, FLAG_N | FLAG_C},
    {"27 00", 0x0F, 0, FLAG_C, 0x05, 0, FLAG_C},
    {"47 00", 0x75, 0, 0, 0x00, 0, FLAG_Z},
    {"67 00", 0x01, 0, FLAG_C, 0xF6, 0, FLAG_N},
    {"C7 00", 0xE9, 0, 0, 0xE9, 0, FLAG_Z | FLAG_C},
    {"E7 00", 0xEC, 0, FLAG_C, 0x01, 0, FLAG_C},
};

START_TEST(operations_give_their_results_and_flags) {
    start(results[_i].code);
    cpu.a = results[_i].a;
    cpu.x = results[_i].x;
    cpu.p = results[_i].p;
    trace();
    ck_assert_uint_eq(cpu.a, results[_i].a_after);
    ck_assert_uint_eq(cpu.x, results[_i].x_after);
    ck_assert_uint_eq(cpu.p, results[_i].p_after);
}

static uint8_t bcd(int value) { return value / 10 << 4 | value % 10; }

START_TEST(decimal_mode_is_arithmetic_in_base_ten) {
    bool subtract = _i;
    start(subtract ? "E9" : "69");
    for (int all = 0; all < 20000; all++) {
        int left = all % 100, right = all / 100 % 100, carry = all / 10000;
        int sum = left + (subtract ? 99 - right : right) + carry;
        cpu6502_jump(&cpu, START);
        ram[START + 1] = bcd(right);
        cpu.a = bcd(left);
        cpu.p = FLAG_D | carry;
        ticks(2);
        if (cpu.a != bcd(sum % 100) || (cpu.p & FLAG_C) != sum / 100)
            ck_abort_msg("%d and %d with carry %d gave $%02X", left, right, carry, cpu.a);
    }
}

/* Runs into a handler, and returns the address that was pushed on the way. */
static unsigned interrupted_at(void) {
    for (int i = 0; i < 40 && !(cpu6502_fetching(&cpu) && cpu.addr >= NMI_HANDLER); i++)
        tick();
    return cpu.s == 0xFD ? 0 : ram[0x1FD] << 8 | ram[0x1FC];
}

/* `cycles` has a letter for each cycle before IRQ falls and a capital for each after: t ticks, and
 * s stalls. */
static const struct {
    const char *code, *cycles;
    uint8_t p;
    uint16_t pushed;
} interrupts[] = {
    {"AD 00 30", "ttT", 0, 0x0203}, /* in the last cycle but one */
    {"AD 00 30", "tttT", 0, 0x0204}, {"AD 00 30", "tttST", 0, 0x0203},
    {"EA", "T", FLAG_I, 0},          {"58", "T", FLAG_I, 0x0202}, /* CLI */
    {"58", "TST", FLAG_I, 0x0201},   {"78", "T", 0, 0x0201},      /* SEI */
    {"78", "TST", 0, 0x0201},        {"78", "tST", 0, 0},
    {"D0 00", "T", 0, 0x0202}, /* a taken branch, which looks only in its second cycle */
    {"D0 00", "tT", 0, 0x0203},      {"D0 F0", "ttT", 0, 0x01F2},
};

START_TEST(an_irq_is_taken_on_time) {
    start(interrupts[_i].code);
    cpu.p = interrupts[_i].p;
    for (const char *cycle = interrupts[_i].cycles; *cycle; cycle++) {
        cpu6502_set_irq(&cpu, *cycle < 'a');
        if (*cycle == 's' || *cycle == 'S')
            cpu6502_stall(&cpu);
        else
            tick();
    }
    unsigned pushed = interrupted_at();
    ck_assert_uint_eq(pushed, interrupts[_i].pushed);
}

START_TEST(an_interrupt_is_seven_cycles_and_no_fetch) {
    start("EA");
    cpu6502_set_irq(&cpu, true);
    const char *seen = trace();
    ck_assert_str_eq(seen, "0200 0201 0201 0201 01FD=02 01FC=01 01FB=20 FFFE FFFF");
    ck_assert_uint_eq(cpu.p, FLAG_I);
}

START_TEST(an_nmi_is_an_edge_and_cannot_be_masked) {
    start("EA");
    cpu.p = FLAG_I;
    for (int i = 0; i < 40; i++) {
        cpu6502_set_nmi(&cpu, true);
        tick();
    }
    ck_assert_uint_eq(cpu.s, 0xFA);
    ck_assert_uint_eq(cpu.pc >> 8, NMI_HANDLER >> 8);
}

START_TEST(an_nmi_takes_over_the_first_four_cycles_of_a_brk) {
    start("00");
    ticks(_i);
    cpu6502_set_nmi(&cpu, true);
    trace();
    ck_assert_uint_eq(cpu.addr, _i < 4 ? NMI_HANDLER : IRQ_HANDLER);
    ck_assert_uint_eq(ram[0x1FB] & FLAG_B, FLAG_B);
    trace();
    ck_assert_uint_eq(cpu.addr, _i < 4 ? NMI_HANDLER + 1 : NMI_HANDLER);
}

START_TEST(a_stall_just_before_an_unstable_store_drops_the_high_byte) {
    start("9E 00 2F");
    cpu.x = 0xFF;
    ticks(_i);
    cpu6502_stall(&cpu);
    trace();
    ck_assert_uint_eq(ram[0x2F00], _i == 3 ? 0xFF : 0x30);
}

START_TEST(one_cycle_of_reset_ends_a_jam_and_writes_nothing) {
    start("02");
    ticks(10);
    cpu6502_reset(&cpu);
    const char *seen = trace();
    ck_assert_str_eq(seen, "0201 0201 01FD 01FC 01FB FFFC FFFD");
    ck_assert_uint_eq(cpu.addr, RESET_HANDLER);
    ck_assert_uint_eq(cpu.p, FLAG_I);
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, every_opcode_takes_its_cycles);
    tcase_add_loop_test(tests, every_dummy_access_is_made, 0, COUNT(traces));
    tcase_add_loop_test(tests, operations_give_their_results_and_flags, 0, COUNT(results));
    tcase_add_loop_test(tests, decimal_mode_is_arithmetic_in_base_ten, 0, 2);
    tcase_add_loop_test(tests, an_irq_is_taken_on_time, 0, COUNT(interrupts));
    tcase_add_test(tests, an_interrupt_is_seven_cycles_and_no_fetch);
    tcase_add_test(tests, an_nmi_is_an_edge_and_cannot_be_masked);
    tcase_add_loop_test(tests, an_nmi_takes_over_the_first_four_cycles_of_a_brk, 0, 7);
    tcase_add_loop_test(tests, a_stall_just_before_an_unstable_store_drops_the_high_byte, 0, 4);
    tcase_add_test(tests, one_cycle_of_reset_ends_a_jam_and_writes_nothing);
}
