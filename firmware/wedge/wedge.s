; The wedge: commands in direct mode. It runs in BLK5 or in RAM1-3, and never writes to itself.
; It stands in BASIC's main loop, so a running program loses no time to it.

        .include "names.inc"
        .import directory, dos_command, choose_drive, load_basic, load_code, save, verify
        .import print_range, hook_vectors, unhook_vectors
        .export syntax_error, expect_end, kernal_vectors

SWITCH = $0100                  ; room for the four bytes that may switch the wedge's own block off

        .segment "HEADER"
start:  .word restart, RESTORE_KEY
        .byte "A0", $C3, $C2, $CD
        jmp install             ; for SYS
        .assert * = start + WEDGE_RESTART, error, "the header has slipped"
restart:
        lda #8                  ; WEDGE_DRIVE
        jmp start_basic
        .assert * = start + WEDGE_VECTORS, error, "the header has slipped"
kernal_vectors:
        .word 0, 0

        .code
start_basic:
        ldx #$FF
        txs
        jsr init_machine
        jsr own_block
        cmp #RAM123
        bne :+
        lda #$10                ; BASIC must not have the 3K
        cmp MEM_BOTTOM+1
        bcc :+
        sta MEM_BOTTOM+1
:       cli
        jsr INIT_VECTORS
        jsr INIT_BASIC
        jsr BANNER
        ldx #$FB
        txs
        jsr install
        jmp READY

install:
        set_word MAIN_VECTOR, main_loop
        lda DRIVE
        bne :+
        lda start + WEDGE_DRIVE
        sta DRIVE
:       say "FE3 WEDGE ON", RETURN
        rts

own_block:
        lda #>start
        asl
        lda #BLK5
        bcs :+
        lda #RAM123
:       rts

; A command returns to READY. Whatever is not a command goes to BASIC as it was typed.
; STOP and RESTORE reset the KERNAL's vectors, so they are hooked anew each time. A program may
; overwrite the 3K block, so a wedge there hooks none.
main_loop:
        jsr own_block
        cmp #BLK5
        bne :+
        jsr hook_vectors
:       jsr READ_LINE
        push_address READY
        lda #0
        sta at
        lda #<commands
        ldy #>commands
        jmp dispatch

commands:
        keyword "$", directory
        keyword "@", dos_command
        keyword "/", load_basic
        keyword "%", load_code
        keyword LEFT_ARROW, save
        keyword ">", verify
        keyword "#", choose_drive
        keyword ",", convert
        keyword "BLKD", disable
        keyword "BLKP", protect
        keyword "BLK", protect_or_basic
        keyword "NOIO", hide
        keyword "RESET", reset
        keyword "OFF", off
        keyword "KILL", off
        keyword "OLD", old
        keyword "UNNEW", old
        keyword "", to_basic

; A word is a command only if it stands alone: OLD=1 is BASIC.
expect_alone:
        jsr peek
        beq return
        pla
        pla
to_basic:
        pla
        pla
        ldx #<(BUFFER - 1)
        ldy #>(BUFFER - 1)
        jmp TAKE_LINE

; Returns only if carry is clear and the line is over.
expect_end:
        bcs :+
        jsr peek
        beq return
:       pla
        pla
syntax_error:
        say "?SYNTAX ERROR", RETURN
return: rts

; ---- The cartridge ----

; Returns only if the registers answer. Hidden ones read as the last byte on the bus, $9C.
expect_registers:
        bit RESOURCE
        bpl return
        pla
        pla
        say "?REGISTERS ARE HIDDEN", RETURN
        rts

; The original firmware's older name for BLKP. BLK=1 is BASIC.
protect_or_basic:
        jsr parse_blocks
        bcc :+
        jmp to_basic
protect:
        jsr parse_blocks
:       jsr expect_end
        jsr expect_registers
        lda sum
        ora MODE
        sta MODE
        rts

disable:
        jsr parse_blocks
        jsr expect_end
        jsr expect_registers
        jsr own_block
        and sum
        beq :+
        jsr remove
:       ldx #3
:       lda @switch,x
        sta SWITCH,x
        dex
        bpl :-
        lda sum
        ora RESOURCE
        jmp SWITCH
@switch:
        sta RESOURCE
        rts

hide:   jsr expect_alone
        lda RESOURCE
        ora #HIDE
        sta RESOURCE
        rts

; In BLK5 the signature is the wedge's own.
reset:  jsr expect_alone
        jsr own_block
        cmp #BLK5
        beq @basic
        ldx #4
:       lda SIGNATURE,x
        cmp signature,x
        bne @basic
        dex
        bpl :-
        jmp (RESET_VECTOR)
@basic: lda DRIVE
        jmp start_basic

off:    jsr expect_alone
remove: set_word MAIN_VECTOR, MAIN_LOOP
        jsr unhook_vectors
        say "FE3 WEDGE OFF", RETURN
        rts

; ---- BASIC ----

; NEW clears only the first link.
old:    jsr expect_alone
        ldy #4
        lda (BASIC_START),y
        beq @none               ; no line is empty
        ldy #1
        tya
        sta (BASIC_START),y
        jsr relink
        bcc :+
@none:  ldy #1
        lda #0
        sta (BASIC_START),y
        dey
        sta (BASIC_START),y
        say "?NO PROGRAM", RETURN
        rts
:       lda pointer
        adc #2
        sta BASIC_END
        tax
        lda pointer+1
        adc #0
        sta BASIC_END+1
        tay
        move_word BASIC_START, first
        jsr print_range
        jsr CLEAR
        jmp READY

; Whatever is not a plain number is left to BASIC to work out.
convert:
        lda at
        sta BASIC_TEXT
        jsr parse_number
        bcs @evaluate
        jsr peek
        beq @show
@evaluate:
        lda #>BUFFER
        sta BASIC_TEXT+1
        lda #$FF
        sta LINE_NUMBER+1
        jsr TOKENISE
        jsr CHRGET
        jsr EVALUATE
        jsr TO_ADDRESS
        sty number
        sta number+1
        lda #0
        sta number+2
@show:  move_word number, sum
        jsr print_decimal
        say " "
        ldx sum
        lda sum+1
        jsr print_address
        say RETURN, "%"
        ldx #16
        lda sum+1
        bne @bit
        ldx #8
        lda sum
        sta sum+1
@bit:   asl sum
        rol sum+1
        lda #'0'
        adc #0
        jsr CHROUT
        dex
        bne @bit
        jmp print_return
