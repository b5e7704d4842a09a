/* Reads one ATF15xx from Project Bureau's database.json, and corrects its two known mistakes. */
#include <cjson/cJSON.h>
#include <stdio.h>

#include "fuses/device.h"
#include "util/file.h"

enum { DATABASE_BYTES_MAX = 64 << 20, FUSES_MAX = 1 << 20, PLAIN_INPUTS = 4 };

typedef struct {
    device *chip;
    const cJSON *root;
    const char *fault; /* the first entry that made no sense */
} reader;

static const cJSON *item(const cJSON *object, const char *name) {
    return cJSON_GetObjectItemCaseSensitive(object, name);
}

static void blame(reader *r, const char *entry) {
    if (!r->fault)
        r->fault = pool_text(&r->chip->memory, entry ? entry : "a list");
}

/* 0, and a fault, unless it is a number below `limit`. */
static unsigned number(reader *r, const cJSON *value, size_t limit, const char *entry) {
    if (cJSON_IsNumber(value) && value->valuedouble >= 0 && value->valuedouble < (double)limit)
        return (unsigned)value->valuedouble;
    blame(r, entry);
    return 0;
}

/* The number in a name such as MC12_FB, counted from 0; or -1. */
static int numbered(const device *chip, const char *name, const char *prefix, const char *suffix) {
    if (!name || strncmp(name, prefix, strlen(prefix)) != 0)
        return -1;
    char *end = NULL;
    const long n = strtol(name + strlen(prefix), &end, 10);
    return n >= 1 && n <= (long)chip->cell_count && strcmp(end, suffix) == 0 ? (int)n - 1 : -1;
}

static int pad_named(const device *chip, const char *name, const char *suffix) {
    static const char *const inputs[PLAIN_INPUTS] = {"C1", "C2", "E1", "R"};
    for (unsigned i = 0; name && i < PLAIN_INPUTS; i++)
        if (strncmp(name, inputs[i], strlen(inputs[i])) == 0 &&
            strcmp(name + strlen(inputs[i]), suffix) == 0)
            return (int)(chip->cell_count + i);
    return numbered(chip, name, "M", suffix);
}

static int signal_named(const device *chip, const char *name) {
    const int pad = pad_named(chip, name, "_PAD");
    const int cell = numbered(chip, name, "MC", "_FB");
    return pad >= 0    ? signal_of(FROM_PAD, (unsigned)pad)
           : cell >= 0 ? signal_of(FROM_FEEDBACK, (unsigned)cell)
                       : SIGNAL_NONE;
}

static void read_field(reader *r, field *to, const char *name, const cJSON *from) {
    pool *memory = &r->chip->memory;
    const cJSON *values = item(from, "values");
    const cJSON *each = NULL;
    *to = (field){.name = pool_text(memory, name)};
    cJSON_ArrayForEach(each, item(from, "fuses")) {
        if (to->width < FIELD_FUSES_MAX)
            to->fuses[to->width++] = number(r, each, r->chip->fuse_count, name);
    }
    if (!to->width || !cJSON_IsObject(values)) {
        blame(r, name);
        return;
    }
    to->values = pool_take(memory, (size_t)cJSON_GetArraySize(values), sizeof *to->values);
    cJSON_ArrayForEach(each, values) {
        to->values[to->value_count++] =
            (field_value){pool_text(memory, each->string), number(r, each, UINT32_MAX, name),
                          signal_named(r->chip, each->string)};
    }
}

enum { LIST_FIELDS_MAX = 64 };

static field *next_field(reader *r, field_list *list) {
    if (!list->items)
        list->items = pool_take(&r->chip->memory, LIST_FIELDS_MAX, sizeof *list->items);
    if (list->count < LIST_FIELDS_MAX)
        return &list->items[list->count++];
    blame(r, "too many options");
    return &list->items[LIST_FIELDS_MAX - 1];
}

/* Adds every field below `from`, named by its path, as in GCLK1.invert. */
static void read_fields(reader *r, field_list *list, const char *prefix, const cJSON *from) {
    for (const cJSON *each = cJSON_IsObject(from) ? from->child : NULL; each; each = each->next) {
        char *name = xprintf("%s%s%s", prefix, *prefix ? "." : "", each->string);
        if (item(each, "fuses"))
            read_field(r, next_field(r, list), name, each);
        else
            read_fields(r, list, name, each);
        free(name);
    }
}

