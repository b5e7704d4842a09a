#include "drive/disk.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { SECTOR = DISK_SECTOR, PAYLOAD = 254, SECTORS_MAX = 3200, PADDING = 0xA0 };
/* A directory entry. */
enum { SLOT = 32, TYPE = 2, START = 3, NAME = 5, SIDE_SECTORS = 21, RECORD_SIZE = 23 };
enum { DATE = 25, BLOCKS = 30 };
enum { CLOSED = 0x80, LOCKED = 0x40 };
enum { ID_AFTER_TITLE = 18, D71_BAM_TRACK = 53 };

struct disk_format {
    unsigned bam_tracks;
    uint8_t dir_track, dir_sector, interleave, dir_interleave;
    size_t title; /* its offset in the header sector */
    const char *dos;
};

static const struct disk_format d64 = {35, 18, 1, 10, 3, 0x90, "2A"};
static const struct disk_format d71 = {70, 18, 1, 6, 3, 0x90, "2A"};
static const struct disk_format d81 = {80, 40, 3, 1, 1, 0x04, "3D"};

/* ---- Geometry ---- */

typedef disk_block block;

static unsigned track_size(const disk *d, unsigned track) {
    if (d->format == &d81)
        return 40;
    if (d->format == &d71 && track > 35)
        track -= 35;
    return track <= 17 ? 21 : track <= 24 ? 19 : track <= 30 ? 18 : 17;
}

static unsigned index_of(const disk *d, block at) {
    unsigned index = at.sector;
    for (unsigned track = 1; track < at.track; track++)
        index += track_size(d, track);
    return index;
}

static uint8_t *sector_at(const disk *d, block at) {
    return d->bytes + (size_t)index_of(d, at) * SECTOR;
}

static uint8_t *header(const disk *d) { return sector_at(d, (block){d->format->dir_track, 0}); }

static block link_at(const uint8_t *bytes) { return (block){bytes[0], bytes[1]}; }

static void set_link(uint8_t *bytes, block to) { bytes[0] = to.track, bytes[1] = to.sector; }

static bool holds_files(const disk *d, unsigned track) {
    return track >= 1 && track <= d->format->bam_tracks && track != d->format->dir_track &&
           !(d->format == &d71 && track == D71_BAM_TRACK);
}

static bool take_shape(disk *d, disk shape, uint8_t *bytes, size_t size) {
    size_t plain = (size_t)shape.sectors * SECTOR;
    if (size != plain && size != plain + shape.sectors)
        return false;
    *d = shape;
    d->bytes = bytes;
    d->errors = size > plain ? bytes + plain : NULL;
    return true;
}

bool disk_open(disk *d, uint8_t *bytes, size_t size) {
    for (unsigned more = 0; more <= 7; more++)
        if (take_shape(d, (disk){&d64, .tracks = 35 + more, .sectors = 683 + 17 * more}, bytes,
                       size))
            return true;
    return take_shape(d, (disk){&d71, .tracks = 70, .sectors = 1366}, bytes, size) ||
           take_shape(d, (disk){&d81, .tracks = 80, .sectors = 3200}, bytes, size);
}

/* ---- Single sectors ---- */

static bool is_on_disk(const disk *d, block at) {
    return at.track >= 1 && at.track <= d->tracks && at.sector < track_size(d, at.track);
}

/* Error bytes are the controller's job codes. 6 to 8 arise only on writing. */
static dos_status recorded_error(const disk *d, block at) {
    unsigned job = d->errors ? d->errors[index_of(d, at)] : 0;
    if ((job >= 2 && job <= 5) || (job >= 9 && job <= 11) || job == 15)
        return (dos_status){job == 15 ? DOS_NOT_READY : DOS_READ_ERROR + job - 2, at.track,
                            at.sector};
    return dos_says(DOS_OK);
}

dos_status disk_read_sector(const disk *d, block at, uint8_t bytes[DISK_SECTOR]) {
    if (!is_on_disk(d, at))
        return (dos_status){DOS_ILLEGAL_SECTOR, at.track, at.sector};
    memcpy(bytes, sector_at(d, at), SECTOR);
    return recorded_error(d, at);
}

