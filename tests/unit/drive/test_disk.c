/* Disk images, checked against cc1541 and cbmconvert. */
#include <stdio.h>

#include "computer.h"
#include "drive/disk.h"
#include "util/process.h"

static const struct {
    const char *path, *cbmconvert_option;
    size_t size;
    unsigned blocks;
} formats[] = {
    {"x.d64", "-D4", 174848, 664}, {"x.d71", "-D7", 349696, 1328}, {"x.d81", "-D8", 819200, 3160}};

/* Around the edges of a sector, and one that reaches a D71's second side. */
static const size_t sizes[] = {1, 253, 254, 255, 508, 3, 4, 5, 6, 7, 160000, 9000};
enum { FILES = sizeof sizes / sizeof *sizes };

/* Offsets in a D64. */
enum { BAM = 0x16500, DIRECTORY = 0x16600, D64_SIZE = 174848 };

static uint8_t image[DISK_SIZE_MAX];

static int run(command *cmd, const char *folder) {
    buffer_free(&got);
    int result = command_run(cmd, folder, &got, &err);
    ck_assert_msg(result >= 0, "%s", err.text);
    command_free(cmd);
    return result;
}

static bool cc1541_finds_it_valid(const char *path) {
    command cmd = {0};
    command_add_all(&cmd, "cc1541", "-m", "-V", path, NULL);
    return run(&cmd, NULL) == 0;
}

static const char *name_of(const char *format, unsigned number) {
    static char name[32];
    snprintf(name, sizeof name, format, number);
    return name;
}

static void start_blank(int format) {
    memset(image, 0, sizeof image);
    put_file(formats[format].path, image, formats[format].size);
    plug_in(formats[format].path, true);
    pc.asks_jiffy = true;
    STARTS(dos("N:TEST,42"), "00,");
}

static unsigned blocks_free(void) {
    return (unsigned)strtoul(strchr(listing("$:NONE"), '|') + 1, NULL, 10);
}

static void read_image(void) {
    buffer file = {0};
    ck_assert(file_read("x.d64", D64_SIZE, &file, &err));
    memcpy(image, file.data, file.size);
    buffer_free(&file);
}

/* Two files of 3 blocks, A and B. Returns A's first sector in `image`. */
static uint8_t *start_with_two_files(void) {
    start_blank(0);
    save_bytes("A", noise(), 600), save_bytes("B", noise(), 600);
    read_image();
    ck_assert_uint_eq(image[DIRECTORY + 3], 17);
    return image + (16 * 21 + image[DIRECTORY + 4]) * (size_t)256;
}

static void use_image(size_t size) {
    put_file("x.d64", image, size);
    plug_in("x.d64", true);
}

START_TEST(other_tools_read_what_the_drive_writes) {
    start_blank(_i);
    ck_assert_uint_eq(blocks_free(), formats[_i].blocks);
    save_bytes("GONE", noise(), 3000), save("F0", "TO BE REPLACED");
    unsigned blocks = 0;
    for (unsigned i = 0; i < FILES; i++) {
        size_t size = _i == 0 && sizes[i] == 9000 ? 900 : sizes[i];
        STARTS(save_bytes(name_of("@:F%u", i), noise() + i, size), "00,");
        blocks += (size + 253) / 254;
    }
    dos("S:GONE");
    ck_assert_uint_eq(blocks_free(), formats[_i].blocks - blocks);
    ck_assert_msg(_i || cc1541_finds_it_valid("x.d64"), "%s", got.data); /* it checks only D64s */

    /* If cbmconvert read the BAM differently, this would fail or overwrite a file. */
    command cmd = {0};
    size_t rest = (formats[_i].blocks - blocks) * (size_t)254;
    put_file("rest.prg", noise(), rest = rest < 200000 ? rest : 200000);
    command_add_all(&cmd, "cbmconvert", formats[_i].cbmconvert_option, formats[_i].path, "-n",
                    "rest.prg", NULL);
    ck_assert_msg(run(&cmd, NULL) == 0 && !got.size, "%s", got.data);
    command_add_all(&cmd, "cbmconvert", "-N", "-d", NULL);
    command_add(&cmd, "../%s", formats[_i].path);
    ck_assert_msg(run(&cmd, "card") == 0 && !got.size, "%s", got.data);
    for (unsigned i = 0; i < FILES; i++)
        ck_assert(file_holds(name_of("card/f%u.prg", i), noise() + i,
                             _i == 0 && sizes[i] == 9000 ? 900 : sizes[i]));
    ck_assert(file_holds("card/rest.prg", noise(), rest) && !file_exists("card/gone.prg"));
}

