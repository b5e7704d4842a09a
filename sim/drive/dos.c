#include "drive/dos.h"

#include <string.h>

#include "drive/folder.h"

/* ---- The status message ---- */

/* Programs recognise an SD2IEC by the first word. */
#define VERSION "SD2IEC V1.0 CARTBENCH"

static const char *message_for(dos_code code) {
    static const char *const messages[] = {
        [DOS_OK] = " OK",
        [DOS_SCRATCHED] = "FILES SCRATCHED",
        [DOS_PARTITION_SELECTED] = "PARTITION SELECTED",
        [DOS_LONG_VERSION] = VERSION,
        [DOS_WRITE_ERROR] = "WRITE ERROR",
        [DOS_WRITE_PROTECTED] = "WRITE PROTECT ON",
        [29] = "DISK ID MISMATCH",
        [DOS_NO_PATH] = "FILE NOT FOUND",
        [DOS_NO_RECORD] = "RECORD NOT PRESENT",
        [DOS_RECORD_OVERFLOW] = "OVERFLOW IN RECORD",
        [DOS_FILE_UNCLOSED] = "WRITE FILE OPEN",
        [DOS_NOT_OPEN] = "FILE NOT OPEN",
        [DOS_NOT_FOUND] = "FILE NOT FOUND",
        [DOS_EXISTS] = "FILE EXISTS",
        [DOS_TYPE_MISMATCH] = "FILE TYPE MISMATCH",
        [DOS_ILLEGAL_SECTOR] = "ILLEGAL TRACK OR SECTOR",
        [DOS_ILLEGAL_LINK] = "ILLEGAL TRACK OR SECTOR",
        [DOS_NO_CHANNEL] = "NO CHANNEL",
        [DOS_DISK_FULL] = "DISK FULL",
        [DOS_VERSION] = VERSION,
        [DOS_NOT_READY] = "DRIVE NOT READY",
        [DOS_ILLEGAL_PARTITION] = "SELECTED PARTITION ILLEGAL",
        [DOS_DRIVE_CODE] = "UNKNOWN DRIVECODE",
    };
    return messages[code] ? messages[code] : code < DOS_SYNTAX ? "READ ERROR" : "SYNTAX ERROR";
}

static void drop_channel(dos_channel *channel) {
    buffer_free(&channel->data);
    *channel = (dos_channel){0};
}

buffer *dos_reply(dos *d) {
    dos_channel *channel = &d->channels[DOS_COMMAND_CHANNEL];
    drop_channel(channel);
    channel->use = CHANNEL_READING;
    d->code = DOS_OK;
    return &channel->data;
}

void dos_report(dos *d, dos_status status) {
    buffer *text = dos_reply(d);
    d->code = status.code;
    buffer_printf(text, "%02u,", status.code);
    if (status.code == DOS_SETTINGS)
        describe_settings(d, text);
    else
        buffer_printf(text, "%s", message_for(status.code));
    buffer_printf(text, ",%02u,%02u\r", status.track, status.sector);
}

/* Success leaves an earlier error to be read. */
static void report_error(dos *d, dos_status status) {
    if (status.code)
        dos_report(d, status);
}

void dos_free(dos *d) {
    for (unsigned i = 0; i <= DOS_COMMAND_CHANNEL; i++)
        drop_channel(&d->channels[i]);
    buffer_free(&d->command);
    buffer_free(&d->found_by_default);
}

void dos_reset(dos *d) {
    for (unsigned i = 0; i < DOS_COMMAND_CHANNEL; i++)
        drop_channel(&d->channels[i]);
    for (unsigned i = 0; i < d->partition_count; i++)
        d->roots[i]->card->context = &d->context;
    memcpy(d->places, d->roots, sizeof d->places);
    d->current = 0;
    d->last_place = NULL;
    d->context = (card_context){d->stored, DRIVE_NO_DATE};
    d->address = d->stored_address ? d->stored_address : DRIVE_FIRST_NUMBER + d->stored.switches;
    dos_report(d, dos_says(DOS_VERSION));
}

/* ---- Finding files ---- */

dos_status dos_locate(const dos *d, const file_spec *file, card_node **place) {
    if (file->partition > d->partition_count)
        return dos_says(DOS_NOT_READY);
    unsigned partition = file->partition ? file->partition - 1 : d->current;
    span path = file->path;
    *place = span_starts(path, "//") ? d->roots[partition] : d->places[partition];
    dos_status status = dos_says(DOS_OK);
    while (path.size && !status.code) {
        span step = span_cut(&path, '/');
        if (step.size)
            status = volume_enter(place, step);
    }
    return status.code == DOS_NOT_FOUND ? dos_says(DOS_NO_PATH) : status;
}

