/* The test plays the cartridge, and sees the C64 only through its connector and machine.h. */
#include <stdlib.h>
#include <string.h>

#include "host/c64.h"
#include "unit.h"

enum { RAM = 0x00, BASIC = 0xBA, CHARGEN = 0xC4, KERNAL = 0xE1, START = 0x0200, HANDLER = 0x0300 };

static c64 computer;
static machine *const m = &computer.machine;
static cart_cycle last;

/* `data` is what the cartridge drives, or -1. */
static cart_in cycle(cart_lines lines, int data) {
    last.low = m->host.ops->low(&m->host, lines & ~(CART_MASTER_OE | 0x1FFFF));
    last.high = m->host.ops->high(&m->host, lines);
    if (data >= 0)
        last.high = (last.high & ~CART_IN_DATA) | cart_in_data(data) | CART_CART_DRIVES;
    m->host.ops->end(&m->host, &last);
    return last.high;
}

static void cycles(unsigned count) {
    while (count--)
        cycle(0, -1);
}

static cart_in dma_read(uint16_t addr) {
    return cycle(CART_PULL_DMA | CART_MASTER_OE | CART_MASTER_READ | addr, -1);
}

static void dma_write(uint16_t addr, uint8_t data) {
    cycle(CART_PULL_DMA | CART_MASTER_OE | addr, data);
}

/* Loads hexadecimal bytes and an endless loop. The next cycle fetches the first of them. */
static void start(const char *code) {
    uint8_t bytes[64];
    size_t count = 0;
    while (*code)
        bytes[count++] = strtoul(code, (char **)&code, 16);
    memcpy(bytes + count, (const uint8_t[]){0x4C, count, START >> 8}, 3);
    m->type->load(m, START, bytes, count + 3, START);
    while (m->loading)
        cycles(1);
    m->host.stop = false;
}

static void run(const char *code) {
    start(code);
    cycles(60);
}

static void power_on(bool c64c, serial_device *serial) {
    static uint8_t kernal[0x2000], basic[0x2000], chargen[0x1000];
    memset(kernal, KERNAL, sizeof kernal);
    memset(basic, BASIC, sizeof basic);
    memset(chargen, CHARGEN, sizeof chargen);
    memcpy(kernal + 0x1FFA, (const uint8_t[]){0, HANDLER >> 8, 0, START >> 8, 0, HANDLER >> 8}, 6);
    machine_options options = {.board = c64c ? "c64c" : NULL,
                               .kernal = kernal,
                               .basic = basic,
                               .chargen = chargen,
                               .serial = serial};
    c64_machine.power_on(m, &options);
    memset(((c64 *)m)->memory, RAM, 0x10000);
    run("");
    /* INC $02, RTI */
    dma_write(HANDLER, 0xE6);
    dma_write(HANDLER + 1, 0x02);
    dma_write(HANDLER + 2, 0x40);
}

static int peek(uint16_t addr) { return m->type->peek(m, addr); }

/* Holds the CPU until `margin` cycles are left before a badline's BA. */
static void approach_badline(int margin) {
    dma_write(0xD011, 0x1B);
    while (!(dma_read(0) & CART_BA_LOW))
        continue;
    for (int i = 1; i < 8 * 63 - margin; i++)
        dma_read(0);
}

START_TEST(the_port_banks_memory_for_the_cpu_and_for_dma) {
    static const int seen[8][3] = {
        {RAM, RAM, RAM}, {RAM, CHARGEN, RAM}, {RAM, CHARGEN, KERNAL}, {BASIC, CHARGEN, KERNAL},
        {RAM, RAM, RAM}, {RAM, -1, RAM},      {RAM, -1, KERNAL},      {BASIC, -1, KERNAL}};
    static const uint16_t addrs[3] = {0xA000, 0xDF00, 0xE000};
    power_on(false, NULL);
    dma_write(3, _i);
    run("A5 03 85 01 A9 07 85 00");
    for (int i = 0; i < 3; i++) {
        cart_in bus = dma_read(addrs[i]);
        ck_assert_int_eq(peek(addrs[i]), seen[_i][i]);
        ck_assert_int_eq(bus & CART_HOST_DRIVES ? cart_data(bus) : -1, seen[_i][i]);
        ck_assert_uint_eq(bus & CART_SELECTS, seen[_i][i] < 0 ? CART_IO2 : 0);
    }
}

START_TEST(a_write_under_a_rom_reaches_ram) {
    power_on(false, NULL);
    dma_write(0xE000, 0x42);
    ck_assert_int_eq(peek(0xE000), KERNAL);
    run("A9 07 85 00");
    ck_assert_int_eq(peek(0xE000), 0x42);
}

