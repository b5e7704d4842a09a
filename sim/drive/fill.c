/* A drive whose cards are made in memory, one item at a time. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "drive/folder.h"
#include "drive/inside.h"

drive *drive_open_empty(void) {
    drive *d = xcalloc(1, sizeof *d);
    d->cards = xcalloc(DOS_PARTITIONS_MAX, sizeof *d->cards);
    drive_power_cycle(d);
    return d;
}

static bool add_partition(drive *d, const char *name, error *err) {
    if (d->count == DOS_PARTITIONS_MAX)
        return fail(err, "the drive takes at most %d partitions", DOS_PARTITIONS_MAX);
    /* A title is shown unshifted, as every other name of a scenario is. */
    char *lower = xprintf("%s", name);
    for (char *at = lower; *at; at++)
        *at = (char)tolower((unsigned char)*at);
    card_open_empty(&d->cards[d->count], lower);
    free(lower);
    d->cards[d->count].context = &d->dos.context;
    d->dos.roots[d->dos.partition_count++] = d->cards[d->count++].root;
    return true;
}

static span span_of_text(const char *text) { return (span){(const uint8_t *)text, strlen(text)}; }

static dos_status put(card_node *place, drive_item_kind kind, const char *path, span contents) {
    span rest = span_of_text(path);
    while (span_has(rest, '/')) {
        const dos_status status = volume_enter(&place, span_cut(&rest, '/'));
        if (status.code)
            return status;
    }
    if (kind == DRIVE_IMAGE)
        return place->kind == CARD_FOLDER ? volume_make_image(place, rest, span_of_text("01"))
                                          : dos_says(DOS_UNABLE);
    if (place->kind == CARD_FOLDER && folder_is_container(contents))
        return dos_says(card_create(place, (const char *)rest.at, CARD_FILE, contents));
    const dos_type type = kind == DRIVE_FOLDER ? TYPE_DIR
                          : kind == DRIVE_TEXT ? TYPE_SEQ
                                               : TYPE_PRG;
    return volume_write(place, rest, type, contents, false);
}

bool drive_put(drive *d, drive_item_kind kind, const char *path, const buffer *contents,
               error *err) {
    if (kind == DRIVE_PARTITION)
        return add_partition(d, path, err);
    if (kind == DRIVE_IMAGE && !folder_image_size(span_of_text(path)))
        return fail(err, "an image's name ends in .D64, .D71 or .D81");
    if (!d->count)
        add_partition(d, "card", err);
    char *upper = xprintf("%s", path);
    for (char *at = upper; *at; at++)
        *at = (char)toupper((unsigned char)*at);
    const dos_status status = put(d->cards[d->count - 1].root, kind, upper, span_of(contents));
    free(upper);
    if (!status.code)
        return true;
    dos_report(&d->dos, status);
    const span message = dos_pending(&d->dos, DOS_COMMAND_CHANNEL);
    return fail(err, "the drive says %.*s", (int)message.size - 1, message.at);
}
