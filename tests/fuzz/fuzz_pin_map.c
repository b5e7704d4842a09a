/* Pin maps, for a design with our own ports and some of every other shape, as far as the wrapper.
 */
#include "bus/catalog.h"
#include "fuzz.h"
#include "hdl/wrapper.h"

#define EXTRAS "ignore a d io q osc wide\n"
#define OUTPUTS "ignore d io q wide\n"

void fuzz_seeds(void) {
    seed_files("tests/designs/*.pins");
    SEED("top core\n" EXTRAS);
    SEED("data d\naddr[3:0] = {a[0], a[1], a[2:3]};\nignore a io q osc wide data_i data_o\n");
    SEED("clock !osc 8x\ntie a[0:7] $5A\nabsent led nmi_n\nirq_n !io\nreset_n 1\nmem_addr wide\n");
    seed_files("examples/*.pins");
    SEED("pullup a q[0] mem_we_no\npulldown io osc\nopen-collector q[1]\nnmi_n !q[1]\n" OUTPUTS);
    SEED("data d\ntransceiver data enable !q[0] direction io\nignore data_o data_oe_o\n"
         "tie data_i 0\ntie a 0\ntie osc 0\nignore q wide\n");
    SEED("transceiver addr rw enable osc direction !q[-4]\ntie a 0\ntie osc 1\n" OUTPUTS);
    SEED("memory on-bus\ntie a 0\ntie osc 0\ntie mem_data_i 0\nignore mem_data_o "
         "mem_data_oe_o\n" OUTPUTS);
}

static port_list ports_of(const cart_desc *cart) {
    port_list ports = {.module = xprintf("core")};
    for (const cart_pin *pin = cart->pins; pin < cart->pins + cart->pin_count; pin++)
        port_list_add(&ports, pin->port, pin->word == CART_WORD_IN ? PORT_INPUT : PORT_OUTPUT,
                      (int)(pin->lsb + cart_pin_width(pin) - 1), pin->lsb, cart_pin_width(pin));
    port_list_add(&ports, "a", PORT_INPUT, 0, 15, 16);
    port_list_add(&ports, "d", PORT_INOUT, 7, 0, 8);
    port_list_add(&ports, "io", PORT_INOUT, 0, 0, 1);
    port_list_add(&ports, "q", PORT_OUTPUT, 3, -4, 8);
    port_list_add(&ports, "osc", PORT_INPUT, 0, 0, 1);
    port_list_add(&ports, "wide", PORT_OUTPUT, 69, 0, 70);
    return ports;
}

static void use(const pin_map *map, buffer *wrapper) {
    string_list sentences = {0};
    port_names names;
    wrapper_write(wrapper, map, &(string_list){0});
    pin_map_describe(map, &sentences, &sentences);
    pin_map_name_ports(map, &names);
    string_list_free(&sentences);
}

void fuzz_one(const uint8_t *bytes, size_t size) {
    free(pin_map_top(bytes, size));
    for (size_t i = 0; i < catalog_count(); i++) {
        port_list ports = ports_of(catalog_at(i));
        pin_map map;
        error err;
        buffer wrapper = {0};
        pin_map_init(&map, catalog_at(i), &ports);
        if (pin_map_parse(&map, "in.pins", bytes, size, &err) &&
            pin_map_finish(&map, "in.pins", false, &err))
            use(&map, &wrapper);
        else
            REQUIRE_NAMED(err, "in.pins");
        buffer_free(&wrapper);
        pin_map_free(&map);
        port_list_free(&ports);
    }
}