START_TEST(dma_reaches_the_ram_under_the_port) {
    power_on(false, NULL);
    dma_write(0, 0xFF);
    dma_write(1, 0x30);
    run("A5 01 85 03");
    ck_assert_int_eq(peek(3), 0x17);
    ck_assert_uint_eq(cart_data(dma_read(1)), 0x30);
}

START_TEST(the_ports_missing_pins_hold_a_one_and_then_fade) {
    power_on(false, NULL);
    run("A9 FF 85 01 85 00 A9 00 85 00");
    ck_assert_int_eq(peek(1), 0xDF);
    cycles(400000);
    ck_assert_int_eq(peek(1) & 0xC0, 0);
}

START_TEST(what_nobody_drives_is_the_video_chips_last_fetch) {
    power_on(false, NULL);
    for (unsigned addr = 0x3F00; addr < 0x4000; addr++)
        dma_write(addr, 0xA5);
    dma_write(0xD800, 0xFC);
    while (cart_data(dma_read(0xD012)) != 20)
        continue;
    for (int i = 0; i < 10; i++)
        dma_read(0);
    cart_in bus = dma_read(0xDE00);
    ck_assert_uint_eq(bus & (CART_SELECTS | CART_HOST_DRIVES), CART_IO1);
    ck_assert_uint_eq(cart_data(bus), 0xA5);
    ck_assert_uint_eq(cart_data(dma_read(0xD800)), 0xAC);
}

START_TEST(dma_loses_the_cpus_write_and_repeats_its_read) {
    power_on(false, NULL);
    start("EE 00 30");
    cycles(5);
    ck_assert(!(last.high & CART_READ));
    ck_assert(dma_read(0x1234) & CART_CPU_OFF);
    ck_assert(!(dma_read(0x1234) & CART_FETCH));
    ck_assert(cycle(0, -1) & CART_FETCH);
    ck_assert_uint_eq(cart_addr(last.high), START + 3);
    ck_assert_int_eq(peek(0x3000), 0);
}

START_TEST(a_badline_stalls_a_read_for_43_cycles_without_selecting_io) {
    power_on(false, NULL);
    start("AD 00 DF");
    approach_badline(3);
    cycles(3);
    for (int i = 0; i < 43; i++) {
        cart_in bus = cycle(0, -1);
        ck_assert(last.low & CART_BA_LOW);
        ck_assert_uint_eq(bus & (CART_SELECTS | CART_BA_LOW | CART_VIDEO_OWNS),
                          CART_BA_LOW | (i < 3 ? 0 : CART_VIDEO_OWNS));
    }
    ck_assert_uint_eq(cycle(0, -1) & (CART_SELECTS | CART_BA_LOW | CART_CPU_OFF), CART_IO2);
}

START_TEST(dma_from_io_with_ba_low_depends_on_the_board) {
    power_on(_i, NULL);
    dma_write(0xDC02, 0x77);
    approach_badline(0);
    ck_assert_uint_eq(cart_data(dma_read(0xDC02)), _i ? RAM : 0x77);
    ck_assert(last.high & CART_BA_LOW);
}

START_TEST(the_cartridge_and_the_restore_key_interrupt) {
    power_on(false, NULL);
    run("58");
    for (int i = 0; i < 4; i++)
        cycle(CART_PULL_IRQ, -1);
    cycles(100);
    ck_assert_int_eq(peek(2), 1);
    for (int i = 0; i < 100; i++)
        cycle(CART_PULL_NMI, -1);
    cycles(1);
    ck_assert_int_eq(peek(2), 2);
    m->restore = true;
    cycles(1000);
    ck_assert_int_eq(peek(2), 3);
}

START_TEST(one_cycle_of_reset_restarts_the_cpu_the_port_and_the_cias) {
    power_on(false, NULL);
    run("A9 07 8D 02 DC 85 00 02");
    ck_assert_int_eq(m->type->jammed(m), START + 7);
    m->host.held = _i ? CART_RESET : 0;
    ck_assert(cycle(_i ? 0 : CART_PULL_RESET, -1) & last.low & CART_RESET);
    m->host.held = 0;
    cycles(8);
    ck_assert_uint_eq(last.high & (CART_FETCH | CART_IN_ADDR), CART_FETCH | START);
    ck_assert_int_eq(peek(0xE000), KERNAL);
    ck_assert_int_eq(peek(0xDC02), 0);
}

