; The machine, the cartridge, and the workspace that the menu and the wedge share.

        .include "rom.inc"

; ---- The computer's RAM and chips ----

BASIC_START = $2B
BASIC_END   = $2D
BASIC_TOP   = $37
LINE_NUMBER = $39               ; the high byte is $FF in direct mode
CHRGET      = $73
BASIC_TEXT  = $7A
STATUS      = $90
JIFFIES     = $A2
NAME_LENGTH = $B7
SECONDARY   = $B9
DEVICE      = $BA
NAME        = $BB
KEY_COUNT   = $C6
BUFFER      = $0200             ; the line being parsed, up to a 0
BUFFER_SIZE = 88
KEYS        = $0277
MEM_BOTTOM  = $0281
MODIFIERS   = $028D
MAIN_VECTOR = $0302
DRIVE       = $0313             ; unused by the ROMs. Ours: the wedge's own block may be protected.
IO_VECTORS  = $0330             ; for LOAD, and then for SAVE

CHARACTER_SET  = $9005          ; bit 1: the set with lower case
SCREEN_COLOURS = $900F
VIA1_ENABLE    = $911E
JOYSTICK       = $911F

; Bits of STATUS.
TIMED_OUT     = $02
VERIFY_FAILED = $10
END_OF_FILE   = $40
NO_DEVICE     = $80

; Secondary addresses on the serial bus, to which a channel's number is added.
DATA_CHANNEL = $60
CLOSE        = $E0
OPEN         = $F0

; BASIC's arithmetic registers, which hold nothing between two lines.
text    = $57                   ; 2 bytes
number  = $59                   ; 3
sum     = $5C                   ; 2
pointer = $5E                   ; 2
first   = $60                   ; 2: the start of a range
at      = $62                   ; how far into BUFFER
scratch = $63
code    = $64                   ; of the drive's last status, in BCD
quoted  = $65

; ---- The FE3 ----

MODE     = $9C02
RESOURCE = $9C03

MODE_FLASH     = $20
MODE_SUPER_ROM = $40
MODE_RAM_ROM   = $60
MODE_RAM_1     = $80
MODE_SUPER_RAM = $A0

; These protect a block in MODE, and switch it off in RESOURCE.
RAM123 = $01
BLK1   = $02
BLK2   = $04
BLK3   = $08
BLK5   = $10
HIDE   = $80
BELOW_BLK5 = RAM123 | BLK1 | BLK2 | BLK3

CARTRIDGE = $A000
SIGNATURE = $A004

; A wedge starts with a cartridge's header, wherever it lies. These follow it.
WEDGE_HIGH    = $A000
WEDGE_LOW     = $0400
WEDGE_RESTART = 12              ; starts BASIC with the wedge
WEDGE_DRIVE   = 13              ; the drive number that it starts with
WEDGE_VECTORS = 17              ; what the KERNAL has in IO_VECTORS

; ---- Characters ----

WHITE       = 5
RETURN      = 13
LOWER_CASE  = 14
DOWN        = 17
REVERSE     = 18
RIGHT       = 29
QUOTE       = 34
LEFT_ARROW  = $5F
F1 = 133
F2 = 137
F3 = 134
F4 = 138
F5 = 135
F6 = 139
F7 = 136
F8 = 140
UPPER_CASE  = 142
UP          = 145
CLEAR_HOME  = 147
LEFT        = 157

; ---- common/ ----

        .global print, print_return, fresh_line, print_byte, print_address, print_small
        .global print_decimal, wait_key
        .global peek, take, dispatch, parse_number, parse_address, parse_name, parse_rest
        .global parse_blocks
        .global begin_command, send_name, send_command, show_status, check_status
        .global begin_open, finish_open, open_file, close_file, no_drive
        .global talk_fast, listen_fast, allow_blocks, read_byte, write_byte
        .global init_machine, relink, signature

; Prints the text, and keeps X and Y.
.macro say a1, a2, a3, a4, a5, a6
        jsr print
        .byte a1
    .ifnblank a2
        say_more a2, a3, a4, a5, a6
    .endif
        .byte 0
.endmacro

.macro say_more a1, a2, a3, a4, a5
    .ifnblank a1
        .byte a1
        say_more a2, a3, a4, a5
    .endif
.endmacro

; A row of a table for `dispatch`. The last row has no word, and takes whatever is left.
.macro keyword word, routine
        .byte word, 0
        .word routine - 1
.endmacro

.macro move_word from, to
        lda from
        sta to
        lda from+1
        sta to+1
.endmacro

.macro set_word to, value
        lda #<(value)
        sta to
        lda #>(value)
        sta to+1
.endmacro

; In the zero page.
.macro increment word
        inc z:word
        bne *+4
        inc z:word+1
.endmacro

; So that the next RTS goes there.
.macro push_address address
        lda #>(address - 1)
        pha
        lda #<(address - 1)
        pha
.endmacro