dos_status disk_write_sector(disk *d, block at, const uint8_t bytes[DISK_SECTOR]) {
    if (!is_on_disk(d, at))
        return (dos_status){DOS_ILLEGAL_SECTOR, at.track, at.sector};
    memcpy(sector_at(d, at), bytes, SECTOR);
    return dos_says(DOS_OK);
}

/* ---- Chains of sectors ---- */

typedef struct {
    block at, next;
    dos_status status;
    bool seen[SECTORS_MAX];
} chain;

/* The next sector, or NULL at the end and where the chain leaves the disk or loops. */
static uint8_t *follow(const disk *d, chain *c) {
    block at = c->next;
    if (!at.track)
        return NULL;
    if (!is_on_disk(d, at) || c->seen[index_of(d, at)]) {
        c->status = (dos_status){DOS_ILLEGAL_LINK, at.track, at.sector};
        return NULL;
    }
    c->seen[index_of(d, at)] = true;
    c->status = recorded_error(d, at);
    if (c->status.code)
        return NULL;
    c->at = at;
    c->next = link_at(sector_at(d, at));
    return sector_at(d, at);
}

static block directory_start(const disk *d) {
    return (block){d->format->dir_track, d->format->dir_sector};
}

/* ---- The block availability map ---- */

typedef struct {
    uint8_t *count, *bits; /* a set bit is a free sector */
} bam_entry;

static bam_entry bam_of(const disk *d, unsigned track) {
    if (d->format == &d71 && track > 35)
        return (bam_entry){header(d) + 0xDD + (track - 36),
                           sector_at(d, (block){D71_BAM_TRACK, 0}) + 3 * (track - 36)};
    uint8_t *count = d->format == &d81
                         ? header(d) + SECTOR * (1 + (track - 1) / 40) + 16 + 6 * ((track - 1) % 40)
                         : header(d) + 4 * track;
    return (bam_entry){count, count + 1};
}

static bool is_free(const disk *d, block at) {
    return bam_of(d, at.track).bits[at.sector / 8] >> at.sector % 8 & 1;
}

/* The bits are trusted over the count: cc1541 4.0 puts a D71's upper counts in the wrong sector. */
static uint8_t count_free(const disk *d, unsigned track) {
    uint8_t count = 0;
    for (unsigned sector = 0; sector < track_size(d, track); sector++)
        count += is_free(d, (block){(uint8_t)track, (uint8_t)sector});
    return count;
}

static void set_free(disk *d, block at, bool free) {
    bam_entry bam = bam_of(d, at.track);
    bam.bits[at.sector / 8] &= ~(1 << at.sector % 8);
    bam.bits[at.sector / 8] |= free << at.sector % 8;
    *bam.count = count_free(d, at.track);
}

/* ---- Reading ---- */

/* GEOS and CMD's drives keep year, month, day, hour and minute in an entry's spare bytes. */
static int64_t date_in(const uint8_t *at) {
    if (at[1] < 1 || at[1] > 12 || at[2] < 1 || at[2] > 31 || at[3] > 23 || at[4] > 59)
        return DRIVE_NO_DATE;
    return timegm(&(struct tm){.tm_year = at[0] < 80 ? at[0] + 100 : at[0],
                               .tm_mon = at[1] - 1,
                               .tm_mday = at[2],
                               .tm_hour = at[3],
                               .tm_min = at[4]});
}

static dir_entry entry_at(const disk *d, const uint8_t *slot) {
    dos_type type = (slot[TYPE] & 7) > TYPE_CBM ? TYPE_DEL : slot[TYPE] & 7;
    return (dir_entry){
        .name = name_from(slot + NAME, DOS_NAME_MAX, PADDING),
        .type = type,
        .locked = slot[TYPE] & LOCKED,
        .unclosed = !(slot[TYPE] & CLOSED),
        .blocks = slot[BLOCKS] | slot[BLOCKS + 1] << 8,
        .record_size = type == TYPE_REL ? slot[RECORD_SIZE] : 0,
        .date = date_in(slot + DATE),
        .slot = (size_t)(slot - d->bytes),
    };
}

