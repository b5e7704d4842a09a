; Keeps an UltiMem busy, over 32 pairs of banks.

        .include "vic20.inc"
        .include "ultimem/ultimem.inc"
        .include "workload.inc"

.macro  choose
        and #$1F
        ora #$20
        sta BLK1_BANK
        eor #$60
        sta BLK1_BANK+2
.endmacro

main:   poke BLK_CONFIG, $FF
        run_from_blk5 choose
