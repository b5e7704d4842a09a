; Reads the line in BUFFER from `at` on: a wedge command, or a step of a LOADER file. Spaces between
; words do not count. A routine that fails sets carry.

        .include "names.inc"

; The next character in A, and `at` in X. Z is set at the end of the line.
peek:   ldx at
        dex
:       inx
        lda BUFFER,x
        cmp #' '
        beq :-
        stx at
        ora #0
        rts

; Moves past character A and sets Z, if that is next.
take:   sta scratch
        jsr peek
        cmp scratch
        bne :+
        inc at
        lda #0
:       rts

; Moves past the first `keyword` of the table at A/Y that is next, and goes to its routine.
dispatch:
        sta text
        sty text+1
        ldy #0
@row:   jsr peek
@letter:
        lda (text),y
        beq @found
        iny
        inx
        cmp BUFFER-1,x
        beq @letter
        dey
:       iny
        lda (text),y
        bne :-
        iny
        iny
        iny
        bne @row
@found: stx at
        iny
        iny
        lda (text),y
        pha
        dey
        lda (text),y
        pha
        rts

; A comma and a number.
parse_address:
        lda #','
        jsr take
        sec
        bne done
; Decimal, $hexadecimal or %binary, up to 65535, into `number`.
parse_number:
        jsr peek
        ldy #16
        cmp #'$'
        beq :+
        ldy #2
        cmp #'%'
        beq :+
        ldy #10
        dex
:       sty scratch
        lda #0
        sta number
        sta number+1
        sta number+2
        jsr next_digit
        bcs done
@digit: sta sum
        lda #0
        sta sum+1
        ldy scratch
:       lda sum
        adc number
        sta sum
        lda sum+1
        adc number+1
        sta sum+1
        bcs done
        dey
        bne :-
        move_word sum, number
        jsr next_digit
        bcc @digit
        stx at
        clc
done:   rts

; The value of the character after X, in base `scratch`.
        .export next_digit
next_digit:
        inx
        lda BUFFER,x
        sec
        sbc #'0'
        cmp #10
        bcc :+
        sbc #'A' - '0'
        cmp #6
        bcs done
        adc #10
:       cmp scratch
        rts

; These give a text to SETNAM, and fail if it is empty. Without quotes, a name ends at a comma.
parse_rest:
        ldy #0
        beq :+
parse_name:
        ldy #','
:       lda #QUOTE
        jsr take
        bne :+
        ldy #QUOTE
:       sty scratch
        ldx at
        dex
:       inx
        lda BUFFER,x
        beq :+
        cmp scratch
        bne :-
:       tay
        txa
        cpy #QUOTE
        bne :+
        inx
:       sec
        sbc at
        ldy at
        stx at
        pha
        tya
        tax
        ldy #>BUFFER
        pla
        jsr SETNAM
        lda #0
        cmp NAME_LENGTH
        rts

; A list such as 0,1,5. Gives the blocks' bits in A and in `sum`, even if it fails because more is
; on the line or a block does not exist. The original firmware needs no commas, and takes 4 for 5.
parse_blocks:
        ldy #1                  ; 0 once there is a digit
        lda #0
        sta sum
        sta sum+1               ; counts the blocks that do not exist
@next:  jsr peek
        eor #'0'
        cmp #10
        bcs @end
        inc at
        tax
        lda @bits,x
        ora sum
        sta sum
        ldy #0
        cpx #4
        beq :+
        cpx #6
        bcc :++
:       inc sum+1
:       lda #','
        jsr take
        jmp @next
@end:   jsr peek
        ora sum+1
        bne :+
        tya
:       cmp #1
        lda sum
        rts
@bits:  .byte RAM123, BLK1, BLK2, BLK3, BLK5, BLK5, 0, 0, 0, 0
