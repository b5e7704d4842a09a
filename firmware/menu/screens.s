; The main menu, and the screens that only show or choose.

        .include "menu.inc"

    .ifdef NEXT_VERSION         ; for the scenario that updates the firmware
        .define VERSION "NEXT"
    .else
        .define VERSION "1.0"
    .endif

COLUMNS = 22

        .zeropage
hidden: .res 1                  ; HIDE or 0
no_wedge:
        .res 1                  ; the same

        .code

; Clears the screen, and prints the text that follows the JSR in a bar.
title:  say WHITE, CLEAR_HOME, REVERSE
        ldx #COLUMNS
:       say " "
        dex
        bne :-
        say UP, RIGHT
        jmp print

; Waits for one of the keys in the table that follows the JSR, and goes to its routine with the
; row's number in X.
choose: pla
        sta pointer
        pla
        sta pointer+1
@key:   jsr wait_key
        sta scratch
        ldx #0
        ldy #1
@row:   lda (pointer),y
        beq @key
        iny
        iny
        cmp scratch
        beq @found
        iny
        inx
        bne @row
@found: lda (pointer),y
        pha
        dey
        lda (pointer),y
        pha
        rts

too_big:
        jsr fresh_line
        say "?IT DOES NOT FIT", RETURN
pause:  say RETURN, "PRESS A KEY"
        lda #0
        sta KEY_COUNT
        jsr wait_key
main_menu:
        ldx #$FF
        txs
        say UPPER_CASE
        heading "FINAL EXPANSION 3"
        jsr print
        .byte RETURN, " FIRMWARE ", VERSION, RETURN, RETURN, RETURN
        .byte "F1 RAM MANAGER", RETURN, RETURN
        .byte "F3 DISK LOADER", RETURN, RETURN
        .byte "F4 WEDGE COMMANDS", RETURN, RETURN
        .byte "F5 CARTRIDGE LOADER", RETURN, RETURN
        .byte "F6 UTILITIES", RETURN, RETURN
        .byte "F7 BASIC WITH WEDGE", RETURN, RETURN
        .byte "F8 BASIC ALONE", RETURN, RETURN
        .byte "C  CREDITS", RETURN, 0
@drive: ldx #21
        jsr go_to_row
        say "+- DRIVE "
        lda DRIVE
        jsr print_small
        say " "
        jsr choose
        on F1, ram_manager
        on F3, disk_loader
        on F4, wedge_help
        on F5, cartridge_loader
        on F6, utilities
        on F7, @with_wedge
        on F8, @alone
        on 'C', credits
        on '+', @next_drive
        on '-', @last_drive
        .byte 0
@with_wedge:
        ldx #0
        jmp start_with_wedge
@alone: ldx #0
        jmp start_basic
@last_drive:
        dec DRIVE
        bne :+
@next_drive:
        inc DRIVE
:       lda DRIVE
        and #7
        ora #8
        sta DRIVE
        bne @drive

        .export go_to_row
go_to_row:
        ldy #0
        clc
        jmp PLOT

ram_manager:
        lda #HIDE
        sta hidden
        asl
        sta no_wedge
        heading "RAM MANAGER"
        jsr print
        .byte RETURN, RETURN
        .byte "F1  3K RAM1-3", RETURN, RETURN
        .byte "F2  8K BLK1", RETURN, RETURN
        .byte "F3 16K BLK1,2", RETURN, RETURN
        .byte "F4 24K BLK1,2,3", RETURN, RETURN
        .byte "F5 27K RAM1-3,BLK1-3", RETURN, RETURN
        .byte "F6 NO RAM, NO WEDGE", RETURN, RETURN
        .byte "F7 35K ALL, WITH BLK5", RETURN, RETURN
        .byte "F8 BACK", 0
@toggles:
        ldx #19
        jsr go_to_row
        say "R  REGISTERS "
        bit hidden
        bmi :+
        say "VISIBLE"
        jmp :++
:       say "HIDDEN "
:       say RETURN, "W  WEDGE O"
        bit no_wedge
        bmi :+
        say "N "
        jmp :++
:       say "FF"
:       jsr choose
        on F1, @start
        on F2, @start
        on F3, @start
        on F4, @start
        on F5, @start
        on F6, @alone
        on F7, @start
        on F8, main_menu
        on 'R', @registers
        on 'W', @wedge
        .byte 0
@registers:
        lda hidden
        eor #HIDE
        sta hidden
        jmp @toggles
@wedge: lda no_wedge
        eor #HIDE
        sta no_wedge
        jmp @toggles
@start: bit no_wedge
        bmi @alone
        lda @blocks,x
        eor #BELOW_BLK5
        ora hidden
        tax
        jmp start_with_wedge
@alone: lda @blocks,x
        eor #BELOW_BLK5 | BLK5
        ora hidden
        tax
        jmp start_basic
@blocks:
        .byte RAM123, BLK1, BLK1 | BLK2, BLK1 | BLK2 | BLK3, BELOW_BLK5, 0, BELOW_BLK5 | BLK5

utilities:
        heading "UTILITIES"
        jsr print
        .byte RETURN, RETURN
        .byte "F1 FLASH PROGRAM", RETURN, RETURN
        .byte "F3 FLASH INFO", RETURN, RETURN
        .byte "F5 FLASH FIRMWARE", RETURN, RETURN
        .byte "F8 BACK", 0
        jsr choose
        on F1, flash_program
        on F3, flash_info
        on F5, flash_firmware
        on F8, main_menu
        .byte 0

wedge_help:
        heading "WEDGE COMMANDS"
        jsr print
        .byte RETURN, RETURN
        .byte "$ $A* $*=S  DIRECTORY", RETURN
        .byte "@           STATUS", RETURN
        .byte "@TEXT       COMMAND", RETURN
        .byte "/NAME       LOAD", RETURN
        .byte "%NAME,$AT   LOAD CODE", RETURN
        .byte LEFT_ARROW, "NAME       SAVE", RETURN
        .byte LEFT_ARROW, "NAME,$A,$B SAVE CODE", RETURN
        .byte ">NAME       VERIFY", RETURN
        .byte "# #9        DRIVE", RETURN
        .byte ",VALUE      CONVERT", RETURN, RETURN
        .byte "BLKD0,1,2   DISABLE", RETURN
        .byte "BLKP3,5     PROTECT", RETURN
        .byte "NOIO        HIDE I/O3", RETURN
        .byte "RESET       RESTART", RETURN
        .byte "OLD UNNEW   UNDO NEW", RETURN
        .byte "OFF KILL    WEDGE OFF", RETURN, 0
        jmp pause

credits:
        heading "CREDITS"
        jsr print
        .byte RETURN, RETURN
        .byte "THIS FIRMWARE IS PART", RETURN
        .byte "OF CARTBENCH, AND", RETURN
        .byte "SHARES ITS LICENCE.", RETURN, RETURN
        .byte "IT FOLLOWS THE FINAL", RETURN
        .byte "EXPANSION 3 USER", RETURN
        .byte "GUIDE BY SIMON ROWE.", RETURN, 0
        jmp pause
