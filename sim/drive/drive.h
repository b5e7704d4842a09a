/* drive.h: an SD2IEC on the serial bus. docs/drive.md is its manual.
 *
 *   bus.c, jiffy.c      the three lines: both protocols, in simulated time
 *   dos.c               channels and the status message
 *   files.c, listing.c, blocks.c   a channel with a file, a directory or a sector in it
 *   commands.c, device.c           the commands for files, and those for the drive itself
 *   volume.c            files, whether in a folder (folder.c) or in an image (disk.c)
 *   card.c              the user's files, behind the overlay that keeps them unchanged
 *   fill.c              a card made in memory, for a scenario
 *
 * Not modelled: fast loaders other than JiffyDOS, the card's own sectors, and the time that a card
 * takes. The manual has the whole list. */
#ifndef DRIVE_H
#define DRIVE_H

#include <stddef.h>

#include "drive/settings.h"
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
/* Adds to the last partition, at a path such as GAMES/DISK.D64/LOADER. The error does not
 * repeat the path. */
bool drive_put(drive *d, drive_item_kind kind, const char *path, const buffer *contents,
               error *err);

/* Sets the switches and the stored settings, and restarts the drive. Call it before drive_put. */
void drive_set_up(drive *d, const drive_settings *settings);

serial_device *drive_serial(drive *d);

/* What an owner can see or find out. */
typedef struct {
    bool activity; /* the green LED is lit: a file is open */
    bool error;    /* the red LED flashes: an error has not been read */
    unsigned number;
} drive_panel;

drive_panel drive_look(const drive *d);

/* A sentence for the user if a file was found only thanks to SUFFIXES_EITHER, or else NULL. The
 * caller frees it. */
char *drive_note(const drive *d);

/* Open files are lost, and time starts again from 0. The files, and the clock's battery, stay. */
void drive_power_cycle(drive *d);

/* Frees the drive; accepts NULL. Fails if a write to the user's files failed during the run. */
bool drive_close(drive *d, error *err);

#endif
