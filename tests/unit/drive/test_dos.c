#include <sys/stat.h>

#include "computer.h"

#define CARD(entries) "0 \"CARD \" SD 2A|" entries "65535 BLOCKS FREE.|"

enum { OVERLAY, WRITE_THROUGH, IMAGE };

static void put_blank_image(const char *path) {
    static const uint8_t blank[174848];
    put_file(path, blank, sizeof blank);
}

static void start(int where) {
    if (where == IMAGE)
        put_blank_image("card/x.d64");
    plug_in("card", where == WRITE_THROUGH);
    if (where == IMAGE)
        dos("CD:X.D64"), dos("N:DISK,ID");
}

START_TEST(saving_over_a_file_needs_an_at_sign) {
    start(_i);
    ck_assert_str_eq(save("GAME", "OLD"), "00, OK,00,00\r");
    ck_assert_str_eq(save("GAME", "NEW"), "63,FILE EXISTS,00,00\r");
    ck_assert_str_eq(load("0:G*"), "OLD");
    STARTS(save("@0:GAME", "NEW"), "00,");
    ck_assert_str_eq(load("*"), "NEW");
    STARTS(save("GA*", "X"), "33,");
    STARTS(save("SEVENTEEN LETTERS", "X"), "33,");
}

START_TEST(sequential_files_append_and_keep_their_type) {
    start(_i);
    open_file(2, "LOG,S,W"), tell(0x62, "A", 1), tell(0x62, "B", 1), close_file(2);
    open_file(3, "LOG,A"), tell(0x63, "C", 1), close_file(15);
    ck_assert_str_eq(load("LOG,S"), "ABC");
    ck_assert_ptr_nonnull(strstr(listing("$"), "\"LOG\" SEQ"));
}

START_TEST(scratch_rename_and_copy) {
    start(_i);
    save("A", "1"), save("B1", "2"), save("B2,U", "3");
    STARTS(dos("COPY:ALL=A,B1,B2\r"), "00,");
    STARTS(dos("C:ALL=A"), "63,");
    STARTS(dos("C:NEW=A,NONE"), "62,");
    STARTS(dos("RENAME0:SUM=ALL"), "00,");
    STARTS(dos("R:A=SUM"), "63,");
    STARTS(dos("R:ODD/NAME=SUM"), "00,");
    STARTS(dos("R:B3=B2"), "00,");
    ck_assert_str_eq(load("B3,U"), "3");
    ck_assert_str_eq(dos("S:A,B*"), "01,FILES SCRATCHED,03,00\r");
    ck_assert_str_eq(load("*"), "123");
    ck_assert_ptr_nonnull(strstr(listing("$"), "2A|1 \"ODD/NAME\" PRG|6"));
    STARTS(dos("S"), "34,");
    STARTS(dos("Q"), "30,");
}

START_TEST(a_folder_lists_as_commodore_files) {
    put_file("card/Game.PRG", noise(), 255);
    put_text("card/a very long name indeed.seq", "S");
    put_text("card/caf\xC3\xA9", "C");
    put_file("card/x.R01", "C64File\0RECORDS\0\0\0\0\0\0\0\0\0\0\x10R", 27);
    put_text("card/y.p00", "no header");
    folder_make("card/sub", &err);
    start(OVERLAY);
    ck_assert_str_eq(listing("$"), CARD("1 \"A VERY LONG NAME\" SEQ|1 \"CAF??\" PRG|2 \"\xC7"
                                        "AME\" PRG|"
                                        "0 \"SUB\" DIR|1 \"RECORDS\" REL|1 \"Y.P00\" PRG|"));
    ck_assert_uint_eq((load("$"), got.size), 8 * 32);
    ck_assert_str_eq(listing("$*=S"), CARD("1 \"A VERY LONG NAME\" SEQ|"));
    ck_assert_str_eq(listing("$0:G?ME,*B"), CARD("2 \"\xC7"
                                                 "AME\" PRG|0 \"SUB\" DIR|"));
    ck_assert_str_eq(load("A VERY LONG NAME INDEED,S"), "S");
    ck_assert_str_eq(load("RECORDS,L"), "R");
    ck_assert_mem_eq(load("GAME.PRG"), noise(), 255);
}

START_TEST(names_that_collide_on_the_card_count_up) {
    start(WRITE_THROUGH);
    save("A/B,S", "1"), save("A<B,S", "2"), save("\xB0", "3");
    ck_assert(file_holds("card/a_b.s01", "C64File\0A<B\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0002", 27));
    ck_assert(file_exists("card/a_b.s00") && file_exists("card/_.p00"));
    start(OVERLAY);
    ck_assert_str_eq(load("A/B,S"), "1");
    ck_assert_str_eq(load("\xB0"), "3");
}

