/* sigrok's CSV, with any of its options: comments, then labels, then one row to a sample or to a
 * change. Other analysers' files read too, if they have a column to a channel. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "checks/capture/recording.h"
#include "util/text.h"

/* Reads the next line that is not blank into r->text. */
static bool next_line(recording *r, error *err) {
    for (int c = 0; c != EOF;) {
        size_t length = 0;
        r->line++;
        while ((c = recording_getc(r)) != EOF && c != '\n') {
            if (!c)
                return recording_fail(r, err, "not a text file");
            if (length == RECORDING_LINE_MAX)
                return recording_fail(r, err, "a line is longer than %d bytes", RECORDING_LINE_MAX);
            r->text[length++] = (char)c;
        }
        r->text[length] = '\0';
        if (r->text[strspn(r->text, " \t")])
            return true;
    }
    return false;
}

static bool is_comment(const char *line) {
    return *line == ';' || *line == '#' || strncmp(line, "META ", 5) == 0 ||
           strncmp(line, "FRAME-", 6) == 0;
}

static bool is_padding(char c) { return c == ' ' || c == '\t' || c == '"'; }

/* Cuts the first field off `*rest`, which is NULL after the last. */
static char *take_field(char **rest, char separator) {
    char *field = *rest;
    char *end = field;
    while (*end && *end != separator)
        end++;
    *rest = *end ? end + 1 : NULL;
    while (end > field && is_padding(end[-1]))
        end--;
    *end = '\0';
    while (is_padding(*field))
        field++;
    return field;
}

/* Whether the label is that of a time column. sigrok's own "Time" does not give its unit. */
static bool read_time_label(recording *r, const char *label) {
    static const struct {
        const char *label;
        double tick;
    } units[] = {{"time", 0},           {"samples", 0},         {"time [s]", 1},
                 {"time[s]", 1},        {"time(s)", 1},         {"time (s)", 1},
                 {"seconds", 1},        {"milliseconds", 1e-3}, {"microseconds", 1e-6},
                 {"nanoseconds", 1e-9}, {"picoseconds", 1e-12}};
    for (size_t i = 0; i < CART_COUNT(units); i++) {
        if (text_is(label, units[i].label)) {
            r->tick = units[i].tick;
            return true;
        }
    }
    return false;
}

/* A row of samples has numbers alone. So may labels, as channels can be called 0, 1, 2. */
static bool is_labels(const char *line, char separator) {
    if (line[strspn(line, "0123456789.,;-+eE \t\"")])
        return true;
    const char counting[] = {'0', separator, '1', separator, '2', '\0'};
    return strncmp(line, counting, 5) == 0;
}

/* A column's name is its label; failing that, from the comment that lists the channels; failing
 * that, D0, D1 and so on. */
static bool read_columns(recording *r, bool labelled, char *listed, error *err) {
    char *rest = r->text;
    for (size_t column = 0; rest; column++) {
        const char *field = take_field(&rest, r->separator);
        if (!column && (labelled ? read_time_label(r, field)
                                 : strcmp(field, "0") != 0 && strcmp(field, "1") != 0)) {
            r->timed = true;
            continue;
        }
        char numbered[32];
        snprintf(numbered, sizeof numbered, "D%zu", r->channel_count);
        const char *fallback = listed ? take_field(&listed, ',') : numbered;
        if (!recording_add_channel(r, "", labelled && !text_is(field, "logic") ? field : fallback,
                                   err))
            return false;
    }
    return r->channel_count || recording_fail(r, err, "no column is a channel");
}

bool csv_read_heading(recording *r, error *err) {
    char *listed = NULL;
    bool found = false;
    for (;;) {
        r->body = ftello(r->file);
        r->body_line = r->line;
        found = next_line(r, err);
        if (!found || !is_comment(r->text))
            break;
        const char *colon = strchr(r->text, ':');
        if (colon && !listed && strncasecmp(r->text + 1, " Channels", 9) == 0)
            listed = xprintf("%s", colon + 1);
        else if (colon && strcasestr(r->text, "samplerate:") && !r->sample_rate)
            r->sample_rate = recording_parse_rate(colon + 1);
    }
    if (found) {
        r->separator = strchr(r->text, ',') ? ',' : strchr(r->text, ';') ? ';' : '\t';
        const bool labelled = is_labels(r->text, r->separator);
        if (labelled) {
            r->body = ftello(r->file);
            r->body_line = r->line;
        }
        read_columns(r, labelled, listed, err);
    } else if (!r->failed) {
        recording_error(r, err, "the file ends before its first row");
    }
    free(listed);
    r->counts_rows = !r->timed;
    if (r->counts_rows && r->sample_rate)
        r->tick = 1 / r->sample_rate;
    return !r->failed;
}

static bool read_time(recording *r, const char *field, bool first, error *err) {
    char *end = NULL;
    const double time = strtod(field, &end);
    if (end == field || *end || !isfinite(time))
        return recording_fail(r, err, "'%.40s' is not a time", field);
    if (time < r->now.time && !first)
        return recording_fail(r, err, "time goes back");
    r->now.time = time;
    return true;
}

bool csv_read_instant(recording *r, instant *next, error *err) {
    const bool first = r->line == r->body_line;
    do {
        if (!next_line(r, err))
            return false;
    } while (is_comment(r->text));

    char *rest = r->text;
    if (!r->timed)
        r->now.time += !first;
    else if (!read_time(r, take_field(&rest, r->separator), first, err))
        return false;
    size_t column = 0;
    for (; rest && column < r->channel_count; column++) {
        const char *field = take_field(&rest, r->separator);
        if (!r->channels[column].wire.mask)
            continue;
        if (!*field || field[1] || !strchr("01xXzZ", *field))
            return recording_fail(r, err, "channel %s is '%.40s', not 0 or 1",
                                  r->channels[column].name, field);
        recording_set(r, column, *field);
    }
    if (rest || column < r->channel_count)
        return recording_fail(r, err, "this row does not have the %zu columns of the first",
                              r->channel_count + r->timed);
    *next = r->now;
    return true;
}
