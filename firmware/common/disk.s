; The drive, by calls on the serial bus, so that a program's logical files are left alone. Names
; and commands come from SETNAM. A routine that fails says why on the screen, and sets carry.

        .include "names.inc"

COMMAND_CHANNEL = $6F

begin_open:
        lda #OPEN
        bne listen
begin_command:
        lda #COMMAND_CHANNEL
listen: pha
        lda #0
        sta STATUS
        lda DRIVE
        sta DEVICE
        jsr LISTEN
        pla
        jsr SECOND
        lda STATUS
        asl
        bcc done
no_drive:
        jsr fresh_line
        say "?NO DRIVE "
        lda DRIVE
        jsr print_small
        jsr print_return
        sec
done:   rts

; Sends the name, and ends the message.
send_name:
        ldy #0
:       cpy NAME_LENGTH
        beq :+
        lda (NAME),y
        jsr CIOUT
        iny
        bne :-
:       jsr UNLSN
        lda STATUS
        bmi no_drive
        clc
        rts

send_command:
        jsr begin_command
        bcc send_name
        rts

; A file that is missing reads as empty, and close_file then tells.
open_file:
        jsr begin_open
        bcs done
        jsr finish_open
        bcs done
        jsr allow_blocks
        clc
        rts

finish_open:
        jsr send_name
        bcs done
        lda #DATA_CHANNEL
        jsr talk_fast
        clc
        rts

close_file:
        jsr UNTLK
        jsr check_status
        php
        lda #CLOSE
        jsr listen
        jsr UNLSN
        plp
        rts

; Both fail on a status of 20 or more. check_status shows only that.
show_status:
        lda #0
        beq :+
check_status:
        lda #'2'
:       sta scratch
        jsr begin_command       ; the KERNAL would wait for ever for a talker that is not there
        bcs done
        jsr UNLSN
        lda #COMMAND_CHANNEL
        jsr talk_fast
        jsr read_byte
        pha
        asl
        asl
        asl
        asl
        sta code
        pla
        cmp scratch
        ror scratch             ; bit 7: show it
        bpl :+
        pha
        jsr fresh_line
        pla
:       jsr @show
        jsr read_byte
        pha
        and #$0F
        ora code
        sta code
        pla
:       jsr @show
        jsr read_byte
        bcc :-
        jsr UNTLK
        lda code
        cmp #$20
        rts
@show:  bit scratch
        bpl :+
        jmp CHROUT
:       rts
