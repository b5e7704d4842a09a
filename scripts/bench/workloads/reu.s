; Keeps an REU busy, with the screen on: it stashes, swaps, fetches and verifies 256 bytes over and
; over, at a new address each time. Only a failed verify ends the program.

STATUS  = $DF00
COMMAND = $DF01
VERDICT = $D7FF
FAULT   = $20
BUFFER  = $4000

        .word $0801
        .org $0801
        .word basic_end, 10
        .byte $9E, "2061", 0            ; 10 SYS2061
basic_end:
        .word 0

        sei
again:  ldx #6
:       lda transfer,x
        sta $DF02,x
        dex
        bpl :-
        lda #$B0                        ; stash, at once, with autoload
        sta COMMAND
        lda #$B2                        ; swap
        sta COMMAND
        lda #$B1                        ; fetch
        sta COMMAND
        lda #$B3                        ; verify
        sta COMMAND
        lda STATUS
        and #FAULT
        bne wrong
        ldx transfer+3
        txa
        adc BUFFER,x
        sta BUFFER,x
        inc transfer+3
        bne again
        inc transfer+4
        jmp again
wrong:  sta VERDICT
        jmp *

transfer:
        .word BUFFER
        .faraddr 0
        .word 256