void dos_note_match(dos *d, const dir_entry *entry, span pattern) {
    if (!d->found_by_default.size && entry->node && folder_needs_default(entry, pattern))
        for (const char *at = entry->node->name; *at; at++)
            buffer_printf(&d->found_by_default, "%c", *at >= ' ' && *at <= '~' ? *at : '?');
}

dos_status dos_find(dos *d, card_node *place, span pattern, entry_filter filter, dir_entry *found) {
    dos_status status = volume_find(place, pattern, filter, found);
    if (!status.code)
        dos_note_match(d, found, pattern);
    return status;
}

/* ---- Channels ---- */

static void read_the_clock(dos *d) {
    d->context.now = d->clock.is_set ? clock_seconds(&d->clock, d->nanoseconds) : DRIVE_NO_DATE;
}

static void close_channel(dos *d, dos_channel *channel) {
    report_error(d, file_channel_close(channel));
    drop_channel(channel);
}

void dos_open(dos *d, unsigned channel, span name) {
    read_the_clock(d);
    if (name.size > DOS_COMMAND_MAX) {
        dos_report(d, dos_says(DOS_TOO_LONG));
        return;
    }
    if (channel == DOS_COMMAND_CHANNEL) {
        dos_execute(d, name);
        return;
    }
    dos_channel *opened = &d->channels[channel];
    close_channel(d, opened);
    span line = span_without_return(name);
    if (span_starts(name, "$") && channel != 1)
        dos_report(d, listing_open(d, opened, span_after(line, 1), channel != 0));
    else if (span_starts(name, "#") && channel > 1)
        dos_report(d, block_channel_open(opened, line));
    else
        dos_report(d, file_channel_open(d, opened, parse_open(name, channel), channel == 0));
    if (opened->use == CHANNEL_CLOSED)
        drop_channel(opened);
}

/* Closing the command channel closes all the others. */
void dos_close(dos *d, unsigned channel) {
    read_the_clock(d);
    for (unsigned i = 0; i < DOS_COMMAND_CHANNEL; i++)
        if (i == channel || channel == DOS_COMMAND_CHANNEL)
            close_channel(d, &d->channels[i]);
}

void dos_put(dos *d, unsigned channel, uint8_t byte) {
    dos_channel *target = &d->channels[channel];
    if (channel == DOS_COMMAND_CHANNEL) {
        /* It takes one byte past its limit, so that the overflow is reported when it is run. */
        buffer_append(&d->command, &byte, d->command.size <= DOS_COMMAND_MAX);
    } else if (target->use == CHANNEL_BUFFER) {
        target->data.data[target->position] = (char)byte;
        target->position = (target->position + 1) % target->data.size;
    } else if (target->use != CHANNEL_CLOSED && target->use != CHANNEL_READING) {
        report_error(d, dos_says(file_channel_put(target, byte)));
    } else if (d->code == DOS_OK) {
        dos_report(d, dos_says(DOS_NOT_OPEN)); /* but a failed OPEN keeps its own error */
    }
}

void dos_flush(dos *d) {
    for (unsigned i = 0; i < DOS_COMMAND_CHANNEL; i++)
        record_finish(&d->channels[i]);
    if (d->command.size)
        dos_open(d, DOS_COMMAND_CHANNEL, span_of(&d->command));
    buffer_free(&d->command);
}

span dos_pending(const dos *d, unsigned channel) {
    const dos_channel *source = &d->channels[channel];
    if (source->use == CHANNEL_RECORDS)
        return record_pending(source);
    span rest = span_after(span_of(&source->data),
                           source->use == CHANNEL_WRITING ? SIZE_MAX : source->position);
    if (source->use == CHANNEL_BUFFER && source->position < source->end)
        rest.size = source->end - source->position;
    return rest;
}

void dos_take(dos *d, unsigned channel) {
    dos_channel *source = &d->channels[channel];
    if (source->use == CHANNEL_RECORDS)
        report_error(d, dos_says(record_take(source)));
    else if (dos_pending(d, channel).size > 1)
        source->position++;
    else if (channel == DOS_COMMAND_CHANNEL)
        dos_report(d, dos_says(DOS_OK));
    else
        source->position = source->use == CHANNEL_BUFFER ? 0 : source->position + 1;
}
