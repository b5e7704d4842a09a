/* The readers of HDL text: the hazard finder, and the repair of GHDL's Verilog. */
#include "fuzz.h"
#include "hdl/ghdl_netlist.h"
#include "hdl/hazards.h"

void fuzz_seeds(void) {
    seed_files("tests/designs/fe3.vhd");
    seed_files("tests/designs/fe3_one_file.v");
    SEED("input a, b; reg [1:0] m[0:1]; `ifdef SYNTHESIS always @(a) if (b) {m[0], c} = 2'bx; else "
         "(* full_case *) case (a) 1'bx: ; endcase // synopsys translate_off\ninitial");
    SEED("module s\n  (inout  [1:0] io);\n  assign r = io; // (inout - read)\nendmodule\n"
         "module t\n  (inout  [1:0] d);\n  reg q;\n  wire w;\n  s u (\n    .io(n));\n"
         "  assign p = {n, 1'b0}; // (inout - port)\n  assign o = d; // (inout - read)\n"
         "  always @*\n    q = w; // (isignal)\n  initial\n    q <= \"01\";\n"
         "  assign e = 1'b0; // posedge\n  assign w = e ? a : q;\n  assign x = a % b; // smod\n"
         "    case (a)\n      1'b1: y <= a;\n    endcase\n  always @(posedge c or posedge l)\n"
         "    if (l)\n      q <= w;\n    else\n      q <= a;\nendmodule\n"
         "  e <= '1' when rising_edge (c) else '0';\n  with a select y <=\n    '0' when others;\n");
}

void fuzz_one(const uint8_t *bytes, size_t size) {
    for (int is_vhdl = 0; is_vhdl < 2; is_vhdl++) {
        token_list tokens = tokens_of((const char *)bytes, size, is_vhdl);
        hazard_list found = {0};
        hazards_find_in(&found, "in", &tokens);
        for (size_t i = 0; i < found.count; i++)
            REQUIRE(found.items[i].offset + found.items[i].length <= size);
        hazards_free(&found);
        tokens_free(&tokens);
    }
    buffer verilog = {0};
    buffer_append(&verilog, bytes, size);
    char *as_vhdl = xprintf("%s", buffer_text(&verilog));
    ghdl_repair(&verilog, as_vhdl);
    free(as_vhdl);
    buffer_free(&verilog);
}
