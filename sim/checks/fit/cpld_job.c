#include "checks/fit/cpld_job.h"

#include <stdio.h>

#include "checks/fit/place_job.h"
#include "fuses/encode.h"
#include "hdl/jed.h"
#include "hdl/original_board.h"
#include "util/share.h"

typedef struct {
    const settings *set;
    const fit_settings *fit;
    device *chip;
    constraints users;
    original_board board;
    const constraints *pins; /* one of those two, or NULL */
    const char *pins_path;
} cpld;

static void add_pins(cJSON *to, const char *name, const device *chip, const int *pads,
                     size_t count) {
    cJSON *list = cJSON_AddArrayToObject(to, name);
    for (size_t i = 0; i < count; i++)
        if (pads[i] >= 0 && *chip->pinout->pins[pads[i]])
            cJSON_AddItemToArray(list, cJSON_CreateString(chip->pinout->pins[pads[i]]));
}

static void add_device(cJSON *job, const device *chip) {
    int inputs[PADS_MAX] = {0};
    for (unsigned pad = chip->cell_count; pad < chip->pad_count; pad++)
        inputs[pad - chip->cell_count] = (int)pad;
    cJSON *to = cJSON_AddObjectToObject(job, "device");
    char *title = xprintf("%s-%u, %s", chip->name, chip->grade, chip->pinout->name);
    cJSON_AddStringToObject(to, "title", title);
    free(title);
    cJSON_AddStringToObject(to, "name", device_title(chip).text);
    cJSON_AddStringToObject(to, "fuse_data", chip->folder);
    cJSON_AddBoolToObject(to, "is_xilinx", chip->family == FAMILY_XC9500XL);
    cJSON_AddNumberToObject(to, "pins", device_pin_count(chip, chip->pad_count));
    cJSON_AddNumberToObject(to, "macrocells", chip->cell_count);
    cJSON_AddNumberToObject(to, "block_inputs", chip->block_inputs);
    add_pins(to, "input_pins", chip, inputs, chip->pad_count - chip->cell_count);
    add_pins(to, "clock_pins", chip, chip->clock_pads, CLOCKS_MAX);
    add_pins(to, "reset_pins", chip, &chip->clear_pad, 1);
    add_pins(to, "jtag_pins", chip, chip->jtag_pads, JTAG_PADS);
}

/* The first signal that is fixed to one of JTAG's pins, or NULL. */
static const constraint *on_jtag_pin(const cpld *c) {
    const constraint *found = NULL;
    for (unsigned i = 0; c->pins && !found && i < JTAG_PADS; i++)
        found = constraints_on_pad(c->pins, c->chip->pinout, c->chip->jtag_pads[i]);
    return found;
}

static bool add_jtag(cJSON *job, const cpld *c, error *err) {
    const constraint *taken = on_jtag_pin(c);
    const bool off = c->fit->jtag ? c->fit->jtag == JTAG_OFF : taken != NULL;
    if (off && c->chip->family != FAMILY_ATF15XX)
        return fail(err, "--jtag off: the %s's JTAG pins do nothing else", c->chip->name);
    if (!off && taken)
        return fail(err, "%s:%u: %s is on pin %s, which JTAG needs, so it cannot go with --jtag on",
                    c->pins_path, taken->line, taken->name, taken->pin);
    cJSON_AddBoolToObject(job, "jtag_off", off);
    cJSON_AddBoolToObject(job, "jtag_chosen", c->fit->jtag != 0);
    if (off) {
        cJSON_AddStringToObject(job, "jtag_warning", JTAG_OFF_WARNING);
        fprintf(stderr, "warning: %s%s\n",
                c->fit->jtag || c->pins == &c->users ? "" : "on the original board's pins, ",
                JTAG_OFF_WARNING);
    }
    return true;
}

static bool add_constraint(cJSON *list, const cpld *c, const constraint *each, error *err) {
    const package *pinout = c->chip->pinout;
    const int pad = each->pin ? package_pad(pinout, each->pin) : -1;
    const constraint *first = constraints_on_pad(c->pins, pinout, pad);
    const bool is_signal = constraint_is_signal(each);
    if (is_signal && pad < 0)
        return fail(err, "%s:%u: %s is on pin %s, which is no input or output of the %s in its %s",
                    c->pins_path, each->line, each->name, each->pin, c->chip->name, pinout->name);
    if (first && first != each)
        return fail(err, "%s:%u: pin %s has %s on it, from line %u", c->pins_path, each->line,
                    each->pin, first->name, first->line);
    if (each->pin && pad < 0)
        return true;
    cJSON *item = cJSON_CreateObject();
    cJSON_AddStringToObject(item, "name", each->name ? each->name : "");
    cJSON_AddStringToObject(item, "pin", pad < 0 ? "" : pinout->pins[pad]);
    cJSON_AddNumberToObject(item, "line", each->line);
    if (each->slew)
        cJSON_AddBoolToObject(item, "fast", each->slew == SLEW_FAST);
    cJSON_AddItemToArray(list, item);
    return true;
}

