/* The commands of channel 15. Each takes what follows its letters. */
#include <stdlib.h>
#include <string.h>

#include "drive/dos.h"
#include "drive/folder.h"

static dos_status scratch_matches(dos *d, card_node *place, span pattern, unsigned *count) {
    directory dir = {0};
    dos_status status = volume_list(place, &dir);
    span filter = pattern;
    pattern = span_cut(&filter, '=');
    dos_type type = parse_type(filter);
    for (size_t i = 0; i < dir.count && !status.code; i++) {
        const dir_entry *entry = &dir.entries[i];
        if (entry->type == TYPE_DIR || entry->type == TYPE_CBM || entry->locked ||
            (filter.size && entry->type != type) || !volume_matches(entry, pattern))
            continue;
        dos_note_match(d, entry, pattern);
        status = volume_remove(place, entry);
        ++*count;
    }
    free(dir.entries);
    return status;
}

/* S:a,b*. A name with no path of its own is looked for in the current folder. */
static dos_status scratch(dos *d, span text) {
    if (!span_has(text, ':'))
        return dos_says(DOS_NO_NAME);
    unsigned count = 0;
    while (text.size) {
        file_spec file = parse_file(span_cut(&text, ','));
        card_node *place = NULL;
        dos_status status = dos_locate(d, &file, &place);
        if (!status.code)
            status = file.name.size ? scratch_matches(d, place, file.name, &count)
                                    : dos_says(DOS_NO_NAME);
        if (status.code)
            return status;
    }
    return (dos_status){DOS_SCRATCHED, count > 255 ? 255 : (uint8_t)count, 0};
}

/* Takes ":new=" off the front of `text`. */
static dos_status parse_target(const dos *d, span *text, card_node **place, span *name) {
    span target = span_cut(text, '=');
    file_spec file = parse_file(target);
    *name = file.name;
    return span_has(target, ':') && text->size ? dos_locate(d, &file, place)
                                               : dos_says(DOS_NO_NAME);
}

/* R:new=old, within one folder. */
static dos_status rename_file(dos *d, span text) {
    card_node *place = NULL;
    span name;
    dos_status status = parse_target(d, &text, &place, &name);
    file_spec old = parse_file(text);
    card_node *old_place = place;
    if (!status.code && (old.partition || old.path.size))
        status = dos_locate(d, &old, &old_place);
    if (status.code)
        return status;
    if (old_place != place || has_wildcard(old.name))
        return dos_says(DOS_SYNTAX);
    dir_entry entry = {0};
    status = dos_find(d, place, old.name, FIND_ANY, &entry);
    return status.code ? status : volume_rename(place, &entry, name);
}

/* The first source gives `copy` its type. */
static dos_status append_source(dos *d, span text, dir_entry *copy, buffer *contents) {
    file_spec file = parse_file(text);
    card_node *place = NULL;
    dir_entry entry = {0};
    dos_status status = dos_locate(d, &file, &place);
    if (status.code || (status = dos_find(d, place, file.name, FIND_FILE, &entry)).code)
        return status;
    if (copy->type == TYPE_ANY) {
        copy->type = entry.type;
        copy->record_size = entry.record_size;
    }
    if (entry.record_size != copy->record_size)
        return dos_says(DOS_TYPE_MISMATCH);
    if (entry.unclosed || contents->size > CARD_FILE_MAX)
        return dos_says(entry.unclosed ? DOS_FILE_UNCLOSED : DOS_DISK_FULL);
    return volume_read(place, &entry, contents);
}

/* C:new=a,b,c */
static dos_status copy(dos *d, span text) {
    card_node *place = NULL;
    span name;
    buffer contents = {0};
    dos_status status = parse_target(d, &text, &place, &name);
    dir_entry file = {.name = name_from(name.at, name.size, 0), .type = TYPE_ANY};
    while (!status.code && text.size)
        status = append_source(d, span_cut(&text, ','), &file, &contents);
    if (!status.code)
        status = dos_says(check_new_name(name));
    if (!status.code)
        status = volume_store(place, &file, span_of(&contents), false);
    buffer_free(&contents);
    return status;
}

/* In a folder, N makes an image. It formats one that exists only if the name has its suffix. */
static dos_status new_image(card_node *folder, span name, span id) {
    card_node *image = folder;
    bool has_suffix = folder_image_size(name);
    if (has_suffix && !volume_enter(&image, name).code && image->kind == CARD_FILE)
        return volume_format(image, (span){name.at, name.size - 4}, id);
    if (!id.size)
        return dos_says(DOS_SYNTAX);
    buffer whole = {0};
    buffer_append(&whole, name.at, name.size);
    buffer_printf(&whole, "%s", has_suffix ? "" : ".D64");
    dos_status status = volume_make_image(folder, span_of(&whole), id);
    buffer_free(&whole);
    return status;
}

