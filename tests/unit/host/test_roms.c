#include <stdlib.h>
#include <string.h>

#include "host/roms.h"
#include "host/startup_rom.h"
#include "unit.h"
#include "util/file.h"

static char *folder;
static error err;
static roms found;

static void make_folder(void) { folder = folder_make_temporary(NULL, &err); }

static void remove_folder(void) {
    folder_remove(folder);
    free(folder);
}

static void put(const char *name, const void *bytes, size_t size) {
    char *path = xprintf("%s/%s", folder, name);
    ck_assert(file_write_input(path, bytes, size, &err));
    free(path);
}

/* Our start-up ROM has the shape of a patched KERNAL; a BASIC needs only its first bytes. */
static uint8_t vic20_basic[8192] = "\x78\xE3\x67\xE4"
                                   "CBMBASIC";
static uint8_t c64_basic[8192] = "\x94\xE3\x7B\xE3"
                                 "CBMBASIC";

START_TEST(each_machines_roms_are_found_by_shape_under_any_name) {
    put("a", vic20_startup_rom, 8192);
    put("b", c64_startup_rom, 8192);
    put("kernal one", c64_basic, 8192);
    put("kernal two", vic20_basic, 8192);
    put("readme", "", 0);
    ck_assert(roms_load(folder, machine_types[_i], false, &found, &err));
    ck_assert_mem_eq(found.kernal, _i == CART_HOST_C64 ? c64_startup_rom : vic20_startup_rom, 8192);
    ck_assert_mem_eq(found.basic, _i == CART_HOST_C64 ? c64_basic : vic20_basic, 8192);
}

START_TEST(the_kernal_for_the_video_standard_is_preferred) {
    static const uint8_t sets_timer[] = {0xA9, 0x26, 0x8D, 0x24, 0x91};
    static uint8_t kernal[8192];
    memcpy(kernal, vic20_startup_rom, sizeof kernal);
    memcpy(kernal, sets_timer, sizeof sets_timer);
    put("one", kernal, sizeof kernal);
    kernal[1] = 0x89;
    put("two", kernal, sizeof kernal);
    put("basic", vic20_basic, 8192);
    ck_assert(roms_load(folder, &vic20_machine, _i, &found, &err));
    ck_assert_uint_eq(found.kernal[1], _i ? 0x89 : 0x26);
}

START_TEST(one_file_may_hold_a_load_address_basic_and_kernal) {
    static uint8_t both[2 + 16384] = {0x00, 0xA0};
    memcpy(both + 2, c64_basic, 8192);
    memcpy(both + 2 + 8192, c64_startup_rom, 8192);
    put("both.prg", both, sizeof both);
    ck_assert(roms_load(folder, &c64_machine, false, &found, &err));
    ck_assert_mem_eq(found.kernal, c64_startup_rom, 8192);
}

START_TEST(the_error_names_what_is_missing) {
    put("kernal", c64_startup_rom, 8192);
    put("basic", c64_basic, 8191);
    ck_assert(!roms_load(folder, &vic20_machine, false, &found, &err));
    ck_assert_ptr_nonnull(strstr(err.text, "no VIC-20 KERNAL"));
    ck_assert(!roms_load(folder, &c64_machine, false, &found, &err));
    ck_assert_ptr_nonnull(strstr(err.text, "no C64 BASIC"));
    ck_assert(!roms_load("Makefile", &c64_machine, false, &found, &err));
    ck_assert_ptr_nonnull(strstr(err.text, "Makefile: not a folder"));
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, make_folder, remove_folder);
    tcase_add_loop_test(tests, each_machines_roms_are_found_by_shape_under_any_name, 0, 2);
    tcase_add_loop_test(tests, the_kernal_for_the_video_standard_is_preferred, 0, 2);
    tcase_add_test(tests, one_file_may_hold_a_load_address_basic_and_kernal);
    tcase_add_test(tests, the_error_names_what_is_missing);
}
