#include "fuses/jedec.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { STX = 2, ETX = 3, UNSET = 2 };

typedef struct {
    jedec *file;
    const char *path;
    const char *at, *end; /* what is left of the field */
    unsigned line;        /* where the field starts */
    int default_fuse;
    long checksum; /* -1 until the C field */
    unsigned checksum_line;
    error *err;
} parser;

#define field_fail(p, format, ...)                                                                 \
    fail((p)->err, "%s:%u: " format, (p)->path, (p)->line, __VA_ARGS__)

uint16_t jedec_fuse_checksum(const uint8_t *fuses, size_t count) {
    unsigned sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += (unsigned)fuses[i] << i % 8;
    return (uint16_t)sum;
}

static unsigned count_lines(const char *at, const char *end) {
    unsigned lines = 0;
    for (; at < end; at++)
        lines += *at == '\n' || (*at == '\r' && (at + 1 == end || at[1] != '\n'));
    return lines;
}

/* Passes white space, and says whether the field has more. */
static bool more(parser *p) {
    while (p->at < p->end && isspace((unsigned char)*p->at))
        p->at++;
    return p->at < p->end;
}

static bool take_number(parser *p, int base, long most, const char *what, long *value) {
    more(p);
    const char *first = p->at;
    for (*value = 0; p->at < p->end && *value <= most; p->at++) {
        const int c = tolower((unsigned char)*p->at);
        if (!(base == 16 ? isxdigit(c) : isdigit(c)))
            break;
        *value = *value * base + (isdigit(c) ? c - '0' : c - 'a' + 10);
    }
    return (p->at > first && *value <= most) ||
           field_fail(p, "expected %s from 0 to %ld", what, most);
}

static bool take_only_number(parser *p, int base, long most, const char *what, long *value) {
    return take_number(p, base, most, what, value) &&
           (!more(p) || field_fail(p, "expected * after %s", what));
}

/* Atmel writes "JEDEC file for: NAME", CUPL "Device NAME", and Xilinx a note "DEVICE NAME".
 * The first name stands, but a later one may add a grade and a package to it. */
static void find_part(jedec *file, const char *at, const char *end) {
    static const char *const leads[] = {"JEDEC file for", "device"};
    for (bool line_start = true; at < end; at++) {
        for (size_t i = 0; line_start && i < sizeof leads / sizeof *leads; i++) {
            const size_t lead = strlen(leads[i]);
            if ((size_t)(end - at) <= lead || strncasecmp(at, leads[i], lead) != 0)
                continue;
            const char *name = at + lead;
            while (name < end && (*name == ' ' || *name == '\t' || *name == ':'))
                name++;
            size_t length = 0;
            bool has_digit = false;
            for (; name + length < end && length + 1 < sizeof file->part &&
                   (isalnum((unsigned char)name[length]) || name[length] == '-');
                 length++)
                has_digit |= isdigit((unsigned char)name[length]) != 0;
            const size_t known = strlen(file->part);
            if (has_digit && length > known && strncasecmp(name, file->part, known) == 0)
                memcpy(file->part, name, length);
        }
        line_start = *at == '\n' || *at == '\r' || (line_start && isspace((unsigned char)*at));
    }
}

static bool take_size(parser *p) {
    jedec *file = p->file;
    const int kind = p->at < p->end ? toupper((unsigned char)*p->at++) : 0;
    long value = 0;
    if (kind == 'P') {
        if (file->vector_count)
            return field_fail(p, "%s", "the number of pins (QP) comes after a test vector");
        if (!take_only_number(p, 10, JEDEC_PINS_MAX, "a number of pins", &value))
            return false;
        file->pin_count = (unsigned)value;
    } else if (kind == 'F') {
        if (file->fuses)
            return field_fail(p, "%s", "a second number of fuses (QF)");
        if (!take_only_number(p, 10, JEDEC_FUSES_MAX, "a number of fuses", &value))
            return false;
        file->fuse_count = (size_t)value;
        file->fuses = memset(xcalloc(file->fuse_count + 1, 1), UNSET, file->fuse_count);
    }
    return true;
}

