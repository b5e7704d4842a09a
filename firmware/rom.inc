; Everything that the firmware needs of the computer's ROMs. docs/firmware.md lists the same
; addresses, and a test holds the two together.

; The KERNAL's jump table.
RESTOR = $FF8A
SECOND = $FF93
TKSA   = $FF96
SCNKEY = $FF9F
ACPTR  = $FFA5
CIOUT  = $FFA8
UNTLK  = $FFAB
UNLSN  = $FFAE
LISTEN = $FFB1
SETLFS = $FFBA
SETNAM = $FFBD
CHROUT = $FFD2
STOP   = $FFE1
GETIN  = $FFE4
PLOT   = $FFF0

; Fixed addresses, the same in the PAL and NTSC ROMs.
COLD_VECTOR   = $C000
READY         = $C474
MAIN_LOOP     = $C483
TAKE_LINE     = $C486
READ_LINE     = $C560
TOKENISE      = $C579
CLEAR         = $C659
EVALUATE      = $CD8A
TO_ADDRESS    = $D7F7
INIT_BASIC    = $E3A4
BANNER        = $E404
INIT_VECTORS  = $E45B
INIT_SCREEN   = $E518
INIT_MEMORY   = $FD8D
INIT_IO       = $FDF9
RESTORE_KEY   = $FEC7
RESET_VECTOR  = $FFFC
