// An REU for a 3.3 V chip, with outside buffers between it and the C64:
//
//   D7-D0            one '245, with /OE and DIR from the chip
//   A15-A0 and R/W   '245s that share a second pair of those pins
//   /DMA and /IRQ    an NPN transistor each, so these ports are active high
//
// buffered_reu.pins states that board, and the bench checks every one of these pins:
//
//   cartbench run --suite --strict --cart reu --hdl examples/buffered_reu.v --hdl rtl/reu.v \
//       --pins examples/buffered_reu.pins

// Data passes both ways between the two buses. That looks like a loop, but no cycle closes it.
// verilator lint_off UNOPTFLAT

module buffered_reu #(
    parameter SIZE_KB = 512
) (
    input  wire        phi2,
    input  wire        reset_n,
    input  wire        ba,
    input  wire        io2_n,
    inout  wire        rw,
    inout  wire [15:0] a,
    output wire        a_oe_n,
    output wire        a_dir,     // 1: towards the C64
    inout  wire [7:0]  d,
    output wire        d_oe_n,
    output wire        d_dir,     // 1: towards the C64
    output wire        pull_dma,
    output wire        pull_irq,
    output wire [23:0] ram_a,
    inout  wire [7:0]  ram_d,
    output wire        ram_ce_n,
    output wire        ram_oe_n,
    output wire        ram_we_n
);
    wire [15:0] a_out;
    wire [7:0]  d_out, ram_d_out;
    wire        rw_out, master, drives_d, drives_ram_d, dma_n, irq_n;

    reu #(.SIZE_KB(SIZE_KB)) core (
        .phi2(phi2), .reset_ni(reset_n), .ba_i(ba), .io2_ni(io2_n), .dma_no(dma_n), .irq_no(irq_n),
        .rw_i(rw), .addr_i(a), .rw_o(rw_out), .addr_o(a_out), .addr_oe_o(master),
        .data_i(d), .data_o(d_out), .data_oe_o(drives_d),
        .mem_addr_o(ram_a), .mem_data_i(ram_d), .mem_data_o(ram_d_out),
        .mem_data_oe_o(drives_ram_d),
        .sram_ce_no(ram_ce_n), .mem_oe_no(ram_oe_n), .mem_we_no(ram_we_n));

    assign {a, rw} = master ? {a_out, rw_out} : 17'bz;
    assign d       = drives_d ? d_out : 8'bz;
    assign ram_d   = drives_ram_d ? ram_d_out : 8'bz;

    // The address comes in all the time between transfers, as a write to $FF00 can start one.
    assign a_dir  = !dma_n;
    assign a_oe_n = !(dma_n || master);

    // The data buffer is on only in the REU's own cycles.
    assign d_dir  = drives_d;
    assign d_oe_n = !(phi2 && (master || (dma_n && !io2_n)));

    assign pull_dma = !dma_n;
    assign pull_irq = !irq_n;
endmodule

// verilator lint_on UNOPTFLAT