/* N:name,id */
static dos_status new_disk(dos *d, span text) {
    file_spec file = parse_file(text);
    span id = file.name;
    span name = span_cut(&id, ',');
    card_node *place = NULL;
    dos_status status = dos_says(span_has(text, ':') ? check_new_name(name) : DOS_NO_NAME);
    if (status.code || (status = dos_locate(d, &file, &place)).code)
        return status;
    return place->kind == CARD_FOLDER ? new_image(place, name, id) : volume_format(place, name, id);
}

static dos_status change_folder(dos *d, span text) {
    file_spec file = parse_folder(text);
    card_node *place = NULL;
    dos_status status = dos_locate(d, &file, &place);
    if (!status.code && file.name.size)
        status = volume_enter(&place, file.name);
    if (!status.code) {
        d->places[file.partition ? file.partition - 1 : d->current] = place;
        d->last_place = NULL;
    }
    return status;
}

static dos_status make_folder(dos *d, span text) {
    file_spec file = parse_folder(text);
    card_node *place = NULL;
    dos_status status = dos_locate(d, &file, &place);
    return status.code ? status
                       : volume_write(place, file.name, TYPE_DIR, (span){text.at, 0}, false);
}

/* Only a child of the current folder, so that no partition's current folder can vanish. */
static dos_status remove_folder(dos *d, span text) {
    file_spec file = parse_folder(text);
    card_node *place = NULL;
    dir_entry entry = {0};
    if (file.path.size || !file.name.size)
        return dos_says(DOS_NO_NAME);
    dos_status status = dos_locate(d, &file, &place);
    if (status.code || (status = volume_find(place, file.name, FIND_TYPE(TYPE_DIR), &entry)).code ||
        (status = volume_remove(place, &entry)).code)
        return status;
    return (dos_status){DOS_SCRATCHED, 1, 0};
}

static dos_status select_partition(dos *d, unsigned number) {
    if (number > d->partition_count)
        return (dos_status){DOS_ILLEGAL_PARTITION, number > 255 ? 255 : (uint8_t)number, 0};
    d->current = number ? number - 1 : d->current;
    d->last_place = NULL;
    return (dos_status){DOS_PARTITION_SELECTED, (uint8_t)(d->current + 1), 0};
}

static dos_status change_partition(dos *d, span text) {
    text = span_after(text, span_starts(text, ":"));
    unsigned number = span_number(&text);
    return text.size ? dos_says(DOS_SYNTAX) : select_partition(d, number);
}

static dos_status change_partition_binary(dos *d, span text) {
    return text.size ? select_partition(d, *text.at) : dos_says(DOS_SYNTAX);
}

static dos_status set_clock(dos *d, span text) {
    return dos_says(
        clock_write(&d->clock, d->nanoseconds, text.size ? *text.at : 0, span_after(text, 1)));
}

static dos_status read_clock(dos *d, span text) {
    return dos_says(clock_read(&d->clock, d->nanoseconds, text.size ? *text.at : 0, dos_reply(d)));
}

static dos_status identify(dos *d, span text) {
    (void)d;
    /* UI+ and UI- pick a 1541's bus speed. This drive's suits both computers. */
    return dos_says(text.size ? DOS_OK : DOS_VERSION);
}

static dos_status close_all(dos *d, span text) {
    (void)text;
    dos_close(d, DOS_COMMAND_CHANNEL);
    return dos_says(d->code ? d->code : DOS_VERSION);
}

static dos_status restart(dos *d, span text) {
    (void)text;
    dos_reset(d);
    return dos_says(DOS_VERSION);
}

static dos_status initialize(dos *d, span text) {
    (void)d, (void)text;
    return dos_says(DOS_OK);
}

/* The first match wins. After a binary command, a final $0D may be data. */
static const struct {
    const char *letters;
    dos_command *run;
    bool binary;
} commands[] = {
    {"B", block_command, false},
    {"CD", change_folder, false},
    {"CP", change_partition, false},
    {"C\xD0", change_partition_binary, true},
    {"C", copy, false},
    {"G-P", describe_partition, true},
    {"I", initialize, false},
    {"MD", make_folder, false},
    {"M-", memory_command, true},
    {"N", new_disk, false},
    {"P", position_file, true},
    {"RD", remove_folder, false},
    {"R", rename_file, false},
    {"S", scratch, false},
    {"T-R", read_clock, false},
    {"T-W", set_clock, true},
    {"U0>", set_address, true},
    {"U1", read_whole_block, false},
    {"UA", read_whole_block, false},
    {"U2", write_whole_block, false},
    {"UB", write_whole_block, false},
    {"UI", identify, false},
    {"U9", identify, false},
    {"UJ", close_all, false},
    {"U:", close_all, false},
    {"U\xCA", restart, false},
    {"X", extended_command, false},
};

void dos_execute(dos *d, span command) {
    if (!command.size || span_is(command, "\r"))
        return;
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
        if (!span_starts(command, commands[i].letters))
            continue;
        if (!commands[i].binary)
            command = span_without_return(command);
        dos_report(d, dos_says(DOS_OK));
        dos_status status = commands[i].run(d, span_after(command, strlen(commands[i].letters)));
        if (status.code)
            dos_report(d, status);
        return;
    }
    dos_report(d, dos_says(DOS_SYNTAX));
}
