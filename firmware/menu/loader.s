; The disk loader. It lists the entries of a LOADER file, and works through the steps of one: files
; go to the stage, and the rest into the_plan. Only then is the entry started or stored, so a
; missing file changes nothing. Lines are read as the original firmware was seen to read them.

        .include "menu.inc"
        .import next_digit

        .zeropage
line:        .res 2             ; the next one, in LOADER_TEXT
line_number: .res 2             ; of the one in BUFFER
storing:     .res 1             ; bit 7: the entry goes to flash
kind:        .res 1             ; of the file being staged
addressed:   .res 1             ; not 0: `first` holds its address
flawed:      .res 1             ; not 0: a step was skipped, or a file does not fit
progress:    .res 1

; Bits of `progress`.
SECOND_PASS   = $80
FILE_MISSING  = $40
COMMAND_SINCE = $01

        .code
flash_program:
        sec
        bcs :+
disk_loader:
        clc
:       ror storing
reload: ldx #$FF
        txs
        say UPPER_CASE
        jsr loader_heading
        jsr read_loader
        jsr list_entries
        jsr loader_heading      ; again, as the names may have changed the character set
        jsr list_choose
        jsr loader_heading
        jsr print_item
        say RETURN, RETURN
        jsr take_steps
        lda the_plan + plan::launch
        cmp #LAUNCH_RELOAD
        beq reload
        lda #FILE_NONE
        jsr stage_byte
        jsr stage_rewind
        bit storing
        bmi :+
        jmp launch
:       jmp store_entry

loader_heading:
        bit storing
        bmi :+
        heading "DISK LOADER"
        jmp :++
:       heading "FLASH PROGRAM"
:       say RETURN, RETURN
        rts

; ---- The LOADER file ----

read_loader:
        lda #@name_end - @name
        ldx #<@name
        ldy #>@name
        jsr SETNAM
        jsr open_file
        bcs @failed
        jsr read_byte           ; the load address
        jsr read_byte
        set_word line, LOADER_TEXT
        ldy #0
@next:  jsr read_byte
        bcs @end
        sta (line),y
        increment line
        lda line+1
        cmp #>LOADER_END - 1
        bne @next
        jsr close_file
        jmp too_big
@end:   tya                     ; ends a file that was cut short, wherever that was
:       sta (line),y
        iny
        cpy #8
        bne :-
        jsr close_file
        bcs @failed
        rts
@failed:
        say RETURN, "NO LOADER FILE READ", RETURN
        jmp pause
@name:  .byte "LOADER"
@name_end:

; Puts the next line in BUFFER as plain text, without its comment. Carry is set at the end.
next_line:
        ldy #1
        lda (line),y
        sec
        beq @done
        iny
        lda (line),y
        sta line_number
        iny
        lda (line),y
        sta line_number+1
        jsr @skip
        jsr @skip
        jsr @skip
        ldx #0
        stx quoted
        stx at
@next:  jsr @skip
        beq @end
        cmp #QUOTE
        bne :+
        inc quoted
:       tay
        lda quoted
        lsr
        tya
        bcs @keep
        bmi @token
        cmp #':'
        bne @keep
        lda #0
@keep:  jsr @put
        jmp @next
@end:   sta BUFFER,x
        jsr @skip
        clc
@done:  rts
@token: ldy #@tokens_end - @tokens
:       dey
        bmi @keep
        cmp @tokens,y
        bne :-
:       iny
        lda @tokens,y
        bmi @next
        jsr @put
        jmp :-
@put:   cpx #BUFFER_SIZE
        bcs :+
        sta BUFFER,x
        inx
:       rts
@skip:  increment line
        ldy #0
        lda (line),y
        rts
; All that BASIC makes tokens of in a step: RELOAD holds LOAD, and $DEF0 holds DEF.
@tokens:
        .byte $AA, "+", $8A, "RUN", $93, "LOAD", $96, "DEF", $9E, "SYS"
@tokens_end:
        .byte $80

list_entries:
        jsr list_clear
        set_word line, LOADER_TEXT
@line:  jsr next_line
        bcs @done
        jsr peek
        cmp #QUOTE
        bne @line
        jsr list_add
        bcc :+
        jmp too_big
:       jsr parse_name
        ldy #0
:       cpy NAME_LENGTH
        beq :+
        lda (NAME),y
        jsr suit_case
        sta (this_item),y
        iny
        cpy #NAME_SIZE
        bne :-
:       ldy #item::source
        lda line
        sta (this_item),y
        iny
        lda line+1
        sta (this_item),y
        jmp @line
@done:  rts

; ---- Steps ----

; The User Guide has the steps run in order, but the original firmware sends every DOS command first.
; So a file that is missing at its turn is looked for again once all commands have been sent.
take_steps:
        lda #0
        sta flawed
@pass:  sta progress
        ldy #item::source
        lda (this_item),y
        sta line
        iny
        lda (this_item),y
        sta line+1
        lda #0
        ldx #.sizeof(plan) - 1
:       sta the_plan,x
        dex
        bpl :-
        jsr stage_begin
@line:  jsr next_line
        bcs @over
        jsr peek
        cmp #QUOTE
        beq @over
        jsr step
        jmp @line
@over:  lda progress
        cmp #FILE_MISSING | COMMAND_SINCE
        bne :+
        lda #SECOND_PASS
        bne @pass
:       bit progress
        bvs failed
        lda the_plan + plan::launch     ; the original takes no entry without one, so we may be strict
        bne done
        lda flawed
        beq done
failed: jmp pause

step:   lda #'+'
        jsr take
        bne done
        lda #<steps
        ldy #>steps
        jmp dispatch

