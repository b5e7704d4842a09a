; From power-on to the main menu, and from there to BASIC.

        .include "menu.inc"

HELD_SHIFT = 1
HELD_CBM   = 2
HELD_CTRL  = 4

WHITE_ON_BLUE = $6E
RESTORE_NMI   = $02

        .segment "HEADER"
        .word cold_start, RESTORE_KEY
        .byte "A0", $C3, $C2, $CD

        .segment "BELOW"
wedge:  .incbin "wedge-A000.bin"
WEDGE_PAGES = >(* - wedge + 255)
; The distances between the bytes that differ in a wedge for RAM1-3, and then a 0.
moves:  .include "wedge-moves.inc"
        .byte 0

        .code
cold_start:
        jsr install_stubs
        jsr unlock
        lda #BELOW_BLK5         ; so that the memory test is short, and the screen at $1E00
        sta RESOURCE
        lda #8
        jsr init_machine
        lda MODE
        cmp #MENU_MODE
        bne no_registers
        lda #0
        sta RESOURCE
        jsr SCNKEY
        lda MODIFIERS
        cmp #HELD_CBM
        beq sleep
        cmp #HELD_SHIFT
        bne :+
        ldx #BELOW_BLK5
        jmp start_with_wedge
:       pha
        lda #RESTORE_NMI        ; it would warm-start a BASIC that was never started
        sta VIA1_ENABLE
        lda #WHITE_ON_BLUE
        sta SCREEN_COLOURS
        cli
        pla
        cmp #HELD_CTRL
        bne :+
        jmp disk_loader
:       jmp main_menu

no_registers:
        say "?THE FE3 REGISTERS DO", RETURN, "NOT ANSWER"
        cli
:       jmp :-

; Start mode shows the same flash, and the next fetch from it locks the registers away.
sleep:  lda #0
        sta MODE
        cli
        jmp (COLD_VECTOR)

; So that a reset does not start what an earlier session left in BLK5.
clear_signature:
        set_word target, SIGNATURE
        lda #MODE_RAM_1
        sta target + cursor::mode
        lda #0
        ldx #target
        jmp far_write

; Both take the resource register's value in X.
start_basic:
        sei
        stx scratch
        jsr clear_signature
        lda RESET_VECTOR
        sec
        sbc #1
        tay
        lda RESET_VECTOR+1
        sbc #0
        pha
        tya
        pha
        lda #MODE_RAM_1
        ldx scratch
        jmp leave

; The wedge goes in BLK5, protected, unless X has BLK5's bit set: then the user has that block.
start_with_wedge:
        sei
        txa
        and #<~BLK5
        sta at
        txa
        and #BLK5
        bne @low
        lda #>WEDGE_HIGH
        ldx #MODE_RAM_1 | BLK5
        bne @copy
@low:   jsr clear_signature
        lda #>WEDGE_LOW
        ldx #MODE_RAM_1
@copy:  sta target+1
        pha
        lda #WEDGE_RESTART - 1
        pha
        txa
        pha
        lda #MODE_SUPER_ROM     ; reads come from this flash bank, and writes go to the user's RAM
        sta MODE
        set_word source, wedge
        ldy #0
        sty target
        move_word target, pointer
        ldx #WEDGE_PAGES
:       lda (source),y
        sta (target),y
        iny
        bne :-
        inc source+1
        inc target+1
        dex
        bne :-
        ldy #WEDGE_DRIVE
        lda DRIVE
        sta (pointer),y
        ldy #WEDGE_VECTORS + 3
:       lda IO_VECTORS - WEDGE_VECTORS,y
        sta (pointer),y
        dey
        cpy #WEDGE_VECTORS
        bcs :-
        bit pointer+1
        bmi :+
        jsr relocate
:       pla
        ldx at
        jmp leave

; Makes the copy at `pointer` a wedge for RAM1-3.
relocate:
        set_word source, moves
        ldy #0
@next:  lda (source),y
        beq @done
        clc
        adc pointer
        sta pointer
        bcc :+
        inc pointer+1
:       lda (pointer),y
        sec
        sbc #>(WEDGE_HIGH - WEDGE_LOW)
        sta (pointer),y
        increment source
        jmp @next
@done:  rts
