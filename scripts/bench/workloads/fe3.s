; Keeps an FE3 busy, in RAM 1 mode. Both registers change for each page.

        .include "vic20.inc"
        .include "fe3/fe3.inc"
        .include "workload.inc"

.macro  choose
        and #$09                        ; RAM1-3 and BLK3, which the work leaves alone
        sta RESOURCE
        ora #RAM_1
        sta MODE
.endmacro

main:   open_cartridge
        run_from_blk5 choose
