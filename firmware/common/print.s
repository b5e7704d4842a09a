; Text and numbers on the screen, and keys.

        .include "names.inc"

; Prints the text that follows the JSR, up to a 0. Keeps X and Y.
print:  pla
        sta text
        pla
        sta text+1
        tya
        pha
        ldy #0
:       increment text
        lda (text),y
        beq :+
        jsr print_capital
        jmp :-
:       pla
        tay
        lda text+1
        pha
        lda text
        pha
        rts

; A letter is shifted if the screen has lower case, so that it shows as a capital in either set.
print_capital:
        cmp #'A'
        bcc :+
        cmp #'Z' + 1
        bcs :+
        pha
        lda CHARACTER_SET
        lsr
        lsr
        pla
        bcc :+
        ora #$80
:       jmp CHROUT

; Ends the row, unless it is empty.
fresh_line:
        sec
        jsr PLOT
        tya
        bne print_return
        rts
print_return:
        lda #RETURN
        jmp CHROUT

; Prints A * 256 + X as $HHHH.
print_address:
        pha
        lda #'$'
        jsr CHROUT
        pla
        jsr print_byte
        txa
print_byte:
        pha
        lsr
        lsr
        lsr
        lsr
        jsr @digit
        pla
        and #$0F
@digit: cmp #10
        bcc :+
        adc #'A' - '0' - 10 - 1
:       adc #'0'
        jmp CHROUT

; Prints A in decimal.
print_small:
        sta number
        lda #0
        sta number+1
        sta number+2
; Prints all three bytes of `number`, and leaves it 0. The digits wait on the stack, above a 0.
print_decimal:
        lda #0
        pha
@divide:
        lda #0
        ldx #24
@bit:   asl number
        rol number+1
        rol number+2
        rol
        cmp #10
        bcc :+
        sbc #10
        inc number
:       dex
        bne @bit
        ora #'0'
        pha
        lda number
        ora number+1
        ora number+2
        bne @divide
        pla
:       jsr CHROUT
        pla
        bne :-
        rts

wait_key:
        jsr GETIN
        tax
        beq wait_key
        rts
