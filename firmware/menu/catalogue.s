; The programs in the flash: records one after another from $08000, as docs/firmware.md lays out.
; A record's first byte loses one bit at each stage of writing, so a power cut spoils no other.

        .include "menu.inc"

CATALOGUE = $08000
FLASH_END = $80000

STATE_FREE  = $FF
STATE_BEGUN = $FE               ; the size is not to be trusted, and nothing follows it
STATE_SIZED = $FC
STATE_WHOLE = $F8

PREFIX_SIZE = 4                 ; the state and the size
HEADER_SIZE = PREFIX_SIZE + NAME_SIZE + .sizeof(plan)

        .zeropage
position: .res 3                ; a chip address
damaged:  .res 1

        .code

; Points cursor X at `position`.
seek:   lda position
        sta cursor::address,x
        lda position+1
        asl
        lda position+2
        rol
        ora #MODE_SUPER_ROM
        sta cursor::mode,x
        lda position+1
        and #$7F
        clc
        adc #$20
        bpl :+
        adc #$20
:       sta cursor::address+1,x
        rts

; Sets `number` to `position` plus `count`, and carry if that is past the end of the flash.
reach:  clc
        .repeat 3, n
        lda position+n
        adc count+n
        sta number+n
        .endrepeat
        bcs :+
        lda number
        cmp #<(FLASH_END + 1)
        lda number+1
        sbc #>(FLASH_END + 1)
        lda number+2
        sbc #^(FLASH_END + 1)
:       rts

.macro set_long to, value
        set_word to, value
        lda #^(value)
        sta to+2
.endmacro

; Lists the whole records, and leaves `position` at the free space. After bytes that are no record
; there is none.
scan:   jsr list_clear
        sta damaged
        set_long position, CATALOGUE
@record:
        lda position+2
        cmp #^FLASH_END
        bcs @done
        ldx #source
        jsr seek
        jsr far_get
        sta scratch
        cmp #STATE_FREE
        beq @done
        set_long count, PREFIX_SIZE
        lda scratch
        cmp #STATE_BEGUN
        beq @sized
        ora #STATE_SIZED ^ STATE_WHOLE
        cmp #STATE_SIZED
        bne @damaged
        .repeat 3, n
        jsr far_get
        sta count+n
        .endrepeat
        ora count+1
        bne @sized
        lda count
        cmp #HEADER_SIZE + 1
        bcc @damaged
@sized: jsr reach
        bcs @damaged
        lda scratch
        cmp #STATE_WHOLE
        bne :+
        jsr list_record
:       ldx #2
:       lda number,x
        sta position,x
        dex
        bpl :-
        bmi @record
@damaged:
        inc damaged
        set_long position, FLASH_END
@done:  rts

; `source` is at its name.
list_record:
        jsr list_add
        bcs @done
        lda #0
        sta at
:       jsr far_get
        jsr suit_case
        ldy at
        sta (this_item),y
        inc at
        cpy #NAME_SIZE - 1
        bne :-
        ldx #0
:       iny
        lda source,x
        sta (this_item),y
        inx
        cpx #.sizeof(cursor)
        bne :-
@done:  rts

cartridge_loader:
        jsr scan
        heading "CARTRIDGE LOADER"
        say RETURN, RETURN
        jsr list_choose
        ldy #item::source
        ldx #0
:       lda (this_item),y
        sta source,x
        iny
        inx
        cpx #.sizeof(cursor)
        bne :-
        .repeat .sizeof(plan), n
        jsr far_get
        sta the_plan+n
        .endrepeat
        jmp launch

flash_info:
        jsr scan
        heading "FLASH INFO"
        say RETURN, RETURN, "ENTRIES   "
        lda item_count
        jsr print_small
        say RETURN, "ALLOCATED "
        sec
        .repeat 3, n
        lda position+n
        sbc #<(CATALOGUE >> (8 * n))
        sta number+n
        .endrepeat
        jsr print_decimal
        say RETURN, "FREE      "
        sec
        .repeat 3, n
        lda #<(FLASH_END >> (8 * n))
        sbc position+n
        sta number+n
        .endrepeat
        jsr print_decimal
        jsr print_return
        jsr report_damage
        jmp pause

report_damage:
        lda damaged
        beq :+
        say RETURN, "?FOREIGN DATA. FLASH", RETURN, "FIRMWARE ERASES IT.", RETURN
:       rts

; Appends this_item, with the_plan and the files on the stage.
store_entry:
        ldy #NAME_SIZE - 1
:       lda (this_item),y       ; the scan makes a list of its own
        sta BUFFER,y
        dey
        bpl :-
        ldy #.sizeof(plan) - 1
:       lda the_plan,y
        sta BUFFER + NAME_SIZE,y
        dey
        bpl :-
        jsr scan
        clc
        .repeat 3, n
        lda staged+n
        adc #<(HEADER_SIZE >> (8 * n))
        sta count+n
        .endrepeat
        jsr reach
        bcs @full
        lda item_count
        cmp #ITEMS_MAX
        bcc :+
@full:  jsr report_damage
        give_up "?THE FLASH IS FULL"

:       say RETURN, "PROGRAMMING", RETURN
        lda #STATE_BEGUN
        jsr set_state
        .repeat 3, n
        lda count+n
        sta number+n
        jsr program
        .endrepeat
        lda #STATE_SIZED
        jsr set_state
        .repeat 3
        jsr far_step
        .endrepeat
        lda #0
        sta at
:       ldy at
        lda BUFFER,y
        jsr program
        inc at
        lda at
        cmp #HEADER_SIZE - PREFIX_SIZE
        bne :-
        jsr stage_rewind
        ldx #2
:       lda staged,x
        sta count,x
        dex
        bpl :-
:       jsr count_down
        bcs :+
        jsr far_get
        jsr program
        jmp :-
:       lda #STATE_WHOLE
        jsr set_state
        say "STORED "
        jsr print_decimal
        say " BYTES", RETURN
        jmp pause

set_state:
        pha
        ldx #target
        jsr seek
        pla
program:
        ldx #target
        jsr far_program
        bcs :+
        jmp far_step
:       give_up "?THE FLASH FAILED"
