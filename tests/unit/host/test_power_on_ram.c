#include <string.h>

#include "fixture.h"
#include "unit.h"

static int peek(uint16_t addr) { return fixture.m->type->peek(fixture.m, addr); }

static void switch_on(cart_host kind, uint64_t seed, uint8_t copy[0x1000]) {
    fixture_power_on(kind, (machine_options){.seed = seed}, 0);
    for (uint16_t i = 0; i < 0x1000; i++)
        copy[i] = (uint8_t)peek(0x1000 + i);
}

START_TEST(the_same_seed_gives_the_same_ram_and_another_does_not) {
    const cart_host kind = _i ? CART_HOST_C64 : CART_HOST_VIC20;
    uint8_t first[0x1000], again[0x1000], other[0x1000];
    switch_on(kind, 1, first);
    switch_on(kind, 2, other);
    switch_on(kind, 1, again);
    ck_assert_mem_eq(first, again, sizeof first);
    ck_assert_mem_ne(first, other, sizeof first);
}

/* The two cleanest dumps of real machines have 26% of such bytes. */
START_TEST(a_vic20_wakes_in_stripes_with_noise_in_a_quarter_of_its_bytes) {
    uint8_t ram[0x1000];
    switch_on(CART_HOST_VIC20, (uint64_t)_i, ram);
    unsigned noisy = 0;
    for (unsigned i = 0; i < sizeof ram; i++) {
        const unsigned wrong = ram[i] ^ (i % 2 ? 0x00 : 0xFF);
        ck_assert_int_le(__builtin_popcount(wrong), 1);
        noisy += wrong != 0;
    }
    ck_assert(noisy > sizeof ram / 5 && noisy < sizeof ram / 3);
    ck_assert(peek(0x0288) == 0xFF && peek(0x1046) == 0xFF); /* AE and Jelly Monsters need these */
}

START_TEST(a_c64_wakes_as_a_c64c_does) {
    static const uint8_t stripes[8] = {0x00, 0x00, 0xFF, 0xFF, 0xFF, 0xFF, 0x00, 0x00};
    fixture_power_on(CART_HOST_C64, (machine_options){.seed = 1}, 0);
    unsigned noisy = 0;
    for (uint16_t addr = 2; addr < 0xA000; addr++)
        noisy += peek(addr) != (stripes[addr % 8] ^ (addr >= 0x4000 && addr < 0x8000 ? 0xFF : 0));
    ck_assert(noisy > 0 && noisy < 100);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, the_same_seed_gives_the_same_ram_and_another_does_not, 0, 2);
    tcase_add_loop_test(tests, a_vic20_wakes_in_stripes_with_noise_in_a_quarter_of_its_bytes, 0, 8);
    tcase_add_test(tests, a_c64_wakes_as_a_c64c_does);
}