START_TEST(folders_are_made_entered_and_removed) {
    start(_i);
    STARTS(dos("MDGAMES"), "00,");
    STARTS(dos("MD/GAMES/:ARCADE"), "00,");
    STARTS(dos("MD:GAMES"), "63,");
    STARTS(dos("CD//GAMES/:ARCADE"), "00,");
    save("PONG", "P");
    STARTS(dos("CD:_"), "00,");
    STARTS(dos("RD:ARCADE"), "63,");
    STARTS(dos("CD:NOWHERE"), "62,");
    ck_assert_str_eq(load("/ARCADE/:PONG"), "P");
    ck_assert_int_eq(file_exists("card/games/arcade/pong.prg"), _i == WRITE_THROUGH);
    STARTS(dos("S//GAMES/ARCADE/:*"), "01,FILES SCRATCHED,01");
    STARTS(dos("RD:ARCADE"), "01,");
    dos("CD//");
    ck_assert_str_eq(listing("$"), CARD("0 \"GAMES\" DIR|"));
}

START_TEST(a_renamed_folder_keeps_its_files) {
    folder_make("card/old/deep", &err);
    put_text("card/old/deep/file", "F");
    start(_i);
    listing("$/OLD/");
    STARTS(dos("R:NEW=OLD"), "00,");
    ck_assert_str_eq(load("/NEW/DEEP/:FILE"), "F");
}

START_TEST(the_overlay_leaves_the_users_files_alone) {
    put_text("card/a", "1"), put_text("card/b", "2"), put_text("card/c", "3");
    start(OVERLAY);
    save("@:A", "X"), dos("S:B"), dos("R:D=C"), dos("MD:E");
    ck_assert_str_eq(listing("$"), CARD("1 \"A\" PRG|1 \"D\" PRG|0 \"E\" DIR|"));
    ck_assert_str_eq(load("D"), "3");
    start(OVERLAY);
    ck_assert_str_eq(listing("$"), CARD("1 \"A\" PRG|1 \"B\" PRG|1 \"C\" PRG|"));
    ck_assert(file_holds("card/a", "1", 1));
}

START_TEST(a_program_cannot_leave_the_folder) {
    put_text("secret.prg", "S");
    put_text("card/.hidden", "H");
    ck_assert(!symlink("..", "card/up") && !symlink("../secret.prg", "card/link.prg") &&
              !symlink("../new", "card/x.d64") && !mkfifo("card/pipe", 0666));
    start(_i);
    ck_assert_str_eq(listing("$"), CARD(""));
    static const char *const names[] = {"../SECRET", "/../:SECRET", "//_/_/:SECRET", "/UP/:SECRET",
                                        "LINK",      "PIPE",        ".HIDDEN"};
    dos("CD:.."), dos("CD_"), dos("CD:UP");
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        ck_assert_str_eq(load(names[i]), "");
    STARTS(dos("MD:../OUT"), "33,");
    STARTS(dos("MD:.."), "33,");
    save("@:LINK", "X"), save("X.D64", "X"), save("../NEW", "X"), dos("R:../SECRET=LINK");
    STARTS(dos("S:*"), "01,FILES SCRATCHED,03");
    ck_assert(file_holds("secret.prg", "S", 1) && file_holds("card/.hidden", "H", 1));
    ck_assert(!file_exists("new") && !file_exists("new.prg") && !file_exists("out"));
}

START_TEST(read_only_files_are_write_protected) {
    put_text("card/keep", "K");
    put_blank_image("card/x.d64");
    ck_assert(!chmod("card/keep", 0444) && !chmod("card/x.d64", 0444));
    start(WRITE_THROUGH);
    STARTS(save("@:KEEP", "X"), "26,");
    STARTS(dos("S:*"), "01,FILES SCRATCHED,00");
    STARTS(dos("N/X.D64/:A,B"), "26,");
}

START_TEST(a_failed_write_is_told_to_the_program_and_the_user) {
    start(WRITE_THROUGH);
    listing("$");
    folder_remove("card");
    STARTS(save("GAME", "X"), "25,");
    ck_assert(!drive_close(unit, &err) && strstr(err.text, "game.prg"));
    unit = NULL;
}

