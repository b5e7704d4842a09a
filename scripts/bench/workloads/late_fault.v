// An FE3 whose SRAM stops answering after CYCLE cycles, to time the report of a late mismatch.

`default_nettype none

module late_fault #(
    parameter [31:0] CYCLE = 1000000000
) (
    input  wire         phi2,
    input  wire         reset_ni,
    input  wire         rw_i,
    input  wire [1:0]   addr_i,
    input  wire         ram1_ni,
    input  wire         ram2_ni,
    input  wire         ram3_ni,
    input  wire         blk1_ni,
    input  wire         blk2_ni,
    input  wire         blk3_ni,
    input  wire         blk5_ni,
    input  wire         io3_ni,
    input  wire [7:0]   data_i,
    output wire [7:0]   data_o,
    output wire         data_oe_o,
    output wire         buffer_en_no,
    output wire [18:13] mem_addr_o,
    output wire         sram_ce_no,
    output wire         flash_ce_no,
    output wire         mem_oe_no,
    output wire         mem_we_no
);
    wire sram_ce_n;
    fe3 core (
        .phi2(phi2), .reset_ni(reset_ni), .rw_i(rw_i), .addr_i(addr_i),
        .ram1_ni(ram1_ni), .ram2_ni(ram2_ni), .ram3_ni(ram3_ni), .blk1_ni(blk1_ni),
        .blk2_ni(blk2_ni), .blk3_ni(blk3_ni), .blk5_ni(blk5_ni), .io3_ni(io3_ni),
        .data_i(data_i), .data_o(data_o), .data_oe_o(data_oe_o), .buffer_en_no(buffer_en_no),
        .mem_addr_o(mem_addr_o), .sram_ce_no(sram_ce_n), .flash_ce_no(flash_ce_no), .mem_oe_no(mem_oe_no),
        .mem_we_no(mem_we_no)
    );

    reg [31:0] cycle_q;
    always @(negedge phi2 or negedge reset_ni) begin
        if (!reset_ni) cycle_q <= 0;
        else if (cycle_q != CYCLE) cycle_q <= cycle_q + 1;
    end
    always @(negedge phi2) if (cycle_q == CYCLE - 1) $display("the fault begins");

    assign sram_ce_no = sram_ce_n || cycle_q == CYCLE;
endmodule

`default_nettype wire
