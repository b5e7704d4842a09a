#include <stdarg.h>
#include <stdio.h>

#include "fuses/decoder.h"

enum { UNKNOWN_LISTED = 8 };

void decoder_fail(decoder *d, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!d->failed)
        error_set(d->err, "%s: %s", d->path, text);
    d->failed = true;
}

void decoder_warn(decoder *d, const char *format, ...) {
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (!string_list_has(d->warnings, text))
        string_list_add(d->warnings, text);
}

static const field_value *setting(decoder *d, const field *of, const char *owner) {
    static const field_value unknown = {"", 0, SIGNAL_NONE};
    const field_value *value = of ? field_read(of, d->fuses) : NULL;
    if (of && !value)
        decoder_fail(d, "%s of %s (from fuse %u) has a setting with no known meaning", of->name,
                     owner, (unsigned)of->fuses[0]);
    return value ? value : &unknown;
}

const field_value *decoder_field(decoder *d, const field_list *list, const char *owner,
                                 const char *name) {
    const field *found = field_find(list, name);
    if (!found)
        decoder_fail(d, "the fuse database has no option %s for %s", name, owner);
    return setting(d, found, owner);
}

const field_value *decoder_cell(decoder *d, unsigned cell, const char *name) {
    return decoder_field(d, &d->chip->cell_fields[cell], device_cell_name(d->chip, cell).text,
                         name);
}

bool decoder_term(decoder *d, unsigned cell, unsigned term, bool joined, product *found) {
    const device *chip = d->chip;
    const unsigned block = cell / chip->block_cells;
    uint64_t levels[2] = {0, 0};
    for (unsigned input = 0; input < chip->block_inputs; input++)
        for (int inverted = 0; inverted < 2; inverted++)
            if (d->fuses[device_term_fuse(chip, cell, term, input, inverted)] == joined)
                levels[inverted] |= UINT64_C(1) << input;
    if (levels[0] & levels[1])
        return false;
    for (unsigned input = 0; input < chip->block_inputs; input++) {
        if (!((levels[0] | levels[1]) >> input & 1))
            continue;
        const bool inverted = levels[1] >> input & 1;
        const field *selector = &chip->selectors[block][input];
        const field_value *picked = setting(d, selector, device_block_name(chip, block).text);
        if (picked->signal == SIGNAL_NONE && strncmp(picked->name, "GND", 3) != 0)
            decoder_fail(d, "a term of %s reads the block's input %s, which is joined to nothing",
                         device_cell_name(chip, cell).text, selector->name);
        if (picked->signal == SIGNAL_NONE ? !inverted
                                          : !product_add(found, picked->signal, inverted))
            return false;
    }
    d->inputs_used[block] |= levels[0] | levels[1];
    d->terms_used[cell] |= 1U << term;
    return true;
}

/* ---- What can reach a pin ---- */

static bool is_jtag_pad(const decoder *d, unsigned pad) {
    for (unsigned i = 0; i < JTAG_PADS; i++)
        if (d->chip->jtag_pads[i] == (int)pad)
            return !d->out->jtag_off;
    return false;
}

typedef struct {
    decoder *d;
    const family_decoder *family;
    bool feedback[CELLS_MAX], pin[CELLS_MAX], foldback[CELLS_MAX];
    bool grew;
} needs;

static void need(needs *n, bool *flag) {
    n->grew |= !*flag;
    *flag = true;
}

static void need_pad(needs *n, unsigned pad, bool read) {
    decoder *d = n->d;
    const bool driven =
        pad < d->chip->cell_count && !is_jtag_pad(d, pad) && n->family->drives(d, pad);
    d->out->logic->pad_read[pad] |= read;
    if (driven)
        need(n, &n->pin[pad]);
    if (read && is_jtag_pad(d, pad))
        decoder_warn(d, "the logic reads pin %s, which the file leaves to JTAG",
                     d->chip->pinout->pins[pad]);
    if (read && !driven && !d->out->logic->pad_grounded[pad] && !*d->chip->pinout->pins[pad])
        decoder_fail(d,
                     "the logic reads the pad of %s, which has no pin in the %s; is that the "
                     "right package?",
                     device_cell_name(d->chip, pad).text, d->chip->pinout->name);
}

