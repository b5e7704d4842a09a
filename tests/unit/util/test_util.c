#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cart_desc.h"
#include "util/bit_range.h"
#include "util/file.h"
#include "util/markup.h"
#include "util/process.h"
#include "util/random.h"
#include "util/share.h"
#include "util/text.h"
#include "util/workers.h"

#include "unit.h" /* last, as Check has a `fail` of its own */

static error err;
static buffer text;
static char *folder;

static void enter_scratch(void) {
    folder = folder_make_temporary(NULL, &err);
    ck_assert_int_eq(chdir(folder), 0);
}

static void leave_scratch(void) {
    folder_remove(folder);
    ck_assert(!file_exists(folder));
    free(folder);
}

START_TEST(a_buffer_grows_and_stays_terminated) {
    for (size_t i = 0; i < 1000; i++) {
        buffer_printf(&text, "%c", 'a');
        ck_assert_uint_eq(strlen(text.data), i + 1);
    }
    buffer_printf(&text, "%5000s", "b");
    ck_assert_uint_eq(text.size, 6000);
}

START_TEST(a_quoted_word_comes_back_from_the_shell_as_it_was) {
    static const char *const words[] = {"", "a b", "it's", "$HOME `id` \\n \"*\"", "~", "a\nb;#"};
    buffer_printf(&text, "printf '[%%s]' ");
    buffer_shell_word(&text, words[_i]);
    command cmd = {0};
    buffer output = {0};
    command_add_all(&cmd, "sh", "-c", text.data, NULL);
    ck_assert_int_eq(command_run(&cmd, NULL, &output, &err), 0);
    char *wanted = xprintf("[%s]", words[_i]);
    ck_assert_str_eq(output.data, wanted);
    free(wanted);
    buffer_free(&output);
    command_free(&cmd);
}

START_TEST(a_command_gives_its_status_or_its_package) {
    command cmd = {0};
    command_add_all(&cmd, "sh", "-c", "pwd; echo no >&2; kill -9 $$", NULL);
    ck_assert_int_eq(command_run(&cmd, "/", &text, &err), 128 + 9);
    ck_assert_str_eq(text.data, "/\nno\n");
    command_free(&cmd);
    setenv("PATH", "/nowhere", 1);
    ck_assert_ptr_null(tool_find("vcd2fst", &err));
    ck_assert_ptr_nonnull(strstr(err.text, "install gtkwave"));
}

START_TEST(a_message_may_quote_the_one_that_it_replaces) {
    error_set(&err, "cause");
    error_set(&err, "file: %s", err.text);
    ck_assert_str_eq(err.text, "file: cause");
}

START_TEST(a_file_is_replaced_whole_through_a_link_and_keeps_its_mode) {
    enter_scratch();
    ck_assert(file_write("a", "older", 5, &err) && !chmod("a", 0600) && !symlink("a", "b"));
    ck_assert_int_eq(link("a", "before"), 0);
    ck_assert(file_write("b", "new", 3, &err) && file_is_same("a", "b"));
    ck_assert(file_read("a", 3, &text, &err) && file_read("before", 5, &text, &err));
    ck_assert_str_eq(text.data, "newolder");
    struct stat info;
    ck_assert(stat("a", &info) == 0 && (info.st_mode & 0777) == 0600);

    ck_assert(!file_read("a", 2, &text, &err) && strstr(err.text, "a: too large"));
    ck_assert(!file_read(".", 2, &text, &err));
    ck_assert(!file_can_write("no/a", &err) && !file_write("no/a", "", 0, &err));
    ck_assert(!file_can_write(".", &err) && !folder_make("a/b", &err));
    leave_scratch();
}

START_TEST(a_folder_is_listed_in_order_and_removed_without_following_links) {
    enter_scratch();
    ck_assert(folder_make("top/b", &err) && folder_make("kept", &err));
    static const char *const files[] = {"top/c", "top/b/x", "top/a", "top/.hidden", "kept/y"};
    for (size_t i = 0; i < CART_COUNT(files); i++)
        ck_assert(file_write(files[i], "", 0, &err));
    ck_assert_int_eq(symlink("../kept", "top/link"), 0);
    string_list list = {0};
    ck_assert(folder_list("top/", &list, &err));
    for (size_t i = 0; i < list.count; i++)
        buffer_printf(&text, "%s ", list.items[i]);
    ck_assert_str_eq(text.data, "top/a top/b/x top/c top/link/y ");
    string_list_free(&list);
    folder_remove("top");
    ck_assert(!file_exists("top") && file_exists("kept/y"));
    leave_scratch();
}

START_TEST(text_splits_into_words_and_counts_every_kind_of_line_end) {
    static const char bytes[] = "\xEF\xBB\xBF"
                                "a\tb#c\r\n\r# d\n\"e #f\"\xC2\xA0g";
    text_reader reader;
    ck_assert(text_open(&reader, "t", bytes, sizeof bytes - 1, &err));
    while (text_next(&reader, &err))
        for (size_t i = 0; i < reader.count; i++)
            buffer_printf(&text, "%u:%s|", reader.line, reader.words[i]);
    ck_assert(!reader.failed);
    ck_assert_str_eq(text.data, "1:a|1:b|4:e #f|4:g|");
    text_close(&reader);
}

