#include "host/fixture.h"
#include "unit.h"

#define BYTES(text) (const uint8_t *)(text), sizeof(text) - 1
#define GIVE_VERDICT_7 "\xA9\x07\x8D\x0F\x91"

static typist_status operate(cart_host kind, typist_plan plan, uint64_t cycles) {
    fixture_power_on(kind, (machine_options){0}, 0);
    return fixture_operate(plan, false, cycles);
}

START_TEST(every_character_arrives_as_typed) {
    operate(_i, (typist_plan){.type = "VWXYZ0123456789!#$%&'"}, 3000000);
    ck_assert_ptr_nonnull(strstr(fixture_screen(), "VWXYZ0123456789!#$%&'\n"));
    operate(_i, (typist_plan){.type = "abcdefghijklmnopqrstu"}, 3000000);
    ck_assert_ptr_nonnull(strstr(fixture_screen(), "ABCDEFGHIJKLMNOPQRSTU\n"));
    operate(_i, (typist_plan){.type = "()*+,-./:;<=>?@[]£↑←\""}, 3000000);
    ck_assert_ptr_nonnull(strstr(fixture_screen(), "()*+,-./:;<=>?@[]£↑←\"\n"));
    operate(_i, (typist_plan){.type = "aa{shift s}{SHIFT}s{C=-A}{space}^_π{CTRL+N}b"}, 2000000);
    ck_assert_ptr_nonnull(strstr(fixture_screen(), "aaSS┌ ↑←πb\n"));
}

static const struct {
    const char *text, *problem;
} mistakes[] = {
    {"ab{F9}", "'{F9}', at position 3, is not a key"},
    {"{F1", "has no closing brace"},
    {"{", "has no closing brace"},
    {"{}", "names no key"},
    {"{HOLD}", "is not a key"},
    {"é", "'é', at position 1, is not on the keyboard"},
    {"\\", "is not on the keyboard"},
    {"\xE2", "is not on the keyboard"},
    {"{WAIT}", "needs a number"},
    {"{WAIT 99999999999}", "needs a number"},
    {"{UNTIL}", "needs the text"},
    {"{LOAD}{LOAD}", "only once"},
    {"{SHIFT}{WAIT 1}", "must be followed by a key"},
};

START_TEST(text_that_cannot_be_typed_is_refused) {
    error err;
    ck_assert(!typist_check_text(mistakes[_i].text, &vic20_machine, &err));
    ck_assert_msg(strstr(err.text, mistakes[_i].problem), "%s", err.text);
}

static const struct {
    const char *type, *expect;
    bool seen;
} sightings[] = {
    {NULL, "bytes  free\\nready.", true},
    {NULL, "BYTESFREE", false},
    {NULL, " 583 BYTES", false},
    {"hello\n", "hello", false},
    {"hellx{DEL}o", "hell", false},
    {"a line that runs on over rows\n", "runs on over", false},
    {"hello\n1\n2\n3\n4\n5\n6\n", "hello", false},
    {"needs\n", "needs", true},
    {"{WAIT 100}", "READY", false},
    {"{UNTIL nothing}", "READY", false},
    {"{UNTIL ready}{CLR}{RESET}", "BYTES FREE", true},
};

START_TEST(the_expected_text_must_be_the_machines_own) {
    typist_plan plan = {.type = sightings[_i].type, .expect = sightings[_i].expect};
    ck_assert_int_eq(operate(CART_HOST_VIC20, plan, 3500000) == TYPIST_SEEN, sightings[_i].seen);
}