START_TEST(the_drive_reads_what_other_tools_write) {
    int format = _i % 3;
    bool cc1541 = _i < 3;
    unsigned count = format == 0 ? FILES - 1 : FILES;
    command cmd = {0};
    if (cc1541)
        command_add_all(&cmd, "cc1541", "-m", NULL);
    else
        command_add_all(&cmd, "cbmconvert", formats[format].cbmconvert_option, formats[format].path,
                        "-n", NULL);
    unsigned blocks = 0;
    for (unsigned i = 0; i < count; i++) {
        put_file(name_of("f%u", i), noise() + i, sizes[i]);
        if (cc1541)
            command_add(&cmd, "-w");
        command_add(&cmd, "f%u", i);
        blocks += (sizes[i] + 253) / 254;
    }
    if (cc1541)
        command_add(&cmd, "%s", formats[format].path);
    ck_assert_msg(run(&cmd, NULL) == 0, "%s", got.data);

    plug_in(formats[format].path, false);
    pc.asks_jiffy = true;
    if (cc1541 || format != 1) /* cbmconvert also fills track 53, which a 1571 does not count */
        ck_assert_uint_eq(blocks_free(), formats[format].blocks - blocks);
    for (unsigned i = 0; i < count; i++) {
        load(name_of("F%u", i));
        ck_assert(got.size == sizes[i] && memcmp(got.data, noise() + i, sizes[i]) == 0);
    }
}

START_TEST(a_full_disk_changes_nothing) {
    start_blank(0);
    STARTS(save_bytes("ALL", noise(), 664 * 254), "00,");
    read_image();
    STARTS(save("MORE", "X"), "72,");
    STARTS(save_bytes("@:ALL", noise() + 1, 664 * 254 + 1), "72,");
    ck_assert(file_holds("x.d64", image, D64_SIZE));
}

START_TEST(a_directory_holds_144_files) {
    start_blank(0);
    for (unsigned i = 0; i <= 144; i++)
        STARTS(save(name_of("F%u", i), "X"), i < 144 ? "00," : "72,");
    ck_assert(cc1541_finds_it_valid("x.d64"));
    dos("N:AGAIN");
    ck_assert_str_eq(listing("$"), "0 \"AGAIN \" 42 2A|664 BLOCKS FREE.|");
}

START_TEST(the_image_is_whole_while_a_file_is_open_and_untouched_under_an_overlay) {
    start_with_two_files();
    open_file(1, "@:A"), tell(0x61, noise(), 2000);
    ck_assert(file_holds("x.d64", image, D64_SIZE));
    plug_in("x.d64", false);
    dos("S:A"), save("C", "X"), dos("N:GONE,00");
    plug_in("card", false);
    ck_assert(file_holds("x.d64", image, D64_SIZE));
}

START_TEST(a_broken_chain_is_error_67) {
    static const uint8_t links[][2] = {{17, 0}, {36, 0}, {17, 21}};
    memcpy(start_with_two_files(), links[_i], 2);
    use_image(D64_SIZE);
    ck_assert_str_eq(load("A"), "");
    STARTS(status(), "67,ILLEGAL TRACK OR SECTOR,");
    ck_assert_uint_eq(strtoul(got.data + 27, NULL, 10), links[_i][0]);
    STARTS(dos("S:A"), "67,");
    ck_assert_mem_eq(load("B"), noise(), 600);
    ck_assert(file_holds("x.d64", image, D64_SIZE));
}

