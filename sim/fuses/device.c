#include "fuses/device.h"

#include <ctype.h>
#include <stdio.h>

#include "util/file.h"
#include "util/text.h"

enum { USUAL_GRADE = 10 };

static const struct {
    const char *prefix, *file, *project;
    bool (*read)(device *self, const char *path, const part_name *part, error *err);
} families[] = {
    [FAMILY_ATF15XX] = {"atf15", "prjbureau/database.json", "Project Bureau", atf_database_read},
    [FAMILY_XC9500XL] = {"xc95", "prjcombine/databases/xc9500xl.txt", "Project Combine",
                         xc_database_read}};

static bool append_lower(char *to, size_t room, const char *from, size_t count) {
    const size_t length = strlen(to);
    for (size_t i = 0; i < count && length + count < room; i++)
        to[length + i] = (char)tolower((unsigned char)from[i]);
    return length + count < room;
}

bool part_name_parse(part_name *self, const char *text) {
    *self = (part_name){0};
    size_t length = strcspn(text, "-");
    if (!length || !append_lower(self->chip, sizeof self->chip - 2, text, length))
        return false;
    if (strncmp(self->chip, "atf", 3) == 0) {
        /* The low-voltage and low-power versions have the same fuses. */
        char *suffix = self->chip + 3 + strspn(self->chip + 3, "0123456789");
        if (!*suffix || (strncmp(suffix, "as", 2) == 0 && !suffix[2 + strspn(suffix + 2, "vl")]))
            memcpy(suffix, "as", 3);
    }
    text += length + (text[length] == '-');
    for (; isdigit((unsigned char)*text) && self->grade < 1000; text++)
        self->grade = self->grade * 10 + (unsigned)(*text - '0');
    for (; *text; text++)
        if (*text != '-' && !append_lower(self->package, sizeof self->package, text, 1))
            return false;
    return true;
}

char *fuse_data_folder(const char *given) {
    const char *named = given ? given : getenv("CARTBENCH_FUSE_DATA");
    const char *data = getenv("XDG_DATA_HOME");
    const char *home = getenv("HOME");
    return named && *named ? xprintf("%s", named)
           : data && *data ? xprintf("%s/cartbench/fuse-data", data)
                           : xprintf("%s/.local/share/cartbench/fuse-data", home ? home : "");
}

static bool find_family(const part_name *part, cpld_family *family, error *err) {
    const size_t length = strlen(part->chip);
    for (*family = FAMILY_ATF15XX; *family <= FAMILY_XC9500XL; ++*family)
        if (strncmp(part->chip, families[*family].prefix, strlen(families[*family].prefix)) == 0 &&
            strcmp(part->chip + length - 2, *family == FAMILY_ATF15XX ? "as" : "xl") == 0 &&
            strcmp(part->chip, "atf1508as") != 0)
            return true;
    return fail(err,
                "the fuses of the part %s are not known; those of the ATF1502AS, ATF1504AS, "
                "XC9536XL, XC9572XL, XC95144XL and XC95288XL are",
                part->chip);
}

bool fuse_data_present(const char *folder, const part_name *part, error *err) {
    cpld_family family;
    if (!find_family(part, &family, err))
        return false;
    char *path = xprintf("%s/%s", folder, families[family].file);
    const bool present =
        file_exists(path) ||
        fail(err,
             "%s's fuse database is not at %s. Get it with `make fuse-data` (installed: "
             "cartbench-fuse-data), or name your copy with --fuse-data or CARTBENCH_FUSE_DATA.",
             families[family].project, path);
    free(path);
    return present;
}

device *device_open(const char *folder, const part_name *part, error *err) {
    cpld_family family;
    if (!find_family(part, &family, err) || !fuse_data_present(folder, part, err))
        return NULL;
    device *self = xcalloc(1, sizeof *self);
    self->family = family;
    self->folder = pool_text(&self->memory, folder);
    self->grade = part->grade ? part->grade : USUAL_GRADE;
    for (size_t i = 0; part->chip[i]; i++)
        self->name[i] = (char)toupper((unsigned char)part->chip[i]);
    char *path = xprintf("%s/%s", folder, families[family].file);
    const bool ok = families[family].read(self, path, part, err) &&
                    (!*part->package || device_choose_package(self, part->package, err));
    free(path);
    if (!ok)
        device_free(self);
    return ok ? self : NULL;
}

