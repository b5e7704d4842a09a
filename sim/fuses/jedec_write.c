#include "fuses/encode.h"
#include "fuses/listing.h"

enum { ATF_FUSES_TO_A_FIELD = 96 };

static void write_bits(buffer *text, const uint8_t *fuses, size_t count) {
    buffer_append(text, " ", 1);
    for (size_t i = 0; i < count; i++)
        buffer_append(text, fuses[i] ? "1" : "0", 1);
}

/* openFPGALoader takes each field as one word of the flash, and each group as one block's part. */
static void write_xilinx_fuses(const device *chip, const uint8_t *fuses, buffer *text) {
    for (unsigned row = 0; row < XC_ROWS; row++)
        for (unsigned column = 0; column < XC_COLUMNS; column++) {
            buffer_printf(text, "L%07u", (unsigned)xc_fuse(chip, 0, row, column, 0));
            for (unsigned block = 0; block < chip->block_count; block++)
                write_bits(text, fuses + xc_fuse(chip, block, row, column, 0),
                           column < XC_WIDE_COLUMNS ? 8 : 6);
            buffer_printf(text, "*\n");
        }
}

static void write_atmel_fuses(const device *chip, const uint8_t *fuses, buffer *text) {
    for (size_t first = 0; first < chip->fuse_count; first += ATF_FUSES_TO_A_FIELD) {
        const size_t left = chip->fuse_count - first;
        buffer_printf(text, "L%05zu", first);
        write_bits(text, fuses + first, left < ATF_FUSES_TO_A_FIELD ? left : ATF_FUSES_TO_A_FIELD);
        buffer_printf(text, "*\n");
    }
}

void jedec_write(const device *chip, const uint8_t *fuses, buffer *text) {
    const bool atmel = chip->family == FAMILY_ATF15XX;
    if (!atmel)
        buffer_printf(text, "Programmer Jedec Bit Map\n" LISTING_CAUTION "\n\n");
    const size_t start = text->size;
    buffer_printf(text, "\002");
    if (atmel)
        buffer_printf(text, "JEDEC file for: %s\n" LISTING_CAUTION "\n*\n", chip->name);
    buffer_printf(text, "QF%zu*\nQP%u*\n%sN DEVICE %s*\n", chip->fuse_count,
                  chip->pinout->pin_count, atmel ? "F0*\n" : "QV0*\nF0*\nX0*\nJ0 0*\n",
                  device_title(chip).text);
    (atmel ? write_atmel_fuses : write_xilinx_fuses)(chip, fuses, text);
    buffer_printf(text, "C%04X*\n\003", jedec_fuse_checksum(fuses, chip->fuse_count));
    unsigned sum = 0;
    for (size_t i = start; i < text->size; i++)
        sum += (unsigned char)text->data[i];
    buffer_printf(text, "%04X\n", sum & 0xFFFF);
}
