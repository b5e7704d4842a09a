#include "drive/drive.h"

#include <stdlib.h>
#include <string.h>

#include "drive/inside.h"

static bool contains(const char *outer, const char *inner) {
    size_t length = strlen(outer);
    return strncmp(outer, inner, length) == 0 &&
           (!inner[length] || inner[length] == '/' || outer[length - 1] == '/');
}

static bool add_partition(drive *d, const char *path, bool write_through, error *err) {
    card *added = &d->cards[d->count++];
    if (!card_open(added, path, write_through, err))
        return false;
    if (added->root->kind == CARD_FILE && !volume_is_image(added->root))
        return fail(err,
                    "%s: not a disk image: it has %zu bytes, where a D64 has 174848 or 196608, "
                    "a D71 349696 and a D81 819200",
                    path, added->root->size);
    /* Each partition keeps its own view, so one would undo the other's writes. */
    for (const card *other = d->cards; write_through && other < added; other++)
        if (contains(other->path, added->path) || contains(added->path, other->path))
            return fail(err, "%s: overlaps %s; with --disk-write, each --disk must be separate",
                        path, other->path);
    d->dos.roots[d->dos.partition_count++] = added->root;
    return true;
}

drive *drive_open(const char *const *items, size_t count, bool write_through, error *err) {
    drive *d = xcalloc(1, sizeof *d);
    d->cards = xcalloc(count, sizeof *d->cards);
    bool ok = (count >= 1 && count <= DOS_PARTITIONS_MAX) ||
              fail(err, "the drive takes 1 to %d partitions, not %zu", DOS_PARTITIONS_MAX, count);
    for (size_t i = 0; ok && i < count; i++)
        ok = add_partition(d, items[i], write_through, err);
    if (!ok) {
        drive_close(d, err);
        return NULL;
    }
    drive_power_cycle(d);
    return d;
}

void drive_set_up(drive *d, const drive_settings *settings) {
    d->dos.stored = *settings;
    drive_power_cycle(d);
}

drive_panel drive_look(const drive *d) {
    drive_panel panel = {.error = d->dos.code >= DOS_READ_ERROR && d->dos.code != DOS_VERSION,
                         .number = d->dos.address};
    for (unsigned i = 0; i < DOS_COMMAND_CHANNEL; i++)
        panel.activity |= d->dos.channels[i].use != CHANNEL_CLOSED;
    return panel;
}

char *drive_note(const drive *d) {
    if (!d->dos.found_by_default.size)
        return NULL;
    return xprintf("%s was found only because the drive hides suffixes; a new SD2IEC needs the "
                   "whole name, or XE+ (try --disk-suffixes shown)",
                   buffer_text(&d->dos.found_by_default));
}

serial_device *drive_serial(drive *d) { return &d->bus.device; }

void drive_power_cycle(drive *d) { bus_power_on(&d->bus, &d->dos); }

bool drive_close(drive *d, error *err) {
    if (!d)
        return true;
    bool ok = true;
    for (size_t i = 0; i < d->count; i++) {
        if (ok && d->cards[i].failed)
            ok = fail(err, "%s", d->cards[i].failure.text);
        card_close(&d->cards[i]);
    }
    bus_free(&d->bus);
    dos_free(&d->dos);
    free(d->cards);
    free(d);
    return ok;
}