static bool take_fuses(parser *p) {
    jedec *file = p->file;
    long next = 0;
    if (!file->fuses)
        return field_fail(p, "%s", "fuses (L) come before their number (QF)");
    if (!take_number(p, 10, JEDEC_FUSES_MAX, "a fuse's address", &next))
        return false;
    for (; more(p); p->at++, next++) {
        if (*p->at != '0' && *p->at != '1')
            return field_fail(p, "fuse %ld is neither 0 nor 1", next);
        if ((size_t)next >= file->fuse_count)
            return field_fail(p, "fuse %ld is past the last of %zu", next, file->fuse_count);
        file->fuses[next] = *p->at == '1';
    }
    return true;
}

static bool take_pin_order(parser *p) {
    for (size_t place = 0; more(p); place++) {
        long pin = 0;
        if (place == JEDEC_PINS_MAX)
            return field_fail(p, "more than %d pins", JEDEC_PINS_MAX);
        if (!take_number(p, 10, JEDEC_PINS_MAX, "a pin's number", &pin))
            return false;
        p->file->pin_order[place] = (uint16_t)pin;
    }
    return true;
}

static bool take_vector(parser *p) {
    jedec *file = p->file;
    long number = 0;
    if (!take_number(p, 10, 99999999, "a vector's number", &number))
        return false;
    char states[JEDEC_PINS_MAX + 1] = "";
    unsigned count = 0;
    for (; more(p) && count < JEDEC_PINS_MAX; p->at++) {
        if (!isalnum((unsigned char)*p->at))
            return field_fail(p, "vector %ld has a state that is no letter or digit", number);
        states[count++] = (char)toupper((unsigned char)*p->at);
    }
    if (!file->pin_count && !file->vector_count)
        file->pin_count = count;
    if (count != file->pin_count || more(p))
        return field_fail(p, "vector %ld does not have one state for each of %u pins", number,
                          file->pin_count);
    file->vectors = xgrow(file->vectors, file->vector_count, sizeof *file->vectors);
    file->vectors[file->vector_count++] =
        (jedec_vector){(unsigned)number, p->line, xprintf("%s", states)};
    return true;
}

static bool take_flag(parser *p, bool *flag) {
    long value = 0;
    const bool ok = take_only_number(p, 10, 1, "a level", &value);
    *flag = value == 1;
    return ok;
}

static bool take_field(parser *p) {
    const int kind = toupper((unsigned char)*p->at++);
    bool level = false;
    switch (kind) {
    case 'Q':
        return take_size(p);
    case 'L':
        return take_fuses(p);
    case 'P':
        return take_pin_order(p);
    case 'V':
        return take_vector(p);
    case 'X':
        return take_flag(p, &p->file->default_level);
    case 'G':
        return take_flag(p, &p->file->secured);
    case 'F':
        if (!take_flag(p, &level))
            return false;
        p->default_fuse = level;
        return true;
    case 'C':
        p->checksum_line = p->line;
        return take_only_number(p, 16, 0xFFFF, "a checksum", &p->checksum);
    case 'N':
        p->at += p->end - p->at > 3 && strncasecmp(p->at, "OTE", 3) == 0 ? 3 : 0;
        find_part(p->file, p->at, p->end);
        return true;
    case 'A': /* access time, old device code, identification, and signature analysis */
    case 'D':
    case 'J':
    case 'R':
    case 'S':
    case 'T':
        return true;
    default:
        return isalpha(kind)
                   ? field_fail(p, "a field '%c', which no file for these parts has", kind)
                   : field_fail(p, "a field starts with the byte $%02X", kind);
    }
}

