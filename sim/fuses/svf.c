/* SVF for an ATF15xxAS: the commands of Microchip's ATMISP, with Project Bureau's table of where
 * each fuse lies in the flash. */
#include <ctype.h>

#include "fuses/encode.h"
#include "fuses/listing.h"
#include "util/file.h"
#include "util/text.h"

enum { WORDS = 0x301, WORD_BITS_MAX = 512, TABLE_BYTES_MAX = 16 << 20 };
enum { FIRST_TERM_WORD = 0x00C, OPTION_WORD = 0x100, JTAG_WORD = 0x200, SIGNATURE_WORD = 0x300 };

typedef struct {
    uint8_t bits[WORDS][WORD_BITS_MAX];
    unsigned widths[WORDS]; /* 0 where there is no word */
} flash;

/* A line is FUSE,WORD,BIT. A bit that no fuse stands for has a number past the last, and stays
 * erased. */
static bool take_line(flash *to, const device *chip, const uint8_t *fuses, char *line) {
    unsigned long numbers[3];
    for (int i = 0; i < 3; i++) {
        if (!isdigit((unsigned char)*line))
            return false;
        numbers[i] = strtoul(line, &line, 10);
        line += *line == ',';
    }
    const unsigned long fuse = numbers[0], word = numbers[1], bit = numbers[2];
    if (word >= WORDS || bit >= WORD_BITS_MAX)
        return false;
    to->bits[word][bit] = fuse >= chip->fuse_count || fuses[fuse];
    to->widths[word] = bit < to->widths[word] ? to->widths[word] : (unsigned)bit + 1;
    return true;
}

static bool pack(flash *to, const device *chip, const uint8_t *fuses, error *err) {
    char *path = xprintf("%s/prjbureau/fusemap/%s_jed2svf.csv", chip->folder, chip->name);
    for (char *c = strrchr(path, '/'); *c; c++)
        *c = (char)tolower((unsigned char)*c);
    buffer bytes = {0};
    text_reader text = {0};
    memset(to->bits, 1, sizeof to->bits);
    bool ok = file_read(path, TABLE_BYTES_MAX, &bytes, err) &&
              text_open(&text, path, bytes.data, bytes.size, err);
    ok = ok && (text_next_line(&text) || fail(err, "%s is empty", path));
    for (char *line; ok && (line = text_next_line(&text));)
        ok = take_line(to, chip, fuses, line) ||
             text_fail(&text, err, "expected a fuse, a word and a bit of the %s", chip->name);
    ok = ok &&
         ((to->widths[OPTION_WORD] && to->widths[JTAG_WORD]) || fail(err, "%s is cut short", path));
    text_close(&text);
    buffer_free(&bytes);
    free(path);
    return ok;
}

/* With `ones`, as many bits that are all 1. */
static void write_hex(buffer *text, const flash *from, unsigned word, bool ones) {
    const unsigned width = from->widths[word];
    buffer_printf(text, "(");
    for (unsigned digit = (width + 3) / 4; digit-- > 0;) {
        unsigned value = 0;
        for (unsigned bit = 4 * digit; bit < 4 * digit + 4 && bit < width; bit++)
            value |= (unsigned)(ones || from->bits[word][bit]) << bit % 4;
        buffer_printf(text, "%x", value);
    }
    buffer_printf(text, ")");
}

static void program_word(buffer *text, const flash *from, unsigned word) {
    buffer_printf(text, "SIR 10 TDI (2a1);\nSDR 11 TDI (%03x);\nSIR 10 TDI (%03x);\nSDR %u TDI ",
                  word, 0x290 + (word >> 8), from->widths[word]);
    write_hex(text, from, word, false);
    buffer_printf(text, ";\nSIR 10 TDI (29e);\nSTATE IDLE;\nRUNTEST 30001E-6 SEC;\n"
                        "SIR 10 TDI (2bf);\nSTATE IDLE;\n");
}