static const struct {
    uint16_t addr;
    const uint8_t *bytes;
    size_t size;
    const char *reason; /* NULL if it reaches its verdict */
} programs[] = {
    {0x1800, BYTES(GIVE_VERDICT_7), NULL},
    {0x0200, BYTES(GIVE_VERDICT_7), NULL},
    {0x1001, BYTES(GIVE_VERDICT_7), NULL},
    /* 10 SYS (4112) */
    {0x1001, BYTES("\x0E\x10\x0A\0\x9E (4112)\0\0\0" GIVE_VERDICT_7), NULL},
    /* The same with its leading 0, and 10 SYSPEEK(44)*256+PEEK(43)+26 */
    {0x1000, BYTES("\0\x0E\x10\x0A\0\x9E (4112)\0\0\0" GIVE_VERDICT_7), NULL},
    {0x1001,
     BYTES("\x19\x10\x0A\0\x9E\xC2(44)\xAC"
           "256\xAA\xC2(43)\xAA"
           "26\0\0\0" GIVE_VERDICT_7),
     NULL},
    /* 10 PRINT */
    {0x1001, BYTES("\x07\x10\x0A\0\x99\0\0\0"), "it needs --roms"},
    {0x1800, BYTES("\x60"), "returned to READY"},
    {0x1800, BYTES("\xEA\x00"), "stopped with ?BRK AT $1801"},
    {0x1800, BYTES("\x20\x34\xE1"), "stopped with ?NEEDS --ROMS: $E134"},
    {0x1800, BYTES("\xEA\x02"), "jammed at $1801"},
};

START_TEST(a_program_is_started_and_its_end_is_reported) {
    typist_plan plan = {
        .addr = programs[_i].addr, .bytes = programs[_i].bytes, .size = programs[_i].size};
    typist_status status = operate(CART_HOST_VIC20, plan, 1000000);
    if (programs[_i].reason) {
        ck_assert_int_ge(status, TYPIST_RETURNED);
        ck_assert_msg(strstr(fixture.op.reason, programs[_i].reason), "%s", fixture.op.reason);
    }
    ck_assert_int_eq(fixture.m->verdict, programs[_i].reason ? -1 : 7);
}

START_TEST(no_key_is_lost_while_the_machine_is_busy) {
    /* Prints each key plus one, then spends a third of a second with interrupts off. */
    typist_plan plan = {0x1800,
                        BYTES("\x20\xE4\xFF\xF0\xFB\x69\x01\x20\xD2\xFF"
                              "\x78\xCA\xD0\xFD\x88\xD0\xFA\x58\x4C\x00\x18"),
                        "aabc", "bbcd"};
    ck_assert_int_eq(operate(CART_HOST_VIC20, plan, 3000000), TYPIST_SEEN);
}

START_TEST(now_does_not_wait_for_a_program_that_reads_the_port_itself) {
    /* Waits for fire. */
    typist_plan plan = {0x1800, BYTES("\xAD\x1F\x91\x29\x20\xD0\xF9" GIVE_VERDICT_7),
                        _i ? "{NOW}{FIRE}" : "{FIRE}", NULL};
    operate(CART_HOST_VIC20, plan, 1000000);
    ck_assert_int_eq(fixture.m->verdict, _i ? 7 : -1);
}

START_TEST(a_held_key_is_down_from_power_on_until_the_machine_waits) {
    operate(CART_HOST_VIC20, (typist_plan){.type = "{HOLD C=}"}, 0);
    ck_assert_uint_eq(fixture.m->keys[5], 1);
    operate(CART_HOST_VIC20, (typist_plan){.type = "{HOLD C=}"}, 200000);
    ck_assert_uint_eq(fixture.m->keys[5], 0);
}

void add_tests(TCase *tests) {
    tcase_add_loop_test(tests, every_character_arrives_as_typed, 0, 2);
    tcase_add_loop_test(tests, text_that_cannot_be_typed_is_refused, 0, CART_COUNT(mistakes));
    tcase_add_loop_test(tests, the_expected_text_must_be_the_machines_own, 0,
                        CART_COUNT(sightings));
    tcase_add_loop_test(tests, a_program_is_started_and_its_end_is_reported, 0,
                        CART_COUNT(programs));
    tcase_add_test(tests, no_key_is_lost_while_the_machine_is_busy);
    tcase_add_loop_test(tests, now_does_not_wait_for_a_program_that_reads_the_port_itself, 0, 2);
    tcase_add_test(tests, a_held_key_is_down_from_power_on_until_the_machine_waits);
}
