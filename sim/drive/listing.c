/* What a name that starts with $ gives: which entries, and in which form. */
#include <stdlib.h>
#include <string.h>

#include "drive/dos.h"
#include "drive/folder.h"

typedef struct {
    span patterns; /* with commas between; empty for all */
    dos_type type;
    int64_t from, until;
    listing_form form;
} listing_filter;

/* [pattern,...][=option,...]. An option is a type; in a dated listing also L for the long form, N
 * for no dates, or < or > and a date. */
static dos_code parse_filter(span text, bool dated, listing_filter *filter) {
    *filter = (listing_filter){span_cut(&text, '='), TYPE_ANY, INT64_MIN, INT64_MAX,
                               dated ? LISTING_SHORT_DATES : LISTING_PLAIN};
    while (text.size) {
        span option = span_cut(&text, ',');
        bool after = span_starts(option, ">");
        if (dated && (after || span_starts(option, "<"))) {
            if (!clock_parse_date(span_after(option, 1), after ? &filter->from : &filter->until))
                return DOS_SYNTAX;
        } else if (dated && (span_starts(option, "L") || span_starts(option, "N"))) {
            filter->form = *option.at == 'L' ? LISTING_LONG_DATES : LISTING_PLAIN;
        } else if (parse_type(option) != TYPE_ANY) {
            filter->type = parse_type(option);
        }
    }
    return DOS_OK;
}

static bool passes(const listing_filter *filter, const dir_entry *entry) {
    bool matches = !filter->patterns.size;
    for (span rest = filter->patterns; rest.size && !matches;)
        matches = volume_matches(entry, span_cut(&rest, ','));
    int64_t minute = entry->date - entry->date % 60;
    return matches && (filter->type == TYPE_ANY || filter->type == entry->type) &&
           minute >= filter->from && minute <= filter->until;
}

static void keep_matches(directory *dir, const listing_filter *filter, drive_images images) {
    directory all = *dir;
    dir->entries = NULL;
    dir->count = 0;
    for (size_t i = 0; i < all.count; i++) {
        dir_entry entry = all.entries[i];
        bool as_folder = images != IMAGES_AS_FILES && folder_entry_is_image(&entry);
        if ((!as_folder || images == IMAGES_AS_BOTH) && passes(filter, &entry))
            directory_add(dir, entry);
        entry.type = TYPE_DIR;
        if (as_folder && passes(filter, &entry))
            directory_add(dir, entry);
    }
    free(all.entries);
}

static void list_partitions(const dos *d, directory *dir) {
    dir->title = name_from((const uint8_t *)"PARTITIONS", 10, 0);
    memcpy(dir->id, "SD 2A", sizeof dir->id);
    for (unsigned i = 0; i < d->partition_count; i++)
        directory_add(dir, (dir_entry){folder_title(d->roots[i]), TYPE_PARTITION, .blocks = i + 1});
}

/* A damaged directory is listed as far as it goes, with an error. */
dos_status listing_open(dos *d, dos_channel *channel, span text, bool raw) {
    bool partitions = span_starts(text, "=P");
    bool dated = span_starts(text, "=T");
    file_spec file = parse_folder(span_after(text, partitions || dated ? 2 : 0));
    listing_filter filter;
    card_node *place = NULL;
    dos_status status = dos_says(parse_filter(file.name, dated, &filter));
    if (status.code || (status = dos_locate(d, &file, &place)).code)
        return status;
    channel->use = CHANNEL_READING;
    if (raw && !partitions && !dated)
        return volume_read_directory(place, &channel->data);

    directory dir = {0};
    if (partitions)
        list_partitions(d, &dir);
    else
        status = volume_list(place, &dir);
    keep_matches(&dir, &filter, d->context.settings.images);
    dir.form = filter.form;
    unsigned number = file.partition ? file.partition : d->current + 1;
    directory_print(&dir, partitions || d->partition_count == 1 ? 0 : number, &channel->data);
    free(dir.entries);
    return status;
}
