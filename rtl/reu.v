// reu.v: Commodore's RAM Expansion Unit (C64): the 1700, 1764, 1750 and the enlarged units.
//
// A bus master that moves bytes between the C64 and a plain SRAM, one a cycle: stash (C64 to REU),
// fetch (REU to C64), swap (two cycles a byte) and verify.
//
//   $DF00 status    $DF02-3 C64 address   $DF07-8 length   $DF0A address control
//   $DF01 command   $DF04-6 REU address   $DF09 interrupt mask
//
// docs/reu.md specifies every pin in every cycle. Names such as REU-SWAP are the rules of
// vectors/reu/RULES.md, which gives the evidence. BA is sampled as PHI2 rises, and all other state
// changes as it falls. An address or data output means nothing while its enable is off.
//
// Not here: the original's DRAM controller and refresh, and the C128's 2 MHz mode.

`default_nettype none

module reu #(
    parameter SIZE_KB = 512  // a power of two from 128 to 16384
) (
    // Expansion port
    input  wire        phi2,
    input  wire        reset_ni,
    input  wire        ba_i,       // low when the VIC-II wants the bus
    input  wire        io2_ni,
    input  wire        rw_i,       // 1 reads
    input  wire [15:0] addr_i,
    input  wire [7:0]  data_i,
    output wire [7:0]  data_o,
    output wire        data_oe_o,
    output wire [15:0] addr_o,
    output wire        rw_o,
    output wire        addr_oe_o,  // enables addr_o and rw_o
    output wire        dma_no,     // 0 pulls the line low
    output wire        irq_no,     // likewise

    // Memory
    output wire [23:0] mem_addr_o,
    input  wire [7:0]  mem_data_i,
    output wire [7:0]  mem_data_o,
    output wire        mem_data_oe_o,
    output wire        sram_ce_no,
    output wire        mem_oe_no,
    output wire        mem_we_no
);
    localparam IS_1700 = SIZE_KB == 128;
    localparam IS_1764 = SIZE_KB == 256;

    localparam [31:0] LAST_ADDR = SIZE_KB * 1024 - 1;

    localparam [4:0] STATUS = 5'h00, COMMAND = 5'h01, C64_LOW = 5'h02, C64_HIGH = 5'h03,
                     REU_LOW = 5'h04, REU_HIGH = 5'h05, BANK = 5'h06, LENGTH_LOW = 5'h07,
                     LENGTH_HIGH = 5'h08, MASK = 5'h09, CONTROL = 5'h0A;

    localparam [1:0] STASH = 2'd0, FETCH = 2'd1, SWAP = 2'd2, VERIFY = 2'd3;

    // ---- State ----

    reg        irq_q, end_of_block_q, fault_q;  // status bits 7-5
    reg [7:0]  command_q;
    reg [15:0] c64_addr_q, c64_shadow_q;
    reg [18:0] reu_addr_q, reu_shadow_q;
    reg [4:0]  page_q;                          // REU address bits 23-19, which never count
    reg [15:0] length_q, length_shadow_q;
    reg [2:0]  mask_q;                          // enable, on end of block, on fault
    reg        hold_c64_q, hold_reu_q;

    reg        running_q;
    reg        started_q;                       // this transfer has had a cycle with BA high
    reg        second_q;                        // a swap's write slot, or a verify's extra cycle
    reg [7:0]  kept_c64_q, kept_mem_q;          // the two bytes of a swap

    wire       execute   = command_q[7];
    wire       autoload  = command_q[5];
    wire       at_once   = command_q[4];
    wire [1:0] operation = command_q[1:0];

    // ---- The CPU's side ----

    // REU-DECODE: only I/O2 and A4-A0 are decoded, so the registers repeat every 32 bytes.
    // REU-SILENT: they do not answer during a transfer, so the REU cannot program itself.
    wire       selected    = !io2_ni && !running_q;
    wire [4:0] register    = addr_i[4:0];
    wire       writing     = selected && !rw_i;
    wire       status_read = selected && rw_i && register == STATUS;

    // REU-START, REU-FF00: the command starts a transfer, or arms a write to $FF00 to start it.
    // REU-FF00-DISARM: the command register is the only arming state, so a new command disarms it.
    wire start = (writing && register == COMMAND && data_i[7] && data_i[4])
              || (!running_q && !rw_i && addr_i == 16'hFF00 && execute && !at_once);

    // REU-UNUSED, REU-BANK: unused bits read as ones, and so do the page bits of $06.
    // REU-CHIP-TYPE: status bit 4 tells the kind of DRAM, and only the 1700 has the small kind.
    reg [7:0] register_data;
    always @* begin
        case (register)
            STATUS:      register_data = {irq_q, end_of_block_q, fault_q, !IS_1700, 4'h0};
            COMMAND:     register_data = command_q;
            C64_LOW:     register_data = c64_addr_q[7:0];
            C64_HIGH:    register_data = c64_addr_q[15:8];
            REU_LOW:     register_data = reu_addr_q[7:0];
            REU_HIGH:    register_data = reu_addr_q[15:8];
            BANK:        register_data = {5'h1F, reu_addr_q[18:16]};
            LENGTH_LOW:  register_data = length_q[7:0];
            LENGTH_HIGH: register_data = length_q[15:8];
            MASK:        register_data = {mask_q, 5'h1F};
            CONTROL:     register_data = {hold_c64_q, hold_reu_q, 6'h3F};
            default:     register_data = 8'hFF;
        endcase
    end

    // ---- BA ----

    // REU-BA-LATE: BA counts as it was when PHI2 rose, even if it falls later in the cycle.
    // `granted` is 1 from a rising edge of PHI2 that finds BA high until the next falling edge. One
    // flip-flop would still hold the last cycle's sample as PHI2 rose, and let a runt strobe out.
    reg  rose_q, fell_q;
    wire granted = rose_q != fell_q;

    always @(posedge phi2 or negedge reset_ni) begin
        if (!reset_ni) rose_q <= 1'b0;
        else           rose_q <= fell_q ^ ba_i;
    end

    always @(negedge phi2 or negedge reset_ni) begin
        if (!reset_ni) fell_q <= 1'b0;
        else           fell_q <= rose_q;
    end

    // The VIC-II takes the bus three cycles after it lowers BA. A transfer's own cycles fill this
    // history before it is used, so it needs no reset.
    reg       was_granted_q;
    reg [1:0] ba_low_q;  // falling edges since BA was last seen high, up to 3

    always @(negedge phi2) begin
        was_granted_q <= granted;

        if (ba_i)                  ba_low_q <= 2'd0;
        else if (granted)          ba_low_q <= 2'd1;
        else if (ba_low_q != 2'd3) ba_low_q <= ba_low_q + 2'd1;
    end

    // ---- One cycle of a transfer ----

    // REU-LENGTH-0: a transfer ends at a length of 1, so 0 counts down through $FFFF first.
    // REU-SWAP-REREAD: a swap goes on reading until the VIC-II has taken the bus.
    wire last_byte     = length_q == 16'd1;
    wire swap_may_read = started_q && ba_low_q != 2'd3;

    // What each operation does on the two buses, and in which cycles it goes on with BA low.
    reg c64_write, mem_write, overruns;
    always @* begin
        case (operation)
            // REU-STASH, REU-STASH-STALL: it stops as soon as BA is low.
            STASH:  {c64_write, mem_write, overruns} = 3'b010;
            // REU-FETCH, REU-FETCH-STALL: it goes on for one cycle after BA falls. REU-FETCH-LAST:
            // the last byte does not, and waits for BA.
            FETCH:  {c64_write, mem_write, overruns} = {2'b10, was_granted_q && !last_byte};
            // REU-SWAP, REU-SWAP-LAST: a write slot waits for BA, unless it is the last.
            SWAP:   {c64_write, mem_write, overruns} = second_q ? {2'b11, last_byte}
                                                                : {2'b00, swap_may_read};
            // REU-VERIFY, REU-VERIFY-STALL: it stops as soon as BA is low, in its extra cycle too.
            VERIFY: {c64_write, mem_write, overruns} = 3'b000;
        endcase
    end

    // REU-STALL-QUIET: a stalled transfer leaves both buses alone.
    wire access = running_q && (granted || overruns);

    wire [7:0] mem_byte;

    // REU-VERIFY-FAULT: the byte that differs is counted, and one uncounted cycle follows.
    wire verifying   = access && operation == VERIFY;
    wire differs     = data_i != mem_byte;
    wire extra_cycle = verifying && second_q;
    wire fault       = verifying && !second_q && differs;

    reg counts;
    always @* begin
        case (operation)
            STASH:  counts = access;
            // REU-DOUBLE-WRITE: a write before the first cycle with BA high is not counted.
            FETCH:  counts = access && (granted || started_q);  // else the double write
            SWAP:   counts = access && second_q;
            VERIFY: counts = access && !second_q;
        endcase
    end

    // REU-VERIFY-LAST: a difference in the last byte ends the transfer with no extra cycle.
    // REU-VERIFY-TAIL-EQUAL, REU-VERIFY-TAIL-DIFFERS: if the extra cycle reads the last byte, it
    // sets end of block only when that byte is equal.
    wire done         = (counts && last_byte) || extra_cycle;
    wire end_of_block = last_byte && (counts || (extra_cycle && !differs));

    always @(negedge phi2 or negedge reset_ni) begin
        if (!reset_ni) begin
            running_q <= 1'b0;
            started_q <= 1'b0;
            second_q  <= 1'b0;
        end else if (done) begin
            running_q <= 1'b0;
            started_q <= 1'b0;
            second_q  <= 1'b0;
        end else begin
            // REU-START-STALL: DMA falls at once, but the transfer begins only when BA is high.
            if (start)                running_q <= 1'b1;
            if (running_q && granted) started_q <= 1'b1;

            // REU-SWAP-STALL: once a swap has started, its slots alternate whatever BA does.
            if (operation == SWAP && (started_q || access)) second_q <= !second_q;
            else if (fault)                                 second_q <= 1'b1;
        end
    end

    always @(negedge phi2 or negedge reset_ni) begin
        if (!reset_ni)                {kept_c64_q, kept_mem_q} <= 16'h0000;
        else if (access && !second_q) {kept_c64_q, kept_mem_q} <= {data_i, mem_byte};
    end

    // ---- Counters and shadows ----

    // REU-WRAP-128K, REU-WRAP: a 1700 wraps at 128K, and every other size within its 512K page.
    wire [18:0] reu_addr_next = IS_1700 && reu_addr_q == 19'h1FFFF ? 19'd0 : reu_addr_q + 19'd1;

    // REU-HALF-AUTOLOAD: a write sets one byte of a shadow, and the counter then takes both bytes
    // from it.
    wire [15:0] c64_written    = register == C64_LOW    ? {c64_shadow_q[15:8], data_i}
                                                        : {data_i, c64_shadow_q[7:0]};
    wire [15:0] reu_written    = register == REU_LOW    ? {reu_shadow_q[15:8], data_i}
                                                        : {data_i, reu_shadow_q[7:0]};
    wire [15:0] length_written = register == LENGTH_LOW ? {length_shadow_q[15:8], data_i}
                                                        : {data_i, length_shadow_q[7:0]};

    always @(negedge phi2 or negedge reset_ni) begin
        if (!reset_ni) begin
            // REU-RESET: the shadows are reset with their counters.
            {c64_addr_q, c64_shadow_q}  <= {2{16'h0000}};
            {reu_addr_q, reu_shadow_q}  <= {2{19'h00000}};
            {length_q, length_shadow_q} <= {2{16'hFFFF}};
            {hold_c64_q, hold_reu_q}    <= 2'b00;
            page_q                      <= 5'd0;
        end else if (writing) begin
            case (register)
                C64_LOW, C64_HIGH:       {c64_addr_q, c64_shadow_q} <= {2{c64_written}};
                REU_LOW, REU_HIGH:       {reu_addr_q[15:0], reu_shadow_q[15:0]} <= {2{reu_written}};
                LENGTH_LOW, LENGTH_HIGH: {length_q, length_shadow_q} <= {2{length_written}};
                BANK:    {page_q, reu_addr_q[18:16], reu_shadow_q[18:16]} <= {data_i, data_i[2:0]};
                CONTROL: {hold_c64_q, hold_reu_q} <= data_i[7:6];
                default: ;
            endcase
        end else if (done && autoload) begin
            // REU-AUTOLOAD: this replaces the last count, and also follows a fault.
            c64_addr_q <= c64_shadow_q;
            reu_addr_q <= reu_shadow_q;
            length_q   <= length_shadow_q;
        end else if (counts) begin
            // REU-HOLD-C64, REU-HOLD-REU: either address can stand still. REU-C64-WRAP: $FFFF is
            // followed by 0. REU-END: the addresses count the last byte, but the length stays at 1.
            if (!hold_c64_q) c64_addr_q <= c64_addr_q + 16'd1;
            if (!hold_reu_q) reu_addr_q <= reu_addr_next;
            if (!last_byte)  length_q   <= length_q - 16'd1;
        end
    end

    // ---- Command, status and interrupt ----

    wire [2:0] mask_d  = writing && register == MASK ? data_i[7:5] : mask_q;
    // REU-STATUS-KEPT: the flags accumulate, so a new transfer clears none.
    wire [1:0] flags_d = {end_of_block_q, fault_q} | {end_of_block, fault};

    always @(negedge phi2 or negedge reset_ni) begin
        if (!reset_ni) begin
            command_q <= 8'h10;
            mask_q    <= 3'b000;
            {irq_q, end_of_block_q, fault_q} <= 3'b000;
        end else begin
            // REU-COMMAND: all eight bits are kept, and the end of a transfer changes two of them.
            if (writing && register == COMMAND) command_q <= data_i;
            else if (done)                      {command_q[7], command_q[4]} <= 2'b01;

            mask_q <= mask_d;

            // REU-STATUS-CLEAR, REU-IRQ-HELD: only a read of the status takes a flag or the
            // interrupt back. Clearing the mask does not.
            if (status_read) begin
                {irq_q, end_of_block_q, fault_q} <= 3'b000;
            end else begin
                {end_of_block_q, fault_q} <= flags_d;
                // REU-IRQ, REU-IRQ-UNMASK: the new mask and flags are used, so the interrupt comes
                // at the same edge as either.
                if (mask_d[2] && |(mask_d[1:0] & flags_d)) irq_q <= 1'b1;
            end
        end
    end

    // ---- The 1764's empty banks ----

    // REU-EMPTY-BANK, REU-LATCH: banks 4-7 have no memory. A read there finds the last byte that
    // went through a latch, which after a fetch is one byte further on than the C64 has seen.
    wire empty_bank = IS_1764 && reu_addr_q[18];
    wire read_ahead;

    generate
        if (IS_1764) begin : with_latch
            reg [7:0] latch_q;
            reg       read_ahead_q;

            always @(negedge phi2 or negedge reset_ni) begin
                if (!reset_ni) begin
                    latch_q      <= 8'hFF;
                    read_ahead_q <= 1'b0;
                end else begin
                    // REU-READ-AHEAD: that further byte is read in the cycle after the fetch.
                    // REU-LATCH-KEPT: a swap or a verify leaves the latch alone.
                    read_ahead_q <= done && operation == FETCH;
                    if (access && operation == STASH)                     latch_q <= data_i;
                    else if ((access && operation == FETCH) || read_ahead) latch_q <= mem_byte;
                end
            end

            assign read_ahead = read_ahead_q;
            assign mem_byte   = empty_bank ? latch_q : mem_data_i;
        end else begin : without_latch
            assign read_ahead = 1'b0;
            assign mem_byte   = mem_data_i;
        end
    endgenerate

    // ---- Pins ----

    // REU-PHI2: PHI2 low belongs to the VIC-II.
    wire on_bus     = phi2 && access;
    wire mem_reads  = phi2 && !empty_bank && ((access && !mem_write) || read_ahead);
    wire mem_writes = phi2 && !empty_bank && access && mem_write;

    assign dma_no    = !running_q;
    assign irq_no    = !irq_q;
    assign addr_o    = c64_addr_q;
    assign rw_o      = !c64_write;
    assign addr_oe_o = on_bus;
    assign data_o    = !running_q ? register_data : operation == SWAP ? kept_mem_q : mem_byte;
    assign data_oe_o = (on_bus && c64_write) || (phi2 && reset_ni && selected && rw_i);

    // REU-SIZE: memory repeats at its size, and the page bits reach only a larger unit.
    assign mem_addr_o    = {page_q, reu_addr_q} & LAST_ADDR[23:0];
    assign mem_data_o    = operation == SWAP ? kept_c64_q : data_i;
    assign mem_data_oe_o = mem_writes;
    assign sram_ce_no    = !(mem_reads || mem_writes);
    assign mem_oe_no     = !mem_reads;
    assign mem_we_no     = !mem_writes;
endmodule

`default_nettype wire