START_TEST(keys_and_the_joystick_reach_cia_1) {
    power_on(false, NULL);
    m->keys[1] = 0x04;
    dma_write(0xDC02, 0xFF);
    dma_write(0xDC00, 0xFE);
    ck_assert_int_eq(peek(0xDC01), 0xFF);
    dma_write(0xDC00, 0xFD);
    ck_assert_int_eq(peek(0xDC01), 0xFB);
    m->joystick = MACHINE_JOY_FIRE;
    ck_assert_int_eq(peek(0xDC00), 0xED);
    run("A5 C6 85 C6 A5 C6");
    ck_assert_uint_eq(m->key_polls, 2);
}

/* A badline's BA falls in cycle 12, and cycle 20 ends at X = 60. */
START_TEST(cia_1_latches_the_beam_once_a_frame) {
    power_on(false, NULL);
    dma_write(0xDC01, 0xEF);
    approach_badline(55);
    const int line = peek(0xD012);
    dma_write(0xDC03, 0xFF);
    ck_assert_int_eq(peek(0xD013), 60 / 2);
    ck_assert_int_eq(peek(0xD014), line);
    ck_assert(peek(0xD019) & 0x08);
    dma_write(0xDC01, 0xFF);
    dma_write(0xDC01, 0x00);
    ck_assert_int_eq(peek(0xD013), 60 / 2);
}

static uint8_t answer_atn(serial_device *self, uint64_t nanoseconds, uint8_t pulled) {
    (void)self;
    return pulled & SERIAL_ATN && nanoseconds >= 1000000 ? SERIAL_DATA : 0;
}

START_TEST(a_serial_device_sees_atn_and_the_time) {
    power_on(false, &(serial_device){answer_atn});
    dma_write(0xDD02, 0x3F);
    dma_write(0xDD00, 0x08);
    ck_assert_uint_eq(cart_data(dma_read(0xDD00)), 0xC8);
    cycles(1000);
    ck_assert_uint_eq(cart_data(dma_read(0xDD00)), 0x48);
    dma_write(0xDD00, 0x10);
    ck_assert_uint_eq(cart_data(dma_read(0xDD00)), 0x90);
}

START_TEST(peek_does_not_acknowledge_an_interrupt) {
    power_on(false, NULL);
    dma_write(0xDC0E, 0x19);
    cycles(70000);
    ck_assert_int_eq(peek(0xDC0D), 1);
    ck_assert_uint_eq(cart_data(dma_read(0xDC0D)), 1);
    ck_assert_int_eq(peek(0xDC0D), 0);
}

START_TEST(only_the_cpu_gives_a_verdict) {
    power_on(false, NULL);
    dma_write(0xD7FF, 0);
    ck_assert_int_eq(m->verdict, -1);
    run("A9 FF 8D FF D7");
    ck_assert_int_eq(m->verdict, 0xFF);
    ck_assert(m->host.stop);
}

START_TEST(the_screen_follows_the_video_bank) {
    machine_screen screen;
    power_on(false, NULL);
    dma_write(0xDD02, 0x03);
    dma_write(0xDD00, 0x02);
    dma_write(0xD018, 0x16);
    dma_write(0x4400 + 999, 0x2A);
    m->type->screen(m, &screen);
    ck_assert_uint_eq(screen.codes[screen.columns * screen.rows - 1], 0x2A);
    ck_assert(screen.lower_case);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_port_banks_memory_for_the_cpu_and_for_dma, 0, 8);
    tcase_add_test(tests, a_write_under_a_rom_reaches_ram);
    tcase_add_test(tests, dma_reaches_the_ram_under_the_port);
    tcase_add_test(tests, the_ports_missing_pins_hold_a_one_and_then_fade);
    tcase_add_test(tests, what_nobody_drives_is_the_video_chips_last_fetch);
    tcase_add_test(tests, dma_loses_the_cpus_write_and_repeats_its_read);
    tcase_add_test(tests, a_badline_stalls_a_read_for_43_cycles_without_selecting_io);
    tcase_add_loop_test(tests, dma_from_io_with_ba_low_depends_on_the_board, 0, 2);
    tcase_add_test(tests, the_cartridge_and_the_restore_key_interrupt);
    tcase_add_loop_test(tests, one_cycle_of_reset_restarts_the_cpu_the_port_and_the_cias, 0, 2);
    tcase_add_test(tests, keys_and_the_joystick_reach_cia_1);
    tcase_add_test(tests, cia_1_latches_the_beam_once_a_frame);
    tcase_add_test(tests, a_serial_device_sees_atn_and_the_time);
    tcase_add_test(tests, peek_does_not_acknowledge_an_interrupt);
    tcase_add_test(tests, only_the_cpu_gives_a_verdict);
    tcase_add_test(tests, the_screen_follows_the_video_bank);
}
