; The data bytes of the serial bus: by JiffyDOS if the drive answers to it, and else by the KERNAL.
; docs/drive.md has the timings. The cycle counts here suit PAL and NTSC alike. Only the KERNAL's
; own serial variables are used, as any program may call LOAD.

        .include "names.inc"

LINES_IN  = $911F
CLK_HIGH  = $01
DATA_HIGH = $02
PULL_ATN  = $80
LINES_OUT = $912C
RELEASED  = $DC
PULL_CLK  = $02
PULL_DATA = $20

protocol = $A3
shifter  = $95
pair_1   = $A4
pair_2   = $A5

; The values of `protocol`. Above BY_BYTES it counts down to the change to blocks.
STANDARD    = 0
BY_BLOCKS   = 1
BY_BYTES    = 2
BLOCKS_NEXT = 3

BLOCK_CHANNEL = $61             ; to a talker, this asks for the rest of channel 0 in blocks

.macro lines pulled
        lda #RELEASED | (pulled)
        sta LINES_OUT
.endmacro

.macro await_high line
        lda #line
        bit LINES_IN
        beq *-3
.endmacro

; ---- Addressing ----

; Both address DEVICE, which must be there, with the secondary address in A. They keep Y.
talk_fast:
        pha
        lda #$40
        jsr ask_for_jiffydos
        pla
        jmp TKSA
listen_fast:
        pha
        lda #$20
        jsr ask_for_jiffydos
        pla
        jmp SECOND

; Sends the command under ATN, and holds its last bit back. A JiffyDOS drive pulls DATA meanwhile.
ask_for_jiffydos:
        ora DEVICE
        sta shifter
        php
        sei
        lda LINES_IN
        ora #PULL_ATN
        sta LINES_IN
        lines PULL_CLK
        ldx #225                ; the millisecond that every device has to answer
        jsr delay
        stx protocol
        lines 0
        await_high DATA_HIGH
        lines PULL_CLK
        lda #7
        sta pair_1
:       jsr send_bit
        dec pair_1
        bne :-
        ldx #32                 ; some 400 microseconds
        lda #DATA_HIGH
:       bit LINES_IN
        beq @answered
        dex
        bne :-
        beq @last
@answered:
        ldx #BY_BYTES
        stx protocol
        await_high DATA_HIGH
@last:  jsr send_bit
        lda #DATA_HIGH          ; X is 0, so the drive has over a millisecond to take the byte
:       bit LINES_IN
        beq :+
        dex
        bne :-
:       plp
        rts

send_bit:
        lda #RELEASED | PULL_CLK
        lsr shifter
        bcs :+
        ora #PULL_DATA
:       sta LINES_OUT
        jsr settle
        eor #PULL_CLK
        sta LINES_OUT
        jsr settle
        lines PULL_CLK
settle: ldx #4
; Waits 5 * X cycles, and leaves X at 0.
delay:  dex
        bne delay
        rts

; ---- Reading ----

; After talk_fast on channel 0: lets read_byte take all but the first two bytes in blocks, as a
; JiffyDOS computer's LOAD does. A drive cannot send a directory that way.
allow_blocks:
        lda protocol
        beq :+
        ldy #0
        lda (NAME),y
        cmp #'$'
        beq :+
        lda #BLOCKS_NEXT + 2
        sta protocol
:       rts

by_kernal:
        jsr ACPTR
        tax
        lda STATUS
        and #TIMED_OUT
        cmp #1
        txa
        rts

not_in_block:
        bmi by_kernal
        dex
        beq @byte
        dex
        beq @blocks
        dec protocol
@byte:  php
        sei
        await_high CLK_HIGH
        lines 0
        nop
        nop
        nop
        bit protocol
        jmp read_pairs
@blocks:
        jsr UNTLK
        lda #BLOCK_CHANNEL
        jsr talk_fast
        lda #BY_BLOCKS
        sta protocol
        php
        sei
next_block:
        lines 0
:       lda LINES_IN
        lsr
        bcc :-
        lsr
        bcc in_block
        ldx #60                 ; a pulse on CLK tells the file's end from a drive that has gone
        lda #END_OF_FILE
:       pha
        lda LINES_IN
        lsr
        pla
        bcc no_byte
        dex
        bne :-
timed_out:
        lda #END_OF_FILE | TIMED_OUT
no_byte:
        sta STATUS
        plp
at_end: sec
        rts

; The next byte in A, or carry at the end. Keeps Y.
read_byte:
        lda STATUS
        bne at_end
        ldx protocol
        dex
        bne not_in_block
        php
        sei
in_block:
        await_high DATA_HIGH
        ldx #RELEASED
        lines PULL_DATA
        lda LINES_IN
        lsr
        bcc next_block
        stx LINES_OUT
; The reads come 16, 27, 38 and 49 cycles after the edge that starts the byte.
read_pairs:
        lda LINES_IN
        and #3
        sta shifter
        nop
        lda LINES_IN
        asl
        asl
        sta pair_1
        lda LINES_IN
        and #3
        sta pair_2
        nop
        lda LINES_IN
        asl
        asl
        ldx protocol
        dex
        bne @status
@join:  and #$0C
        ora pair_2
        asl
        asl
        asl
        asl
        ora shifter
        eor pair_1
        and #$F3
        eor pair_1
        plp
        clc
        rts
@status:
        ldx LINES_IN            ; the drive holds it until we pull DATA
        pha
        lines PULL_DATA
        txa
        lsr
        bcc :+
        ldx #END_OF_FILE
        stx STATUS
        lsr
:       pla
        bcc @join
        bcs timed_out

; ---- Writing ----

; Sends A after listen_fast. Carry says that it is the last. Keeps Y.
write_byte:
        ldx protocol
        bne :+
        jmp CIOUT
:       php
        sei
        sta shifter
        lda #RELEASED | PULL_CLK
        bcc :+
        lda #RELEASED
:       pha
        lda shifter
        jsr spread_pair         ; bits 2 and 0
        pha
        lsr shifter
        lda shifter
        jsr spread_pair         ; 3 and 1
        pha
        lda shifter
        lsr
        lsr
        lsr
        sta shifter
        lsr
        lsr
        tax
        lda close_pairs,x       ; 6 and 7
        pha
        lda shifter
        and #3
        tax
        lda close_pairs,x       ; 4 and 5
        pha
        await_high DATA_HIGH
        lines 0
        nop
        ldx #5
; The lines change 12, 25, 38, 51 and 64 cycles after that.
@pair:  pla
        sta LINES_OUT
        dex
        bne @pair
        .assert >* = >@pair, lderror, "a branch across a page would take a cycle more"
        nop
        nop
        lines PULL_CLK
        ldx #4
        lda #DATA_HIGH
:       bit LINES_IN
        beq :+
        dex
        bne :-
        lda #TIMED_OUT | 1
        sta STATUS
:       plp
        rts

; The lines for bits 2 and 0 of A.
spread_pair:
        and #5
        tax
        lda spread_pairs,x
        rts

; CLK carries the first bit of a pair, and DATA the second.
spread_pairs:
        .byte RELEASED, RELEASED | PULL_DATA, 0, 0, RELEASED | PULL_CLK
        .byte RELEASED | PULL_CLK | PULL_DATA
close_pairs:
        .byte RELEASED, RELEASED | PULL_CLK, RELEASED | PULL_DATA, RELEASED | PULL_CLK | PULL_DATA