dos_status disk_list(const disk *d, directory *dir) {
    const uint8_t *title = header(d) + d->format->title;
    dir->title = name_from(title, DOS_NAME_MAX, PADDING);
    memcpy(dir->id, title + ID_AFTER_TITLE, sizeof dir->id);
    for (unsigned track = 1; track <= d->format->bam_tracks; track++)
        dir->blocks_free += holds_files(d, track) ? count_free(d, track) : 0;

    chain c = {.next = directory_start(d)};
    for (const uint8_t *sector; (sector = follow(d, &c)) != NULL;)
        for (const uint8_t *slot = sector; slot < sector + SECTOR; slot += SLOT)
            if (slot[TYPE])
                directory_add(dir, entry_at(d, slot));
    return c.status;
}

dos_status disk_read(const disk *d, const dir_entry *entry, buffer *contents) {
    chain c = {.next = link_at(d->bytes + entry->slot + START)};
    /* In the last sector, the link's second byte is the index of the last byte used. */
    for (const uint8_t *sector; (sector = follow(d, &c)) != NULL;)
        buffer_append(contents, sector + 2, sector[0] ? PAYLOAD : sector[1] ? sector[1] - 1 : 0);
    return c.status;
}

dos_status disk_read_directory(const disk *d, buffer *contents) {
    buffer_append(contents, header(d) + 2, PAYLOAD);
    chain c = {.next = directory_start(d)};
    for (const uint8_t *sector; (sector = follow(d, &c)) != NULL;)
        buffer_append(contents, sector + 2, PAYLOAD);
    return c.status;
}

/* ---- Writing ---- */

static void mark_chain(const disk *d, block start, bool *used) {
    chain c = {.next = start};
    while (follow(d, &c) && !used[index_of(d, c.at)])
        used[index_of(d, c.at)] = true;
}

/* Many images in the wild have a wrong BAM. Asking the files themselves keeps them safe. */
static dos_status find_used(const disk *d, bool *used) {
    directory dir = {0};
    dos_status status = disk_list(d, &dir);
    mark_chain(d, directory_start(d), used);
    for (size_t i = 0; i < dir.count; i++) {
        mark_chain(d, link_at(d->bytes + dir.entries[i].slot + START), used);
        if (dir.entries[i].type == TYPE_REL)
            mark_chain(d, link_at(d->bytes + dir.entries[i].slot + SIDE_SECTORS), used);
    }
    for (uint8_t sector = 0; sector < d->format->dir_sector; sector++)
        used[index_of(d, (block){d->format->dir_track, sector})] = true;
    free(dir.entries);
    return status;
}

/* Takes the first free sector of at->track, from at->sector on, and clears it. */
static bool allocate_in_track(disk *d, const bool *used, block *at) {
    unsigned size = track_size(d, at->track);
    for (unsigned i = 0; i < size; i++) {
        block candidate = {at->track, (uint8_t)((at->sector + i) % size)};
        unsigned index = index_of(d, candidate);
        if (is_free(d, candidate) && !used[index] && !(d->errors && d->errors[index] > 1)) {
            *at = candidate;
            set_free(d, candidate, false);
            memset(sector_at(d, candidate), 0, SECTOR);
            return true;
        }
    }
    return false;
}

/* As a real drive does: on the same track if there is room, else near the directory. */
static bool allocate(disk *d, const bool *used, block *at) {
    at->sector += d->format->interleave;
    if (at->track && allocate_in_track(d, used, at))
        return true;
    for (unsigned i = 2; i < 2 * d->format->bam_tracks; i++) {
        unsigned track = i % 2 ? d->format->dir_track + i / 2 : d->format->dir_track - i / 2;
        *at = (block){(uint8_t)track, 0};
        if (holds_files(d, track) && allocate_in_track(d, used, at))
            return true;
    }
    return false;
}

