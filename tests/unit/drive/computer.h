/* computer.h: the computer's end of the serial bus, for the drive's tests. It sees only the three
 * lines, and polls them as a 6502 would. Each test gets an empty folder, `home`. */
#ifndef TEST_COMPUTER_H
#define TEST_COMPUTER_H

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "drive/drive.h"
#include "unit.h"
#include "util/file.h"
#include "util/random.h"

enum { ATN = SERIAL_ATN, CLK = SERIAL_CLK, DATA = SERIAL_DATA };
enum { ST_TIMEOUT = 0x02, ST_EOI = 0x40, ST_ABSENT = 0x80 };

static drive *unit;
static error err;
static char *home;
static buffer got;

static struct {
    uint64_t now; /* microseconds */
    uint8_t pulled, st, device;
    bool asks_jiffy, jiffy;
    unsigned poll; /* the time between two looks at the lines */
    int skew;      /* added to each JiffyDOS time */
} pc;

/* ---- Lines ---- */

static inline uint8_t low_lines(void) {
    return drive_serial(unit)->sync(drive_serial(unit), pc.now * 1000, pc.pulled) | pc.pulled;
}

static inline void pull(uint8_t lines, unsigned then_wait) {
    pc.pulled = lines;
    low_lines();
    pc.now += then_wait;
}

static inline bool await(uint8_t line, bool low, unsigned limit) {
    for (uint64_t end = pc.now + limit; pc.now <= end; pc.now += pc.poll)
        if (!!(low_lines() & line) == low)
            return true;
    return false;
}

static inline void expect(uint8_t line, bool low) {
    if (!await(line, low, 1000))
        ck_abort_msg("line %u never went %s", line, low ? "low" : "high");
}

/* ---- Bytes ---- */

static inline void send_standard(uint8_t byte, bool last, uint8_t atn) {
    if (!(low_lines() & DATA)) {
        pc.st |= ST_ABSENT;
        return;
    }
    pull(atn, 0);
    expect(DATA, false);
    if (last)
        expect(DATA, true), expect(DATA, false);
    for (unsigned bit = 0; bit < 8; bit++) {
        pull(atn | CLK, 20);
        if (bit == 7 && atn && pc.asks_jiffy && await(DATA, true, 400))
            pc.jiffy = await(DATA, false, 200);
        uint8_t data = byte >> bit & 1 ? 0 : DATA;
        pull(atn | CLK | data, 10), pull(atn | data, 20);
    }
    pull(atn | CLK, 0);
    expect(DATA, true);
}

static inline void send_jiffy(uint8_t byte, bool last) {
    static const unsigned pairs[4][3] = {{4, 5, 13}, {6, 7, 11}, {3, 1, 13}, {2, 0, 13}};
    expect(DATA, false);
    pull(0, 11 + pc.skew);
    for (int i = 0; i < 4; i++)
        pull((byte >> pairs[i][0] & 1 ? CLK : 0) | (byte >> pairs[i][1] & 1 ? DATA : 0),
             pairs[i][2]);
    pull(last ? 0 : CLK, 15), pull(CLK, 4);
    expect(DATA, true);
}

static inline int receive_standard(void) {
    expect(CLK, false);
    pull(0, 0);
    if (!await(CLK, true, 256)) {
        pc.st |= ST_EOI;
        pull(DATA, 60), pull(0, 0);
        if (!await(CLK, true, 256))
            return pc.st |= ST_TIMEOUT, -1;
    }
    int byte = 0;
    for (unsigned bit = 0; bit < 8; bit++) {
        expect(CLK, false);
        byte |= !(low_lines() & DATA) << bit;
        expect(CLK, true);
    }
    pull(DATA, 20);
    return byte;
}

/* Ends 58 microseconds after `edge`. */
static inline int sample_pairs(uint64_t edge) {
    static const unsigned times[] = {15, 25, 36, 47};
    int byte = 0;
    for (unsigned i = 0; i < 4; i++) {
        pc.now = edge + times[i] + pc.skew;
        uint8_t low = low_lines();
        byte |= ((low & CLK ? 0 : 1) | (low & DATA ? 0 : 2)) << 2 * i;
    }
    pc.now = edge + 58 + pc.skew;
    return byte;
}

static inline int receive_jiffy(void) {
    expect(CLK, false);
    pull(0, 0);
    int byte = sample_pairs(pc.now);
    uint8_t status = low_lines();
    pull(DATA, 20);
    pc.st |= status & CLK ? 0 : status & DATA ? ST_EOI : ST_EOI | ST_TIMEOUT;
    return pc.st & ST_TIMEOUT ? -1 : byte;
}

/* Returns the number of blocks. */
static inline unsigned receive_jiffy_load(void) {
    for (unsigned blocks = 0;; blocks++) {
        pull(0, 0);
        expect(CLK, false);
        if (!(low_lines() & DATA)) {
            expect(CLK, true);
            return blocks;
        }
        expect(DATA, false);
        for (;;) {
            uint64_t edge = pc.now;
            pull(DATA, 4);
            if (low_lines() & CLK)
                break;
            pull(0, 0);
            buffer_printf(&got, "%c", sample_pairs(edge));
            pc.now += 20;
        }
    }
}