static void read_cell(reader *r, unsigned cell) {
    device *chip = r->chip;
    char name[16];
    snprintf(name, sizeof name, "MC%u", cell + 1);
    const cJSON *from = item(item(r->root, "macrocells"), name);
    read_fields(r, &chip->cell_fields[cell], "", from);
    for (unsigned term = 0; term < CELL_TERMS; term++) {
        const char key[] = {'P', 'T', (char)('1' + term), '\0'};
        chip->term_starts[cell][term] =
            number(r, cJSON_GetArrayItem(item(item(from, "pterm_ranges"), key), 0),
                   chip->fuse_count - chip->term_width + 1, name);
    }
}

static void read_block(reader *r, unsigned block, const cJSON *from) {
    device *chip = r->chip;
    const cJSON *points = item(from, "pterm_points");
    char key[64];
    for (unsigned input = 0; input < chip->block_inputs; input++) {
        const char *name =
            cJSON_GetStringValue(cJSON_GetArrayItem(item(from, "switches"), (int)input));
        name = name ? name : "switches";
        read_field(r, &chip->selectors[block][input], name,
                   item(item(item(r->root, "switches"), name), "mux"));
        for (int inverted = 0; inverted < 2; inverted++) {
            snprintf(key, sizeof key, "%s_%c", name, inverted ? 'N' : 'P');
            chip->input_points[block][input][inverted] =
                (uint8_t)number(r, item(points, key), chip->term_width, key);
        }
    }
    for (unsigned cell = block * chip->block_cells; cell < (block + 1) * chip->block_cells;
         cell++) {
        snprintf(key, sizeof key, "MC%u_FLB", cell + 1);
        chip->foldback_points[cell] = (uint8_t)number(r, item(points, key), chip->term_width, key);
        read_cell(r, cell);
    }
}

static void read_packages(reader *r) {
    device *chip = r->chip;
    const cJSON *all = item(r->root, "pins");
    chip->packages = pool_take(&chip->memory, (size_t)cJSON_GetArraySize(all), sizeof(package));
    for (const cJSON *from = cJSON_IsObject(all) ? all->child : NULL; from; from = from->next) {
        package *to = &chip->packages[chip->package_count++];
        to->name = pool_text(&chip->memory, from->string);
        to->pin_count = (unsigned)strtoul(to->name + strcspn(to->name, "0123456789"), NULL, 10);
        for (const cJSON *pin = from->child; pin; pin = pin->next) {
            const int pad = pad_named(chip, pin->string, "");
            if (pad < 0 || !cJSON_IsString(pin))
                blame(r, to->name);
            else
                snprintf(to->pins[pad], PIN_NAME_MAX, "%s", pin->valuestring);
        }
    }
}

static int special_pad(reader *r, const char *name) {
    const int pad =
        pad_named(r->chip, cJSON_GetStringValue(item(item(r->root, "specials"), name)), "");
    if (pad < 0)
        blame(r, name);
    return pad;
}

static bool read_shape(reader *r) {
    device *chip = r->chip;
    const cJSON *blocks = item(r->root, "blocks");
    const cJSON *first = cJSON_GetArrayItem(blocks, 0);
    const cJSON *reserved = item(item(r->root, "ranges"), "reserved");
    chip->fuse_count = number(r, cJSON_GetArrayItem(reserved, 1), FUSES_MAX, "ranges");
    chip->block_count = (unsigned)cJSON_GetArraySize(blocks);
    chip->block_cells = (unsigned)cJSON_GetArraySize(item(first, "macrocells"));
    chip->block_inputs = (unsigned)cJSON_GetArraySize(item(first, "switches"));
    chip->cell_count = chip->block_count * chip->block_cells;
    chip->pad_count = chip->cell_count + PLAIN_INPUTS;
    chip->term_width = chip->block_cells + 2 * chip->block_inputs;
    if (!chip->cell_count || chip->block_count > BLOCKS_MAX ||
        chip->block_cells > BLOCK_CELLS_MAX || chip->block_inputs > BLOCK_INPUTS_MAX ||
        chip->fuse_count < chip->term_width)
        blame(r, "blocks");
    /* The maker's files have 1 in every fuse without a name, but 0 in the reserved ones. */
    chip->blank = pool_take(&chip->memory, chip->fuse_count, 1);
    memset(chip->blank, 1,
           number(r, cJSON_GetArrayItem(reserved, 0), chip->fuse_count + 1, "ranges"));
    return !r->fault;
}

