#include <string.h>

#include "cartmodel.h"
#include "hdl/pin_map.h"

#include "unit.h" /* last, as Check has a `fail` of its own */

static port_list ports;
static pin_map map;
static error err;

/* Our own UltiMem's ports, and a few more. */
static bool read_map(const cart_desc *cart, const char *text) {
    ports = (port_list){.module = xprintf("top")};
    for (const cart_pin *pin = ultimem_desc.pins; pin < ultimem_desc.pins + cart->pin_count; pin++)
        port_list_add(&ports, pin->port, pin->word == CART_WORD_IN ? PORT_INPUT : PORT_OUTPUT,
                      (int)cart_pin_width(pin) - 1, 0, cart_pin_width(pin));
    port_list_add(&ports, "jumpers", PORT_INPUT, 4, 0, 5);
    port_list_add(&ports, "osc", PORT_INPUT, 0, 0, 1);
    port_list_add(&ports, "pullup", PORT_OUTPUT, 0, 0, 1);
    pin_map_init(&map, cart, &ports);
    return pin_map_parse(&map, "in.pins", text, strlen(text), &err) &&
           pin_map_finish(&map, "in.pins", false, &err);
}

static void drop_map(void) {
    pin_map_free(&map);
    port_list_free(&ports);
}

static void assert_sentences(string_list *list, const char *expected) {
    buffer text = {0};
    for (size_t i = 0; i < list->count; i++)
        buffer_printf(&text, "%s\n", list->items[i]);
    ck_assert_str_eq(buffer_text(&text), expected);
    buffer_free(&text);
    string_list_free(list);
}

START_TEST(a_map_says_what_it_assumes_and_what_it_leaves_out) {
    string_list assumed = {0};
    string_list not_checked = {0};
    ck_assert_msg(read_map(&ultimem_desc, "tie jumpers 1A\nclock osc 8\nsettle 20\nmem_oe_n 0\n"
                                          "mem_addr[22:13] mem_addr_o[22:13]\n"
                                          "absent mem_addr[12:0]\n"
                                          "ignore pullup mem_oe_no mem_addr_o[12:0]\n"),
                  "%s", err.text);
    pin_map_describe(&map, &assumed, &not_checked);
    assert_sentences(&assumed, "Port jumpers is tied to $1A.\n"
                               "The board holds pin mem_oe_n at 0.\n"
                               "Port osc gets a clock of 8 times the rate of PHI2, locked to it.\n"
                               "The design is given 20 cycles to settle after each reset.\n");
    assert_sentences(&not_checked,
                     "Pin mem_addr[12:0] is absent from the design, so it is not compared.\n"
                     "Port mem_addr_o[12:0] is ignored, so nothing that it does is checked.\n"
                     "Port mem_oe_no is ignored, so nothing that it does is checked.\n"
                     "Port pullup is ignored, so nothing that it does is checked.\n");
    drop_map();
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_map_says_what_it_assumes_and_what_it_leaves_out);
}
