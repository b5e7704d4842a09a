#include "drive/volume.h"

#include <stdlib.h>

#include "drive/folder.h"

static bool open_image(card_node *node, disk *d) {
    return node->kind == CARD_FILE && node->size <= DISK_SIZE_MAX && !card_load(node) &&
           disk_open(d, (uint8_t *)node->contents.data, node->contents.size);
}

bool volume_is_image(card_node *node) {
    disk d;
    return open_image(node, &d);
}

/* A copy of an image, which replaces it if all goes well. */
typedef struct {
    disk disk;
    buffer bytes;
} draft;

static bool start_draft(card_node *place, draft *copy) {
    if (!volume_is_image(place))
        return false;
    copy->bytes = (buffer){0};
    buffer_append(&copy->bytes, place->contents.data, place->contents.size);
    return disk_open(&copy->disk, (uint8_t *)copy->bytes.data, copy->bytes.size);
}

static dos_status end_draft(card_node *place, draft *copy, dos_status status) {
    if (!status.code)
        status = dos_says(card_replace(place, span_of(&copy->bytes)));
    buffer_free(&copy->bytes);
    return status;
}

bool volume_matches(const dir_entry *entry, span pattern) {
    if (entry->star_ends_pattern && span_has(pattern, '*'))
        pattern.size = span_cut(&(span){pattern.at, pattern.size}, '*').size + 1;
    if (!entry->node || entry->contained)
        return wildcard_match(pattern, name_span(&entry->name));
    return wildcard_match_any_case(pattern, name_span(&entry->name)) ||
           folder_matches(entry, pattern);
}

dos_status volume_list(card_node *place, directory *dir) {
    disk d;
    dos_status status = place->kind == CARD_FOLDER ? dos_says(folder_list_files(place, dir))
                        : open_image(place, &d)    ? disk_list(&d, dir)
                                                   : dos_says(DOS_NOT_READY);
    for (size_t i = 0; i < dir->count; i++)
        dir->entries[i].star_ends_pattern = place->card->context->settings.star_ends_pattern;
    return status;
}

dos_status volume_find(card_node *place, span pattern, entry_filter filter, dir_entry *found) {
    directory dir = {0};
    dos_status listed = volume_list(place, &dir);
    dos_code code = DOS_NOT_FOUND;
    for (size_t i = 0; i < dir.count && code != DOS_OK; i++) {
        if (filter & FIND_TYPE(dir.entries[i].type) && volume_matches(&dir.entries[i], pattern)) {
            *found = dir.entries[i];
            code = DOS_OK;
        }
    }
    free(dir.entries);
    return code && listed.code ? listed : dos_says(code);
}

static bool can_enter(const dir_entry *entry) {
    return entry->type == TYPE_DIR || folder_entry_is_image(entry);
}

dos_status volume_enter(card_node **place, span pattern) {
    if (span_is(pattern, "_") || span_is(pattern, "..")) { /* PETSCII has ← where ASCII has _ */
        *place = (*place)->parent ? (*place)->parent : *place;
        return dos_says(DOS_OK);
    }
    directory dir = {0};
    volume_list(*place, &dir);
    card_node *found = NULL;
    for (size_t i = 0; i < dir.count && !found; i++)
        if (can_enter(&dir.entries[i]) && volume_matches(&dir.entries[i], pattern))
            found = dir.entries[i].node;
    free(dir.entries);
    if (!found)
        return dos_says(DOS_NOT_FOUND);
    if (found->kind == CARD_FILE && !volume_is_image(found))
        return dos_says(DOS_NOT_READY);
    *place = found;
    return dos_says(DOS_OK);
}

dos_status volume_read(card_node *place, const dir_entry *entry, buffer *contents) {
    disk d;
    if (entry->type == TYPE_DIR || entry->type == TYPE_CBM)
        return dos_says(DOS_TYPE_MISMATCH);
    if (entry->node)
        return dos_says(folder_read(entry, contents));
    return open_image(place, &d) ? disk_read(&d, entry, contents) : dos_says(DOS_NOT_READY);
}

dos_status volume_read_directory(card_node *place, buffer *contents) {
    disk d;
    if (open_image(place, &d))
        return disk_read_directory(&d, contents);
    directory dir = {0};
    dos_status status = volume_list(place, &dir);
    directory_print_raw(&dir, contents);
    free(dir.entries);
    return status;
}