void device_free(device *self) {
    if (self)
        pool_free(&self->memory);
    free(self);
}

/* Xilinx's two letters for the kind of package, without its mark for lead-free, and the pins. */
static short_name package_key(const char *name) {
    static const char *const kinds[][2] = {
        {"plcc", "pc"}, {"tqfp", "tq"}, {"vqfp", "tq"}, {"vq", "tq"}, {"pqfp", "pq"}};
    short_name key = {""};
    snprintf(key.text, 3, "%s", name);
    for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
        if (strncasecmp(name, kinds[i][0], strlen(kinds[i][0])) == 0)
            memcpy(key.text, kinds[i][1], 2);
    snprintf(key.text + strlen(key.text), 8, "%s", name + strcspn(name, "0123456789"));
    return key;
}

const package *device_package(const device *self, const char *name) {
    for (size_t i = 0; i < self->package_count; i++)
        if (text_is(package_key(name).text, package_key(self->packages[i].name).text))
            return &self->packages[i];
    return NULL;
}

bool device_choose_package(device *self, const char *name, error *err) {
    self->pinout = device_package(self, name);
    if (self->pinout)
        return true;
    buffer names = {0};
    device_list_packages(self, 0, &names);
    error_set(err, "the %s has no package %s; it has %s", self->name, name, buffer_text(&names));
    buffer_free(&names);
    return false;
}

void device_list_packages(const device *self, unsigned pin_count, buffer *text) {
    const size_t start = text->size;
    for (size_t i = 0; i < self->package_count; i++)
        if (!pin_count || self->packages[i].pin_count == pin_count)
            buffer_printf(text, "%s%s", text->size > start ? ", " : "", self->packages[i].name);
}

unsigned device_pin_count(const device *self, unsigned pads) {
    unsigned count = 0;
    for (unsigned pad = 0; pad < pads; pad++)
        count += *self->pinout->pins[pad] != '\0';
    return count;
}

int package_pad(const package *self, const char *pin) {
    for (int pad = 0; *pin && pad < PADS_MAX; pad++)
        if (text_is(self->pins[pad], pin))
            return pad;
    return toupper((unsigned char)*pin) == 'P' ? package_pad(self, pin + 1) : -1;
}

uint32_t xc_fuse(const device *self, unsigned block, unsigned row, unsigned column, unsigned bit) {
    const unsigned blocks = self->block_count;
    const unsigned before =
        column < XC_WIDE_COLUMNS
            ? (column * blocks + block) * 8
            : XC_WIDE_COLUMNS * blocks * 8 + ((column - XC_WIDE_COLUMNS) * blocks + block) * 6;
    return row * 108 * blocks + before + bit;
}

uint32_t device_term_fuse(const device *self, unsigned cell, unsigned term, unsigned input,
                          bool inverted) {
    const unsigned block = cell / self->block_cells;
    const unsigned place = cell % self->block_cells;
    if (self->family == FAMILY_ATF15XX)
        return self->term_starts[cell][term] + self->input_points[block][input][inverted];
    return xc_fuse(self, block, 2 * input + !inverted, term + CELL_TERMS * (place % 3), place / 3);
}

short_name device_cell_name(const device *self, unsigned cell) {
    short_name name;
    if (self->family == FAMILY_ATF15XX)
        snprintf(name.text, sizeof name.text, "mc%u", cell + 1);
    else
        snprintf(name.text, sizeof name.text, "fb%u_%u", cell / self->block_cells + 1,
                 cell % self->block_cells + 1);
    return name;
}

short_name device_block_name(const device *self, unsigned block) {
    short_name name;
    if (self->family == FAMILY_ATF15XX)
        snprintf(name.text, sizeof name.text, "%c", 'A' + block);
    else
        snprintf(name.text, sizeof name.text, "FB%u", block + 1);
    return name;
}
