/* The expected bytes are from the token table of the programmer's reference guide. */
#include "formats/basic_text.h"
#include "unit.h"

static const struct {
    const char *line, *tokens;
} lines[] = {
    {"1 end", "\x80"},
    {"1 GO TO 2", "\xCB \xA4 2"},
    {"1 GOTO2", "\x89\x32"},
    {"1 ?\"TO\":PRINT#1", "\x99\"TO\":\x98\x31"},
    {"1 DATA TO,\":TO\":TO", "\x83 TO,\":TO\":\xA4"},
    {"1 REM TO:TO", "\x8F TO:TO"},
    {"1 +RELOAD", "\xAARE\x93"},
    {"1 X=MID$(Y$,2\xE2\x86\x91Z)", "X\xB2\xCA(Y$,2\xAEZ)"},
};

START_TEST(a_line_is_tokenised_as_basic_would) {
    basic_writer writer;
    buffer file = {0};
    basic_begin(&writer, &file);
    ck_assert_ptr_null(basic_add_line(&writer, &file, lines[_i].line));
    ck_assert_str_eq(file.data + 6, lines[_i].tokens);
    buffer_free(&file);
}

START_TEST(lines_are_linked_and_must_rise) {
    static const uint8_t expected[] = {0x01, 0x10, 0x07, 0x10, 10,   0, 0x80, 0,
                                       0x0D, 0x10, 0xFF, 0xF9, 0x90, 0, 0,    0};
    basic_writer writer;
    buffer file = {0};
    basic_begin(&writer, &file);
    ck_assert_ptr_null(basic_add_line(&writer, &file, "10 END"));
    ck_assert_ptr_nonnull(basic_add_line(&writer, &file, "10 END"));
    ck_assert_ptr_nonnull(basic_add_line(&writer, &file, "64000 END"));
    ck_assert_ptr_null(basic_add_line(&writer, &file, "63999 STOP"));
    ck_assert_uint_eq(file.size, sizeof expected);
    ck_assert_mem_eq(file.data, expected, sizeof expected);
    buffer_free(&file);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, a_line_is_tokenised_as_basic_would, 0, sizeof lines / sizeof *lines);
    tcase_add_test(tests, lines_are_linked_and_must_rise);
}
