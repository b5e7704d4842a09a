/* A value change dump (IEEE 1364), as analysers and simulators write it. */
#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "checks/capture/recording.h"
#include "util/text.h"

/* Reads the next word into r->text. */
static bool next_word(recording *r, error *err) {
    int c = recording_getc(r);
    for (; isspace(c); c = recording_getc(r))
        r->line += c == '\n';
    size_t length = 0;
    for (; c != EOF && !isspace(c); c = getc_unlocked(r->file)) {
        if (!c)
            return recording_fail(r, err, "not a text file");
        if (length == RECORDING_LINE_MAX)
            return recording_fail(r, err, "a word is longer than %d bytes", RECORDING_LINE_MAX);
        r->text[length++] = (char)c;
    }
    ungetc(c, r->file);
    r->text[length] = '\0';
    return length;
}

/* Joins the words up to $end with single spaces. A long comment is cut short. */
static bool read_section(recording *r, buffer *words, error *err) {
    while (next_word(r, err)) {
        if (text_is(r->text, "$end"))
            return true;
        if (words->size < RECORDING_LINE_MAX)
            buffer_printf(words, "%s%s", words->size ? " " : "", r->text);
    }
    return !r->failed && recording_fail(r, err, "the file ends before $end");
}

static bool read_timescale(recording *r, const char *words, error *err) {
    static const char *const units[] = {"s", "ms", "us", "ns", "ps", "fs"};
    char *unit = NULL;
    r->tick = (double)strtoul(words, &unit, 10);
    for (size_t i = 0; i < CART_COUNT(units); i++) {
        if (text_is(unit + (*unit == ' '), units[i]))
            return true;
        r->tick /= 1000;
    }
    return recording_fail(r, err, "'%.40s' is not a timescale, such as 1 ns", words);
}

/* Cuts the first word off `*rest`. */
static char *take_word(char **rest) {
    char *word = *rest;
    *rest += strcspn(word, " ");
    if (**rest)
        *(*rest)++ = '\0';
    return word;
}

/* "wire 8 ! data [7:0]". sigrok writes a name with spaces in it as it is. */
static bool read_variable(recording *r, const char *scope, char *words, error *err) {
    const char *type = take_word(&words);
    long width = strtol(take_word(&words), NULL, 10);
    const char *code = take_word(&words);
    if (text_is(type, "real") || text_is(type, "string"))
        width = 0;
    else if (!*words || width < 1 || width > RECORDING_CHANNELS_MAX)
        return recording_fail(r, err, "$var needs a type, a width, a code and a name");

    char *bracket = strrchr(words, '[');
    char *end = NULL;
    const long first = bracket ? (int)strtol(bracket + 1, &end, 10) : width - 1;
    const bool indexed = bracket && end > bracket + 1 && (*end == ':' || *end == ']');
    const bool rising = indexed && *end == ':' && strtol(end + 1, NULL, 10) > first;
    if (indexed)
        bracket[bracket > words && bracket[-1] == ' ' ? -1 : 0] = '\0';

    r->variables = xgrow(r->variables, r->variable_count, sizeof *r->variables);
    r->variables[r->variable_count++] =
        (vcd_variable){xprintf("%s", code), r->channel_count, (size_t)width};
    bool ok = true;
    for (long i = 0; ok && i < width; i++) {
        const long bit = !indexed ? width - 1 - i : rising ? first + i : first - i;
        char *name = indexed || width > 1 ? xprintf("%s[%ld]", words, bit) : xprintf("%s", words);
        ok = recording_add_channel(r, scope, name, err);
        free(name);
    }
    return ok;
}

static bool read_declaration(recording *r, const char *keyword, buffer *scope, error *err) {
    buffer words = {0};
    buffer_append(&words, "", 0);
    bool ok = read_section(r, &words, err);
    char *rest = words.data;
    if (ok && text_is(keyword, "$var")) {
        ok = read_variable(r, buffer_text(scope), rest, err);
    } else if (ok && text_is(keyword, "$timescale")) {
        ok = read_timescale(r, rest, err);
    } else if (text_is(keyword, "$scope")) {
        take_word(&rest);
        buffer_printf(scope, "%s%s", scope->size ? "." : "", rest);
    } else if (text_is(keyword, "$upscope") && scope->size) {
        const char *dot = strrchr(scope->data, '.');
        scope->size = dot ? (size_t)(dot - scope->data) : 0;
        scope->data[scope->size] = '\0';
    } else if (strstr(rest, "channels at ")) {
        r->sample_rate = recording_parse_rate(strstr(rest, "channels at ") + 12);
    }
    buffer_free(&words);
    return ok;
}

