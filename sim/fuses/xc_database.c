/* Reads one XC9500XL from Project Combine's xc9500xl.txt.
 *
 * The file is a list of sections, `KIND NAME {` to `}`. A device names its chip, its packages
 * (bonds) and its speeds; three tables of bits serve all devices, and a chip holds a fourth. */
#include <stddef.h>
#include <stdio.h>

#include "fuses/device.h"
#include "util/file.h"
#include "util/text.h"

enum { DATABASE_BYTES_MAX = 16 << 20, WORDS_MAX = 40, TABLE_FIELDS_MAX = 64, VALUES_MAX = 64 };

typedef struct {
    char *words[WORDS_MAX + 1]; /* the rest are "" */
    unsigned count, number;
} line;

typedef struct {
    device *chip;
    line *lines; /* ends with a closing brace of our own */
    size_t count;
    const line *fault;   /* the first that made no sense */
    const char *missing; /* the first section that is not there */
} reader;

static bool is(const line *at, unsigned word, const char *text) {
    return strcmp(at->words[word], text) == 0;
}

static void blame(reader *r, const line *at) { r->fault = r->fault ? r->fault : at; }

static void add_line(reader *r, char *text, unsigned number) {
    static char none[] = "";
    line added = {.number = number};
    char *rest = NULL;
    for (char *word = strtok_r(text, " \t\r;:=", &rest); word && added.count < WORDS_MAX;
         word = strtok_r(NULL, " \t\r;:=", &rest))
        added.words[added.count++] = word;
    for (unsigned i = added.count; i <= WORDS_MAX; i++)
        added.words[i] = none;
    r->lines = xgrow(r->lines, r->count, sizeof *r->lines);
    r->lines[r->count] = added;
    r->count += added.count > 0;
}

/* The section's first line, or else a closing brace. */
static const line *section(reader *r, const char *kind, const char *name) {
    for (size_t i = 0; i + 1 < r->count; i++)
        if (is(&r->lines[i], 0, kind) && is(&r->lines[i], 1, name) && is(&r->lines[i], 2, "{"))
            return &r->lines[i + 1];
    r->missing = r->missing ? r->missing : name;
    return &r->lines[r->count - 1];
}

/* Reads `mark` and then a number below `limit`. */
static bool take(const char **at, const char *mark, unsigned limit, unsigned *value) {
    const size_t length = strlen(mark);
    if (strncmp(*at, mark, length) != 0 || (*at)[length] < '0' || (*at)[length] > '9')
        return false;
    char *end = NULL;
    const unsigned long n = strtoul(*at + length, &end, 10);
    *at = end;
    *value = (unsigned)n;
    return n < limit;
}

/* The macrocell in a name such as IOB_C0B1MC5, or -1. */
static int cell_named(const device *chip, const char *name, const char *prefix) {
    unsigned block = 0;
    unsigned place = 0;
    if (strncmp(name, prefix, strlen(prefix)) != 0)
        return -1;
    name += strlen(prefix);
    return take(&name, "C0B", chip->block_count, &block) &&
                   take(&name, "MC", chip->block_cells, &place) && !*name
               ? (int)(block * chip->block_cells + place)
               : -1;
}

static int signal_named(const device *chip, const char *name) {
    const int pad = cell_named(chip, name, "IOB_");
    const int cell = cell_named(chip, name, "MC_");
    return pad >= 0    ? signal_of(FROM_PAD, (unsigned)pad)
           : cell >= 0 ? signal_of(FROM_FEEDBACK, (unsigned)cell)
                       : SIGNAL_NONE;
}

/* Reads `NAME: R0.F37.B0 ...` and its values, and gives the line after them. Each of its fuses is
 * left as row * 18 + B, for place_field. */
static const line *read_field(reader *r, field *to, const line *at) {
    pool *memory = &r->chip->memory;
    *to = (field){.name = pool_text(memory, at->words[0])};
    while (to->width < FIELD_FUSES_MAX && at->words[1 + to->width][0] == 'R')
        to->width++;
    for (unsigned i = 0; i < to->width; i++) {
        const char *place = at->words[to->width - i];
        unsigned row = 0;
        unsigned bit = 0;
        if (take(&place, "R0.F", XC_ROWS, &row) && take(&place, ".B", BLOCK_CELLS_MAX, &bit))
            to->fuses[i] = row * BLOCK_CELLS_MAX + bit;
        else
            blame(r, at);
    }
    to->values = pool_take(memory, VALUES_MAX, sizeof *to->values);
    if (!to->width)
        blame(r, at);
    if (to->width == 1 && is(at, 2, "inv")) {
        to->values[to->value_count++] = (field_value){"off", is(at, 3, "1"), SIGNAL_NONE};
        to->values[to->value_count++] = (field_value){"on", !is(at, 3, "1"), SIGNAL_NONE};
    }
    for (at++; strspn(at->words[0], "01") && to->value_count < VALUES_MAX; at++)
        to->values[to->value_count++] =
            (field_value){pool_text(memory, at->words[1]), (uint32_t)strtoul(at->words[0], NULL, 2),
                          signal_named(r->chip, at->words[1])};
    return at;
}