START_TEST(a_looping_directory_is_listed_once) {
    start_with_two_files();
    image[DIRECTORY] = 18, image[DIRECTORY + 1] = 1;
    use_image(D64_SIZE);
    ck_assert_str_eq(listing("$"), "0 \"TEST \" 42 2A|3 \"A\" PRG|3 \"B\" PRG|658 BLOCKS FREE.|");
    ck_assert_str_eq(status(), "67,ILLEGAL TRACK OR SECTOR,18,01\r");
    ck_assert_mem_eq(load("B"), noise(), 600);
    STARTS(save("C", "X"), "67,");
}

START_TEST(a_wrong_bam_costs_no_file) {
    start_with_two_files();
    memcpy(image + BAM + 17 * 4, (uint8_t[]){0x15, 0xFF, 0xFF, 0x1F}, 4);
    use_image(D64_SIZE);
    ck_assert(!cc1541_finds_it_valid("x.d64"));
    save_bytes("C", noise() + 1, 9000);
    ck_assert_mem_eq(load("A"), noise(), 600);
}

START_TEST(error_bytes_and_file_flags_are_honoured) {
    size_t first = (size_t)(start_with_two_files() - image) / 256;
    image[D64_SIZE + first] = 5;
    image[DIRECTORY + 2] = 0xC2;
    image[DIRECTORY + 32 + 2] = 0x02;
    use_image(D64_SIZE + 683);
    load("A");
    ck_assert_str_eq(status(), "23,READ ERROR,17,00\r");
    load("B");
    STARTS(status(), "60,");
    ck_assert_ptr_nonnull(strstr(listing("$"), "\"A\" PRG<|3 \"B\" *PRG|"));
    STARTS(dos("S:*"), "01,FILES SCRATCHED,01");
}

START_TEST(what_is_written_to_a_damaged_image_reads_back) {
    uint64_t seed = 3;
    unsigned written = 0;
    const span name = {(const uint8_t *)"NEW", 3};
    const span contents = {noise(), 3000};
    for (int round = 0; round < 200; round++) {
        disk d;
        ck_assert(disk_open(&d, image, formats[_i].size));
        disk_format(&d, name, name);
        for (uint8_t i = 1; i < 12; i++)
            disk_write(&d, (span){&i, 1}, TYPE_PRG, contents, NULL);
        size_t track = _i == 2 ? 39 * 40 * 256 : BAM;
        for (int i = 0; i < 20; i++)
            image[track + random_below(&seed, 5 * 256)] = (uint8_t)random_below(&seed, 256);
        if (disk_write(&d, name, TYPE_PRG, contents, NULL).code)
            continue;
        directory dir = {0};
        disk_list(&d, &dir);
        for (size_t i = 0; i < dir.count; i++) {
            buffer_free(&got);
            disk_read(&d, &dir.entries[i], &got);
            if (span_is(name_span(&dir.entries[i].name), "NEW")) {
                ck_assert(got.size == 3000 && memcmp(got.data, contents.at, 3000) == 0);
                written++;
            }
        }
        disk_remove(&d, &dir.entries[0]);
        free(dir.entries);
    }
    ck_assert_uint_gt(written, 100);
}

void add_tests(TCase *tests) {
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, other_tools_read_what_the_drive_writes, 0, 3);
    tcase_add_loop_test(tests, the_drive_reads_what_other_tools_write, 0, 6);
    tcase_add_test(tests, a_full_disk_changes_nothing);
    tcase_add_test(tests, a_directory_holds_144_files);
    tcase_add_test(tests, the_image_is_whole_while_a_file_is_open_and_untouched_under_an_overlay);
    tcase_add_loop_test(tests, a_broken_chain_is_error_67, 0, 3);
    tcase_add_test(tests, a_looping_directory_is_listed_once);
    tcase_add_test(tests, a_wrong_bam_costs_no_file);
    tcase_add_test(tests, error_bytes_and_file_flags_are_honoured);
    tcase_add_loop_test(tests, what_is_written_to_a_damaged_image_reads_back, 0, 3);
}
