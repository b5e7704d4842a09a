/* A value change dump (IEEE 1364), as analysers and simulators write it. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "checks/capture/recording.h"
#include "formats/vcd_words.h"
#include "util/bit_range.h"
#include "util/text.h"

static vcd_words words_of(recording *r) {
    return (vcd_words){r->file, r->text, RECORDING_LINE_MAX, &r->line};
}

/* The end of the file gives false too, but is not an error. */
static bool succeeded(recording *r, vcd_status status, error *err) {
    if (status == VCD_NOT_TEXT)
        return recording_fail(r, err, "not a text file");
    if (status == VCD_WORD_TOO_LONG)
        return recording_fail(r, err, "a word is longer than %d bytes", RECORDING_LINE_MAX);
    return status == VCD_OK;
}

/* Reads the next word into r->text. */
static bool next_word(recording *r, error *err) {
    const vcd_words vcd = words_of(r);
    return succeeded(r, vcd_next_word(&vcd), err);
}

static bool read_section(recording *r, buffer *words, error *err) {
    const vcd_words vcd = words_of(r);
    const vcd_status status = vcd_section(&vcd, words);
    if (status == VCD_END_OF_FILE)
        return recording_fail(r, err, "the file ends before $end");
    return succeeded(r, status, err);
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

/* "wire 8 ! data [7:0]". sigrok writes a name with spaces in it as it is. */
static bool read_variable(recording *r, const char *scope, char *words, error *err) {
    const char *type = vcd_take_word(&words);
    int width = 0;
    text_decimal(vcd_take_word(&words), 1, RECORDING_CHANNELS_MAX, &width);
    const char *code = vcd_take_word(&words);
    if (text_is(type, "real") || text_is(type, "string"))
        width = 0;
    else if (!*words || !width)
        return recording_fail(r, err, "$var needs a type, a width, a code and a name");

    char *bracket = strrchr(words, '[');
    bit_range bits = {0};
    const bool indexed = bracket && bit_range_read(bracket, &bits);
    const int first = indexed ? bits.left : width - 1;
    const int step = indexed && bits.right > bits.left ? 1 : -1;
    if (indexed)
        bracket[bracket > words && bracket[-1] == ' ' ? -1 : 0] = '\0';

    r->variables = xgrow(r->variables, r->variable_count, sizeof *r->variables);
    r->variables[r->variable_count++] =
        (vcd_variable){xprintf("%s", code), r->channel_count, (size_t)width};
    bool ok = true;
    for (int i = 0, bit = first; ok && i < width; i++, bit += step) {
        buffer name = {0};
        bit_range_append(&name, words, bit, bit, !indexed && width == 1);
        ok = recording_add_channel(r, scope, buffer_text(&name), err);
        buffer_free(&name);
    }
    return ok;
}

static bool read_declaration(recording *r, const char *keyword, buffer *scope, error *err) {
    buffer words = {0};
    bool ok = read_section(r, &words, err);
    char *rest = words.data;
    if (ok && text_is(keyword, "$var")) {
        ok = read_variable(r, buffer_text(scope), rest, err);
    } else if (ok && text_is(keyword, "$timescale")) {
        ok = read_timescale(r, rest, err);
    } else if (text_is(keyword, "$scope")) {
        vcd_take_word(&rest);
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