static uint8_t *free_slot(disk *d, const bool *used) {
    chain c = {.next = directory_start(d)};
    for (uint8_t *sector; (sector = follow(d, &c)) != NULL;)
        for (uint8_t *slot = sector; slot < sector + SECTOR; slot += SLOT)
            if (!slot[TYPE])
                return slot;
    block added = {d->format->dir_track, c.at.sector + d->format->dir_interleave};
    if (!allocate_in_track(d, used, &added))
        return NULL;
    set_link(sector_at(d, c.at), added);
    set_link(sector_at(d, added), (block){0, 0xFF});
    return sector_at(d, added);
}

static void put_padded(uint8_t *field, size_t size, span text) {
    memset(field, PADDING, size);
    memcpy(field, text.at, text.size < size ? text.size : size);
}

static void add_blocks(uint8_t *slot, unsigned count) {
    count += slot[BLOCKS] | slot[BLOCKS + 1] << 8;
    slot[BLOCKS] = (uint8_t)count;
    slot[BLOCKS + 1] = (uint8_t)(count >> 8);
}

/* A side sector lists 120 of a relative file's sectors, and all six side sectors of its group. A
 * D81 may have many groups, and a super side sector that lists the first of each. */
enum { SIDE_GROUP = 6, SIDE_PEERS = 4, SIDE_LINKS = 16, SIDE_COVERS = 120, SUPER_GROUPS = 3 };

static dos_status write_side_sectors(disk *d, const bool *used, uint8_t *slot) {
    unsigned count = (entry_at(d, slot).blocks + SIDE_COVERS - 1) / SIDE_COVERS;
    block sides[SECTORS_MAX / SIDE_COVERS + 1];
    block at = {0};
    uint8_t *link = slot + SIDE_SECTORS;
    uint8_t *super = NULL;
    if (d->format == &d81 ? !allocate(d, used, &at) : count > SIDE_GROUP)
        return dos_says(DOS_DISK_FULL);
    if (d->format == &d81) {
        set_link(link, at);
        link = super = sector_at(d, at);
        super[2] = 0xFE;
    }
    block data = link_at(slot + START);
    for (unsigned n = 0; n < count; n++) {
        if (!allocate(d, used, &at))
            return dos_says(DOS_DISK_FULL);
        sides[n] = at;
        set_link(link, at);
        link = sector_at(d, at);
        link[2] = (uint8_t)(n % SIDE_GROUP);
        link[3] = slot[RECORD_SIZE];
        unsigned offset = SIDE_LINKS;
        for (; data.track && offset < SECTOR; offset += 2, data = link_at(sector_at(d, data)))
            set_link(link + offset, data);
        link[1] = (uint8_t)(offset - 1);
        if (super && n % SIDE_GROUP == 0)
            set_link(super + SUPER_GROUPS + 2 * (n / SIDE_GROUP), at);
        for (unsigned peer = n - n % SIDE_GROUP; peer <= n; peer++) {
            set_link(sector_at(d, sides[peer]) + SIDE_PEERS + 2 * (n % SIDE_GROUP), at);
            set_link(link + SIDE_PEERS + 2 * (peer % SIDE_GROUP), sides[peer]);
        }
    }
    add_blocks(slot, count + (super != NULL));
    return dos_says(DOS_OK);
}

static dos_status write_file(disk *d, span name, dos_type type, uint8_t record_size, span contents,
                             const dir_entry *replaced) {
    bool used[SECTORS_MAX] = {0};
    dos_status status = replaced ? disk_remove(d, replaced) : dos_says(DOS_OK);
    if (status.code || (status = find_used(d, used)).code)
        return status;
    uint8_t *slot = replaced ? d->bytes + replaced->slot : free_slot(d, used);
    if (!slot)
        return dos_says(DOS_DISK_FULL);
    memset(slot + TYPE, 0, SLOT - TYPE);
    slot[TYPE] = CLOSED | type;
    put_padded(slot + NAME, DOS_NAME_MAX, name);

    /* A 1541 has no empty files: it stores one RETURN. */
    if (!contents.size)
        contents = (span){(const uint8_t *)"\r", 1};
    unsigned blocks = 0;
    block at = {0};
    for (uint8_t *link = slot + START; contents.size; blocks++) {
        if (!allocate(d, used, &at))
            return dos_says(DOS_DISK_FULL);
        set_link(link, at);
        link = sector_at(d, at);
        size_t count = contents.size < PAYLOAD ? contents.size : PAYLOAD;
        set_link(link, (block){0, (uint8_t)(count + 1)});
        memcpy(link + 2, contents.at, count);
        contents = span_after(contents, count);
    }
    add_blocks(slot, blocks);
    slot[RECORD_SIZE] = record_size;
    return type == TYPE_REL ? write_side_sectors(d, used, slot) : status;
}

