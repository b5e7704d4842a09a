// An UltiMem's mapper on a board like the VIC-MIDI's: the chips sit on the connector's buses, so
// only the bank lines and the registers' data pass through the logic. The LED is open drain.
/* verilator lint_off UNOPTFLAT */
module ultimem_on_bus (
    input  wire         clock, r_w, ram1, ram2, ram3, blk1, blk2, blk3, blk5,
    inout  wire         reset,
    input  wire [3:2]   io,
    input  wire [9:0]   address,
    input  wire [1:0]   button,
    inout  wire [7:0]   data,
    output wire [18:13] bank,
    output wire         ram_ce, flash_ce, oe, we, led
);
    wire [25:0] unused;
    wire [7:0]  register;
    wire        answers, reset_released, dark, unused_oe;
    wire        no_chip = ram_ce && flash_ce;

    ultimem #(.VIC_MIDI(1)) core (
        .phi2(clock), .reset_ni(reset), .reset_no(reset_released), .rw_i(r_w),
        .addr_i({3'd0, address}), .ram1_ni(ram1), .ram2_ni(ram2), .ram3_ni(ram3),
        .blk1_ni(blk1), .blk2_ni(blk2), .blk3_ni(blk3), .blk5_ni(blk5),
        .io2_ni(io[2]), .io3_ni(io[3]), .switch_ni(button), .led_o(dark),
        .data_i(data), .data_o(register), .data_oe_o(answers),
        .mem_addr_o({unused[3:0], bank, unused[16:4]}), .mem_data_i(8'd0),
        .mem_data_o(unused[24:17]), .mem_data_oe_o(unused[25]),
        .sram_ce_no(ram_ce), .flash_ce_no(flash_ce), .mem_oe_no(unused_oe), .mem_we_no(we));

    assign data  = answers && no_chip ? register : 8'bz;
    assign reset = reset_released ? 1'bz : 1'b0;
    assign led   = dark ? 1'bz : 1'b0;
    assign oe = !r_w;
endmodule
