/* D64, D71 and D81 images. An image is too large to mutate whole, so the input damages a good one:
 * a byte for the format, and then patches of four bytes (sector, high and low; offset; value).
 * Whatever the damage, a file that the drive says it has written must read back. */
#include "drive/disk.h"
#include "fuzz.h"

#define NAME(text) ((span){(const uint8_t *)(text), sizeof(text) - 1})

static const struct {
    size_t size, directory; /* the header's sector */
} formats[] = {{174848, 357}, {175531, 357}, {196608, 357}, {349696, 357}, {822400, 1560}};

enum { FORMATS = sizeof formats / sizeof *formats };

static const uint8_t contents[700] = "the first bytes";

void fuzz_seeds(void) {
    for (unsigned i = 0; i < FORMATS; i++)
        seed_bytes((const uint8_t[]){i, 0, 1, 0, 18, 0, 1, 1, 1, 0, 1, 2, 0x84}, 13);
}

static const uint8_t *good_image(unsigned format) {
    static uint8_t *images[FORMATS];
    if (!images[format]) {
        disk d;
        images[format] = xcalloc(formats[format].size, 1);
        REQUIRE(disk_open(&d, images[format], formats[format].size));
        disk_format(&d, NAME("DISK"), NAME("ID"));
        for (const char *letter = "ABCDEFGH"; *letter; letter++)
            REQUIRE(!disk_write(&d, (span){(const uint8_t *)letter, 1}, TYPE_PRG,
                                (span){contents, 300}, NULL)
                         .code);
    }
    return images[format];
}

static void write_and_read_back(disk *d, const dir_entry *replaced, bool relative) {
    const span bytes = {contents, sizeof contents};
    const dos_status status = relative ? disk_write_records(d, NAME("NEW"), 70, bytes, replaced)
                                       : disk_write(d, NAME("NEW"), TYPE_SEQ, bytes, replaced);
    if (status.code)
        return;
    directory dir = {0};
    bool found = false;
    disk_list(d, &dir);
    for (size_t i = 0; i < dir.count && !found; i++) {
        buffer file = {0};
        found = span_is(name_span(&dir.entries[i].name), "NEW") &&
                !disk_read(d, &dir.entries[i], &file).code && file.size == sizeof contents &&
                memcmp(file.data, contents, sizeof contents) == 0;
        buffer_free(&file);
    }
    REQUIRE(found);
    free(dir.entries);
}

void fuzz_one(const uint8_t *bytes, size_t size) {
    if (!size)
        return;
    const unsigned format = bytes[0] % FORMATS;
    const size_t image_size = formats[format].size;
    uint8_t *image = memcpy(xrealloc(NULL, image_size), good_image(format), image_size);
    for (const uint8_t *patch = bytes + 1; patch + 4 <= bytes + size; patch += 4) {
        const size_t sector = formats[format].directory + (patch[0] << 8 | patch[1]);
        image[(sector * 256 + patch[2]) % image_size] = patch[3];
    }

    disk d;
    directory dir = {0};
    buffer out = {0};
    REQUIRE(disk_open(&d, image, image_size));
    disk_list(&d, &dir);
    dir.form = (listing_form)(size % 3);
    directory_print(&dir, 0, &out);
    disk_read_directory(&d, &out);
    uint8_t sector[DISK_SECTOR];
    const disk_block at = {bytes[size - 1], bytes[size / 2]};
    if (!disk_read_sector(&d, at, sector).code)
        REQUIRE(!disk_write_sector(&d, at, sector).code);
    for (size_t i = 0; i < dir.count && i < 16; i++)
        disk_read(&d, &dir.entries[i], &out);
    const unsigned action = dir.count ? bytes[0] / FORMATS % 5 : 0;
    if (action <= 1)
        write_and_read_back(&d, action ? dir.entries : NULL, size & 2);
    else if (action == 2)
        disk_remove(&d, dir.entries);
    else if (action == 3)
        disk_rename(&d, dir.entries, NAME("OTHER"));
    else
        disk_format(&d, NAME("AGAIN"), NAME(""));
    buffer_free(&out);
    free(dir.entries);
    free(image);
}
