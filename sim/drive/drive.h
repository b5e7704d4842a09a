/* drive.h: drive 8, an SD2IEC-like device on the serial bus. docs/drive.md is its manual.
 *
 *   bus.c, jiffy.c      the three lines: both protocols, in simulated time
 *   dos.c, commands.c   channels, commands and the status message
 *   volume.c            files, whether in a folder (folder.c) or in an image (disk.c)
 *   card.c              the user's files, behind the overlay that keeps them unchanged
 *   fill.c              a card made in memory, for a scenario
 *
 * Not modelled: a drive CPU (so no drive code or fast loaders but JiffyDOS), direct access, the
 * records of relative files, and the time that a card or a disk takes. */
#ifndef DRIVE_H
#define DRIVE_H

#include <stddef.h>

#include "host/serial.h"
#include "util/buffer.h"
#include "util/error.h"

typedef struct drive drive;

/* Each path, a folder or a disk image, is a partition. Without `write_through`, none is ever
 * written: changes last until drive_close. Returns NULL on failure. */
drive *drive_open(const char *const *items, size_t count, bool write_through, error *err);

typedef enum {
    DRIVE_PARTITION,
    DRIVE_FOLDER,
    DRIVE_IMAGE, /* newly formatted */
    DRIVE_PROGRAM,
    DRIVE_TEXT
} drive_item_kind;

#define DRIVE_FILE_MAX ((size_t)16 << 20)

/* A drive with nothing behind it. Put at least one item in, and then call drive_power_cycle. */
drive *drive_open_empty(void);
/* Adds to the last partition, at a path such as GAMES/DISK.D64/LOADER. */
bool drive_put(drive *d, drive_item_kind kind, const char *path, const buffer *contents,
               error *err);

serial_device *drive_serial(drive *d);

/* Open files are lost, and time starts again from 0. The files, and the clock's battery, stay. */
void drive_power_cycle(drive *d);

/* Frees the drive; accepts NULL. Fails if a write to the user's files failed during the run. */
bool drive_close(drive *d, error *err);

#endif
