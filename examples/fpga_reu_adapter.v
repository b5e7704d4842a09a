// Puts an FPGA computer's REU core (fpga_reu_core.v) on a C64's connector, so that it can be
// checked. It stands in for the rest of that computer: it turns the CPU's cycles into strobes,
// serves the core's requests with DMA cycles, and holds its memory. Copy it, and change the ports to
// your core's.
//
//   cartbench run --suite --strict --cart reu --hdl examples/fpga_reu_adapter.v \
//       --pins examples/fpga_reu_adapter.pins

module fpga_reu_adapter (
    input  wire        clk,  // 8 times PHI2, and rising just after PHI2 falls
    input  wire        phi2,
    input  wire        reset_n,
    input  wire        ba,
    input  wire        io2_n,
    inout  wire        rw,
    inout  wire [15:0] addr,
    inout  wire [7:0]  data,
    output wire        dma_n,
    output wire        irq_n
);
    wire [18:0] ram_addr;
    wire [15:0] dma_addr;
    wire [7:0]  cpu_dout, dma_dout, ram_dout;
    wire        irq, busy, dma_req, dma_we, ram_req, ram_we;

    // ---- Bus cycles ----

    // The bus is sampled at every clock. The last sample with PHI2 high has the cycle's data, and
    // the first clock with PHI2 low hands it to the core.
    reg        was_high, was_selected, was_read, was_ff00, was_master;
    reg  [4:0] was_addr;
    reg  [7:0] was_data;
    wire       cycle_ends = was_high && !phi2;

    // A request is taken up in PHI2 low, once DMA has stopped the CPU. BA low asks for the bus back.
    reg  dma, wants_bus, granted;
    wire master   = phi2 && wants_bus && granted;
    wire selected = phi2 && !io2_n && !dma;

    always @(posedge phi2) granted <= ba && dma;

    always @(posedge clk) begin
        {was_high, was_selected, was_read, was_master} <= {phi2, selected, rw, master};
        {was_addr, was_data, was_ff00} <= {addr[4:0], data, addr == 16'hFF00 && !dma};
        if (!phi2) {dma, wants_bus} <= {busy, dma_req && !(cycle_ends && was_master)};
    end

    assign {addr, rw} = master ? {dma_addr, !dma_we} : 17'bz;
    assign data       = master && dma_we ? dma_dout : selected && rw && reset_n ? cpu_dout : 8'bz;
    assign dma_n      = (dma || busy) && reset_n ? 1'b0 : 1'bz;
    assign irq_n      = irq && reset_n ? 1'b0 : 1'bz;

    // ---- The memory, which answers a clock after it is asked ----

    reg [7:0] memory[0:19'h7FFFF];
    reg [7:0] ram_din;
    reg       ram_ack;

    always @(posedge clk) begin
        ram_ack <= ram_req && !ram_ack;
        ram_din <= memory[ram_addr];
        if (ram_req && ram_we) memory[ram_addr] <= ram_dout;
    end

    fpga_reu_core core (
        .clk(clk), .reset(!reset_n),
        .cpu_read(cycle_ends && was_selected && was_read),
        .cpu_write(cycle_ends && was_selected && !was_read),
        .cpu_wrote_ff00(cycle_ends && was_ff00 && !was_read),
        .cpu_addr(cycle_ends ? was_addr : addr[4:0]), .cpu_din(was_data), .cpu_dout(cpu_dout),
        .irq(irq), .busy(busy),
        .dma_req(dma_req), .dma_we(dma_we), .dma_addr(dma_addr), .dma_dout(dma_dout),
        .dma_ack(cycle_ends && was_master), .dma_din(was_data),
        .ram_req(ram_req), .ram_we(ram_we), .ram_addr(ram_addr), .ram_dout(ram_dout),
        .ram_ack(ram_ack), .ram_din(ram_din));
endmodule
