/* disk.h: D64, D71 and D81 images, as bytes in memory. Any bytes are safe to pass.
 *
 * A call that changes an image may fail halfway, so work on a copy.
 *
 * Not modelled: 1581 sub-partitions, GEOS files, and the BAM of a D64's tracks above 35 (files
 * there are read, but none is put there). */
#ifndef DRIVE_DISK_H
#define DRIVE_DISK_H

#include "drive/directory.h"

#define DISK_SECTOR 256U
#define DISK_D64_SIZE 174848U
#define DISK_D71_SIZE 349696U
#define DISK_D81_SIZE 819200U
#define DISK_SIZE_MAX 822400

typedef struct {
    uint8_t track, sector;
} disk_block;

typedef struct {
    const struct disk_format *format;
    uint8_t *bytes;
    unsigned tracks, sectors;
    uint8_t *errors; /* one byte a sector, or NULL */
} disk;

/* The format follows from the size. False if none has it. */
bool disk_open(disk *d, uint8_t *bytes, size_t size);

/* With an error, `dir` still holds the entries before the damage. */
dos_status disk_list(const disk *d, directory *dir);
dos_status disk_read(const disk *d, const dir_entry *entry, buffer *contents);
/* The header and the directory's sectors, less their links. */
dos_status disk_read_directory(const disk *d, buffer *contents);

dos_status disk_read_sector(const disk *d, disk_block at, uint8_t bytes[DISK_SECTOR]);
dos_status disk_write_sector(disk *d, disk_block at, const uint8_t bytes[DISK_SECTOR]);

/* `replaced` (or NULL) is removed, and its place in the directory reused. */
dos_status disk_write(disk *d, span name, dos_type type, span contents, const dir_entry *replaced);
/* The same for a relative file, with its side sectors. */
dos_status disk_write_records(disk *d, span name, uint8_t record_size, span contents,
                              const dir_entry *replaced);
dos_status disk_remove(disk *d, const dir_entry *entry);
void disk_rename(disk *d, const dir_entry *entry, span name);
/* With an empty `id`, only the directory and BAM are made new. */
void disk_format(disk *d, span name, span id);

#endif
