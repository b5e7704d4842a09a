#include "hdl/chip_wrapper.h"

#include <string.h>

static void write_pins(buffer *text, const pin_map *map) {
    for (size_t i = 0; i < map->bit_count; i++) {
        const port_direction direction = map->bits[i].port->direction;
        buffer_printf(text, "    wire pin%zu;\n", i);
        if (direction == PORT_INPUT)
            buffer_printf(text, "    assign {pin%zu, value[%zu], driven[%zu]} = {in[%zu], 2'b0};\n",
                          i, i, i, i);
        else /* the design reads an output back inside the chip, and an inout from its pin */
            buffer_printf(text,
                          "    (* keep *) cartbench_pad pad%zu(.pad(pin%zu), .host(%s[%zu]), "
                          ".value(value[%zu]), .driven(driven[%zu]));\n",
                          i, i, direction == PORT_INOUT ? "in" : "value", i, i, i);
    }
}

static void write_design(buffer *text, const design *source) {
    const port_list *ports = &source->ports;
    buffer_printf(text, "    \\%s ", ports->module);
    for (size_t i = 0; i < source->parameters.count; i++) {
        const char *setting = source->parameters.items[i];
        const char *value = strchr(setting, '=');
        buffer_printf(text, "%s.%.*s(%s)", i ? ", " : "#(", (int)(value - setting), setting,
                      value + 1);
    }
    buffer_printf(text, "%s dut (", source->parameters.count ? ")" : "");
    for (const port *p = ports->items; p < ports->items + ports->count; p++) {
        buffer_printf(text, "%s\n        .\\%s ({", p == ports->items ? "" : ",", p->name);
        for (unsigned offset = p->width; offset-- > 0;)
            buffer_printf(text, "pin%zu%s", pin_map_first_bit(&source->map, p) + offset,
                          offset ? ", " : "})");
    }
    buffer_printf(text, ");\n");
}

void chip_wrapper_put(design *source) {
    buffer *text = &source->wrapper;
    const size_t last = source->map.bit_count - 1;
    source->keeps_nodes = true;
    buffer_free(text);
    buffer_printf(text,
                  "(* blackbox *) module cartbench_pad(inout pad, input host, output value, "
                  "output driven);\nendmodule\n\n"
                  "module " DESIGN_TOP "(input wire [%zu:0] in, output wire [%zu:0] value, "
                  "output wire [%zu:0] driven);\n",
                  last, last, last);
    write_pins(text, &source->map);
    write_design(text, source);
    buffer_printf(text, "endmodule\n");
}