static bool add_constraints(cJSON *job, const cpld *c, error *err) {
    cJSON *to = c->pins ? cJSON_AddObjectToObject(job, "constraints") : NULL;
    if (!to)
        return true;
    cJSON_AddStringToObject(to, "path", c->pins_path);
    cJSON_AddBoolToObject(to, "original_board", c->pins != &c->users);
    cJSON *list = cJSON_AddArrayToObject(to, "pins");
    for (size_t i = 0; i < c->pins->count; i++)
        if (!add_constraint(list, c, &c->pins->items[i], err))
            return false;
    return true;
}

/* --part first, then --package, the user's constraints, and what is usual. */
static bool open_chip(cpld *c, const char *folder, part_name name, const char *usual, error *err) {
    const char *given = c->set->design.package;
    part_name named = {0};
    if (c->users.part && part_name_parse(&named, c->users.part) &&
        strcmp(named.chip, name.chip) == 0)
        name.grade = name.grade ? name.grade : named.grade;
    else
        named = (part_name){0};
    c->chip = device_open(folder, &name, err);
    if (!c->chip)
        return false;
    if (c->chip->pinout && given && device_package(c->chip, given) != c->chip->pinout)
        return fail(err, "--part names the package %s, but --package is %s", name.package, given);
    const char *wanted = given                    ? given
                         : *named.package         ? named.package
                         : usual                  ? usual
                         : c->chip->package_count ? c->chip->packages->name
                                                  : "at all";
    return c->chip->pinout || device_choose_package(c->chip, wanted, err);
}

static bool describe_placing(cJSON *job, cpld *c, const design *source, const char *folder,
                             part_name name, const char *usual, error *err) {
    const char *path = c->fit->constraints;
    const bool is_free = path && strcmp(path, "none") == 0;
    if ((path && !is_free && !constraints_read(&c->users, path, err)) ||
        !open_chip(c, folder, name, usual, err))
        return false;
    if (path && !is_free) {
        c->pins = &c->users;
        c->pins_path = path;
    } else if (!path && original_board_read(&c->board, source->cart) &&
               original_board_has(&c->board, c->chip)) {
        c->pins = &c->board.pins;
        c->pins_path = share_short_name(c->board.path);
    }
    add_device(job, c->chip);
    return add_constraints(job, c, err) && add_jtag(job, c, err);
}

/* A fuse map for this very part is placed already, unless the user asks for something else of it.
 */
static bool describe_fuse_map(cJSON *job, const cpld *c, const design *source, part_name name) {
    const design_settings *set = &c->set->design;
    const fit_settings *fit = c->fit;
    if (!jed_is_whole_design(set->hdl) || fit->constraints || fit->slew || fit->power || fit->jtag)
        return false;
    const fuse_map_hints hints = {set->fuse_data, set->part, set->package,
                                  .named_part = source->part};
    fuse_map map;
    error read_before;
    const char *wanted = set->package ? set->package : name.package;
    const bool same = fuse_map_read(&map, set->hdl.items[0], &hints, &read_before) &&
                      !map.other_part && (!name.grade || name.grade == map.chip->grade) &&
                      (!*wanted || device_package(map.chip, wanted) == map.chip->pinout);
    if (same) {
        add_device(job, map.chip);
        cJSON_AddItemToObject(job, "placed", place_job_describe(&map));
    }
    fuse_map_free(&map);
    return same;
}

bool cpld_job_describe(cJSON *job, const settings *set, const fit_settings *fit,
                       const design *source, const char *usual_package, error *err) {
    cpld c = {.set = set, .fit = fit};
    part_name name;
    part_name_parse(&name, set->design.part);
    /* Both original boards have slow outputs, and the UltiMem's XC95144XL runs at low power. */
    if (fit->slew)
        cJSON_AddBoolToObject(job, "fast", fit->slew == SLEW_RATE_FAST);
    cJSON_AddBoolToObject(job, "low_power",
                          fit->power ? fit->power == POWER_LOW : strncmp(name.chip, "xc", 2) == 0);
    char *text = xprintf("%llu", (unsigned long long)set->design.seed.value);
    cJSON_AddStringToObject(job, "seed", text);
    free(text);

    char *folder = fuse_data_folder(set->design.fuse_data);
    error why_not;
    bool ok = true;
    if (!fuse_data_present(folder, &name, &why_not))
        cJSON_AddStringToObject(job, "not_placed", why_not.text);
    else if (!describe_fuse_map(job, &c, source, name))
        ok = describe_placing(job, &c, source, folder, name, usual_package, err);
    free(folder);
    device_free(c.chip);
    constraints_free(&c.users);
    original_board_free(&c.board);
    return ok;
}
