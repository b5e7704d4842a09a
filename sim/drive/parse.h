/* parse.h: the syntax of DOS commands and file names, on PETSCII bytes in memory. */
#ifndef DRIVE_PARSE_H
#define DRIVE_PARSE_H

#include <stdbool.h>

#include "drive/status.h"
#include "util/buffer.h"

/* Bytes that someone else keeps. */
typedef struct {
    const uint8_t *at;
    size_t size;
} span;

/* Numbered as in a directory entry. */
typedef enum {
    TYPE_DEL,
    TYPE_SEQ,
    TYPE_PRG,
    TYPE_USR,
    TYPE_REL,
    TYPE_CBM,
    TYPE_DIR,
    TYPE_PARTITION,
    TYPE_ANY
} dos_type;

/* [partition][/folder/...]:name */
typedef struct {
    unsigned partition; /* 0: the current one */
    span path;          /* starts with / (relative) or // (from the root), or is empty */
    span name;
} file_spec;

/* What follows OPEN: [@]file[,type][,mode], or file,L[,record size] */
typedef struct {
    file_spec file;
    bool replace;
    dos_type type;
    char mode;           /* R, W, A or M */
    uint8_t record_size; /* 0 if none is given */
    bool has_records;    /* the channel can have them: it is not LOAD's or SAVE's */
    bool is_lone_star;
} open_request;

static inline span span_of(const buffer *buf) {
    return (span){(const uint8_t *)buffer_text(buf), buf->size};
}

static inline span span_after(span text, size_t count) {
    count = count < text.size ? count : text.size;
    return (span){text.at + count, text.size - count};
}

span span_without_return(span text);
bool span_starts(span text, const char *prefix);
bool span_is(span text, const char *word);
bool span_has(span text, char byte);
/* Returns what comes before the first `separator`, and leaves in `text` what follows it. */
span span_cut(span *text, char separator);
/* Takes any spaces and decimal digits off the front. The value stops growing at 1000. */
unsigned span_number(span *text);

bool has_wildcard(span pattern);
/* ? is any one character, and * any run of them. */
bool wildcard_match(span pattern, span name);
/* The same, but a shifted letter matches the unshifted one. */
bool wildcard_match_any_case(span pattern, span name);

dos_type parse_type(span word);
/* With no colon, all of it is the name. */
file_spec parse_file(span text);
/* The same, but with no colon it may also be a partition or a path alone: after $, CD, MD, RD. */
file_spec parse_folder(span text);
open_request parse_open(span text, unsigned channel);
/* Whether a new file may have this name. */
dos_code check_new_name(span name);

#endif