static dos_status no_sectors(disk_block at) {
    return (dos_status){DOS_READ_ERROR, at.track, at.sector};
}

dos_status volume_read_sector(card_node *place, disk_block at, uint8_t bytes[DISK_SECTOR]) {
    disk d;
    return open_image(place, &d) ? disk_read_sector(&d, at, bytes) : no_sectors(at);
}

dos_status volume_write_sector(card_node *place, disk_block at, const uint8_t bytes[DISK_SECTOR]) {
    draft copy;
    if (!start_draft(place, &copy))
        return no_sectors(at);
    return end_draft(place, &copy, disk_write_sector(&copy.disk, at, bytes));
}

/* Sets `old` and `exists` if a file is to be replaced. */
static dos_status check_write(card_node *place, span name, bool replace, dir_entry *old,
                              bool *exists) {
    dos_code code = check_new_name(name);
    if (code)
        return dos_says(code);
    dos_status status = volume_find(place, name, FIND_ANY, old);
    *exists = status.code == DOS_OK;
    if (*exists && (!replace || old->type >= TYPE_CBM))
        return dos_says(DOS_EXISTS);
    if (status.code && status.code != DOS_NOT_FOUND)
        return status;
    return dos_says(place->read_only || (*exists && old->locked) ? DOS_WRITE_PROTECTED : DOS_OK);
}

dos_status volume_check_write(card_node *place, span name, bool replace) {
    dir_entry old = {0};
    bool exists = false;
    return check_write(place, name, replace, &old, &exists);
}

dos_status volume_store(card_node *place, const dir_entry *file, span contents, bool replace) {
    if (file->node && file->node->kind == CARD_FILE)
        return dos_says(folder_write(place, file, contents, file));
    dir_entry old = {0};
    bool exists = false;
    draft copy;
    span name = name_span(&file->name);
    dos_status status = check_write(place, name, replace, &old, &exists);
    const dir_entry *replaced = exists ? &old : NULL;
    if (status.code)
        return status;
    if (place->kind == CARD_FOLDER)
        return dos_says(folder_write(place, file, contents, replaced));
    if (file->type == TYPE_DIR || !start_draft(place, &copy))
        return dos_says(DOS_UNABLE);
    status = file->type == TYPE_REL
                 ? disk_write_records(&copy.disk, name, file->record_size, contents, replaced)
                 : disk_write(&copy.disk, name, file->type, contents, replaced);
    return end_draft(place, &copy, status);
}

dos_status volume_write(card_node *place, span name, dos_type type, span contents, bool replace) {
    dos_code code = check_new_name(name);
    dir_entry file = {.name = name_from(name.at, name.size, 0), .type = type};
    return code ? dos_says(code) : volume_store(place, &file, contents, replace);
}

dos_status volume_remove(card_node *place, const dir_entry *entry) {
    draft copy;
    if (entry->node)
        return dos_says(card_remove(entry->node));
    if (!start_draft(place, &copy))
        return dos_says(DOS_NOT_READY);
    return end_draft(place, &copy, disk_remove(&copy.disk, entry));
}

dos_status volume_rename(card_node *place, const dir_entry *entry, span name) {
    draft copy;
    dos_status status = volume_check_write(place, name, false);
    if (status.code)
        return status;
    if (entry->node)
        return dos_says(folder_rename(entry, name));
    if (!start_draft(place, &copy))
        return dos_says(DOS_NOT_READY);
    disk_rename(&copy.disk, entry, name);
    return end_draft(place, &copy, status);
}

dos_status volume_format(card_node *place, span name, span id) {
    draft copy;
    if (!start_draft(place, &copy))
        return dos_says(DOS_UNABLE);
    disk_format(&copy.disk, name, id);
    return end_draft(place, &copy, dos_says(DOS_OK));
}

dos_status volume_make_image(card_node *folder, span name, span id) {
    size_t size = folder_image_size(name);
    uint8_t *bytes = xcalloc(size, 1);
    disk d;
    disk_open(&d, bytes, size);
    disk_format(&d, (span){name.at, name.size - 4}, id);
    dos_status status = volume_write(folder, name, TYPE_PRG, (span){bytes, size}, false);
    free(bytes);
    return status;
}