/* The ATF1504AS's MC46 lacks four options. They have MC44's values, and the five fuses that are
 * left over where its neighbours' pattern puts them. The FE3's SRAM enable depends on these. */
static void add_missing_options(reader *r) {
    static const struct {
        const char *name;
        uint32_t fuses[3];
    } missing[] = {{"oe_mux", {32602, 32603, 32613}},
                   {"o_mux", {32452}},
                   {"dfast_mux", {32452}},
                   {"d_mux", {32442}}};
    device *chip = r->chip;
    for (size_t i = 0; chip->fuse_count == 34192 && i < sizeof missing / sizeof *missing; i++) {
        const field *model = field_find(&chip->cell_fields[43], missing[i].name);
        if (!model || field_find(&chip->cell_fields[45], missing[i].name))
            continue;
        field *added = next_field(r, &chip->cell_fields[45]);
        *added = *model;
        memcpy(added->fuses, missing[i].fuses, sizeof missing[i].fuses);
    }
}

/* The ATF1502AS's global output enables have their invert fuses listed in reverse. As published,
 * the maker's own files would decode with their outputs enabled the wrong way round. */
static void reorder_enable_inverts(device *chip) {
    for (size_t i = 0; chip->fuse_count == 16808 && i < chip->global_fields.count; i++) {
        field *each = &chip->global_fields.items[i];
        if (strncmp(each->name, "GOE", 3) == 0 && each->name[3] >= '1' && each->name[3] <= '6' &&
            strcmp(each->name + 4, ".invert") == 0)
            each->fuses[0] = 16753 + (uint32_t)(each->name[3] - '0');
    }
}

static void read_device(reader *r) {
    static const char *const clocks[CLOCKS_MAX] = {"CLK1", "CLK2", "CLK3"};
    static const char *const jtag[JTAG_PADS] = {"TDI", "TMS", "TCK", "TDO"};
    device *chip = r->chip;
    if (!read_shape(r))
        return;
    for (unsigned block = 0; block < chip->block_count; block++)
        read_block(r, block, cJSON_GetArrayItem(item(r->root, "blocks"), (int)block));
    read_fields(r, &chip->global_fields, "", item(r->root, "globals"));
    read_fields(r, &chip->global_fields, "", item(r->root, "config"));
    const cJSON *signature = NULL;
    cJSON_ArrayForEach(signature, item(r->root, "user")) {
        field *added = next_field(r, &chip->global_fields);
        read_field(r, added, "signature", signature);
        added->value_count = 0;
    }
    read_packages(r);
    for (unsigned i = 0; i < CLOCKS_MAX; i++)
        chip->clock_pads[i] = special_pad(r, clocks[i]);
    for (unsigned i = 0; i < JTAG_PADS; i++)
        chip->jtag_pads[i] = special_pad(r, jtag[i]);
    chip->clear_pad = special_pad(r, "CLR");
    add_missing_options(r);
    reorder_enable_inverts(chip);
}

bool atf_database_read(device *self, const char *path, const part_name *part, error *err) {
    (void)part;
    buffer text = {0};
    if (!atf_speed_grade(self->grade, &self->speed))
        return fail(err, "the %s has no speed grade -%u; it has -7, -10, -15, -20 and -25",
                    self->name, self->grade);
    bool ok = file_read(path, DATABASE_BYTES_MAX, &text, err);
    /* Every run of a suite comes here, so only the one part's entry is parsed. */
    char *key = xprintf("\"%s\"", self->name);
    const char *entry = strstr(buffer_text(&text), key);
    entry = entry ? strchr(entry, '{') : NULL;
    cJSON *all = entry ? cJSON_ParseWithOpts(entry, NULL, false) : NULL;
    reader r = {self, all, NULL};
    ok = ok && (entry || fail(err, "%s has no part %s", path, self->name)) &&
         (all || fail(err, "%s: not JSON; the copy is damaged", path));
    free(key);
    if (ok)
        read_device(&r);
    cJSON_Delete(all);
    buffer_free(&text);
    return ok && (!r.fault || fail(err,
                                   "%s: cannot understand the entry '%s' of the %s; is this "
                                   "the version that `make fuse-data` gets?",
                                   path, r.fault, self->name));
}
