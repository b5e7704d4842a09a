; The wedge's commands for the drive.

        .include "names.inc"
        .import syntax_error, expect_end, fast_load, fast_save
        .importzp LOAD_ADDRESS, SAVE_ADDRESS, END_ADDRESS
        .export directory, dos_command, choose_drive, load_basic, load_code, save, verify
        .export print_range

FILE_EXISTS   = $63
NOT_PRESENT   = 5               ; from LOAD and SAVE
STOP_KEY      = 3
LONGEST_NAME  = 16

last = pointer                  ; one past the end of what is saved

choose_drive:
        jsr peek
        beq @show
        jsr parse_number
        jsr expect_end
        lda number
        and #<~7
        eor #8
        ora number+1
        beq :+
        say "?DRIVES ARE 8 TO 15", RETURN
        rts
:       lda number
        sta DRIVE
@show:  say "DRIVE "
        lda DRIVE
        jsr print_small
        jmp print_return

dos_command:
        jsr parse_rest
        bcs :+
        jsr send_command
        bcs done
:       jmp show_status

; The screen has 22 columns, so a run of spaces is printed as one, except in a file's name.
directory:
        jsr parse_rest
        jsr begin_open
        bcs done
        lda #'$'
        jsr CIOUT
        jsr finish_open
        bcs done
        jsr read_word           ; the load address
        lda #0
        sta code                ; what a quote does to `quoted`: nothing in the disk's own name
@line:  jsr read_word           ; the link
        jsr read_word
        bcs @end
        jsr print_decimal
        lda #0
        sta quoted
@gap:   ldy #' '
@next:  jsr read_byte
        bcs @end
        tax
        beq @line_end
        bit quoted
        bmi :+
        cmp #' '
        beq @gap
:       tya
        beq :+
        jsr CHROUT
:       txa
        jsr CHROUT
        ldy #0
        cpx #QUOTE
        bne @next
        lda quoted
        eor code
        sta quoted
        jmp @next
@line_end:
        lda #$80
        sta code
        jsr print_return
        jsr STOP
        bne @line
@end:   jmp close_file

read_word:
        jsr read_byte
        sta number
        jsr read_byte
        sta number+1
        lda #0
        sta number+2
done:   rts

; ---- Loading ----

load_basic:
        jsr parse_name
        jsr expect_end
        move_word BASIC_START, first
        jsr load
        bcs done
        stx BASIC_END
        sty BASIC_END+1
        jsr print_range
        jsr relink
        jsr CLEAR
        jmp READY

load_code:
        jsr parse_name
        bcs @given
        jsr peek
        beq @own
        jsr parse_address
@given: jsr expect_end
        move_word number, first
        jmp @load
@own:   jsr open_file           ; LOAD does not tell where a file began
        bcs done
        jsr read_word
        move_word number, first
        jsr close_file
        bcs done
@load:  jsr load
        bcs done
; From `first` up to X/Y.
print_range:
        tya
        pha
        txa
        pha
        jsr fresh_line
        say "FROM "
        ldx first
        lda first+1
        jsr print_address
        say " TO "
        pla
        tax
        pla
        jsr print_address
        jmp print_return

; Loads at `first`, and gives the end in X/Y.
load:   ldy #0
        jsr set_drive
        move_word first, LOAD_ADDRESS
        lda #0
        jsr fast_load
        bcs failed
        stx last
        sty last+1
        jsr check_status        ; a read error only cuts the file short
        ldx last
        ldy last+1
        rts

; A is the KERNAL's reason.
failed: cmp #NOT_PRESENT
        bne :+
        jmp no_drive
:       jsr show_status
        sec
        rts

set_drive:
        lda #1
        ldx DRIVE
        jmp SETLFS

verify: jsr parse_name
        jsr expect_end
        ldy #1
        jsr set_drive
        lda #1
        jsr fast_load
        bcs failed
        jsr fresh_line
        lda STATUS
        and #VERIFY_FAILED
        bne :+
        say "VERIFIED", RETURN
        rts
:       say "?VERIFY ERROR", RETURN
        rts

; ---- Saving ----

save:   move_word BASIC_START, first
        move_word BASIC_END, last
        jsr parse_name
        bcs @parsed
        jsr peek
        clc
        beq @parsed
        jsr parse_address
        bcs @parsed
        move_word number, first
        jsr parse_address
        bcs @parsed
        move_word number, last
        lda first
        cmp last
        lda first+1
        sbc last+1
@parsed:
        jsr expect_end
@save:  ldy #1
        jsr set_drive
        move_word first, SAVE_ADDRESS
        move_word last, END_ADDRESS
        jsr fast_save
        bcc :+
        jmp failed
:       jsr show_status
        lda code
        cmp #FILE_EXISTS
        bne @done
        say "A ABORT", RETURN, "R REPLACE", RETURN
        say "U UPDATE (KEEP OLD)", RETURN
@ask:   jsr wait_key
        cmp #'A'
        beq @done
        cmp #STOP_KEY
        beq @done
        cmp #'R'
        beq @replace
        cmp #'U'
        bne @ask
        lda #'S'
        jsr name_backup
        jsr UNLSN
        lda #'R'
        jsr name_backup
        lda #'='
        jsr CIOUT
        jsr find_colon
        jsr send_tail
        jmp @cleared
@replace:
        lda #'S'
        jsr name_folder
        jsr send_tail
@cleared:
        jsr UNLSN
        jsr check_status
        bcs @done
        jmp @save
@done:  rts

; Sets Y to where the file's own name starts, after any partition and path.
find_colon:
        ldy NAME_LENGTH
:       dey
        bmi :+
        lda (NAME),y
        cmp #':'
        bne :-
:       iny
        rts

; Begins command A with the name's path and a colon, and leaves Y after them.
name_folder:
        pha
        jsr begin_command
        pla
        jsr CIOUT
        jsr find_colon
        tya
        bne :+
        lda #':'
        jmp CIOUT
:       sty scratch
        ldy #0
        beq send_part

; The same, and then the name that an old file is kept under.
name_backup:
        jsr name_folder
        lda #$27                ; '
        jsr CIOUT
        tya
        clc
        adc #LONGEST_NAME - 1
        cmp NAME_LENGTH
        bcc :+
send_tail:
        lda NAME_LENGTH
:       sta scratch
; Sends the name from Y up to `scratch`.
send_part:
        cpy scratch
        bcs :+
        lda (NAME),y
        jsr CIOUT
        iny
        bne send_part
:       rts
