; What the parts of the menu share.
;
; The menu runs from flash in BLK5, with RAM in all other blocks and its screen at $1E00. It reaches every
; other bank through stubs in the stack page, the one place that no program loads to and that
; outlasts the KERNAL's memory test.

        .include "names.inc"

MENU_MODE = MODE_RAM_ROM | BLK5

LOADER_TEXT = $2000             ; the LOADER file
LOADER_END  = $8000
ITEMS       = $0400             ; a list's items
ITEMS_MAX   = 255
STAGE_BANK  = 3                 ; files wait in SRAM, from this bank on

NAME_SIZE = 20

.struct item
        name   .res ::NAME_SIZE ; padded with spaces
        source .res 3           ; its place in LOADER_TEXT or in the flash
        unused .res 1
.endstruct

; A place in either chip.
.struct cursor
        address .word           ; as the CPU sees it
        mode    .byte           ; which shows its bank
.endstruct

; How to start an entry. The flash catalogue stores it as it is.
.struct plan
        protect  .byte          ; blocks
        resource .byte          ; blocks to switch off, and HIDE
        launch   .byte
        address  .word          ; for LAUNCH_SYS
.endstruct

.enum
        LAUNCH_READY
        LAUNCH_RUN
        LAUNCH_SYS
        LAUNCH_RESET
        LAUNCH_RELOAD           ; never stored
.endenum

; An entry's files follow each other: a kind, an address, a size, and that many bytes.
.enum
        FILE_NONE               ; the end; nothing follows it
        FILE_BASIC
        FILE_CODE
        FILE_HEADED             ; the first two bytes are to be left out
        FILE_PLAIN              ; as FILE_CODE, but it never sets the end of BASIC's program
.endenum

        .globalzp source, target, count, staged, this_item, item_count
        .global the_plan, kept_source
        .global far_read, far_write, far_copy, far_program, leave, unlock, install_stubs
        .global far_get, far_put, far_step, stage_begin, stage_rewind, stage_byte, stage_rest
        .global count_down, clear_signature
        .global main_menu, title, choose, pause, too_big
        .global start_basic, start_with_wedge
        .global list_clear, list_add, list_choose, print_item, suit_case
        .global disk_loader, flash_program, launch
        .global cartridge_loader, flash_info, store_entry, flash_firmware

; Clears the screen and prints a heading.
.macro heading words
        jsr title
        .byte words, 0
.endmacro

; A row of the table after `jsr choose`, which ends in a 0.
.macro on key, routine
        .byte key
        .word routine - 1
.endmacro

; Says what went wrong, waits for a key, and goes back to the main menu.
.macro give_up words
        jsr fresh_line
        say words, RETURN
        jmp pause
.endmacro
