#include <string.h>

#include "fuses/jedec.h"
#include "unit.h"

static jedec file;
static string_list warnings;
static error err;

static bool parse(const char *text) {
    jedec_free(&file);
    string_list_free(&warnings);
    return jedec_parse(&file, "a.jed", text, strlen(text), &warnings, &err);
}

/* Fuses 1 and 8 to 11 are set: the bytes $02 and $0F. */
START_TEST(fuses_that_are_left_out_take_the_default) {
    ck_assert(parse("\002Device g16v8*QF12*F0*L8 11\n11*L0001 1*C0011*\0030000"));
    ck_assert_mem_eq(file.fuses, "\0\1\0\0\0\0\0\0\1\1\1\1", 12);
    ck_assert_str_eq(file.part, "g16v8");
    ck_assert_uint_eq(warnings.count, 0);
}
END_TEST

START_TEST(a_xilinx_file_has_its_text_before_the_start_and_its_part_in_a_note) {
    ck_assert(parse("A * map\n\002QF8*F1*N DEVICE XC9536XL-5-VQ44*C00FF*\0030000"));
    ck_assert_str_eq(file.part, "XC9536XL-5-VQ44");
}
END_TEST

/* Without its line end, the text adds up to $02EE. */
START_TEST(only_line_ends_excuse_a_wrong_transmission_checksum) {
    ck_assert(parse("\002*QF1*F0*\nC0000*\003"
                    "0305") &&
              warnings.count == 0);
    ck_assert(parse("\002*QF1*F0*\r\nC0000*\003"
                    "02F8") &&
              warnings.count == 0);
    ck_assert(parse("\002*QF1*F0*\nC0000*\003"
                    "0306") &&
              warnings.count == 1);
    ck_assert(parse("\002*QF1*F0*\0030000") && strstr(warnings.items[0], "no fuse checksum"));
}
END_TEST

static const char *const refusals[][2] = {
    {"\002*\nQF4*F0*\r\nL2 111*\003", "a.jed:3: fuse 4 is past the last of 4"},
    {"\002*QF4*F0*L0 12*\003", "a.jed:1: fuse 1 is neither 0 nor 1"},
    {"\002*L0 1*\003", "come before their number"},
    {"\002*QF4*L0 11*\003", "fuse 2 has no value"},
    {"\002*QF4*F0*QF4*\003", "a second number of fuses"},
    {"\002*QF99999999999999999999*\003", "expected a number of fuses"},
    {"\002*QF4*F0*K0 F*\003", "a field 'K'"},
    {"\002*QF4*F0*QP3*V1 01*\003", "one state for each of 3 pins"},
    {"\002*QF4*F0*L0 1\003", "no closing *"}};

START_TEST(a_damaged_field_is_named) {
    ck_assert(!parse(refusals[_i][0]));
    ck_assert_msg(strstr(err.text, refusals[_i][1]), "%s", err.text);
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, fuses_that_are_left_out_take_the_default);
    tcase_add_test(tests, a_xilinx_file_has_its_text_before_the_start_and_its_part_in_a_note);
    tcase_add_test(tests, only_line_ends_excuse_a_wrong_transmission_checksum);
    tcase_add_loop_test(tests, a_damaged_field_is_named, 0, sizeof refusals / sizeof *refusals);
}
