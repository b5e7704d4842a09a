/* DOS commands and file names, on a folder and a disk image that exist only in memory. Each line of
 * the input is a letter for what the computer does, a channel, and the bytes that it sends. */
#include "drive/dos.h"
#include "fuzz.h"

void fuzz_seeds(void) {
    SEED("o1@0:GAME,P,W\np1bytes\nc1\no2G*,P\nr2\no0$:G?ME=P\nr0\no3GAME,A\np3more\nc?\n");
    SEED("o?MD:SUB\no?CD//SUB/\no?CD:_\no?RD:SUB\no?C:B=A,A\no?R:C=B\no?S:A,C*\nr?\n");
    SEED("o?CP2\no?N:DISK,ID\no1FILE,S,W\np1x\nc1\no?C1:X=2:FILE\no0$=P\nr0\np?C\xD0\x01\r\nf?\n");
    SEED("o?T-RA\no?T-RI\no?T-WI2026-01-02T03:04:05\no?T-WAFRI. 01/02/26 03:04:05 AM\no?T-RB\n"
         "o?U0>\x09\no?UI\no?UJ\no?I\no?CD:X.D64\n");
    SEED("o?CP2\no?N:D,ID\no2#\no?U1 2 0 18 1\nr2\no?B-P 2 3\np2\x12\x01\no?U2:2,0,18,1\n"
         "o?B-R 2 0 1 0\no?B-W 2 1 1 0\no3##2\no?B-P 3 4 1\np3x\no4$\nr4\n");
    SEED("o2R,L,\x05\np2abcdefg\nf2\no?P\x62\x09\x01\x02\r\np2z\nr2\nc2\no?C2:S=R\no?CP2\n"
         "o?N:D,ID\no?C:S=1:R\no3S\nr3\np3y\nc3\no?S:S\n");
    SEED("o2R,L,\x05\np2a\no?P\x02\x09\x01\nc2\no2R\np2b\nr2\nc2\n");
    SEED("o2A,M\no?P\x02\x01\x02\np2x\nr2\nc2\no0*\no?XE0\no3A,L\nr3\np3x\no?XE-\no?XE4\no?XI2\n"
         "o?X*-\no?XW\no?X\no?X?\no?U\xCA\no?N:NEW.D71,ID\no?G-P\x02\nr?\n");
    SEED("o0$=T:*=L,P,>01/02/03 04:05 PM,<12/31/79\nr0\no5$\no?M-R\x01\x02\x03\nr?\n"
         "o?M-W\x77\x01\x01\x29\no?M-E\x01\x05\no1@:\xC1,U\nc1\no?R:\xC2=\xC1\n");
}

static void act(dos *d, uint8_t letter, unsigned channel, span text) {
    switch (letter) {
    case 'c':
        dos_close(d, channel);
        break;
    case 'p':
        for (size_t i = 0; i < text.size; i++)
            dos_put(d, channel, text.at[i]);
        break;
    case 'f':
        dos_flush(d);
        break;
    case 'r':
        for (unsigned i = 0; i < 100 && dos_pending(d, channel).size; i++) {
            fuzz_touch(dos_pending(d, channel).at, dos_pending(d, channel).size);
            dos_take(d, channel);
        }
        break;
    default:
        dos_open(d, channel, text);
    }
}

void fuzz_one(const uint8_t *bytes, size_t size) {
    static const uint8_t blank[174848];
    card folder;
    card image;
    card_open_bytes(&folder, "card", (span){blank, 0});
    folder.root->kind = CARD_FOLDER;
    card_create(folder.root, "a.prg", CARD_FILE, (span){blank, 300});
    card_create(folder.root, "x.d64", CARD_FILE, (span){blank, sizeof blank});
    card_open_bytes(&image, "y.d64", (span){blank, sizeof blank});
    dos d = {.roots = {folder.root, image.root}, .partition_count = 2};
    dos_reset(&d);

    span rest = {bytes, size};
    for (unsigned lines = 0; rest.size && lines < 32; lines++) {
        const span line = span_cut(&rest, '\n');
        if (line.size < 2)
            continue;
        /* A copy of its own, so that a read past its end is one that ASan sees. */
        uint8_t *own = memcpy(xrealloc(NULL, line.size), line.at, line.size);
        d.nanoseconds += 1000000000;
        act(&d, own[0], own[1] & 15, (span){own + 2, line.size - 2});
        free(own);
    }
    dos_free(&d);
    card_close(&folder);
    card_close(&image);
}