static void need_inputs(needs *n, const macrocell *cell) {
    for (const sum *each = cell->sums; each < cell->sums + ROLE_COUNT; each++)
        FOR_EACH_LITERAL(term, input, each) {
            const unsigned index = signal_index(input->signal);
            const signal_kind kind = signal_kind_of(input->signal);
            if (kind == FROM_PAD)
                need_pad(n, index, true);
            else if (kind != FROM_REGISTER)
                need(n, kind == FROM_FEEDBACK ? &n->feedback[index] : &n->foldback[index]);
        }
}

/* A macrocell is decoded afresh whenever more of it turns out to be needed. */
static void decode_needed(decoder *d, const family_decoder *family) {
    needs n = {.d = d, .family = family};
    logic *found = d->out->logic;
    unsigned done[CELLS_MAX] = {0};
    for (unsigned pad = 0; pad < d->chip->cell_count; pad++)
        if (*d->chip->pinout->pins[pad])
            need_pad(&n, pad, false);
    while (n.grew && !d->failed) {
        n.grew = false;
        for (unsigned i = 0; i < found->cell_count; i++) {
            const unsigned wanted = n.feedback[i] | n.pin[i] << 1 | n.foldback[i] << 2;
            if (wanted == done[i])
                continue;
            done[i] = wanted;
            macrocell *cell = &found->cells[i];
            *cell = (macrocell){.used = n.feedback[i] || n.pin[i],
                                .folds_back = n.foldback[i],
                                .sums[ROLE_ENABLE].inverted = true,
                                .pad = n.pin[i] ? (int)i : -1};
            if (cell->used)
                family->cell(d, i, n.feedback[i], n.pin[i]);
            if (cell->folds_back)
                family->foldback(d, i);
            need_inputs(&n, cell);
        }
    }
}

/* ---- Fuses with no known meaning ---- */

static void audit_fields(decoder *d, const field *fields, size_t count, const char *owner,
                         uint8_t *named) {
    for (const field *each = fields; count && each < fields + count; each++) {
        for (unsigned i = 0; i < each->width; i++)
            named[each->fuses[i]] = true;
        if (each->value_count && !field_read(each, d->fuses))
            decoder_warn(d,
                         "%s of %s (from fuse %u) has a setting with no known meaning; no pin "
                         "is known to depend on it",
                         each->name, owner, (unsigned)each->fuses[0]);
    }
}

static void audit(decoder *d) {
    const device *chip = d->chip;
    uint8_t *named = xcalloc(chip->fuse_count, 1);
    for (unsigned cell = 0; cell < chip->cell_count; cell++) {
        audit_fields(d, chip->cell_fields[cell].items, chip->cell_fields[cell].count,
                     device_cell_name(chip, cell).text, named);
        for (unsigned term = 0; term < CELL_TERMS; term++) {
            memset(named + chip->term_starts[cell][term], true, chip->term_width);
            for (unsigned line = 0; line < 2 * chip->block_inputs; line++)
                named[device_term_fuse(chip, cell, term, line / 2, line % 2)] = true;
        }
    }
    for (unsigned block = 0; block < chip->block_count; block++) {
        const short_name name = device_block_name(chip, block);
        audit_fields(d, chip->block_fields[block].items, chip->block_fields[block].count, name.text,
                     named);
        audit_fields(d, chip->selectors[block], chip->block_inputs, name.text, named);
    }
    audit_fields(d, chip->global_fields.items, chip->global_fields.count, "the part", named);

    buffer list = {0};
    size_t count = 0;
    for (size_t i = 0; i < chip->fuse_count; i++)
        if (!named[i] && d->fuses[i] != chip->blank[i] && count++ < UNKNOWN_LISTED)
            buffer_printf(&list, "%s%zu", count > 1 ? ", " : "", i);
    if (count)
        decoder_warn(d,
                     "%zu fuse%s with no known meaning %s set, and the part may not do what was "
                     "decoded: %s%s",
                     count, count > 1 ? "s" : "", count > 1 ? "are" : "is", list.data,
                     count > UNKNOWN_LISTED ? " and more" : "");
    buffer_free(&list);
    free(named);
}