steps:  keyword "@", command
        keyword "BLKD", disable
        keyword "BLKP", protect
        keyword "BLK", protect
        keyword "NOIO", hide
        keyword "RUN", run
        keyword "SYS", sys
        keyword "RESET", reset
        keyword "RELOAD", again
        keyword "", file

bad_step:
        jsr fresh_line
        say "?BAD STEP IN "
        move_word line_number, number
        lda #0
        sta number+2
        jsr print_decimal
        jsr print_return
        inc flawed
done:   rts

; Gives a quoted text to SETNAM, or sets carry.
parse_quoted:
        jsr peek
        cmp #QUOTE
        sec
        bne done
        jmp parse_name

; An error is shown, and does not stop the entry.
command:
        jsr parse_quoted
        bcs bad_step
        bit progress
        bmi done
        bvc :+
        lda #FILE_MISSING | COMMAND_SINCE
        sta progress
:       jsr send_command
        bcc :+
        jmp pause
:       jmp check_status

hide:   lda #HIDE
        clc
        bcc :+
disable:
        jsr parse_blocks
:       ora the_plan + plan::resource
        sta the_plan + plan::resource
        bcs bad_step
        rts

protect:
        jsr parse_blocks
        ora the_plan + plan::protect
        sta the_plan + plan::protect
        bcs bad_step
        rts

sys:    lda at
        pha
        jsr parse_hex_word
        pla
        bcc :+
        sta at
        jsr parse_number
        bcc :+
        jmp bad_step
:       move_word number, the_plan + plan::address
        lda #LAUNCH_SYS
        bne set_launch
run:    lda #LAUNCH_RUN
        bne set_launch
reset:  lda #LAUNCH_RESET
        bne set_launch
again:  lda #LAUNCH_RELOAD
set_launch:
        sta the_plan + plan::launch
        rts

; A dollar sign and four digits, into `number`. Sets carry at anything else.
parse_hex_word:
        lda #'$'
        jsr take
        sec
        bne @done
        lda #16
        sta scratch
        ldy #4
@digit: jsr peek
        dex
        jsr next_digit
        bcs @done
        inc at
        ldx #4
:       asl number
        rol number+1
        dex
        bne :-
        ora number
        sta number
        dey
        bne @digit
        clc
@done:  rts

; "name"[,kind[,$address]]. The kind is one character, and all but B and C mean P. So "name",$3000
; has the kind $ and no address.
file:   jsr parse_quoted
        bcc :+
        jmp bad_step
:       lda #0
        sta kind
        sta addressed
        set_word first, CARTRIDGE
        lda #','
        jsr take
        bne @parsed
        jsr peek
        beq @parsed
        sta kind
        inc at
        lda #','
        jsr take
        bne @parsed
        jsr parse_hex_word
        bcs @parsed
        move_word number, first
        inc addressed
@parsed:
        bit progress
        bvs :+
        jsr load_file
:       jmp step                ; another may follow a file on its line

load_file:
        jsr open
        lda kind
        cmp #'C'
        beq stage_file
        jsr read_byte
        tay
        jsr read_byte
        ldx addressed
        bne stage_file
        sty first
        sta first+1

; The file's header goes before it, once its size is known.
stage_file:
        ldx #.sizeof(cursor) - 1
:       lda target,x
        sta source,x
        dex
        bpl :-
        .repeat 5
        jsr stage_byte
        .endrepeat
        lda STATUS
        pha
        jsr stage_rest
        pla
        bcc :+
        lda #FILE_MISSING
        ora progress
        sta progress
        rts
:       and #TIMED_OUT
        beq :+
        give_up "?THE FILE IS EMPTY"
:       lda kind
        cmp #'B'
        bne :+
        set_word first, $1201   ; for the check alone: no start of BASIC leaves more room
        lda #FILE_BASIC
        bne @known
:       cmp #'C'
        bne @code
        jsr has_load_address
        bne @code
        lda #0
        sta count
        lda #FILE_HEADED
        bne @known
@code:  lda #FILE_CODE
        ldx first               ; BASIC starts at $0401, $1001 or $1201
        dex
        bne @known
        lda #FILE_PLAIN
@known: sta kind
        jsr @put
        lda first
        jsr @put
        lda first+1
        jsr @put
        lda count
        jsr @put
        lda count+1
        jsr @put
        jmp check_fit
@put:   ldx #source
        jsr far_write
        jmp far_step

; A ROM is whole pages. With two bytes more, the first of them 0, it starts with a load address. Sets
; Z if so, unless the step's own address allows for those bytes.
has_load_address:
        lda count
        eor #2
        ora first
        bne @done
        ldx #.sizeof(cursor) - 1
:       lda source,x
        sta number,x
        dex
        bpl :-
        ldx #number
        .repeat 5
        jsr far_step
        .endrepeat
        jsr far_read
        tay
@done:  rts

; Warns of a file that does not lie within $0200-$7FFF, colour RAM or BLK5.
check_fit:
        jsr count_down
        bcc :+
        rts
:       lda first
        adc count
        lda first+1
        adc count+1
        bcs @outside
        ldx #2
@range: ldy first+1
        pha
        tya
        cmp @from,x
        pla
        bcc :+
        cmp @below,x
        bcs @outside
        rts
:       dex
        bpl @range
@outside:
        say "?IT DOES NOT FIT", RETURN
        inc flawed
        rts
@from:  .byte $02, $94, $A0
@below: .byte $80, $98, $C0

open:   ldy #0
:       lda (NAME),y
        jsr suit_case
        jsr CHROUT
        iny
        cpy NAME_LENGTH
        bne :-
        jsr print_return
        jsr open_file
        bcs :+
        rts
:       jmp pause
