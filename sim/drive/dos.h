/* dos.h: the drive above its wires: sixteen channels, and the commands of channel 15.
 *
 * Everything here works on bytes in memory. A file is read whole when it is opened and written
 * whole when it is closed, so one that is never closed leaves no trace. */
#ifndef DRIVE_DOS_H
#define DRIVE_DOS_H

#include "drive/clock.h"
#include "drive/volume.h"

#define DOS_COMMAND_CHANNEL 15U
#define DOS_COMMAND_MAX 254
#define DOS_PARTITIONS_MAX 99

typedef enum {
    CHANNEL_CLOSED,
    CHANNEL_READING,
    CHANNEL_WRITING,
    CHANNEL_MODIFYING, /* both, on a file in a folder */
    CHANNEL_RECORDS,   /* a relative file */
    CHANNEL_BUFFER     /* opened as #, for sectors */
} channel_use;

typedef struct {
    channel_use use;
    buffer data;
    size_t position;
    size_t end; /* of what a buffer gives before it starts again */

    /* A relative file's `position` is within this record, which counts from 0. */
    size_t record;
    bool in_record; /* bytes have been written to it since the last UNLISTEN */

    /* The file, if it is one, and whether closing must write it. */
    card_node *place;
    dir_entry file;
    bool replace, changed;
} dos_channel;

/* Starts as {0}; then add the partitions and call dos_reset. It must not move after that. */
typedef struct {
    card_node *roots[DOS_PARTITIONS_MAX];
    card_node *places[DOS_PARTITIONS_MAX]; /* each one's current folder or image */
    unsigned partition_count, current;     /* `current` counts from 0 */

    dos_channel channels[16]; /* the last holds the status message */
    dos_code code;            /* of that message */
    buffer command;           /* or file name, while it arrives */
    unsigned address;         /* on the bus */

    card_context context;
    drive_settings stored;   /* what a restart brings back */
    unsigned stored_address; /* by XW; 0 if the switches decide */

    card_node *last_place; /* of the file last used, for LOAD"*"; may be NULL */
    dos_name last_name;
    buffer found_by_default; /* the name of the first file that SUFFIXES_SHOWN would have missed */

    drive_clock clock;
    uint64_t nanoseconds; /* for the clock; the caller keeps it up to date */
} dos;

/* As after power-on. */
void dos_reset(dos *d);
void dos_free(dos *d);

/* OPEN with this name. On channel 15 the name is a command. */
void dos_open(dos *d, unsigned channel, span name);
void dos_close(dos *d, unsigned channel);
/* dos_flush ends the bytes that were put: it runs a command, or completes a record. */
void dos_put(dos *d, unsigned channel, uint8_t byte);
void dos_flush(dos *d);
/* What there is to read up to the next EOI, and taking its first byte. */
span dos_pending(const dos *d, unsigned channel);
void dos_take(dos *d, unsigned channel);

/* ---- For the DOS's own files ---- */

void dos_report(dos *d, dos_status status);
/* An empty buffer for a command's reply, which takes the place of the OK message. */
buffer *dos_reply(dos *d);
/* The folder or image that a file's partition and path lead to. */
dos_status dos_locate(const dos *d, const file_spec *file, card_node **place);
/* volume_find, for a file that a program is about to use. */
dos_status dos_find(dos *d, card_node *place, span pattern, entry_filter filter, dir_entry *found);
/* Notes a file that the pattern found only thanks to SUFFIXES_EITHER. */
void dos_note_match(dos *d, const dir_entry *entry, span pattern);

/* Each takes what follows its letters. */
typedef dos_status dos_command(dos *d, span text);

/* commands.c */
void dos_execute(dos *d, span command);

/* listing.c */
dos_status listing_open(dos *d, dos_channel *channel, span text, bool raw);

/* files.c */
dos_status file_channel_open(dos *d, dos_channel *channel, open_request request, bool loading);
dos_status file_channel_close(dos_channel *channel);
dos_code file_channel_put(dos_channel *channel, uint8_t byte);
span record_pending(const dos_channel *channel);
dos_code record_take(dos_channel *channel);
void record_finish(dos_channel *channel);
dos_command position_file;

/* blocks.c */
dos_status block_channel_open(dos_channel *channel, span text);
dos_command block_command, read_whole_block, write_whole_block;

/* device.c */
dos_command extended_command, memory_command, set_address, describe_partition;
void describe_settings(const dos *d, buffer *text);

#endif
