/* Direct access: buffers that are opened as #, and the commands that move sectors through them. */
#include <string.h>

#include "drive/disk.h"
#include "drive/dos.h"

/* "##" and a digit asks for that many sectors' room. Any other name gets one. */
dos_status block_channel_open(dos_channel *channel, span text) {
    static const uint8_t empty[DISK_SECTOR];
    bool large = text.size == 3 && text.at[1] == '#';
    if (large && (text.at[2] < '1' || text.at[2] > '9'))
        return dos_says(DOS_NO_CHANNEL);
    for (int count = large ? text.at[2] - '0' : 1; count; count--)
        buffer_append(&channel->data, empty, sizeof empty);
    channel->use = CHANNEL_BUFFER;
    channel->position = large ? 0 : 1;
    channel->end = channel->data.size;
    return dos_says(DOS_OK);
}

enum { ARGUMENTS_MAX = 4 };

typedef struct {
    dos_channel *channel; /* the first number names it */
    unsigned numbers[ARGUMENTS_MAX];
} arguments;

/* The numbers follow the colon, if there is one. Spaces, commas or cursor-rights part them. */
static dos_code parse_arguments(dos *d, span text, size_t needed, arguments *out) {
    *out = (arguments){0};
    if (span_has(text, ':'))
        span_cut(&text, ':');
    size_t count = 0;
    while (text.size && count < ARGUMENTS_MAX) {
        if (*text.at == ' ' || *text.at == ',' || *text.at == 0x1D)
            text = span_after(text, 1);
        else if (*text.at >= '0' && *text.at <= '9')
            out->numbers[count++] = span_number(&text);
        else
            break;
    }
    if (count < needed)
        return DOS_SYNTAX;
    if (out->numbers[0] >= DOS_COMMAND_CHANNEL)
        return DOS_NO_CHANNEL;
    out->channel = &d->channels[out->numbers[0]];
    return out->channel->use == CHANNEL_BUFFER ? DOS_OK : DOS_NO_CHANNEL;
}

/* The arguments are channel, partition, track and sector. With `counted`, as B-R and B-W have it,
 * a sector's first byte tells how many of the others are in use. */
static dos_status transfer(dos *d, span text, bool writing, bool counted) {
    arguments given;
    card_node *place = NULL;
    dos_status status = dos_says(parse_arguments(d, text, ARGUMENTS_MAX, &given));
    if (!status.code)
        status = dos_locate(d, &(file_spec){.partition = given.numbers[1], .path = {text.at, 0}},
                            &place);
    if (status.code)
        return status;
    dos_channel *channel = given.channel;
    uint8_t *bytes = (uint8_t *)channel->data.data;
    disk_block at = {given.numbers[2] > 255 ? 255 : (uint8_t)given.numbers[2],
                     given.numbers[3] > 255 ? 255 : (uint8_t)given.numbers[3]};
    if (writing && counted) {
        bytes[0] = channel->position > 1 ? (uint8_t)(channel->position - 1) : 1;
        channel->position = 1;
    }
    if (writing)
        return volume_write_sector(place, at, bytes);
    status = volume_read_sector(place, at, bytes);
    channel->position = counted;
    channel->end = counted ? bytes[0] + 1U : DISK_SECTOR;
    return status;
}

dos_status read_whole_block(dos *d, span text) { return transfer(d, text, false, false); }

dos_status write_whole_block(dos *d, span text) { return transfer(d, text, true, false); }

/* The arguments are channel, low byte and, for a large buffer, high byte. */
static dos_status set_pointer(dos *d, span text) {
    arguments given;
    dos_code code = parse_arguments(d, text, 2, &given);
    if (!code)
        given.channel->position =
            (given.numbers[1] + given.numbers[2] * DISK_SECTOR) % given.channel->data.size;
    return dos_says(code);
}

/* The letter after the dash counts, so B-R may be spelled BLOCK-READ. */
dos_status block_command(dos *d, span text) {
    span_cut(&text, '-');
    uint8_t letter = text.size ? *text.at : 0;
    while (text.size && *text.at >= 'A' && *text.at <= 'Z')
        text = span_after(text, 1);
    if (letter == 'R' || letter == 'W')
        return transfer(d, text, letter == 'W', true);
    return letter == 'P' ? set_pointer(d, text) : dos_says(DOS_SYNTAX);
}
