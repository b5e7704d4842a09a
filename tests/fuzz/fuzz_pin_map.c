/* Pin maps, for a design with our own ports and some of every other shape, as far as the wrapper.
 */
#include "bus/catalog.h"
#include "fuzz.h"
#include "hdl/wrapper.h"

#define EXTRAS "ignore a d io q osc wide\n"

void fuzz_seeds(void) {
    seed_files("tests/designs/*.pins");
    SEED("top core\n" EXTRAS);
    SEED("data d\naddr[3:0] = {a[0], a[1], a[2:3]};\nignore a io q osc wide data_i data_o\n");
    SEED("clock !osc 8x\ntie a[0:7] $5A\nabsent led nmi_n\nirq_n !io\nreset_n 1\nmem_addr wide\n");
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
            wrapper_write(&wrapper, &map, &(string_list){0});
        else
            REQUIRE_NAMED(err, "in.pins");
        buffer_free(&wrapper);
        pin_map_free(&map);
        port_list_free(&ports);
    }
}
