; What the VIC-20 workloads share. `work` is copied to BLK5 and runs there for ever, so that nine
; cycles in ten select the cartridge. For each bank it fills a page of BLK1, copies that to BLK2
; with a different addressing mode, and checks the copy. Only a wrong byte ends the program.

.macro  run_from_blk5 choose_bank
        .local work, image, image_end, copy, bank, next_bank, fill, move, check, wrong
        ldx #0
copy:   lda image,x
        sta $A000,x
        inx
        cpx #image_end - image
        bne copy
        sei
        poke pointer, $00
        poke pointer+1, $40
        jmp $A000

image:  .org $A000
next_bank:
        inc bank
        lda bank
        choose_bank
        ldx #0
        lda bank
fill:   adc #$35
        eor $A000,x
        sta $2000,x
        inx
        bne fill
        ldy #0
move:   lda $2000,y
        sta (pointer),y
        iny
        bne move
check:  inc $4000,x
        dec $4000,x
        lda $2000,x
        cmp $4000,x
        bne wrong
        inx
        bne check
        jmp next_bank
wrong:  poke VERDICT, $FF
        jmp *
bank:   .byte 0
image_end = image + * - $A000
.endmacro
