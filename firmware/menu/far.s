; Reaching the other banks of both chips. X names the cursor, and is kept.

        .include "menu.inc"
        .import __STUBS_LOAD__, __STUBS_RUN__, __STUBS_SIZE__

; These are in use after BASIC has been set up, so they lie where it keeps nothing.
        .segment "CURSORS": zeropage
source: .tag cursor
target: .tag cursor
count:  .res 3                  ; bytes of one file
staged: .res 3                  ; bytes since stage_begin

        .segment "STUBS"

; A write to BLK5 unlocks the registers, and any read of it locks them, so this cannot run there.
unlock: sta CARTRIDGE
back:   ldy #MENU_MODE
        sty MODE
        rts

far_read:
        lda cursor::mode,x
        sta MODE
        lda (cursor::address,x)
        jmp back

far_write:
        ldy cursor::mode,x
        sty MODE
        sta (cursor::address,x)
        jmp back

; Copies Y bytes from `source` to `target`, or 256 if Y is 0. Neither cursor moves.
far_copy:
        dey
        ldx source + cursor::mode
        stx MODE
        lda (source),y
        ldx target + cursor::mode
        stx MODE
        sta (target),y
        tya
        bne far_copy
        beq back

; Programs A, at a cursor that reads the flash. Sets carry if it does not read back in 2 ms. While
; the chip is busy bit 7 reads inverted, so its status cannot pass for the byte.
far_program:
        tay
        lda cursor::mode,x
        eor #MODE_SUPER_ROM ^ MODE_FLASH
        sta MODE
        lda #$AA
        sta $2555
        lda #$55
        sta $22AA
        lda #$A0
        sta $2555
        tya
        sta (cursor::address,x)
        ldy #0
:       cmp (cursor::address,x)
        clc
        beq back
        dey
        bne :-
        lda #$F0
        sta $2000
        sec
        bcs back

; Sets the mode to A and the resource register to X, and returns to an address that was pushed.
leave:  sta MODE
        stx RESOURCE
        rts

        .code
install_stubs:
        ldx #<(__STUBS_SIZE__ - 1)
:       lda __STUBS_LOAD__,x
        sta a:__STUBS_RUN__,x
        dex
        bpl :-
        rts

; Reads a byte at `source`, and moves on.
far_get:
        ldx #source
        jsr far_read
        jmp far_step

; Writes a byte at `target`, and moves on.
far_put:
        ldx #target
        jsr far_write
; A bank is BLK1, BLK2, BLK3 and BLK5, in that order. Keeps A.
far_step:
        inc cursor::address,x
        bne stepped
next_page:
        ldy cursor::address+1,x
        iny
        cpy #$80
        bne :+
        ldy #$A0
:       cpy #$C0
        bne :+
        ldy #$20
        inc cursor::mode,x
:       sty cursor::address+1,x
stepped:
        rts

; Takes one from `count`, or sets carry if it is 0.
count_down:
        lda count
        bne @low
        lda count+1
        bne @middle
        lda count+2
        sec
        beq @done
        dec count+2
@middle:
        dec count+1
@low:   dec count
        clc
@done:  rts

; ---- The stage, where files wait until all have been read ----

stage_begin:
        lda #0
        sta staged
        sta staged+1
        sta staged+2
        ldx #target
        bne :+
stage_rewind:
        ldx #source
:       lda #<$2000
        sta cursor::address,x
        lda #>$2000
        sta cursor::address+1,x
        lda #MODE_SUPER_RAM | STAGE_BANK
        sta cursor::mode,x
        rts

stage_byte:
        ldy target + cursor::mode
        cpy #MODE_SUPER_RAM + 16
        beq stage_full
        inc staged
        bne :+
        increment staged+1
:       jmp far_put
stage_full:
        jsr close_file
        jmp too_big

; Stages the rest of the open file, closes it, and leaves the size in `count`. Sets carry if the
; drive reports an error.
stage_rest:
        lda #0
        sta count
        sta count+1
        sta count+2
@check: lda target + cursor::mode
        cmp #MODE_SUPER_RAM + 16
        beq stage_full
        jsr STOP
        beq @stopped
@next:  jsr read_byte
        bcs @end
        ldx #target
        jsr far_write
        inc count
        bne :+
        inc count+1
        beq stage_full
:       inc target
        lda target
        and #$3F
        bne @next
        lda target
        bne @check
        jsr next_page
        jmp @check
@end:   clc
        .repeat 3, n
        lda staged+n
        adc count+n
        sta staged+n
        .endrepeat
        jmp close_file
@stopped:
        jsr close_file
        give_up "?STOPPED"