dos_status disk_write(disk *d, span name, dos_type type, span contents, const dir_entry *replaced) {
    return write_file(d, name, type, 0, contents, replaced);
}

dos_status disk_write_records(disk *d, span name, uint8_t record_size, span contents,
                              const dir_entry *replaced) {
    static const uint8_t empty_record[SECTOR] = {0xFF};
    return write_file(d, name, TYPE_REL, record_size,
                      contents.size ? contents : (span){empty_record, record_size}, replaced);
}

/* Sectors that another file shares stay allocated. */
static dos_status release_chain(disk *d, block start, const bool *used) {
    chain c = {.next = start};
    while (follow(d, &c))
        if (holds_files(d, c.at.track) && !used[index_of(d, c.at)])
            set_free(d, c.at, true);
    return c.status;
}

dos_status disk_remove(disk *d, const dir_entry *entry) {
    bool used[SECTORS_MAX] = {0};
    uint8_t *slot = d->bytes + entry->slot;
    slot[TYPE] = 0;
    dos_status status = find_used(d, used);
    /* The chain of a file that was never closed cannot be trusted. */
    if (!status.code && !entry->unclosed)
        status = release_chain(d, link_at(slot + START), used);
    if (!status.code && entry->type == TYPE_REL)
        status = release_chain(d, link_at(slot + SIDE_SECTORS), used);
    return status;
}

void disk_rename(disk *d, const dir_entry *entry, span name) {
    put_padded(d->bytes + entry->slot + NAME, DOS_NAME_MAX, name);
}

void disk_format(disk *d, span name, span id) {
    const struct disk_format *format = d->format;
    uint8_t *head = header(d);
    uint8_t *title = head + format->title;
    uint8_t new_id[2] = {title[ID_AFTER_TITLE], title[ID_AFTER_TITLE + 1]};
    if (id.size) {
        put_padded(new_id, sizeof new_id, id);
        memset(d->bytes, 0, (size_t)d->sectors * SECTOR);
        if (d->errors)
            memset(d->errors, 1, d->sectors);
    }
    memset(head, 0, (size_t)(format->dir_sector + 1) * SECTOR);
    set_link(head, directory_start(d));
    set_link(sector_at(d, directory_start(d)), (block){0, 0xFF});
    head[2] = format->dos[1];
    head[3] = format == &d71 ? 0x80 : 0; /* double-sided */
    memset(title, PADDING, format == &d81 ? 25 : 27);
    put_padded(title, DOS_NAME_MAX, name);
    memcpy(title + ID_AFTER_TITLE, new_id, 2);
    memcpy(title + ID_AFTER_TITLE + 3, format->dos, 2);
    if (format == &d71)
        memset(sector_at(d, (block){D71_BAM_TRACK, 0}), 0, SECTOR);
    if (format == &d81) {
        memcpy(head + SECTOR, (uint8_t[]){40, 2, 'D', 0xBB, new_id[0], new_id[1], 0xC0}, 7);
        memcpy(head + 2 * SECTOR, (uint8_t[]){0, 0xFF, 'D', 0xBB, new_id[0], new_id[1], 0xC0}, 7);
    }
    for (block at = {1, 0}; at.track <= format->bam_tracks; at.track++)
        for (at.sector = 0; at.sector < track_size(d, at.track); at.sector++)
            set_free(d, at,
                     holds_files(d, at.track) ||
                         (at.track == format->dir_track && at.sector > format->dir_sector));
}