/* ---- The whole ---- */

static void note_features(decoder *d, const macrocell *cell) {
    static const struct {
        role in;
        feature direct, term;
    } controls[] = {{ROLE_CLOCK, USES_GLOBAL_CLOCK, USES_CLOCK_TERM},
                    {ROLE_ENABLE, USES_CLOCK_ENABLE, USES_CLOCK_ENABLE},
                    {ROLE_RESET, USES_GLOBAL_RESET, USES_RESET_TERM},
                    {ROLE_SET, USES_GLOBAL_SET, USES_SET_TERM},
                    {ROLE_DRIVE, USES_GLOBAL_DRIVE, USES_DRIVE_TERM},
                    {ROLE_FOLDBACK, USES_FOLDBACK, USES_FOLDBACK}};
    static const feature stores[] = {
        [STORE_D] = USES_D_REGISTER, [STORE_T] = USES_T_REGISTER, [STORE_LATCH] = USES_LATCH};
    for (size_t i = 0; i < sizeof controls / sizeof *controls; i++)
        FOR_EACH_LITERAL(term, input, &cell->sums[controls[i].in])
    decoder_uses(d, term->direct ? controls[i].direct : controls[i].term);
    if (cell->stores)
        decoder_uses(d, stores[cell->stores]);
    if (cell->stores && !cell->sums[ROLE_CLOCK].count)
        decoder_uses(d, USES_NO_CLOCK);
    if (cell->stores && cell->powers_up_high)
        decoder_uses(d, USES_POWER_UP_HIGH);
    if (cell->bypassed)
        decoder_uses(d, USES_BYPASS);
    if (cell->pad >= 0 && cell->pin_registered)
        decoder_uses(d, USES_REGISTERED_PIN);
    if (cell->open_drain)
        decoder_uses(d, USES_OPEN_DRAIN);
}

bool fuses_decode(decoded *self, const device *chip, const uint8_t *fuses, const char *path,
                  string_list *warnings, error *err) {
    *self = (decoded){.logic = logic_new(chip->cell_count)};
    decoder d = {
        .chip = chip, .fuses = fuses, .out = self, .path = path, .warnings = warnings, .err = err};
    const family_decoder *family = chip->family == FAMILY_ATF15XX ? &atf_decoder : &xc_decoder;
    self->logic->timing = chip->speed.cell;
    family->globals(&d);
    decode_needed(&d, family);
    if (d.failed)
        return false;
    audit(&d);
    for (unsigned i = 0; i < chip->cell_count; i++) {
        macrocell *cell = &self->logic->cells[i];
        cell->output_ps = cell->fast ? chip->speed.fast_output_ps : chip->speed.slow_output_ps;
        cell->drive_ps = cell->fast ? chip->speed.fast_drive_ps : chip->speed.slow_drive_ps;
        self->terms[i] = (uint8_t)__builtin_popcount(d.terms_used[i]);
        note_features(&d, cell);
    }
    for (unsigned block = 0; block < chip->block_count; block++)
        self->block_inputs[block] = (unsigned)__builtin_popcountll(d.inputs_used[block]);
    return true;
}

void decoded_free(decoded *self) {
    logic_free(self->logic);
    self->logic = NULL;
}

usage decoded_usage(const decoded *self, const device *chip, unsigned block) {
    usage total = {0};
    for (unsigned i = 0; i < chip->pad_count; i++) {
        if (block != BLOCKS_MAX && i / chip->block_cells != block)
            continue;
        total.pins +=
            *chip->pinout->pins[i] && (self->logic->pad_read[i] || logic_drives(self->logic, i));
        if (i >= chip->cell_count)
            continue;
        const macrocell *cell = &self->logic->cells[i];
        total.macrocells +=
            cell->used || (chip->family == FAMILY_ATF15XX && self->terms[i] > cell->folds_back);
        total.terms += self->terms[i];
        total.registers += cell->stores != STORE_NOTHING;
        total.foldbacks += cell->folds_back;
    }
    return total;
}