static bool take_fields(parser *p, const char *at, const char *end) {
    for (bool first = true; at < end; first = false) {
        const char *star = memchr(at, '*', (size_t)(end - at));
        p->at = at;
        p->end = star ? star : end;
        const bool has_text = more(p);
        const char *start = p->at;
        p->line += count_lines(at, start);
        if (has_text && !star)
            return field_fail(p, "%s", "the file is cut short: this field has no closing *");
        /* The first field is free text, except that Xilinx leaves it out. */
        if (first && !(p->end - start > 2 && strncasecmp(start, "QF", 2) == 0 &&
                       isdigit((unsigned char)start[2])))
            find_part(p->file, start, p->end);
        else if (has_text && !take_field(p))
            return false;
        p->line += count_lines(start, p->end);
        at = star ? star + 1 : end;
    }
    return true;
}

static bool finish_fuses(parser *p, string_list *warnings) {
    jedec *file = p->file;
    if (!file->fuse_count)
        return fail(p->err, "%s: not a JEDEC fuse map: it gives no number of fuses (QF)", p->path);
    for (size_t i = 0; i < file->fuse_count; i++) {
        if (file->fuses[i] == UNSET && p->default_fuse == UNSET)
            return fail(p->err, "%s: fuse %zu has no value, and there is no default (F)", p->path,
                        i);
        file->fuses[i] = file->fuses[i] == UNSET ? (uint8_t)p->default_fuse : file->fuses[i];
    }
    const unsigned sum = jedec_fuse_checksum(file->fuses, file->fuse_count);
    p->line = p->checksum_line;
    if (p->checksum < 0)
        string_list_add(warnings, "it has no fuse checksum, so damage would go unnoticed");
    return p->checksum < 0 || p->checksum == sum ||
           field_fail(p,
                      "the fuse checksum is %04lX, but the fuses add up to %04X: the file is "
                      "damaged or was edited",
                      p->checksum, sum);
}

/* Version control and editors change line ends, so the sum may be that of any kind of them. */
static void check_transmission(const char *stx, const char *etx, const char *end,
                               string_list *warnings) {
    char digits[5] = "";
    memcpy(digits, etx + 1, end - etx > 4 ? 4 : 0);
    const unsigned long given = strtoul(digits, NULL, 16);
    unsigned whole = 0;
    unsigned bare = 0;
    for (const char *at = stx; at <= etx; at++) {
        whole += (unsigned char)*at;
        bare += *at == '\r' || *at == '\n' ? 0 : (unsigned char)*at;
    }
    const unsigned lines = count_lines(stx, etx);
    const unsigned sums[] = {0, whole, bare + lines * '\n', bare + lines * '\r',
                             bare + lines * ('\r' + '\n')};
    for (size_t i = 0; i < sizeof sums / sizeof *sums; i++)
        if ((sums[i] & 0xFFFF) == given)
            return;
    string_list_add(warnings, "its transmission checksum is wrong, so its text has been edited");
}

bool jedec_parse(jedec *self, const char *path, const void *bytes, size_t size,
                 string_list *warnings, error *err) {
    *self = (jedec){0};
    for (size_t i = 0; i < JEDEC_PINS_MAX; i++)
        self->pin_order[i] = (uint16_t)(i + 1);
    const char *text = size ? bytes : "";
    const char *end = text + size;
    const char *stx = memchr(text, STX, size);
    const char *etx = stx ? memchr(stx, ETX, (size_t)(end - stx)) : NULL;
    if (!stx)
        return fail(err, "%s: not a JEDEC fuse map: it has no start mark (the byte $02)", path);
    if (!etx)
        return fail(err, "%s:%u: the file is cut short: it has no end mark (the byte $03)", path,
                    1 + count_lines(text, end));
    parser p = {.file = self,
                .path = path,
                .line = 1 + count_lines(text, stx),
                .default_fuse = UNSET,
                .checksum = -1,
                .err = err};
    if (!take_fields(&p, stx + 1, etx) || !finish_fuses(&p, warnings))
        return false;
    find_part(self, text, stx);
    check_transmission(stx, etx, end, warnings);
    return true;
}

void jedec_free(jedec *self) {
    for (size_t i = 0; i < self->vector_count; i++)
        free(self->vectors[i].states);
    free(self->vectors);
    free(self->fuses);
    *self = (jedec){0};
}