static field_list read_table(reader *r, const line *at) {
    field_list table = {pool_take(&r->chip->memory, TABLE_FIELDS_MAX, sizeof(field)), 0};
    while (!is(at, 0, "}") && table.count < TABLE_FIELDS_MAX)
        at = read_field(r, &table.items[table.count++], at);
    return table;
}

/* These bits lie in the top two of the wide columns: a macrocell's by its place in the block. */
static field place_field(const device *chip, field shape, unsigned block, unsigned place) {
    for (unsigned i = 0; i < shape.width; i++) {
        const unsigned across = (shape.fuses[i] + place) % BLOCK_CELLS_MAX;
        shape.fuses[i] = xc_fuse(chip, block, shape.fuses[i] / BLOCK_CELLS_MAX,
                                 across % XC_WIDE_COLUMNS, 6 + across / XC_WIDE_COLUMNS);
    }
    return shape;
}

static field_list place_table(device *chip, field_list table, unsigned block, unsigned place) {
    field_list placed = {pool_take(&chip->memory, table.count, sizeof(field)), table.count};
    for (size_t i = 0; i < table.count; i++)
        placed.items[i] = place_field(chip, table.items[i], block, place);
    return placed;
}

static void read_special(reader *r, const line *at, int *enable_pads) {
    device *chip = r->chip;
    const int pad = cell_named(chip, at->words[2], "");
    const char *name = at->words[1];
    unsigned n = 0;
    if (pad < 0)
        blame(r, at);
    else if (is(at, 1, "GSR"))
        chip->clear_pad = pad;
    else if (take(&name, "GCLK", CLOCKS_MAX, &n))
        chip->clock_pads[n] = pad;
    else if (take(&name, "GOE", XC_ENABLES_MAX, &n))
        enable_pads[n] = pad;
}

static void read_selectors(reader *r, const line *at) {
    device *chip = r->chip;
    const field_list table = read_table(r, at + 1);
    for (unsigned input = 0; input < chip->block_inputs; input++) {
        char name[24];
        snprintf(name, sizeof name, "IM[%u].MUX", input);
        const field *shape = field_find(&table, name);
        if (!shape)
            blame(r, at);
        for (unsigned block = 0; shape && block < chip->block_count; block++)
            chip->selectors[block][input] = place_field(chip, *shape, block, 0);
    }
}

static void read_chip(reader *r, const char *name, int *enable_pads) {
    device *chip = r->chip;
    const line *at = section(r, "chip", name);
    for (; !is(at, 0, "}") && !is(at, 0, "bstile"); at++) {
        const char *count = at->words[1];
        if (is(at, 0, "blocks") && !take(&count, "", BLOCKS_MAX + 1, &chip->block_count)) {
            blame(r, at);
            return;
        }
        if (is(at, 0, "io_special"))
            read_special(r, at, enable_pads);
    }
    chip->cell_count = chip->pad_count = chip->block_count * chip->block_cells;
    chip->fuse_count = (size_t)chip->block_count * XC_ROWS * 108;
    if (is(at, 0, "bstile") && chip->block_count && chip->clear_pad >= 0)
        read_selectors(r, at);
    else
        blame(r, at);
}

static void read_package(reader *r, const line *entry, const int *enable_pads) {
    device *chip = r->chip;
    package *to = &chip->packages[chip->package_count++];
    char *name = pool_text(&chip->memory, entry->words[1]);
    for (char *c = name; *c; c++)
        *c = (char)(*c >= 'a' && *c <= 'z' ? *c - 'a' + 'A' : *c);
    to->name = name;
    to->pin_count = (unsigned)strtoul(name + strcspn(name, "0123456789"), NULL, 10);
    memcpy(to->enable_pads, enable_pads, sizeof to->enable_pads);
    /* A leaded package's pins are P1, P2 and so on; a ball grid has a row P among others. */
    const line *first = section(r, "bond", entry->words[2]);
    bool leaded = true;
    for (const line *at = first; !is(at, 0, "}"); at++)
        leaded = leaded && (!is(at, 0, "pin") || at->words[1][0] == 'P');
    for (const line *at = first; !is(at, 0, "}"); at++) {
        const int pad = cell_named(chip, at->words[2], "IOB_");
        if (is(at, 0, "io_special_override"))
            read_special(r, at, to->enable_pads);
        else if (is(at, 0, "pin") && pad >= 0)
            snprintf(to->pins[pad], PIN_NAME_MAX, "%s", at->words[1] + leaded);
    }
}

static unsigned picoseconds(reader *r, const line *first, const char *name, unsigned word) {
    for (const line *at = first; !is(at, 0, "}"); at++)
        if (is(at, 0, name))
            return (unsigned)strtoul(at->words[word], NULL, 10);
    r->missing = r->missing ? r->missing : name;
    return 0;
}

