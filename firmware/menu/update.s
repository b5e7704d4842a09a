; Replaces the firmware. The file is read and checked before anything is erased, and the work is
; then done from the computer's own RAM.

        .include "menu.inc"
        .import __UPDATER_LOAD__, __UPDATER_RUN__, __UPDATER_SIZE__

BLK5_PAGES = $20
BANK_PAGES = $80

        .zeropage
vendor: .res 1
device: .res 1

        .code
flash_firmware:
        heading "FLASH FIRMWARE"
        say RETURN, RETURN, "LOADING FE3FIRMWARE", RETURN
        lda #@name_end - @name
        ldx #<@name
        ldy #>@name
        jsr SETNAM
        jsr open_file
        bcc :+
        jmp pause
@name:  .byte "//:FE3FIRMWARE"
@name_end:
:       jsr stage_begin
        jsr stage_rest
        bcc :+
        jmp pause
:       jsr check_firmware

        ldx #0
:       .repeat 2, page
        lda __UPDATER_LOAD__ + 256 * page,x
        sta __UPDATER_RUN__ + 256 * page,x
        .endrepeat
        inx
        bne :-
        .assert __UPDATER_SIZE__ <= 512, error, "the updater has outgrown two pages"
        jsr identify
        say RETURN, "VENDOR "
        lda vendor
        jsr print_byte
        say " DEVICE "
        lda device
        jsr print_byte
        ldx #@chips_end - @chips - 2
@chip:  lda vendor
        cmp @chips,x
        bne :+
        lda device
        cmp @chips+1,x
        beq @known
:       dex
        dex
        bpl @chip
        give_up "?UNKNOWN CHIP"
@chips: .byte $01, $A4, $C2, $A4, $20, $E2, $37, $86    ; AMD, Macronix, ST, AMIC
@chips_end:
@known: say RETURN, RETURN, "THIS ERASES EVERY", RETURN, "PROGRAM IN THE FLASH."
        say RETURN, RETURN, "Y  GO ON", RETURN, "F8 BACK"
        lda #0
        sta KEY_COUNT
        jsr choose
        on 'Y', update
        on 'N', main_menu
        on F8, main_menu
        .byte 0

; A firmware is whole pages that end at the top of bank 0, with a signature where BLK5 shows it.
; Bytes after the last whole page are left out: the original's own disk image pads its last sector.
check_firmware:
        lda count+1
        sec
        sbc #BLK5_PAGES
        cmp #BANK_PAGES - BLK5_PAGES + 1
        bcs @bad
        pha
        jsr stage_rewind
        pla
        jsr window_page
        sta source+1
        lda #<SIGNATURE
        sta source
:       jsr far_get
        ldy source
        cmp signature - <SIGNATURE - 1,y
        bne @bad
        cpy #<SIGNATURE + 5
        bne :-
        lda #BANK_PAGES
        sbc count+1
        jsr window_page
        sta first+1
        rts
@bad:   give_up "?NOT A FIRMWARE"

; The CPU's page for page A of a bank.
window_page:
        clc
        adc #$20
        bpl :+
        adc #$20
:       rts

        .segment "UPDATER"

; Sends command A to the chip, which must be in view.
command:
        ldx #$AA
        stx $2555
        ldx #$55
        stx $22AA
        sta $2555
        rts

identify:
        lda #MODE_FLASH
        sta MODE
        lda #$90
        jsr command
        move_word $2000, vendor
        lda #$F0
        sta $2000
        lda #MENU_MODE
        sta MODE
        rts

update: ldx #erasing - messages
        jsr message
        jsr erase
        bcs @failed
        ldx #checking - messages
        jsr message
        jsr check_blank
        bcs @failed
        ldx #programming - messages
        jsr message
        jsr program
        bcs @failed
        ldx #finished - messages
        jsr @ask
        lda #0
        sta MODE
        jmp (RESET_VECTOR)
@failed:
        ldx #failed - messages  ; the file is still on the stage
        jsr @ask
        jmp update
@ask:   jsr message
        sta KEY_COUNT
:       jsr GETIN
        tax
        beq :-
        rts

message:
        lda messages,x
        beq :+
        jsr CHROUT
        inx
        bne message
:       rts

; DQ6 toggles until the chip has finished, and DQ5 rises if it gives up.
erase:  lda #MODE_FLASH
        sta MODE
        lda #$80
        jsr command
        lda #$10
        jsr command
@wait:  jsr @toggles
        beq @done
        lda $2000
        and #$20
        beq @wait
        jsr @toggles
        beq @done
        lda #$F0
        sta $2000
        sec
@done:  rts
@toggles:
        lda $2000
        eor $2000
        and #$40
        clc
        rts

; All four windows at once, through addresses that it changes itself.
check_blank:
        ldx #MODE_FLASH
@bank:  stx MODE
        lda #$1F
        sta scratch
@page:  lda scratch
        ora #$20
        sta @blk1+2
        eor #$20 ^ $40
        sta @blk2+2
        eor #$40 ^ $60
        sta @blk3+2
        eor #$60 ^ $A0
        sta @blk5+2
        lda #$FF
        ldy #0
@blk1:  and $2000,y
@blk2:  and $4000,y
@blk3:  and $6000,y
@blk5:  and $A000,y
        iny
        bne @blk1
        eor #$FF
        cmp #1
        bcs @done
        dec scratch
        bpl @page
        inx
        cpx #MODE_FLASH + 16
        bne @bank
        clc
@done:  rts

program:
        set_word source, $2000
        lda #MODE_SUPER_RAM | STAGE_BANK
        sta source + cursor::mode
        lda #MODE_SUPER_ROM
        sta target + cursor::mode
        lda #0
        sta target
        lda first+1
        sta target+1
@byte:  ldx #source
        jsr far_read
        ldx #target
        jsr far_program
        bcs @done
        inc source
        inc target
        bne @byte
        ldx #source
        jsr @next_page
        ldx #target
        jsr @next_page
        cmp #$C0
        bne @byte
        clc
@done:  rts
@next_page:
        inc cursor::address+1,x
        lda cursor::address+1,x
        cmp #$80
        bne :+
        lda #$A0
        sta cursor::address+1,x
:       rts

messages:
erasing:     .byte RETURN, RETURN, "ERASING", RETURN, 0
checking:    .byte "CHECKING", RETURN, 0
programming: .byte "PROGRAMMING", RETURN, 0
finished:    .byte "DONE. PRESS A KEY", 0
failed:      .byte "?FAILED. KEEP POWER", RETURN, "ON. A KEY TRIES AGAIN", 0
