#include "drive/parse.h"

#include <string.h>

#include "drive/directory.h"

span span_without_return(span text) {
    return (span){text.at, text.size - (text.size && text.at[text.size - 1] == '\r')};
}

bool span_starts(span text, const char *prefix) {
    return text.size >= strlen(prefix) && memcmp(text.at, prefix, strlen(prefix)) == 0;
}

bool span_is(span text, const char *word) {
    return text.size == strlen(word) && span_starts(text, word);
}

bool span_has(span text, char byte) { return text.size && memchr(text.at, byte, text.size); }

span span_cut(span *text, char separator) {
    span head = {text->at, 0};
    while (head.size < text->size && text->at[head.size] != (uint8_t)separator)
        head.size++;
    *text = span_after(*text, head.size + 1);
    return head;
}

unsigned span_number(span *text) {
    unsigned value = 0;
    while (span_starts(*text, " "))
        *text = span_after(*text, 1);
    for (; text->size && *text->at >= '0' && *text->at <= '9'; *text = span_after(*text, 1))
        value = value >= 100 ? 1000 : value * 10 + *text->at - '0';
    return value;
}

bool has_wildcard(span pattern) { return span_has(pattern, '*') || span_has(pattern, '?'); }

/* PETSCII has each shifted letter twice, from $61 and from $C1. */
static uint8_t unshifted(uint8_t c) {
    return c >= 0xC1 && c <= 0xDA ? c - 0x80 : c >= 0x61 && c <= 0x7A ? c - 0x20 : c;
}

static bool fits(uint8_t wanted, uint8_t c, bool any_case) {
    return wanted == '?' || wanted == c || (any_case && unshifted(wanted) == unshifted(c));
}

static bool match(span pattern, span name, bool any_case) {
    size_t p = 0;
    size_t after_star = 0; /* where to try again, with the last * taking one more character */
    size_t retry = 0;
    for (size_t n = 0; n < name.size;) {
        if (p < pattern.size && pattern.at[p] == '*') {
            after_star = ++p;
            retry = n;
        } else if (p < pattern.size && fits(pattern.at[p], name.at[n], any_case)) {
            p++, n++;
        } else if (after_star) {
            p = after_star;
            n = ++retry;
        } else {
            return false;
        }
    }
    while (p < pattern.size && pattern.at[p] == '*')
        p++;
    return p == pattern.size;
}

bool wildcard_match(span pattern, span name) { return match(pattern, name, false); }

bool wildcard_match_any_case(span pattern, span name) { return match(pattern, name, true); }

dos_type parse_type(span word) {
    static const char letters[] = "SPULRCBD";
    static const dos_type types[] = {TYPE_SEQ, TYPE_PRG, TYPE_USR, TYPE_REL,
                                     TYPE_REL, TYPE_CBM, TYPE_DIR, TYPE_DIR};
    const char *letter = word.size ? memchr(letters, *word.at, sizeof letters - 1) : NULL;
    return letter ? types[letter - letters] : TYPE_ANY;
}

file_spec parse_file(span text) {
    file_spec file = {.path = {text.at, 0}, .name = text};
    if (!span_has(text, ':'))
        return file;
    file.path = span_cut(&file.name, ':');
    /* The rest of a spelled-out command, as in SCRATCH0:, counts for nothing. */
    while (file.path.size && *file.path.at >= 'A' && *file.path.at <= 'Z')
        file.path = span_after(file.path, 1);
    file.partition = span_number(&file.path);
    return file;
}

file_spec parse_folder(span text) {
    while (span_starts(text, " "))
        text = span_after(text, 1);
    span rest = text;
    unsigned partition = span_number(&rest);
    if (span_has(text, ':') || (rest.size && !span_starts(rest, "/")))
        return parse_file(text);
    return (file_spec){partition, rest, {text.at, 0}};
}

open_request parse_open(span text, unsigned channel) {
    open_request request = {.type = TYPE_ANY, .mode = 'R', .has_records = channel > 1};
    const uint8_t *end = text.at + text.size;
    text = span_without_return(text);
    span file = span_cut(&text, ',');
    request.is_lone_star = span_is(file, "*");
    request.replace = span_starts(file, "@") && span_has(file, ':');
    request.file = parse_file(span_after(file, request.replace));
    while (text.size && request.type != TYPE_REL) {
        span word = span_cut(&text, ',');
        if (word.size && span_has((span){(const uint8_t *)"RWAM", 4}, (char)*word.at))
            request.mode = (char)*word.at;
        else
            request.type = parse_type(word);
    }
    /* A record size is a byte, which may be 13, or a comma. */
    if (request.type == TYPE_REL && text.at < end && text.at[-1] == ',')
        request.record_size = *text.at;
    /* LOAD and SAVE use channels 0 and 1, which have one direction each. */
    if (channel == 0 || (channel == 1 && request.mode != 'A'))
        request.mode = channel ? 'W' : 'R';
    if (request.type == TYPE_ANY && (channel < 2 || request.mode == 'W'))
        request.type = channel < 2 ? TYPE_PRG : TYPE_SEQ;
    return request;
}

dos_code check_new_name(span name) {
    if (!name.size)
        return DOS_NO_NAME;
    /* $00 pads a name in a container, and $A0 in an image. */
    bool bad = name.size > DOS_NAME_MAX || has_wildcard(name) || span_has(name, ',') ||
               span_has(name, '\0') || span_has(name, '\xA0');
    return bad ? DOS_BAD_NAME : DOS_OK;
}
