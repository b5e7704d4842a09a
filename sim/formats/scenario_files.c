/* The files that a scenario names, and the disk that is made of them. */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats/basic_text.h"
#include "formats/scenario.h"
#include "util/file.h"
#include "util/share.h"

static bool at_line(const scenario *s, unsigned line, error *err) {
    return fail(err, "%s:%u: %s", s->path, line, err->text);
}

/* The caller frees it. */
static char *locate(const scenario *s, const char *source) {
    static const char built[] = "built:";
    if (strncasecmp(source, built, strlen(built)) == 0)
        return share_built_path(source + strlen(built));
    return xprintf("%.*s%s", *source == '/' ? 0 : (int)(file_name(s->path) - s->path), s->path,
                   source);
}

static bool fetch_item(const scenario *s, scenario_item *item, error *err) {
    char *path = locate(s, item->source);
    const bool ok = file_read(path, DRIVE_FILE_MAX, &item->contents, err);
    free(path);
    return ok || at_line(s, item->line, err);
}

static bool fetch_program(const scenario *s, scenario_step *step, error *err) {
    char *path = locate(s, step->text);
    const bool ok = prg_load(path, &step->program, err) &&
                    prg_check_host(path, &step->program, machine_for(s->cart->host, NULL), err);
    free(path);
    return ok || at_line(s, step->line, err);
}

static bool put_item(drive *d, const scenario_item *item, error *err) {
    buffer path = {0};
    for (const char *at = item->path; *at;) {
        const uint8_t shifted = basic_read_shifted(&at);
        buffer_append(&path, shifted ? (const void *)&shifted : at++, 1);
    }
    const bool ok = drive_put(d, item->kind, buffer_text(&path), &item->contents, err);
    buffer_free(&path);
    return ok || fail(err, "%s: %s", item->path, err->text);
}

drive *scenario_drive(const scenario *s, error *err) {
    drive *d = drive_open_empty();
    drive_set_up(d, &s->drive);
    for (const scenario_item *item = s->items; item != s->items + s->item_count; item++) {
        if (!put_item(d, item, err)) {
            at_line(s, item->line, err);
            drive_close(d, err);
            return NULL;
        }
    }
    drive_power_cycle(d);
    return d;
}

bool scenario_load(const char *path, const cart_desc *cart, scenario *s, error *err) {
    buffer file = {0};
    *s = (scenario){0};
    bool ok = file_read(path, SCENARIO_FILE_MAX, &file, err) &&
              scenario_parse(path, buffer_text(&file), file.size, cart, s, err);
    buffer_free(&file);
    for (size_t i = 0; ok && i < s->item_count; i++)
        ok = !s->items[i].source || fetch_item(s, &s->items[i], err);
    for (size_t i = 0; ok && i < s->step_count; i++)
        ok = s->steps[i].kind != SCENE_START || fetch_program(s, &s->steps[i], err);
    if (ok && s->item_count) {
        drive *trial = scenario_drive(s, err);
        ok = trial && drive_close(trial, err);
    }
    if (!ok)
        scenario_free(s);
    return ok;
}