START_TEST(each_disk_is_a_partition) {
    put_blank_image("x.d64");
    put_text("card/a", "1");
    plug_in_all((const char *[]){"card", "x.d64"}, 2, false);
    ck_assert_str_eq(listing("$=P"),
                     "0 \"PARTITIONS \" SD 2A|1 \"CARD\" NAT|2 \"X.D64\" NAT|0 BLOCKS FREE.|");
    ck_assert_str_eq(dos("CP 2"), "02,PARTITION SELECTED,02,00\r");
    STARTS(dos("CP3"), "77,");
    dos("N:TWO,22"), dos("C:B=1:A"), dos("CD:_");
    STARTS(dos("MD:SUB"), "31,");
    STARTS(dos("C\xD0\x01"), "02,PARTITION SELECTED,01");
    ck_assert_str_eq(listing("$2"), "2 \"TWO \" 22 2A|1 \"B\" PRG|663 BLOCKS FREE.|");
    ck_assert_str_eq(load("2:B"), "1");
}

START_TEST(a_wrong_disk_is_refused) {
    put_text("card/short.d64", "X");
    ck_assert(!drive_open((const char *[]){"none"}, 1, false, &err) && strstr(err.text, "none: "));
    ck_assert(!drive_open((const char *[]){"card/short.d64"}, 1, false, &err) &&
              strstr(err.text, "174848"));
    ck_assert(!drive_open((const char *[]){"card", "."}, 2, true, &err) &&
              strstr(err.text, "overlaps"));
    start(OVERLAY);
    STARTS(dos("CD:SHORT.D64"), "74,");
}

START_TEST(the_clock_runs_on_simulated_time) {
    start(OVERLAY);
    ck_assert_str_eq(dos("T-RA"), "31,SYNTAX ERROR,00,00\r");
    STARTS(dos("T-WATUES 03/07/17 09:45:05\r"), "00,");
    ck_assert_str_eq(dos("T-RA"), "TUES 03/07/17 09:45:05 AM\r");
    pc.now += 3 * 3600000000ULL;
    ck_assert_mem_eq(dos("T-RD"), "\x02\x75\x03\x07\x0C\x2D\x05\x01\r", 9);
    ck_assert_mem_eq(dos("T-RB"), "\x02\x17\x03\x07\x12\x45\x05\x01\r", 9);
    STARTS(dos("T-WB\x05\x99\x12\x31\x11\x59\x59\x01"), "00,");
    pc.now += 1000000;
    status();
    drive_power_cycle(unit);
    pc.now = 0;
    ck_assert_str_eq(dos("T-RA"), "SAT. 01/01/00 12:00:00 AM\r");
    STARTS(dos("T-WD\x01\x75\x02\x1D\x01\x01\x01\x01"), "30,");
    STARTS(dos("T-WAMON. 01/01/20 25:00:00"), "30,");
}

START_TEST(any_command_gets_a_status) {
    static const char *const words[] = {"S",  "R",  "C", "N",     "CD",   "MD", "RD", "CP", "T-WA",
                                        ":",  ":",  "=", ",",     "/",    "//", "*",  "_",  "A",
                                        "B1", "99", "@", "X.D64", ",S,W", "$",  "\r"};
    uint64_t seed = 2;
    start(IMAGE);
    pc.asks_jiffy = true;
    for (int i = 0; i < 3000; i++) {
        buffer text = {0};
        for (unsigned n = 1 + random_below(&seed, i % 100 ? 6 : 400); n--;)
            buffer_printf(&text, "%s", words[random_below(&seed, sizeof words / sizeof *words)]);
        unsigned channel = i % 2 ? 15 : random_below(&seed, 4);
        open_file(channel, text.data), tell(0x61, "X", 1), close_file(1);
        ck_assert_msg(status()[2] == ',', "%s", text.data);
        buffer_free(&text);
    }
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, saving_over_a_file_needs_an_at_sign, 0, 3);
    tcase_add_loop_test(tests, sequential_files_append_and_keep_their_type, 0, 3);
    tcase_add_loop_test(tests, scratch_rename_and_copy, 0, 3);
    tcase_add_test(tests, a_folder_lists_as_commodore_files);
    tcase_add_test(tests, names_that_collide_on_the_card_count_up);
    tcase_add_loop_test(tests, folders_are_made_entered_and_removed, 0, 2);
    tcase_add_loop_test(tests, a_renamed_folder_keeps_its_files, 0, 2);
    tcase_add_test(tests, the_overlay_leaves_the_users_files_alone);
    tcase_add_loop_test(tests, a_program_cannot_leave_the_folder, 0, 2);
    tcase_add_test(tests, read_only_files_are_write_protected);
    tcase_add_test(tests, a_failed_write_is_told_to_the_program_and_the_user);
    tcase_add_test(tests, each_disk_is_a_partition);
    tcase_add_test(tests, a_wrong_disk_is_refused);
    tcase_add_test(tests, the_clock_runs_on_simulated_time);
    tcase_add_test(tests, any_command_gets_a_status);
}
