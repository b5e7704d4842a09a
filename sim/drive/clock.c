#include "drive/clock.h"

#include <string.h>
#include <time.h>

enum { WEEKDAY, YEAR, MONTH, DAY, HOUR, MINUTE, SECOND, PM, FIELDS };

static const char *const weekdays[] = {"SUN.", "MON.", "TUES", "WED.", "THUR", "FRI.", "SAT."};

static bool is_form(uint8_t form) { return form && strchr("ABDI", form); }

int64_t clock_seconds(const drive_clock *clock, uint64_t nanoseconds) {
    return clock->seconds + (int64_t)((nanoseconds - clock->set_at) / 1000000000);
}

dos_code clock_read(const drive_clock *clock, uint64_t nanoseconds, uint8_t form, buffer *reply) {
    if (!is_form(form) || !clock->is_set)
        return is_form(form) ? DOS_UNABLE : DOS_SYNTAX;
    time_t now = (time_t)clock_seconds(clock, nanoseconds);
    struct tm date;
    gmtime_r(&now, &date);
    const int field[FIELDS] = {
        [WEEKDAY] = (date.tm_wday + (int)clock->weekday_skew) % 7,
        [YEAR] = form == 'D' ? date.tm_year : date.tm_year % 100,
        [MONTH] = date.tm_mon + 1,
        [DAY] = date.tm_mday,
        [HOUR] = (date.tm_hour + 11) % 12 + 1,
        [MINUTE] = date.tm_min,
        [SECOND] = date.tm_sec,
        [PM] = date.tm_hour >= 12,
    };
    if (form == 'A')
        buffer_printf(reply, "%s %02d/%02d/%02d %02d:%02d:%02d %cM", weekdays[field[WEEKDAY]],
                      field[MONTH], field[DAY], field[YEAR], field[HOUR], field[MINUTE],
                      field[SECOND], field[PM] ? 'P' : 'A');
    else if (form == 'I')
        buffer_printf(reply, "%04d-%02d-%02dT%02d:%02d:%02d %.3s", date.tm_year + 1900,
                      field[MONTH], field[DAY], date.tm_hour, field[MINUTE], field[SECOND],
                      weekdays[field[WEEKDAY]]);
    else
        for (int i = 0; i < FIELDS; i++)
            buffer_printf(reply, "%c", form == 'B' ? field[i] / 10 * 16 + field[i] % 10 : field[i]);
    buffer_printf(reply, "\r");
    return DOS_OK;
}

/* Reads a number for each field of `order`, with one character after each. */
static bool parse_numbers(span *text, const int *order, size_t count, int field[FIELDS]) {
    for (size_t i = 0; i < count; i++) {
        if (!text->size || *text->at < '0' || *text->at > '9')
            return false;
        field[order[i]] = (int)span_number(text);
        *text = span_after(*text, 1);
    }
    return true;
}

/* Without AM or PM, hours run from 0 to 23. */
static void parse_half_of_day(span text, int field[FIELDS]) {
    field[PM] = span_starts(text, "P");
    if (!field[PM] && !span_starts(text, "A") && field[HOUR] < 24) {
        field[PM] = field[HOUR] >= 12;
        field[HOUR] = (field[HOUR] + 11) % 12 + 1;
    }
}

static const int us_order[] = {MONTH, DAY, YEAR, HOUR, MINUTE, SECOND};

/* TUES 03/07/17 09:45:05 PM */
static bool parse_text(span text, int field[FIELDS]) {
    span weekday = span_cut(&text, ' ');
    while (span_starts(text, " "))
        text = span_after(text, 1);
    for (field[WEEKDAY] = 0; field[WEEKDAY] < 7; field[WEEKDAY]++)
        if (weekday.size >= 3 && memcmp(weekday.at, weekdays[field[WEEKDAY]], 3) == 0)
            break;
    if (!parse_numbers(&text, us_order, 6, field))
        return false;
    parse_half_of_day(text, field);
    return field[YEAR] < 100;
}

/* 2017-03-07T21:45:05, and whatever follows. */
static bool parse_iso(span text, int field[FIELDS]) {
    static const int order[] = {YEAR, MONTH, DAY, HOUR, MINUTE, SECOND};
    int century = span_starts(text, "19") ? 0 : span_starts(text, "20") ? 100 : -1;
    if (century < 0 || text.size < 5 || text.at[4] != '-')
        return false;
    text = span_after(text, 2);
    if (!parse_numbers(&text, order, 6, field))
        return false;
    field[YEAR] += century;
    parse_half_of_day((span){text.at, 0}, field);
    return field[YEAR] >= 80;
}

static bool parse_bytes(span text, bool bcd, int field[FIELDS]) {
    if (text.size < FIELDS)
        return false;
    for (int i = 0; i < FIELDS; i++) {
        field[i] = bcd ? text.at[i] / 16 * 10 + text.at[i] % 16 : text.at[i];
        if (bcd && (text.at[i] % 16 > 9 || field[i] > 99))
            return false;
    }
    return true;
}

/* False if there is no such time. Sets the date's true weekday. */
static bool to_seconds(const int field[FIELDS], int64_t *seconds, int *weekday) {
    struct tm date = {
        .tm_year = field[YEAR] < 80 ? field[YEAR] + 100 : field[YEAR],
        .tm_mon = field[MONTH] - 1,
        .tm_mday = field[DAY],
        .tm_hour = field[HOUR] % 12 + (field[PM] ? 12 : 0),
        .tm_min = field[MINUTE],
        .tm_sec = field[SECOND],
    };
    *seconds = timegm(&date); /* carries an impossible date into the next month */
    *weekday = date.tm_wday;
    return date.tm_mon == field[MONTH] - 1 && date.tm_mday == field[DAY] && field[HOUR] >= 1 &&
           field[HOUR] <= 12 && field[MINUTE] <= 59 && field[SECOND] <= 59;
}

bool clock_parse_date(span text, int64_t *seconds) {
    int field[FIELDS] = {0};
    int weekday = 0;
    if (!parse_numbers(&text, us_order, 3, field) ||
        (text.size && !parse_numbers(&text, us_order + 3, 2, field)))
        return false;
    parse_half_of_day(text, field);
    return to_seconds(field, seconds, &weekday);
}

dos_code clock_write(drive_clock *clock, uint64_t nanoseconds, uint8_t form, span text) {
    int field[FIELDS] = {0};
    int64_t seconds = 0;
    int weekday = 0;
    bool parsed = form == 'A'   ? parse_text(text, field)
                  : form == 'I' ? parse_iso(text, field)
                                : is_form(form) && parse_bytes(text, form == 'B', field);
    if (!parsed || field[WEEKDAY] > 6 || !to_seconds(field, &seconds, &weekday))
        return DOS_SYNTAX;
    unsigned skew = form == 'I' ? 0 : (unsigned)(field[WEEKDAY] + 7 - weekday) % 7;
    *clock = (drive_clock){true, nanoseconds, seconds, skew};
    return DOS_OK;
}
