; LOAD and SAVE at JiffyDOS speed. They are called as the KERNAL's routines behind IO_VECTORS are.

        .include "names.inc"
        .import kernal_vectors
        .export fast_load, fast_save, hook_vectors, unhook_vectors
        .exportzp LOAD_ADDRESS, SAVE_ADDRESS, END_ADDRESS

VERIFYING    = $93              ; we add bit 7 when a byte differs
MESSAGES     = $9D              ; bit 7: say what is going on
SAVE_POINTER = $AC
END_ADDRESS  = $AE
SAVE_ADDRESS = $C1
LOAD_ADDRESS = $C3

FIRST_DRIVE = 8
STOPPED     = 0                 ; the KERNAL's reasons for failing
NOT_FOUND   = 4
NOT_PRESENT = 5

our_vectors:
        .word fast_load, fast_save

; Another program's vectors are left alone.
hook_vectors:
        ldx #3
:       lda IO_VECTORS,x
        cmp kernal_vectors,x
        bne done
        dex
        bpl :-
        ldx #3
:       lda our_vectors,x
        sta IO_VECTORS,x
        dex
        bpl :-
done:   rts

unhook_vectors:
        ldx #2
@next:  lda IO_VECTORS+1,x
        cmp our_vectors+1,x
        bne :+
        lda kernal_vectors,x
        sta IO_VECTORS,x
        lda kernal_vectors+1,x
        sta IO_VECTORS+1,x
:       dex
        dex
        bpl @next
        rts

; Sets carry if a file has a name and is on a drive. Keeps A.
is_ours:
        ldx NAME_LENGTH
        cpx #1
        bcc done
        ldx DEVICE
        cpx #FIRST_DRIVE
        rts

fast_load:
        jsr is_ours
        bcs :+
        jmp (kernal_vectors)
:       cmp #1
        lda #0
        rol
        sta VERIFYING
        ldx #searching - messages
        jsr announce
        lda #OPEN
        jsr open
        bcs failed
        lda #DATA_CHANNEL
        jsr talk_fast
        jsr allow_blocks
        jsr read_byte
        sta END_ADDRESS
        jsr read_byte
        sta END_ADDRESS+1
        bcc :+
        jsr end_load
        lda #NOT_FOUND
failed: sec
        rts
:       lda SECONDARY
        bne :+
        move_word LOAD_ADDRESS, END_ADDRESS
:       lda #DATA_CHANNEL
        sta SECONDARY
        ldx #loading - messages
        lda VERIFYING
        beq :+
        ldx #verifying - messages
:       jsr message
        ldy #0
@stop:  jsr STOP
        beq @stopped
@next:  jsr read_byte
        bcs @end
        ldx VERIFYING
        bne @verify
        sta (END_ADDRESS),y
@step:  increment END_ADDRESS
        lda END_ADDRESS
        and #$1F
        bne @next
        beq @stop
@verify:
        cmp (END_ADDRESS),y
        beq @step
        lda #$80
        sta VERIFYING
        bne @step
@end:   jsr end_load
        bit VERIFYING
        bpl :+
        lda STATUS
        ora #VERIFY_FAILED
        sta STATUS
:       ldx END_ADDRESS
        ldy END_ADDRESS+1
        clc
        rts
@stopped:
        jsr end_load
stopped:
        lda #STOPPED
        sec
        rts

fast_save:
        jsr is_ours
        bcs :+
        jmp (kernal_vectors+2)
:       lda #OPEN | 1
        jsr open
        bcs @done
        ldx #saving - messages
        jsr announce
        lda #DATA_CHANNEL | 1
        sta SECONDARY
        jsr listen_fast
        move_word SAVE_ADDRESS, SAVE_POINTER
        lda SAVE_POINTER
        clc
        jsr write_byte
        ldy #0
        lda SAVE_POINTER+1
@next:  tax
        lda SAVE_POINTER
        cmp END_ADDRESS
        lda SAVE_POINTER+1
        sbc END_ADDRESS+1
        txa
        bcs @last
        jsr write_byte
        lda STATUS
        bne @end
        jsr STOP
        beq @stopped
        lda (SAVE_POINTER),y
        increment SAVE_POINTER
        jmp @next
@last:  jsr write_byte
@end:   jsr end_save
        clc
@done:  rts
@stopped:
        jsr end_save
        jmp stopped

; Sends secondary address A and the name. Fails as the KERNAL does if there is no such drive.
open:   ldx #0
        stx STATUS
        jsr listen
        lda STATUS
        asl
        lda #NOT_PRESENT
        bcs @done
        ldy #0
:       lda (NAME),y
        jsr CIOUT
        iny
        cpy NAME_LENGTH
        bne :-
        jsr UNLSN
        clc
@done:  rts

end_save:
        jsr UNLSN
        lda #CLOSE | 1
        bne :+
end_load:
        jsr UNTLK
        lda #CLOSE
:       jsr listen
        jmp UNLSN

listen: pha
        lda DEVICE
        jsr LISTEN
        pla
        jmp SECOND

; Message X and the file's name.
announce:
        jsr message
        bit MESSAGES
        bpl quiet
        ldy #0
:       lda (NAME),y
        jsr CHROUT
        iny
        cpy NAME_LENGTH
        bne :-
quiet:  rts

; `say` would change variables that the caller of LOAD may be using.
message:
        bit MESSAGES
        bpl quiet
        lda messages,x
        beq quiet
        jsr CHROUT
        inx
        bne message

messages:
searching: .byte RETURN, "SEARCHING FOR ", 0
loading:   .byte RETURN, "LOADING", 0
verifying: .byte RETURN, "VERIFYING", 0
saving:    .byte RETURN, "SAVING ", 0