static void verify_word(buffer *text, const flash *from, unsigned word) {
    buffer_printf(text,
                  "SIR 10 TDI (2a1);\nSDR 11 TDI (%03x);\nSIR 10 TDI (28c);\nSTATE IDLE;\n"
                  "RUNTEST 20001E-6 SEC;\nSIR 10 TDI (%03x);\nSDR %u TDI ",
                  word, 0x290 + (word >> 8), from->widths[word]);
    write_hex(text, from, word, false);
    buffer_printf(text, "\n\tTDO ");
    write_hex(text, from, word, false);
    buffer_printf(text, "\n\tMASK ");
    write_hex(text, from, word, true);
    buffer_printf(text, ";\nSTATE IDLE;\n");
}

#define ENTER                                                                                      \
    "RUNTEST 50021E-6 SEC;\nSTATE RESET;\nSTATE IDLE;\nRUNTEST 50021E-6 SEC;\n"                    \
    "SIR 10 TDI (280);\nSDR 10 TDI (1b9);\nSTATE IDLE;\n"
#define ERASE                                                                                      \
    "SIR 10 TDI (2b3);\nSIR 10 TDI (29e);\nSTATE IDLE;\nRUNTEST 210001E-6 SEC;\n"                  \
    "SIR 10 TDI (2bf);\nSTATE IDLE;\nSTATE RESET;\nRUNTEST 50001E-6 SEC;\nSTATE IDLE;\n"
#define LEAVE                                                                                      \
    "SIR 10 TDI (280);\nSDR 10 TDI (000);\nSTATE IDLE;\nRUNTEST 10001E-6 SEC;\nSTATE RESET;\n"     \
    "RUNTEST 50021E-6 SEC;\n"

/* The product terms, then the other words of the array, and last the word that arms the pins. */
static unsigned words_in_order(const flash *from, bool without_jtag, unsigned *order) {
    static const unsigned ranges[][2] = {{FIRST_TERM_WORD, 0x0E0},
                                         {0, FIRST_TERM_WORD},
                                         {0x0E0, OPTION_WORD},
                                         {JTAG_WORD, JTAG_WORD + 1},
                                         {SIGNATURE_WORD, SIGNATURE_WORD + 1},
                                         {OPTION_WORD, OPTION_WORD + 1}};
    unsigned count = 0;
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++)
        for (unsigned word = ranges[i][0]; word < ranges[i][1]; word++)
            if (from->widths[word] && !(without_jtag && word == JTAG_WORD))
                order[count++] = word;
    return count;
}

static void write_commands(const device *chip, const flash *from, buffer *text) {
    /* Shutting JTAG off, or forbidding reads, acts at once. So that word then comes last of all. */
    const bool locks = memchr(from->bits[JTAG_WORD], 0, from->widths[JTAG_WORD]);
    unsigned order[WORDS];
    const unsigned count = words_in_order(from, locks, order);
    buffer_printf(text, "// Erases, programs and verifies an %s.\n// " LISTING_CAUTION "\n",
                  device_title(chip).text);
    if (locks)
        buffer_printf(text, "// WARNING: its last word shuts JTAG off, or forbids reading.\n");
    buffer_printf(text,
                  "TRST ABSENT;\nENDIR IDLE;\nENDDR IDLE;\nHDR 0;\nHIR 0;\nTDR 0;\nTIR 0;\n" ENTER
                  "SIR 10 TDI (059);\nSDR 32 TDI (ffffffff)\n\tTDO (0%.4s03f)\n\tMASK (ffffffff);\n"
                  "STATE IDLE;\n" ERASE LEAVE ENTER,
                  chip->name + strlen("ATF"));
    for (unsigned i = 0; i < count; i++)
        program_word(text, from, order[i]);
    for (unsigned i = 0; i < count; i++)
        verify_word(text, from, order[i]);
    if (locks)
        program_word(text, from, JTAG_WORD);
    buffer_printf(text, LEAVE);
}

bool svf_write(const device *chip, const uint8_t *fuses, buffer *text, error *err) {
    if (chip->family != FAMILY_ATF15XX)
        return fail(err,
                    "SVF is written only for the ATF15xx; openFPGALoader and xc3sprog take the "
                    "%s's .jed file as it is",
                    chip->name);
    flash *words = xcalloc(1, sizeof *words);
    const bool ok = pack(words, chip, fuses, err);
    if (ok)
        write_commands(chip, words, text);
    free(words);
    return ok;
}
