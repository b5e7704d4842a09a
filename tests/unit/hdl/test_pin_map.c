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
    assert_sentences(
        &assumed,
        "Port jumpers is tied to $1A.\n"
        "The board holds pin mem_oe_n at 0.\n"
        "Port reset_no is a core's logic level, of which its wrapper must make an open drain.\n"
        "Port osc gets a clock of 8 times the rate of PHI2, locked to it.\n"
        "The design is given 20 cycles to settle after each reset.\n");
    assert_sentences(&not_checked,
                     "Pin mem_addr[12:0] is absent from the design, so it is not compared.\n"
                     "Port mem_addr_o[12:0] is ignored, so nothing that it does is checked.\n"
                     "Port mem_oe_no is ignored, so nothing that it does is checked.\n"
                     "Port pullup is ignored, so nothing that it does is checked.\n");
    drop_map();
}

START_TEST(a_map_says_what_board_it_assumes) {
    string_list assumed = {0};
    string_list not_checked = {0};
    ck_assert_msg(read_map(&ultimem_desc, "pullup jumpers mem_we_no\npulldown osc\n"
                                          "open-collector reset_no\n"
                                          "transceiver data enable !pullup direction rw_i\n"),
                  "%s", err.text);
    pin_map_describe(&map, &assumed, &not_checked);
    assert_sentences(&assumed, "Port mem_we_no has a pull-up on the board.\n"
                               "Port jumpers has a pull-up on the board.\n"
                               "Port osc has a pull-down on the board.\n"
                               "Port reset_no drives an open-collector driver on the board.\n"
                               "A transceiver carries the data. It is on while pullup is 0, and "
                               "points at the computer while rw_i is 1.\n");
    assert_sentences(&not_checked, "");
    drop_map();
}

START_TEST(a_pin_or_a_port_may_have_the_name_of_a_newer_kind_of_line) {
    cart_pin pins[CART_PINS_MAX];
    cart_desc cart = ultimem_desc;
    memcpy(pins, cart.pins, cart.pin_count * sizeof *pins);
    pins[cart.pin_count - 1].name = "pullup"; /* the LED */
    cart.pins = pins;
    ck_assert_msg(read_map(&cart, "pullup pullup\nignore led_o\ntie jumpers 0\ntie osc 0\n"), "%s",
                  err.text);
    const pin_link *led = &map.links[bit_of_word(CART_WORD_OUT, CART_LED)];
    ck_assert_str_eq(map.bits[led->from].port->name, "pullup");
    ck_assert_int_eq(map.bits[led->from].pull, PULL_NONE);
    drop_map();
}

static const char *const mistakes[][2] = {
    {"pullup osc\npulldown osc", ":2: port osc is pulled both up and down"},
    {"pullup !osc", "takes no !"},
    {"pulup osc", "did you mean pullup?"},
    {"open-collector osc", "is an input"},
    {"open-collector !reset_no", "put the ! on the line that connects reset_no"},
    {"transceiver data enable pullup", "expected: transceiver"},
    {"transceiver data direction", "expected: transceiver"},
    {"transceiver mem_data direction pullup", "expected: transceiver"},
    {"transceiver data direction jumpers", "has 1 bit, but jumpers has 5"},
    {"transceiver data direction osc\ntransceiver data direction osc", ":2: that bus already"},
    {"transceiver addr rw direction pullup", "never drives the address"},
    {"memory here", "expected: memory on-bus"},
    {"memory on-bus", "there is no pin mem_data_in to connect"},
};

START_TEST(a_mistake_about_the_board_is_named) {
    ck_assert(!read_map(&ultimem_desc, mistakes[_i][0]));
    ck_assert_msg(strstr(err.text, mistakes[_i][1]), "%s", err.text);
    drop_map();
}

void add_tests(TCase *tests) {
    tcase_add_test(tests, a_map_says_what_board_it_assumes);
    tcase_add_test(tests, a_pin_or_a_port_may_have_the_name_of_a_newer_kind_of_line);
    tcase_add_loop_test(tests, a_mistake_about_the_board_is_named, 0, CART_COUNT(mistakes));
    tcase_add_test(tests, a_map_says_what_it_assumes_and_what_it_leaves_out);
}