static void read_speed(reader *r, const line *at) {
#define DELAY(name) picoseconds(r, at, "DEL_" name, 2)
    r->chip->speed = (speed_grade){
        .cell = {.input_ps = DELAY("IBUF_IMUX"),
                 .feedback_ps = DELAY("UIM_IMUX"),
                 .result_ps = DELAY("D_Q_COMB"),
                 .clock_ps = DELAY("CLK_Q"),
                 .clear_ps = DELAY("SR_Q"),
                 .setup_ps = picoseconds(r, at, "SETUPHOLD_D_CLK", 2),
                 .hold_ps = picoseconds(r, at, "SETUPHOLD_D_CLK", 4)},
        .logic_ps = DELAY("IMUX_D_HP"),
        .low_power_ps = DELAY("IMUX_D_LP") - DELAY("IMUX_D_HP"),
        .clock_term_ps = DELAY("IMUX_PT_CLK"),
        .enable_term_ps = DELAY("IMUX_PT_CE"),
        .clear_term_ps = DELAY("IMUX_PT_SR"),
        .drive_term_ps = DELAY("IMUX_PT_OE"), /* the database counts the pad in with the enables */
        .first_lender_ps = DELAY("EXP_D"),
        .next_lender_ps = DELAY("EXP_EXP"),
        .global_clock_ps = DELAY("IBUF_FCLK"),
        .global_clear_ps = DELAY("IBUF_FSR"),
        .global_drive_ps = DELAY("IBUF_FOE"),
        .fast_output_ps = DELAY("OBUF_FAST"),
        .slow_output_ps = DELAY("OBUF_SLOW"),
        .slow_drive_ps = DELAY("OBUF_SLOW") - DELAY("OBUF_FAST")};
#undef DELAY
}

/* Only the comment above a speed says whose it is: `// xc9536xl--10 xc9572xl--10`. */
static bool find_speed(reader *r, const part_name *part) {
    char wanted[48];
    snprintf(wanted, sizeof wanted, "%s--%u", part->chip, r->chip->grade);
    for (const line *at = r->lines; at + 2 < r->lines + r->count; at++)
        for (unsigned i = 1; is(at, 0, "//") && is(at + 1, 0, "speed") && i < at->count; i++)
            if (is(at, i, wanted)) {
                read_speed(r, at + 2);
                return true;
            }
    return false;
}

static void read_device(reader *r, const line *first) {
    device *chip = r->chip;
    int enable_pads[XC_ENABLES_MAX] = {-1, -1, -1, -1};
    chip->block_cells = BLOCK_CELLS_MAX;
    chip->block_inputs = BLOCK_INPUTS_MAX;
    chip->clear_pad = -1;
    memset(chip->clock_pads, -1, sizeof chip->clock_pads);
    memset(chip->jtag_pads, -1, sizeof chip->jtag_pads);
    read_chip(r, first->words[1], enable_pads);
    if (r->fault || r->missing)
        return;
    size_t entries = 0;
    while (!is(first + entries, 0, "}"))
        entries++;
    chip->packages = pool_take(&chip->memory, entries, sizeof *chip->packages);
    for (const line *at = first; at < first + entries; at++)
        if (is(at, 0, "bond"))
            read_package(r, at, enable_pads);

    const field_list of_cell = read_table(r, section(r, "bstile", "MC_BITS"));
    const field_list of_block = read_table(r, section(r, "bstile", "BLOCK_BITS"));
    for (unsigned cell = 0; cell < chip->cell_count; cell++)
        chip->cell_fields[cell] =
            place_table(chip, of_cell, cell / chip->block_cells, cell % chip->block_cells);
    for (unsigned block = 0; block < chip->block_count; block++)
        chip->block_fields[block] = place_table(chip, of_block, block, 0);
    chip->global_fields =
        place_table(chip, read_table(r, section(r, "bstile", "GLOBAL_BITS")), 0, 0);
    chip->blank = pool_take(&chip->memory, chip->fuse_count, 1);
}

bool xc_database_read(device *self, const char *path, const part_name *part, error *err) {
    buffer text = {0};
    if (!file_read(path, DATABASE_BYTES_MAX, &text, err)) {
        buffer_free(&text);
        return false;
    }
    buffer_printf(&text, "\n}");
    reader r = {.chip = self};
    unsigned number = 0;
    for (char *at = text.data, *end = NULL; at < text.data + text.size; at = end + 1) {
        end = memchr(at, '\n', (size_t)(text.data + text.size - at));
        end = end ? end : text.data + text.size;
        *end = '\0';
        add_line(&r, at, ++number);
    }
    const line *first = r.count ? section(&r, "device", part->chip) : NULL;
    bool ok = (first && !r.missing) || fail(err, "%s has no part %s", path, self->name);
    ok = ok && (find_speed(&r, part) ||
                fail(err, "%s has no speed grade -%u for the %s", path, self->grade, self->name));
    if (ok)
        read_device(&r, first);
    if (ok && r.missing)
        ok = fail(err, "%s has no %s; is this the version that `make fuse-data` gets?", path,
                  r.missing);
    if (ok && r.fault)
        ok = fail(err,
                  "%s:%u: cannot understand this line; is this the version that `make "
                  "fuse-data` gets?",
                  path, r.fault->number);
    free(r.lines);
    buffer_free(&text);
    return ok;
}
