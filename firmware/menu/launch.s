; Starts an entry: sets the computer up for the_plan, and copies its files from `source`, which is
; on the stage or in the flash.

        .include "menu.inc"

        .segment "KEPT"
the_plan:    .tag plan
kept_source: .tag cursor

        .code
launch: sei
        ldx #$FB
        txs
        jsr clear_signature
        ldx #.sizeof(cursor) - 1
:       lda source,x
        sta kept_source,x
        dex
        bpl :-
        lda the_plan + plan::resource
        ora the_plan + plan::protect
        and #BELOW_BLK5
        sta RESOURCE            ; the memory test decides where BASIC and the screen go
        lda DRIVE
        jsr init_machine
        jsr INIT_VECTORS
        jsr INIT_BASIC
        jsr BANNER
        sei
        ldx #$FB
        txs
        lda #0
        sta RESOURCE
        ldx #.sizeof(cursor) - 1
:       lda kept_source,x
        sta source,x
        dex
        bpl :-
@next:  jsr far_get
        tay
        beq @start
        jsr copy_file
        jmp @next

@start: lda the_plan + plan::launch
        cmp #LAUNCH_RESET
        bne :+
        lda RESET_VECTOR
        ldx RESET_VECTOR+1
        bne @go
:       jsr CLEAR
        push_address READY
        lda the_plan + plan::launch
        cmp #LAUNCH_RUN
        bne :++
        ldx #4
        stx KEY_COUNT
:       lda @run-1,x
        sta KEYS-1,x
        dex
        bne :-
:       cli
        cmp #LAUNCH_SYS
        bne @leave
        lda the_plan + plan::address
        ldx the_plan + plan::address+1
@go:    tay
        bne :+
        dex
:       dey
        txa
        pha
        tya
        pha
@leave: lda the_plan + plan::protect
        ora #MODE_RAM_1
        ldx the_plan + plan::resource
        jmp leave
@run:   .byte "RUN", RETURN

; A is the file's kind.
copy_file:
        sta code
        jsr far_get
        sta target
        jsr far_get
        sta target+1
        jsr far_get
        sta count
        jsr far_get
        sta count+1
        lda #0
        sta count+2
        lda #MODE_RAM_1
        sta target + cursor::mode
        lda code
        cmp #FILE_BASIC
        bne :+
        move_word BASIC_START, target
        bne @copy
:       cmp #FILE_HEADED
        bne @copy
        jsr far_get
        jsr far_get
@copy:  move_word target, first
@more:  lda count
        ora count+1
        beq @copied
        jsr copy_some
        jmp @more
@copied:
        lda code
        cmp #FILE_PLAIN
        beq @done
        lda first               ; what else lands at the start of BASIC is BASIC's program
        cmp BASIC_START
        bne @done
        lda first+1
        cmp BASIC_START+1
        bne @done
        move_word target, BASIC_END
        lda code
        cmp #FILE_BASIC
        bne @done
        jmp relink
@done:  rts

; Copies as far as the next page of either cursor, and moves on. The zero page goes byte by byte.
copy_some:
        lda #0
        ldx target+1
        beq @sized
        lda source
        cmp target
        bcs :+
        lda target
:       eor #$FF
        ldx count+1
        bne @sized
        cmp count
        bcc @sized
        lda count
        sbc #1
@sized: sta scratch             ; one less than the number of bytes
        jsr is_in_use
        bcs :+
        ldy scratch
        iny
        jsr far_copy
:       clc
        lda count
        sbc scratch
        sta count
        bcs :+
        dec count+1
:       sec
        lda target
        adc scratch
        sta target
        bcc :+
        inc target+1
:       clc
        lda source
        adc scratch
        sta source
        ldx #source
        jmp far_step

; Sets carry if a byte at `target` would wreck the copying: in its variables, the stack or I/O3.
is_in_use:
        lda target+1
        bne @page
        lda #<quoted
        cmp target
        bcc @done
        lda target
        cmp #<source
@done:  rts
@page:  cmp #1
        beq @done
        and #$FC
        cmp #>MODE
        beq @done
        clc
        rts
