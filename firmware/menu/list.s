; A list of names to choose from, by keys or joystick.

        .include "menu.inc"
        .import go_to_row

FIRST_ROW = 2
PAGE      = 16                  ; a power of two

JOY_UP   = $04
JOY_DOWN = $08
JOY_FIRE = $20
REPEAT_JIFFIES = 15

        .zeropage
this_item:  .res 2
item_count: .res 1
chosen:     .res 1
shown:      .res 1              ; the item being drawn
stick:      .res 1              ; as last seen
stick_time: .res 1

        .code
list_clear:
        lda #0
        sta item_count
        rts

; Points this_item at a new item with a blank name, or sets carry if the list is full.
list_add:
        lda item_count
        cmp #ITEMS_MAX
        bcs @done
        inc item_count
        jsr find_item
        lda #' '
        ldy #NAME_SIZE - 1
:       sta (this_item),y
        dey
        bpl :-
        clc
@done:  rts

; Points this_item at number A.
find_item:
        .assert .sizeof(item) = 24 && <ITEMS = 0, error, "find_item multiplies by 24"
        sta this_item
        ldy #0
        asl
        bcc :+
        iny
        clc
:       adc this_item
        bcc :+
        iny
:       sty this_item+1
        .repeat 3
        asl
        rol this_item+1
        .endrepeat
        sta this_item
        lda this_item+1
        adc #>ITEMS
        sta this_item+1
        rts

; Takes a character of a name. A shifted letter is a capital, and needs the set with lower case.
; Keeps A, X and Y.
suit_case:
        pha
        cmp #$C1
        bcc :+
        sbc #$C1 - $61          ; PETSCII has each shifted letter twice
:       cmp #$61
        bcc :+
        cmp #$61 + 26
        bcs :+
        lda #LOWER_CASE
        jsr CHROUT
:       pla
        rts

; A name may hold colours and other codes, which would upset the rows.
print_item:
        ldy #0
:       lda (this_item),y
        and #$60
        beq :+
        lda (this_item),y
        cmp #QUOTE
        bne :++
:       lda #' '
:       jsr CHROUT
        iny
        cpy #NAME_SIZE
        bne :---
        rts

; Shows the list below a heading, and returns with this_item chosen. F8 goes to the main menu.
list_choose:
        lda item_count
        bne :+
        give_up "?NO ENTRIES"
:       lda #0
        sta chosen
        jsr read_stick
        sta stick
        ldx #FIRST_ROW + PAGE + 2
        jsr go_to_row
        say "F1,F3 PAGE UP,DOWN", RETURN, "F5,F7 TOP,BOTTOM", RETURN
        say "RETURN PICK, F8 BACK"
@page:  jsr draw_page
@mark:  lda #'>'
        jsr mark
@key:   jsr next_key
        ldx #@keys_end - @keys - 1
:       cmp @keys,x
        beq :+
        dex
        bpl :-
        cmp #F8
        beq @back
        cmp #RETURN
        bne @key
        lda chosen
        jmp find_item
@back:  jmp main_menu
:       txa
        pha
        lda #' '
        jsr mark
        pla
        tax
        lda chosen
        and @kept,x
        clc
        adc @step,x
        ldy @step,x             ; a move past either end stops there
        bpl :+
        bcs @moved
        lda #0
        beq @moved
:       bcs :+
        cmp item_count
        bcc @moved
:       ldx item_count
        dex
        txa
@moved: tax
        eor chosen
        stx chosen
        and #<-PAGE
        beq @mark
        bne @page
@keys:  .byte UP, DOWN, LEFT, RIGHT, F1, F3, F5, F7
@keys_end:
@kept:  .byte $FF, $FF, $FF, $FF, $FF, $FF, <-PAGE, <-PAGE
@step:  .byte <-1, 1, <-PAGE, PAGE, <-PAGE, PAGE, 0, PAGE - 1

; Puts A before the chosen item.
mark:   pha
        lda chosen
        jsr go_to_item
        pla
        jmp CHROUT

go_to_item:
        and #PAGE - 1
        clc
        adc #FIRST_ROW
        tax
        jmp go_to_row

draw_page:
        lda chosen
        and #<-PAGE
        sta shown
@row:   lda shown
        jsr go_to_item
        say " "
        lda shown
        cmp item_count
        bcs @blank
        jsr find_item
        jsr print_item
        jmp @next
@blank: ldx #NAME_SIZE
:       say " "
        dex
        bne :-
@next:  inc shown
        lda shown
        and #PAGE - 1
        bne @row
        ldx #FIRST_ROW + PAGE + 1
        jsr go_to_row
        say "PAGE "
        ldx chosen
        jsr print_page
        say " OF "
        ldx item_count
        dex
        jsr print_page
        say " "
        rts

print_page:
        txa
        .repeat 4
        lsr
        .endrepeat
        clc
        adc #1
        jmp print_small

read_stick:
        lda JOYSTICK
        eor #$FF
        and #JOY_UP | JOY_DOWN | JOY_FIRE
        rts

; A key, or the one that the joystick stands for. Contacts bounce, so it is read once a jiffy.
next_key:
        lda JIFFIES
        sta scratch
:       jsr GETIN
        tax
        bne @done
        lda JIFFIES
        cmp scratch
        beq :-
        jsr read_stick
        cmp stick
        bne @moved
        cmp #JOY_FIRE           ; which does not repeat
        bcs next_key
        dec stick_time
        bne next_key
@moved: sta stick
        ldx #REPEAT_JIFFIES
        stx stick_time
        tax
        beq next_key
        lda #RETURN
        cpx #JOY_FIRE
        bcs @done
        lda #DOWN
        cpx #JOY_DOWN
        bcs @done
        lda #UP
@done:  rts
