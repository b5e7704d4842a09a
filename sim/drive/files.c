/* Channels that hold a file: opening it, writing to it, its records, and the P command. */
#include <string.h>

#include "drive/dos.h"
#include "drive/folder.h"

enum { RECORD_MAX = 254, EMPTY_RECORD = 0xFF };

/* ---- Opening and closing ---- */

/* LOAD"*" takes the file last used, if that is still there. */
static dos_status find_file(dos *d, dos_channel *channel, const open_request *request, bool again) {
    if (again && d->last_place &&
        !volume_find(d->last_place, name_span(&d->last_name), FIND_FILE, &channel->file).code) {
        channel->place = d->last_place;
        return dos_says(DOS_OK);
    }
    /* With suffixes hidden, game.prg and game.seq have one name, and only the type parts them. */
    span name = request->file.name;
    entry_filter typed = FIND_FILE & FIND_TYPE(request->type);
    if (!has_wildcard(name) && !dos_find(d, channel->place, name, typed, &channel->file).code)
        return dos_says(DOS_OK);
    return dos_find(d, channel->place, name, FIND_FILE, &channel->file);
}

static dos_status create(dos_channel *channel, const open_request *request) {
    span name = request->file.name;
    bool relative = request->type == TYPE_REL;
    if (request->type < TYPE_SEQ || request->type > TYPE_REL)
        return dos_says(DOS_TYPE_MISMATCH);
    if (relative && (!request->record_size || request->record_size > RECORD_MAX))
        return dos_says(request->record_size ? DOS_RECORD_OVERFLOW : DOS_UNABLE);
    dos_status status = volume_check_write(channel->place, name, request->replace);
    if (status.code)
        return status;
    channel->file = (dir_entry){name_from(name.at, name.size, 0), request->type,
                                .record_size = request->record_size};
    channel->use = relative ? CHANNEL_RECORDS : CHANNEL_WRITING;
    channel->replace = request->replace;
    channel->changed = true;
    return status;
}

static bool is_protected(const dos_channel *channel) {
    return channel->file.locked || channel->place->read_only;
}

/* Of all the types, only REL must be the one asked for. */
static dos_status open_found(dos_channel *channel, const open_request *request) {
    dir_entry *file = &channel->file;
    if (request->type == TYPE_REL && file->node)
        folder_take_as_relative(file);
    if (request->type != TYPE_ANY && (request->type == TYPE_REL) != (file->type == TYPE_REL))
        return dos_says(DOS_TYPE_MISMATCH);
    if (file->unclosed && request->mode != 'M')
        return dos_says(DOS_FILE_UNCLOSED);
    if (request->record_size && request->record_size != file->record_size)
        return dos_says(DOS_NO_RECORD);
    if (request->mode == 'A' && is_protected(channel))
        return dos_says(DOS_WRITE_PROTECTED);
    dos_status status = volume_read(channel->place, file, &channel->data);
    if (status.code)
        return status;
    channel->replace = true;
    channel->use = CHANNEL_READING;
    if (file->record_size && request->has_records) {
        channel->use = CHANNEL_RECORDS;
    } else if (request->mode == 'A') {
        channel->use = CHANNEL_WRITING;
        channel->position = channel->data.size;
    } else if (request->mode == 'M' && file->node && !is_protected(channel)) {
        channel->use = CHANNEL_MODIFYING;
    }
    return status;
}

dos_status file_channel_open(dos *d, dos_channel *channel, open_request request, bool loading) {
    dos_status status = dos_locate(d, &request.file, &channel->place);
    if (status.code || !request.file.name.size)
        return status.code ? status : dos_says(DOS_NO_NAME);
    bool relative = request.type == TYPE_REL && request.has_records;
    if (request.mode == 'W' && (!relative || request.replace)) {
        status = create(channel, &request);
    } else {
        status = find_file(d, channel, &request, loading && request.is_lone_star);
        if (!status.code)
            status = open_found(channel, &request);
        else if (status.code == DOS_NOT_FOUND && relative && request.record_size)
            status = create(channel, &request);
    }
    if (!status.code && channel->file.type != TYPE_REL) {
        d->last_place = channel->place;
        d->last_name = channel->file.name;
    }
    return status;
}

dos_status file_channel_close(dos_channel *channel) {
    record_finish(channel);
    return channel->changed ? volume_store(channel->place, &channel->file, span_of(&channel->data),
                                           channel->replace)
                            : dos_says(DOS_OK);
}

/* ---- Writing ---- */

