#include "drive/directory.h"

#include <string.h>
#include <time.h>

dos_name name_from(const uint8_t *bytes, size_t size, uint8_t padding) {
    dos_name name = {0};
    for (; name.size < size && name.size < DOS_NAME_MAX && bytes[name.size] != padding; name.size++)
        name.bytes[name.size] = bytes[name.size];
    return name;
}

void directory_add(directory *dir, dir_entry entry) {
    dir->entries = xgrow(dir->entries, dir->count, sizeof entry);
    dir->entries[dir->count++] = entry;
}

/* The link is a dummy, as on a 1541: BASIC relinks what it loads. Its low byte tells a file's exact
 * size, where there is a `size_hint`. */
static void start_line(buffer *program, unsigned number, uint8_t size_hint) {
    number = number > 0xFFFF ? 0xFFFF : number;
    buffer_append(
        program, (uint8_t[]){size_hint ? size_hint : 1, 1, (uint8_t)number, (uint8_t)(number >> 8)},
        4);
}

/* A zero would end the line early, and $A0 pads a disk's header. */
static void append_text(buffer *program, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        buffer_printf(program, "%c", bytes[i] == 0 || bytes[i] == 0xA0 ? ' ' : bytes[i]);
}

static void print_date(int64_t seconds, listing_form form, buffer *program) {
    struct tm date = {0};
    gmtime_r(&(time_t){(time_t)seconds}, &date);
    buffer_printf(program, " %02d/%02d", date.tm_mon + 1, date.tm_mday);
    if (form == LISTING_LONG_DATES)
        buffer_printf(program, "/%02d  ", (date.tm_year % 100 + 100) % 100);
    buffer_printf(program, " %02d.%02d %c%s", (date.tm_hour + 11) % 12 + 1, date.tm_min,
                  date.tm_hour < 12 ? 'A' : 'P', form == LISTING_LONG_DATES ? "M" : "");
}

static void print_entry(const dir_entry *entry, listing_form form, buffer *program) {
    static const char types[][4] = {"DEL", "SEQ", "PRG", "USR", "REL", "CBM", "DIR", "NAT"};
    /* Programs that read the listing rely on each line having the same size. */
    static const size_t line_sizes[] = {
        [LISTING_PLAIN] = 32, [LISTING_SHORT_DATES] = 42, [LISTING_LONG_DATES] = 64};
    size_t end = program->size + line_sizes[form] - 1;
    int indent = entry->blocks < 10 ? 3 : entry->blocks < 100 ? 2 : entry->blocks < 1000 ? 1 : 0;
    start_line(program, entry->blocks, entry->size_hint);
    buffer_printf(program, "%*s\"", indent, "");
    append_text(program, entry->name.bytes, entry->name.size);
    buffer_printf(program, "\"%*s%c", (int)(DOS_NAME_MAX - entry->name.size), "",
                  entry->unclosed ? '*' : ' ');
    if (form == LISTING_SHORT_DATES)
        buffer_printf(program, "%c", types[entry->type][0]);
    else
        buffer_printf(program, "%s%c", types[entry->type], entry->locked ? '<' : ' ');
    if (form != LISTING_PLAIN)
        print_date(entry->date, form, program);
    buffer_printf(program, "%*s%c", (int)(end - program->size), "", 0);
}

void directory_print(const directory *dir, unsigned partition, buffer *program) {
    buffer_append(program, "\x01\x04", 2);
    start_line(program, partition, 0);
    buffer_printf(program, "\x12\"");
    append_text(program, dir->title.bytes, dir->title.size);
    buffer_printf(program, "%*s\" ", (int)(DOS_NAME_MAX - dir->title.size), "");
    append_text(program, dir->id, sizeof dir->id);
    buffer_append(program, "", 1);
    for (size_t i = 0; i < dir->count; i++)
        print_entry(&dir->entries[i], dir->form, program);
    start_line(program, dir->blocks_free, 0);
    buffer_printf(program, "%-25s%c%c%c", "BLOCKS FREE.", 0, 0, 0);
}

static void put_name(uint8_t *field, const dos_name *name) {
    memset(field, 0xA0, DOS_NAME_MAX);
    memcpy(field, name->bytes, name->size);
}

void directory_print_raw(const directory *dir, buffer *sectors) {
    enum { LINK = 2, TITLE = 0x90, ID = 0xA2, SLOTS = 8 };
    uint8_t header[256] = {[LINK] = 'A'};
    memset(header + TITLE, 0xA0, 27);
    put_name(header + TITLE, &dir->title);
    memcpy(header + ID, dir->id, sizeof dir->id);
    buffer_append(sectors, header + LINK, sizeof header - LINK);
    for (size_t i = 0; i < dir->count || i % SLOTS || !i; i++) {
        uint8_t slot[32] = {0};
        if (i < dir->count) {
            const dir_entry *entry = &dir->entries[i];
            slot[2] = (uint8_t)(0x80 | (entry->locked ? 0x40 : 0) | entry->type);
            slot[3] = 1; /* a first track of 0 would mean no data */
            put_name(slot + 5, &entry->name);
            slot[23] = entry->record_size;
            slot[30] = (uint8_t)entry->blocks;
            slot[31] = (uint8_t)(entry->blocks >> 8);
        }
        size_t link = i % SLOTS ? 0 : LINK;
        buffer_append(sectors, slot + link, sizeof slot - link);
    }
}
