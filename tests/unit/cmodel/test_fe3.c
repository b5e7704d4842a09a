/* What the vectors cannot see: the model as a library, and the descriptor's words. */
#include "fe3.h"
#include "model_bus.h"
#include "unit.h"

extern const cart_desc fe3_desc;

static fe3_state fe3;

static cart_out cycle(cart_in high) { return bus_cycle(&fe3_model, &fe3, high); }

static void start(uint8_t mode, uint8_t resource) {
    fe3_model.power_on(&fe3, FE3_REVISION_3_2);
    cycle(bus_write(0xA000, 0));
    cycle(bus_write(0x9C02, mode));
    cycle(bus_write(0x9C03, resource));
}

static const char *blame(cart_in high, const char *pin) {
    return blamed(&fe3_desc, &fe3, high, pin);
}

START_TEST(power_on_is_locked_start_mode) {
    fe3_model.power_on(&fe3, FE3_REVISION_3_2);
    ck_assert_uint_eq(cycle(bus_read(0x9C02)), 0);
    ck_assert_uint_eq(cycle(bus_read(0xA123)),
                      CART_BUFFER | CART_FLASH_CE | CART_MEM_OE | cart_out_mem_addr(0x6000));
}
END_TEST

START_TEST(the_variant_survives_a_full_reset) {
    fe3_model.power_on(&fe3, FE3_SUPER_ROM_BUG);
    cycle(bus_read(0x1000) | CART_FULL_RESET | CART_RESET);
    cycle(bus_write(0xA000, 0));
    cycle(bus_write(0x9C02, 0x44));
    ck_assert_uint_eq(cart_mem_addr(cycle(bus_write(0x2000, 0))), 0x28000);
}
END_TEST

START_TEST(a_wrong_bank_is_blamed_on_its_mode) {
    start(0x62, 0x04);
    ck_assert_str_eq(blame(bus_write(0x2000, 0), "mem_addr"), "FE3-RAMROM-WRITE");
    ck_assert_str_eq(blame(bus_read(0x2000), "flash_ce_n"), "FE3-RAMROM-READ");
    ck_assert_str_eq(blame(bus_read(0x4000), "sram_ce_n"), "FE3-BLOCK-OFF");
    start(0x41, 0x20);
    ck_assert_str_eq(blame(bus_write(0x0400, 0), "mem_we_n"), "FE3-LOWRAM-PROTECT");
    ck_assert_str_eq(blame(bus_read(0x2000), "mem_addr"), "FE3-INVERT");
}
END_TEST

/* A capture is not held to a chosen rule, so blaming one too widely would hide a board's faults. */
START_TEST(the_lock_edge_is_blamed_only_after_a_missed_access) {
    start(0x00, 0x00);
    cycle(bus_read(0xA000));
    cycle(bus_read(0xA001));
    ck_assert_str_eq(blame(bus_read(0x9C02), "data_oe"), "FE3-LOCK");
    cycle(bus_write(0xA000, 0));
    ck_assert_str_eq(blame(bus_read(0x9C02), "data_oe"), "FE3-LOCK-EDGE");
    ck_assert_str_eq(blame(bus_read(0x9C02), "sram_ce_n"), "FE3-LOCK");
    ck_assert_str_eq(blame(bus_read(0x9C00), "data_oe"), "FE3-REG-DECODE");
    cycle(bus_write(0xA000, 0) | CART_SELECTS_GATED);
    ck_assert_str_eq(blame(bus_read(0x9C02), "data_oe"), "FE3-LOCK");
}
END_TEST

START_TEST(a_strobe_is_spare_only_where_no_chip_heeds_it) {
    start(0x63, 0x00);
    ck_assert_str_eq(blame(bus_read(0x4000), "mem_oe_n"), "FE3-SPARE-STROBES");
    ck_assert_str_eq(blame(bus_write(0x9C02, 0), "mem_we_n"), "FE3-SPARE-STROBES");
    ck_assert_str_eq(blame(bus_read(0x2000), "mem_oe_n"), "FE3-RAMROM-READ");
    ck_assert_str_eq(blame(bus_read(0x4000), "mem_we_n"), "FE3-RAMROM-READ");
    ck_assert_str_eq(blame(bus_write(0x4000, 0), "mem_we_n"), "FE3-RAMROM-WRITE");
    ck_assert_str_eq(blame(bus_write(0x0400, 0), "mem_we_n"), "FE3-LOWRAM-PROTECT");
}
END_TEST

START_TEST(the_registers_are_put_into_words) {
    char text[120];
    start(0x62, 0x00);
    fe3_desc.describe(&fe3, text, sizeof text);
    ck_assert_str_eq(text, "$9C02=62 (RAM/ROM)  $9C03=00");
    start(0x93, 0xA5);
    fe3_desc.registers[0].explain(&fe3, text, sizeof text);
    ck_assert_str_eq(text, "RAM 1, selected BLK1 BLK5, protected RAM1-3");
    fe3_desc.registers[1].explain(&fe3, text, sizeof text);
    ck_assert_str_eq(text, "registers hidden, switched off RAM1-3 BLK2, inverted A13");
    start(0xB5, 0x00);
    fe3_desc.registers[0].explain(&fe3, text, sizeof text);
    ck_assert_str_eq(text, "Super RAM, bank 5");
}
END_TEST

void add_tests(TCase *tests) {
    tcase_add_test(tests, power_on_is_locked_start_mode);
    tcase_add_test(tests, the_variant_survives_a_full_reset);
    tcase_add_test(tests, a_wrong_bank_is_blamed_on_its_mode);
    tcase_add_test(tests, the_lock_edge_is_blamed_only_after_a_missed_access);
    tcase_add_test(tests, a_strobe_is_spare_only_where_no_chip_heeds_it);
    tcase_add_test(tests, the_registers_are_put_into_words);
}