/* ---- Messages ---- */

/* `secondary` is 0 after UNLISTEN and UNTALK. */
static inline void attention(uint8_t primary, uint8_t secondary) {
    pc.jiffy = false;
    pull(pc.pulled | ATN, 20), pull(ATN | CLK, 1000);
    send_standard(primary, false, ATN);
    if (secondary) {
        pc.now += 1000;
        send_standard(secondary, false, ATN);
    }
    bool talk = secondary && primary & 0x40;
    pull(talk ? CLK | DATA : CLK, 20);
    if (talk || !secondary)
        pull(talk ? DATA : 0, 0);
    if (talk && !pc.st)
        expect(CLK, true);
}

static inline void tell(uint8_t secondary, const void *bytes, size_t size) {
    pc.st = 0;
    attention(0x20 | pc.device, secondary);
    for (size_t i = 0; i < size && !pc.st; i++)
        if (pc.jiffy)
            send_jiffy(((const uint8_t *)bytes)[i], i + 1 == size);
        else
            send_standard(((const uint8_t *)bytes)[i], i + 1 == size, 0);
    attention(0x3F, 0);
}

/* Appends up to `limit` bytes to `got`. */
static inline void hear(unsigned channel, size_t limit) {
    pc.st = 0;
    attention(0x40 | pc.device, 0x60 | channel);
    for (int byte; limit-- && !pc.st;)
        if ((byte = pc.jiffy ? receive_jiffy() : receive_standard()) >= 0)
            buffer_printf(&got, "%c", byte);
    attention(0x5F, 0);
}

static inline void open_file(unsigned channel, const char *name) {
    tell(0xF0 | channel, name, strlen(name));
}

static inline void close_file(unsigned channel) { tell(0xE0 | channel, NULL, 0); }

static inline const char *status(void) {
    buffer_free(&got);
    hear(15, 100);
    return buffer_text(&got);
}

static inline const char *dos(const char *text) {
    tell(0x6F, text, strlen(text));
    return status();
}

static inline const char *save_bytes(const char *name, const void *bytes, size_t size) {
    open_file(1, name), tell(0x61, bytes, size), close_file(1);
    return status();
}

static inline const char *save(const char *name, const char *text) {
    return save_bytes(name, text, strlen(text));
}

static inline const char *load(const char *name) {
    buffer_free(&got);
    open_file(0, name), hear(0, SIZE_MAX), close_file(0);
    return buffer_text(&got);
}

/* As LIST shows it, with runs of spaces squeezed and | between lines. */
static inline const char *listing(const char *name) {
    const uint8_t *at = (const uint8_t *)load(name) + 2;
    buffer text = {0};
    for (; got.size && at[1]; at++) {
        buffer_printf(&text, "%u ", at[2] | at[3] << 8);
        for (at += 4; *at; at++)
            if (*at != 0x12 && (*at != ' ' || text.data[text.size - 1] != ' '))
                buffer_printf(&text, "%c", *at);
        text.size -= text.data[text.size - 1] == ' ';
        buffer_printf(&text, "|");
    }
    buffer_free(&got);
    got = text;
    return buffer_text(&got);
}

#define STARTS(text, prefix)                                                                       \
    do {                                                                                           \
        const char *whole = (text);                                                                \
        ck_assert_msg(strncmp(whole, prefix, strlen(prefix)) == 0, "got %s", whole);               \
    } while (0)

/* ---- The user's files. Paths are relative to `home`. ---- */

static inline void put_file(const char *path, const void *bytes, size_t size) {
    ck_assert_msg(file_write_input(path, bytes, size, &err), "%s", err.text);
}

static inline void put_text(const char *path, const char *text) {
    put_file(path, text, strlen(text));
}

static inline bool file_holds(const char *path, const void *bytes, size_t size) {
    buffer file = {0};
    bool same = file_read(path, 1 << 20, &file, &err) && file.size == size &&
                memcmp(file.data, bytes, size) == 0;
    buffer_free(&file);
    return same;
}

/* The same 200000 bytes each time. */
static inline const uint8_t *noise(void) {
    static uint8_t bytes[200000];
    uint64_t seed = 8;
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)random_next(&seed);
    return bytes;
}

static inline void plug_in_all(const char *const *items, size_t count, bool write_through) {
    ck_assert(drive_close(unit, &err));
    unit = drive_open(items, count, write_through, &err);
    ck_assert_msg(unit, "%s", err.text);
    pc.pulled = 0;
}

static inline void plug_in(const char *path, bool write_through) {
    plug_in_all(&path, 1, write_through);
}

static inline void set_up(void) {
    memset(&pc, 0, sizeof pc);
    pc.device = 8, pc.poll = 7;
    home = folder_make_temporary(NULL, &err);
    ck_assert(home && chdir(home) == 0 && folder_make("card", &err));
}

static inline void tear_down(void) {
    ck_assert(drive_close(unit, &err));
    unit = NULL;
    folder_remove(home);
    free(home);
}

#endif