START_TEST(a_number_is_read_whole_or_not_at_all) {
    static const char *const bad[] = {"", "$", "0x", "1G", "-1", " 1", "100", "10000000000000001"};
    uint64_t value = 0;
    for (size_t i = 0; i < CART_COUNT(bad); i++)
        ck_assert_msg(!text_hex(bad[i], 0xFF, &value), "%s", bad[i]);
    ck_assert(text_hex("$fF", 0xFF, &value) && value == 255);
    ck_assert(text_hex("0X0000000000000000010", 0xFF, &value) && value == 16);
}

START_TEST(a_near_miss_is_the_closest_name_if_any_is_close) {
    near_miss close = {.word = "RESTE"}, far = {.word = "xyz"};
    static const char *const names[] = {"release", "reset", "rule"};
    for (size_t i = 0; i < CART_COUNT(names); i++) {
        near_miss_offer(&close, names[i]);
        near_miss_offer(&far, names[i]);
    }
    ck_assert_str_eq(close.best, "reset");
    ck_assert_ptr_null(far.best);
}

START_TEST(markup_and_broken_characters_stay_text) {
    append_xml_text(&text, "<é\"&'>\x01\xE9 \xC0\x80");
    ck_assert_str_eq(text.data, "&#60;é&#34;&#38;&#39;&#62;\uFFFD\uFFFD \uFFFD\uFFFD");
}

START_TEST(random_numbers_are_splitmix64s) {
    uint64_t state = 0;
    ck_assert_uint_eq(random_next(&state), 0xE220A8397B1DCDAFU);
}

static void count_call(void *calls) { atomic_fetch_add((atomic_int *)calls, 1); }

START_TEST(all_workers_have_ended_on_return) {
    atomic_int calls = 0;
    workers_run(4, count_call, &calls);
    ck_assert_int_eq(calls, 4);
}

START_TEST(our_own_files_are_found_from_any_folder) {
    char *here = realpath("rtl/fe3.v", NULL);
    ck_assert_int_eq(chdir("/"), 0);
    char *found = share_path("rtl/fe3.v");
    ck_assert_str_eq(found, here);
    free(found);
    free(here);
}

START_TEST(a_decimal_number_stays_within_its_bounds) {
    int value = 7;
    ck_assert_str_eq(text_decimal("-12x", -12, 5, &value), "x");
    ck_assert_int_eq(value, -12);
    ck_assert_str_eq(text_decimal("05", -12, 5, &value), "");
    static const char *const refused[] = {
        "", "x", "-", "6", "-13", "4294967297", "99999999999999999999"};
    for (size_t i = 0; i < CART_COUNT(refused); i++)
        ck_assert_ptr_null(text_decimal(refused[i], -12, 5, &value));
    ck_assert_int_eq(value, 5);
}

START_TEST(a_bit_range_is_read_and_written_as_verilog_has_it) {
    bit_range bits;
    ck_assert_str_eq(bit_range_read("[7:-1].q", &bits), ".q");
    bit_range_append(&text, "a", bits.left, bits.right, false);
    ck_assert_str_eq(bit_range_read("[3]", &bits), "");
    bit_range_append(&text, " b", bits.left, bits.right, false);
    bit_range_append(&text, " c", 7, 0, true);
    ck_assert_str_eq(text.data, "a[7:-1] b[3] c");
    static const char *const refused[] = {"",     "3]",   "[]",      "[3",
                                          "[3:]", "[:3]", "[3:2:1]", "[1000000]"};
    for (size_t i = 0; i < CART_COUNT(refused); i++)
        ck_assert_ptr_null(bit_range_read(refused[i], &bits));
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_buffer_grows_and_stays_terminated);
    tcase_add_loop_test(tests, a_quoted_word_comes_back_from_the_shell_as_it_was, 0, 6);
    tcase_add_test(tests, a_command_gives_its_status_or_its_package);
    tcase_add_test(tests, a_message_may_quote_the_one_that_it_replaces);
    tcase_add_test(tests, a_file_is_replaced_whole_through_a_link_and_keeps_its_mode);
    tcase_add_test(tests, a_folder_is_listed_in_order_and_removed_without_following_links);
    tcase_add_test(tests, text_splits_into_words_and_counts_every_kind_of_line_end);
    tcase_add_test(tests, a_number_is_read_whole_or_not_at_all);
    tcase_add_test(tests, a_decimal_number_stays_within_its_bounds);
    tcase_add_test(tests, a_bit_range_is_read_and_written_as_verilog_has_it);
    tcase_add_test(tests, a_near_miss_is_the_closest_name_if_any_is_close);
    tcase_add_test(tests, markup_and_broken_characters_stay_text);
    tcase_add_test(tests, random_numbers_are_splitmix64s);
    tcase_add_test(tests, all_workers_have_ended_on_return);
    tcase_add_test(tests, our_own_files_are_found_from_any_folder);
}
