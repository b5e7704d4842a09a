#include "checks/capture/recording.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "util/file.h"
#include "util/text.h"

recording_format recording_format_of(const char *path) {
    return text_is(file_suffix(path), "vcd")   ? RECORDING_VCD
           : text_is(file_suffix(path), "csv") ? RECORDING_CSV
                                               : RECORDING_NONE;
}

void recording_error(recording *r, error *err, const char *format, ...) {
    error cause;
    va_list args;
    va_start(args, format);
    vsnprintf(cause.text, sizeof cause.text, format, args);
    va_end(args);
    error_set(err, "%s:%" PRIu64 ": %s", r->path, r->line, cause.text);
    r->failed = true;
}

int recording_getc(recording *r) {
    int c = getc_unlocked(r->file);
    if (c != '\r')
        return c;
    c = getc_unlocked(r->file);
    if (c != '\n')
        ungetc(c, r->file);
    return '\n';
}

bool recording_add_channel(recording *r, const char *scope, const char *name, error *err) {
    enum { NAME_MAX_LENGTH = 1024 };
    if (r->channel_count == RECORDING_CHANNELS_MAX)
        return recording_fail(r, err, "more than %d channels", RECORDING_CHANNELS_MAX);
    if (strlen(scope) + strlen(name) > NAME_MAX_LENGTH)
        return recording_fail(r, err, "a channel's name is longer than %d bytes", NAME_MAX_LENGTH);
    r->channels = xgrow(r->channels, r->channel_count, sizeof *r->channels);
    r->channels[r->channel_count++] =
        (channel){.name = xprintf("%s", name), .scope = xprintf("%s", scope)};
    return true;
}

void recording_set(recording *r, size_t index, char level) {
    const channel *c = &r->channels[index];
    uint64_t *asserted = &r->now.at.level.word[c->wire.word];
    uint64_t *unknown = &r->now.at.unknown.word[c->wire.word];
    *asserted &= ~c->wire.mask;
    *unknown &= ~c->wire.mask;
    if (level != '0' && level != '1')
        *unknown |= c->wire.mask;
    else if ((level == '1') != c->inverted)
        *asserted |= c->wire.mask;
}

double recording_parse_rate(const char *text) {
    static const char *const units[] = {"Hz", "kHz", "MHz", "GHz"};
    char *unit = NULL;
    double rate = strtod(text, &unit);
    unit += strspn(unit, " ");
    for (size_t i = 0; i < CART_COUNT(units) && isfinite(rate) && rate > 0; i++) {
        if (strncasecmp(unit, units[i], strlen(units[i])) == 0)
            return rate;
        rate *= 1000;
    }
    return 0;
}

static bool skip_byte_order_mark(recording *r, error *err) {
    char start[4] = "";
    const size_t count = fread(start, 1, 3, r->file);
    if (ferror(r->file))
        return fail(err, "%s: %s", r->path, strerror(errno));
    if (!count)
        return fail(err, "%s: the file is empty", r->path);
    if (strncmp(start, "\xFF\xFE", 2) == 0 || strncmp(start, "\xFE\xFF", 2) == 0)
        return fail(err, "%s: this is UTF-16; save it as UTF-8", r->path);
    return strcmp(start, "\xEF\xBB\xBF") == 0 || fseeko(r->file, 0, SEEK_SET) == 0 ||
           fail(err, "%s: it is read twice, so it cannot be a pipe", r->path);
}

bool recording_open(recording *r, const char *path, FILE *file, recording_format format,
                    error *err) {
    *r = (recording){
        .path = path, .file = file, .format = format, .text = xcalloc(RECORDING_LINE_MAX + 1, 1)};
    return skip_byte_order_mark(r, err) &&
           (format == RECORDING_VCD ? vcd_read_heading(r, err) : csv_read_heading(r, err));
}

bool recording_rewind(recording *r, error *err) {
    r->line = r->body_line;
    r->now = (instant){.at.unknown = WIRES_ALL};
    r->ended = false;
    return fseeko(r->file, r->body, SEEK_SET) == 0 || fail(err, "%s: %s", r->path, strerror(errno));
}

bool recording_next(recording *r, instant *next, error *err) {
    if (r->format == RECORDING_VCD ? vcd_read_instant(r, next, err)
                                   : csv_read_instant(r, next, err))
        return true;
    return ferror(r->file) && recording_fail(r, err, "the file cannot be read to its end");
}

void recording_close(recording *r) {
    for (size_t i = 0; i < r->channel_count; i++) {
        free(r->channels[i].name);
        free(r->channels[i].scope);
    }
    for (size_t i = 0; i < r->variable_count; i++)
        free(r->variables[i].code);
    free(r->channels);
    free(r->variables);
    free(r->text);
    if (r->file)
        fclose(r->file);
    *r = (recording){0};
}