static int by_code(const void *a, const void *b) {
    return strcmp(((const vcd_variable *)a)->code, ((const vcd_variable *)b)->code);
}

static void skip_line(recording *r) {
    int c = 0;
    while (c != '\n' && c != EOF)
        c = recording_getc(r);
    r->line++;
}

bool vcd_read_heading(recording *r, error *err) {
    buffer scope = {0};
    bool complete = false;
    r->line = 1;
    while (!complete && !r->failed && next_word(r, err)) {
        char keyword[32];
        snprintf(keyword, sizeof keyword, "%s", r->text);
        if (text_is(keyword, "META")) /* sigrok-cli, as it converts a file */
            skip_line(r);
        else if (*keyword != '$')
            recording_error(r, err, "not a VCD: a keyword such as $var should be here");
        else if (read_declaration(r, keyword, &scope, err))
            complete = text_is(keyword, "$enddefinitions");
    }
    buffer_free(&scope);
    if (!complete)
        return !r->failed && recording_fail(r, err, "the file ends before $enddefinitions");
    if (!r->channel_count)
        return recording_fail(r, err, "no logic channel is declared");
    qsort(r->variables, r->variable_count, sizeof *r->variables, by_code);
    r->body = ftello(r->file);
    r->body_line = r->line;
    return true;
}

/* A short value is extended to the left: with 0 after a 1, else with its first digit. */
static bool change(recording *r, char *code, const char *bits, error *err) {
    const vcd_variable key = {.code = code};
    const vcd_variable *v = bsearch(&key, r->variables, r->variable_count, sizeof key, by_code);
    if (!v)
        return recording_fail(r, err, "no $var has the code '%.40s'", code);
    const size_t length = strlen(bits);
    while (v > r->variables && by_code(v - 1, &key) == 0)
        v--;
    for (; v < r->variables + r->variable_count && by_code(v, &key) == 0; v++) {
        if (v->width && (!length || length > v->width || bits[strspn(bits, "01xXzZuUwWlLhH-")]))
            return recording_fail(r, err, "'%.40s' is not a value of %zu bits", bits, v->width);
        for (size_t i = 0; i < v->width; i++)
            recording_set(r, v->first + i,
                          i + length >= v->width ? bits[i + length - v->width]
                          : *bits == '1'         ? '0'
                                                 : *bits);
    }
    return true;
}

static bool read_change(recording *r, error *err) {
    if (text_is(r->text, "$comment")) {
        buffer ignored = {0};
        read_section(r, &ignored, err);
        buffer_free(&ignored);
        return !r->failed;
    }
    if (*r->text == '$') /* $dumpvars and its like only wrap changes */
        return true;
    if (!strchr("bBrRsS", *r->text))
        return change(r, r->text + 1, (char[]){*r->text, '\0'}, err);
    char *bits = xprintf("%s", r->text + 1);
    if (next_word(r, err))
        change(r, r->text, bits, err);
    else if (!r->failed)
        recording_error(r, err, "the file ends in the middle of a change");
    free(bits);
    return !r->failed;
}

bool vcd_read_instant(recording *r, instant *next, error *err) {
    while (!r->ended && next_word(r, err)) {
        if (*r->text != '#') {
            if (!read_change(r, err))
                return false;
            continue;
        }
        char *end = NULL;
        const double time = strtod(r->text + 1, &end);
        if (end == r->text + 1 || *end || !isfinite(time))
            return recording_fail(r, err, "'%.40s' is not a time", r->text);
        if (time < r->now.time)
            return recording_fail(r, err, "time goes back");
        *next = r->now;
        r->now.time = time;
        if (time > next->time)
            return true;
    }
    if (r->ended || r->failed)
        return false;
    *next = r->now;
    r->ended = true;
    return true;
}
