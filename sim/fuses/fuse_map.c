#include "fuses/fuse_map.h"

#include <stdio.h>

#include "util/file.h"

part_title device_title(const device *chip) {
    part_title title;
    snprintf(title.text, sizeof title.text, "%s-%u-%s", chip->name, chip->grade,
             chip->pinout->name);
    return title;
}

static bool has_used_pins(const package *candidate, const jedec *file, word_list pins) {
    for (size_t i = 0; i < pins.count; i++)
        if (package_pad(candidate, pins.items[i]) < 0)
            return false;
    for (size_t i = 0; i < file->vector_count; i++)
        for (unsigned place = 0; place < file->pin_count; place++) {
            char pin[PIN_NAME_MAX];
            snprintf(pin, sizeof pin, "%u", file->pin_order[place]);
            if (!strchr("NX", file->vectors[i].states[place]) && package_pad(candidate, pin) < 0)
                return false;
        }
    return true;
}

static bool infer_package(fuse_map *self, const char *path, word_list pins, error *err) {
    device *chip = self->chip;
    const package *found[2] = {NULL, NULL};
    unsigned counts[2] = {0, 0}; /* with the file's number of pins, and with the used pins too */
    for (const package *each = chip->packages; each < chip->packages + chip->package_count; each++)
        for (int strict = 0; strict < 2; strict++)
            if ((!self->file.pin_count || each->pin_count == self->file.pin_count) &&
                (!strict || has_used_pins(each, &self->file, pins))) {
                found[strict] = each;
                counts[strict]++;
            }
    chip->pinout = counts[0] == 1 ? found[0] : counts[1] == 1 ? found[1] : NULL;
    self->package_inferred = counts[0] != 1;
    if (chip->pinout)
        return true;
    buffer names = {0};
    device_list_packages(chip, counts[0] ? self->file.pin_count : 0, &names);
    error_set(err,
              "%s does not say which package its %s is in, and their pins differ. Give "
              "--package one of: %s",
              path, chip->name, buffer_text(&names));
    buffer_free(&names);
    return false;
}

/* A name for another chip adds nothing, as when the map is to be fitted to that one. */
static bool complete_name(part_name *name, const char *text, const char *package) {
    part_name more;
    if (!part_name_parse(&more, text) || (*name->chip && strcmp(more.chip, name->chip) != 0))
        return false;
    memcpy(name->chip, more.chip, sizeof name->chip);
    name->grade = name->grade ? name->grade : more.grade;
    if (!*name->package)
        snprintf(name->package, sizeof name->package, "%s", package ? package : more.package);
    return true;
}

static bool choose_name(fuse_map *self, const char *path, const fuse_map_hints *hints,
                        part_name *name, error *err) {
    *name = (part_name){0};
    complete_name(name, self->file.part, NULL);
    if (!hints->part && hints->package && !*name->package)
        snprintf(name->package, sizeof name->package, "%s", hints->package);
    if (hints->part && !complete_name(name, hints->part, hints->package) && *name->chip)
        self->other_part = true;
    if (hints->named_part)
        complete_name(name, hints->named_part, NULL);
    return *name->chip || fail(err, "%s does not say which part it is for; give --part", path);
}

static bool open_device(fuse_map *self, const char *path, const fuse_map_hints *hints, error *err) {
    part_name name;
    if (!choose_name(self, path, hints, &name, err))
        return false;
    char *folder = fuse_data_folder(hints->fuse_data);
    error why;
    const device *chip = self->chip = device_open(folder, &name, &why);
    free(folder);
    if (!chip)
        return fail(err, "%s: %s", path, why.text);
    if (chip->fuse_count != self->file.fuse_count)
        return fail(err, "%s has %zu fuses, but the %s has %zu", path, self->file.fuse_count,
                    chip->name, chip->fuse_count);
    if (chip->pinout && self->file.pin_count && chip->pinout->pin_count != self->file.pin_count)
        return fail(err, "%s is for a package of %u pins, which the %s is not", path,
                    self->file.pin_count, chip->pinout->name);
    return chip->pinout || infer_package(self, path, hints->pins, err);
}

bool fuse_map_parse(fuse_map *self, const char *path, const void *bytes, size_t size,
                    const fuse_map_hints *hints, error *err) {
    *self = (fuse_map){0};
    return jedec_parse(&self->file, path, bytes, size, &self->warnings, err) &&
           open_device(self, path, hints, err) &&
           fuses_decode(&self->contents, self->chip, self->file.fuses, path, &self->warnings, err);
}

bool fuse_map_read(fuse_map *self, const char *path, const fuse_map_hints *hints, error *err) {
    buffer bytes = {0};
    *self = (fuse_map){0};
    const bool ok = file_read(path, JEDEC_BYTES_MAX, &bytes, err) &&
                    fuse_map_parse(self, path, bytes.data, bytes.size, hints, err);
    buffer_free(&bytes);
    return ok;
}

void fuse_map_free(fuse_map *self) {
    jedec_free(&self->file);
    device_free(self->chip);
    decoded_free(&self->contents);
    string_list_free(&self->warnings);
    self->chip = NULL;
}