/* Fills the file up to `size` with zeros, or with empty records. */
static void extend(dos_channel *channel, size_t size) {
    size_t record_size = channel->use == CHANNEL_RECORDS ? channel->file.record_size : 0;
    size_t at = channel->data.size;
    static const uint8_t zeros[4096];
    while (channel->data.size < size) {
        size_t missing = size - channel->data.size;
        buffer_append(&channel->data, zeros, missing < sizeof zeros ? missing : sizeof zeros);
    }
    if (record_size)
        for (at += (record_size - at % record_size) % record_size; at < size; at += record_size)
            channel->data.data[at] = (char)EMPTY_RECORD;
}

static size_t record_start(const dos_channel *channel) {
    return channel->record * channel->file.record_size;
}

static dos_code put_in_record(dos_channel *channel, uint8_t byte) {
    if (is_protected(channel))
        return DOS_WRITE_PROTECTED;
    if (channel->position == channel->file.record_size)
        return DOS_RECORD_OVERFLOW;
    if (record_start(channel) + channel->file.record_size > CARD_FILE_MAX - CARD_HEAD)
        return DOS_DISK_FULL;
    extend(channel, record_start(channel) + channel->file.record_size);
    channel->data.data[record_start(channel) + channel->position++] = (char)byte;
    channel->changed = channel->in_record = true;
    return DOS_OK;
}

dos_code file_channel_put(dos_channel *channel, uint8_t byte) {
    if (channel->use == CHANNEL_RECORDS)
        return put_in_record(channel, byte);
    /* A file takes one byte past its limit, so that closing it fails too. */
    if (channel->position > CARD_FILE_MAX)
        return DOS_DISK_FULL;
    extend(channel, channel->position + 1);
    channel->data.data[channel->position++] = (char)byte;
    channel->changed = true;
    return DOS_OK;
}

/* ---- Records ---- */

static void next_record(dos_channel *channel) {
    channel->in_record = false;
    channel->record++;
    channel->position = 0;
}

void record_finish(dos_channel *channel) {
    if (!channel->in_record)
        return;
    memset(channel->data.data + record_start(channel) + channel->position, 0,
           channel->file.record_size - channel->position);
    next_record(channel);
}

static bool record_exists(const dos_channel *channel) {
    return record_start(channel) + channel->position < channel->data.size;
}

/* A record ends at its last byte that is not 0. One that does not exist reads as a RETURN. */
span record_pending(const dos_channel *channel) {
    if (!record_exists(channel))
        return (span){(const uint8_t *)"\r", 1};
    span rest = span_after(span_of(&channel->data), record_start(channel) + channel->position);
    size_t room = channel->file.record_size - channel->position;
    rest.size = rest.size < room ? rest.size : room;
    while (rest.size > 1 && !rest.at[rest.size - 1])
        rest.size--;
    return rest;
}

dos_code record_take(dos_channel *channel) {
    if (!record_exists(channel))
        return DOS_NO_RECORD;
    if (record_pending(channel).size > 1)
        channel->position++;
    else
        next_record(channel);
    return DOS_OK;
}

/* ---- The P command ---- */

/* Low byte first. Bytes that are missing count as 0. */
static size_t little_endian(span bytes, size_t count) {
    size_t value = 0;
    for (size_t i = 0; i < count && i < bytes.size; i++)
        value |= (size_t)bytes.at[i] << 8 * i;
    return value;
}

/* Records and their bytes count from 1, and 0 means 1. */
static dos_code position_record(dos_channel *channel, span text) {
    record_finish(channel);
    size_t record = little_endian(text, 2);
    size_t byte = little_endian(span_after(text, 2), 1);
    if (byte > channel->file.record_size)
        return DOS_RECORD_OVERFLOW;
    channel->record = record ? record - 1 : 0;
    channel->position = byte ? byte - 1 : 0;
    return record_exists(channel) ? DOS_OK : DOS_NO_RECORD;
}

dos_status position_file(dos *d, span text) {
    if (!text.size)
        return dos_says(DOS_SYNTAX);
    unsigned number = *text.at & 15; /* manuals have 96 added to it */
    dos_channel *channel = &d->channels[number];
    /* A final 13 is PRINT#'s RETURN, unless the position would be left with no byte at all. */
    text = span_after(text, 1);
    text = text.size > 1 ? span_without_return(text) : text;
    if (number == DOS_COMMAND_CHANNEL || channel->use == CHANNEL_CLOSED)
        return dos_says(DOS_NO_CHANNEL);
    if (channel->use == CHANNEL_RECORDS)
        return dos_says(position_record(channel, text));
    if (!channel->place || channel->place->kind != CARD_FOLDER)
        return dos_says(DOS_UNABLE);
    channel->position = little_endian(text, 4);
    return dos_says(channel->position > channel->data.size ? DOS_NO_RECORD : DOS_OK);
}
