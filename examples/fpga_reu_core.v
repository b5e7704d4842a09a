// A small REU in the style of an FPGA computer's: one fast clock, active-high strobes, and a request
// and an acknowledge towards each of the two memories. It has no PHI2, and takes as long over a byte
// as they do. fpga_reu_adapter.v puts it on a C64's connector.
//
// It is a 512K unit. docs/reu.md describes the registers.

module fpga_reu_core (
    input  wire        clk,
    input  wire        reset,

    // The CPU. Each strobe lasts one clock, at the end of an access.
    input  wire        cpu_read,
    input  wire        cpu_write,
    input  wire        cpu_wrote_ff00,
    input  wire [4:0]  cpu_addr,
    input  wire [7:0]  cpu_din,
    output reg  [7:0]  cpu_dout,
    output reg         irq,

    // The computer's memory, while `busy` holds the CPU
    output wire        busy,
    output wire        dma_req,
    output wire        dma_we,
    output reg  [15:0] dma_addr,
    output reg  [7:0]  dma_dout,
    input  wire        dma_ack,
    input  wire [7:0]  dma_din,

    // The expansion memory
    output wire        ram_req,
    output wire        ram_we,
    output reg  [18:0] ram_addr,
    output reg  [7:0]  ram_dout,
    input  wire        ram_ack,
    input  wire [7:0]  ram_din
);
    localparam [1:0] STASH = 2'd0, FETCH = 2'd1, SWAP = 2'd2, VERIFY = 2'd3;

    // A byte takes each of these steps that its operation needs.
    localparam [2:0] IDLE = 3'd0, READ_RAM = 3'd1, READ_HOST = 3'd2, WRITE_RAM = 3'd3,
                     WRITE_HOST = 3'd4, COUNT = 3'd5;

    reg [2:0]  step;
    reg [7:0]  command;
    reg [15:0] length, dma_addr_written, length_written;
    reg [18:0] ram_addr_written;
    reg [2:0]  mask;
    reg        hold_dma_addr, hold_ram_addr, end_of_block, fault;
    reg        after_fault;  // a verify that fails on its last byte but one looks at the last too

    wire [1:0] operation = command[1:0];

    assign busy    = step != IDLE;
    assign dma_we  = step == WRITE_HOST;
    assign ram_we  = step == WRITE_RAM;
    assign dma_req = dma_we ? operation == FETCH || operation == SWAP
                            : step == READ_HOST && operation != FETCH;
    assign ram_req = ram_we ? operation == STASH || operation == SWAP
                            : step == READ_RAM && operation != STASH;

    always @* begin
        case (cpu_addr)
            5'h0:    cpu_dout = {irq, end_of_block, fault, 5'h10};
            5'h1:    cpu_dout = command;
            5'h2:    cpu_dout = dma_addr[7:0];
            5'h3:    cpu_dout = dma_addr[15:8];
            5'h4:    cpu_dout = ram_addr[7:0];
            5'h5:    cpu_dout = ram_addr[15:8];
            5'h6:    cpu_dout = {5'h1F, ram_addr[18:16]};
            5'h7:    cpu_dout = length[7:0];
            5'h8:    cpu_dout = length[15:8];
            5'h9:    cpu_dout = {mask, 5'h1F};
            5'hA:    cpu_dout = {hold_dma_addr, hold_ram_addr, 6'h3F};
            default: cpu_dout = 8'hFF;
        endcase
    end

    wire last    = length == 16'd1;
    wire differs = operation == VERIFY && dma_dout != ram_dout;
    wire done    = last || (differs && length != 16'd2);

    always @(posedge clk) begin
        if (reset) begin
            step    <= IDLE;
            command <= 8'h10;
            mask    <= 3'd0;
            {dma_addr, dma_addr_written} <= {2{16'h0000}};
            {ram_addr, ram_addr_written} <= {2{19'h00000}};
            {length, length_written}     <= {2{16'hFFFF}};
            {hold_dma_addr, hold_ram_addr, irq, end_of_block, fault, after_fault} <= 6'd0;
        end else if (step == IDLE) begin
            if (mask[2] && |(mask[1:0] & {end_of_block, fault})) irq <= 1'b1;
            if (cpu_read && cpu_addr == 5'h0) {irq, end_of_block, fault} <= 3'd0;
            if (command[7] && (command[4] || cpu_wrote_ff00)) step <= READ_RAM;
            if (cpu_write) begin
                case (cpu_addr)
                    5'h1: command <= cpu_din;
                    5'h2: {dma_addr, dma_addr_written} <= {2{dma_addr_written[15:8], cpu_din}};
                    5'h3: {dma_addr, dma_addr_written} <= {2{cpu_din, dma_addr_written[7:0]}};
                    5'h4: {ram_addr[15:0], ram_addr_written[15:0]}
                              <= {2{ram_addr_written[15:8], cpu_din}};
                    5'h5: {ram_addr[15:0], ram_addr_written[15:0]}
                              <= {2{cpu_din, ram_addr_written[7:0]}};
                    5'h6: {ram_addr[18:16], ram_addr_written[18:16]} <= {2{cpu_din[2:0]}};
                    5'h7: {length, length_written} <= {2{length_written[15:8], cpu_din}};
                    5'h8: {length, length_written} <= {2{cpu_din, length_written[7:0]}};
                    5'h9: mask <= cpu_din[7:5];
                    5'hA: {hold_dma_addr, hold_ram_addr} <= cpu_din[7:6];
                    default: ;
                endcase
            end
        end else if (step != COUNT) begin
            if (dma_ack && !dma_we) ram_dout <= dma_din;
            if (ram_ack && !ram_we) dma_dout <= ram_din;
            if (dma_req ? dma_ack : !ram_req || ram_ack) step <= step + 3'd1;
        end else begin
            if (!after_fault) begin
                if (!hold_dma_addr) dma_addr <= dma_addr + 16'd1;
                if (!hold_ram_addr) ram_addr <= ram_addr + 19'd1;
                if (!last)          length   <= length - 16'd1;
            end
            if (last && !(after_fault && differs)) end_of_block <= 1'b1;
            if (differs) fault <= 1'b1;
            after_fault <= differs && !done;
            step        <= done ? IDLE : READ_RAM;
            if (done) {command[7], command[4]} <= 2'b01;
            if (done && command[5]) begin
                dma_addr <= dma_addr_written;
                ram_addr <= ram_addr_written;
                length   <= length_written;
            end
        end
    end
endmodule
