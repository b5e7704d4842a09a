#include <stdlib.h>

#include "fixture.h"
#include "unit.h"

#define RAM123 (CART_RAM1 | CART_RAM2 | CART_RAM3)

/* What Commodore's ROMs print. */
static const struct {
    cart_host host;
    cart_in ram;
    const char *text;
} sizes[] = {
    {CART_HOST_VIC20, 0, " 3583 BYTES FREE"},
    {CART_HOST_VIC20, CART_BLK2 | CART_BLK5, " 3583 BYTES FREE"},
    {CART_HOST_VIC20, RAM123, " 6655 BYTES FREE"},
    {CART_HOST_VIC20, CART_BLK1 | CART_BLK3, " 11775 BYTES FREE"},
    {CART_HOST_VIC20, CART_BLK1 | CART_BLK2, " 19967 BYTES FREE"},
    {CART_HOST_VIC20, RAM123 | CART_BLK1 | CART_BLK2 | CART_BLK3, " 28159 BYTES FREE"},
    {CART_HOST_C64, 0, " 38911 BYTES FREE"},
};

START_TEST(memory_is_counted_and_left_as_it_was) {
    static uint8_t before[sizeof fixture.ram];
    fixture_power_on(sizes[_i].host, (machine_options){0}, sizes[_i].ram);
    memset(fixture.ram, 0xC7, sizeof fixture.ram);
    memset(before, 0xC7, sizeof before);
    if (sizes[_i].ram == RAM123) /* NEW clears the first link, here in the cartridge's RAM */
        before[0x0401] = before[0x0402] = 0;
    ck_assert_int_eq(fixture_operate((typist_plan){.expect = sizes[_i].text}, false, 200000),
                     TYPIST_SEEN);
    ck_assert_int_eq(memcmp(fixture.ram, before, sizeof before), 0);
}

START_TEST(a_cartridge_in_blk5_starts_only_with_its_signature) {
    /* Two vectors, the signature, and LDA #7 : STA $910F. */
    uint8_t rom[] = {9, 0xA0, 9, 0xA0, 'A', '0', 0xC3, 0xC2, 0xCD, 0xA9, 7, 0x8D, 0x0F, 0x91};
    rom[4] += _i;
    fixture_power_on(CART_HOST_VIC20, (machine_options){0}, CART_BLK5);
    memcpy(fixture.ram + 0xA000, rom, sizeof rom);
    fixture_operate((typist_plan){0}, false, 1000);
    ck_assert_int_eq(fixture.m->verdict, _i ? -1 : 7);
}

START_TEST(the_clock_ticks_sixty_times_a_second) {
    fixture_power_on(_i & 1, (machine_options){.ntsc = _i & 2}, 0);
    fixture_operate((typist_plan){0}, false, 200000);
    int before = fixture.m->type->peek(fixture.m, 0xA2);
    for (uint32_t i = 0; i < 2 * fixture.m->hz; i++)
        fixture_cycle();
    ck_assert_int_le(abs(fixture.m->type->peek(fixture.m, 0xA2) - before - 120), 1);
}

START_TEST(the_editor_moves_deletes_and_scrolls) {
    fixture_power_on(_i, (machine_options){0}, 0);
    fixture_operate((typist_plan){.type = "{CLR}abx{DEL}c{DOWN}d{UP}{LEFT}e{HOME}{RIGHT}f"}, false,
                    2500000);
    ck_assert_ptr_eq(strstr(fixture_screen(), "AFCE\n   D\n\n"), fixture_screen());

    fixture_power_on(_i, (machine_options){0}, 0);
    fixture_operate((typist_plan){.type = "1\n2\n3\n4\n5\n6\n7\n8\n"}, false, 2500000);
    ck_assert_ptr_null(strstr(fixture_screen(), "CARTBENCH"));
    ck_assert_ptr_nonnull(strstr(fixture_screen(), "READY.\n8\n?BASIC NEEDS --ROMS\nREADY.\n"));
}

START_TEST(stop_and_restore_clear_the_screen) {
    fixture_power_on(_i, (machine_options){0}, 0);
    fixture_operate((typist_plan){.type = "{STOP RESTORE}"}, false, 600000);
    ck_assert_ptr_eq(strstr(fixture_screen(), "\nREADY.\n\n"), fixture_screen());
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, memory_is_counted_and_left_as_it_was, 0, CART_COUNT(sizes));
    tcase_add_loop_test(tests, a_cartridge_in_blk5_starts_only_with_its_signature, 0, 2);
    tcase_add_loop_test(tests, the_clock_ticks_sixty_times_a_second, 0, 4);
    tcase_add_loop_test(tests, the_editor_moves_deletes_and_scrolls, 0, 2);
    tcase_add_loop_test(tests, stop_and_restore_clear_the_screen, 0, 2);
}
