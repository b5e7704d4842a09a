; Opens W on drive 9 and leaves it open. Then tries to open X, and does not read the error.

        .include "program.inc"

SECOND = $FF93
CIOUT  = $FFA8
UNLSN  = $FFAE
LISTEN = $FFB1

.macro open channel, name
        lda #9
        jsr LISTEN
        lda #$F0 | channel
        jsr SECOND
        lda #name
        jsr CIOUT
        jsr UNLSN
.endmacro

        program $1400
        open 2, 'W'
        open 3, 'X'
        rts
