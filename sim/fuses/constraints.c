#include "fuses/constraints.h"

#include <ctype.h>

#include "util/file.h"
#include "util/text.h"

enum { NAME_MAX_BYTES = 200, LIST_MAX = 64 };

typedef enum { UCF, QSF, PLD, LANGUAGES } language;
static const char *const suffixes[LANGUAGES] = {"ucf", "qsf", "pld"};

typedef struct {
    constraints *to;
    language in;
    text_reader text;
    bool in_comment;
    string_list words; /* of the statement so far */
    unsigned line;     /* where it starts */
    error *err;
} parser;

#define statement_fail(p, format, ...)                                                             \
    fail((p)->err, "%s:%u: " format, (p)->text.path, (p)->line, __VA_ARGS__)

static language language_of(const char *path) {
    language found = UCF;
    while (found < LANGUAGES && !text_is(file_suffix(path), suffixes[found]))
        found++;
    return found;
}

bool constraints_is_file(const char *path) { return language_of(path) != LANGUAGES; }

static const char *word(const parser *p, size_t i) {
    return i < p->words.count ? p->words.items[i] : "";
}

static const char *without(const char *text, const char *prefix) {
    return text + (strncasecmp(text, prefix, strlen(prefix)) == 0 ? strlen(prefix) : 0);
}

/* Finds the name's entry, or makes it. An index may be in any kind of brackets. */
static constraint *entry(parser *p, const char *name) {
    constraints *to = p->to;
    if (to->count == CONSTRAINTS_MAX) {
        error_set(p->err, "%s:%u: more than %d pins", p->text.path, p->line, CONSTRAINTS_MAX);
        return NULL;
    }
    char *plain = name ? pool_text(&to->memory, name) : NULL;
    for (char *c = plain; c && *c; c++)
        *c = (char)(strchr("<(", *c) ? '[' : strchr(">)", *c) ? ']' : *c);
    for (size_t i = 0; plain && p->in != PLD && i < to->count; i++)
        if (to->items[i].name && strcmp(to->items[i].name, plain) == 0)
            return &to->items[i];
    to->items = xgrow(to->items, to->count, sizeof *to->items);
    to->items[to->count] = (constraint){.name = plain, .line = p->line};
    return &to->items[to->count++];
}

static bool locate(parser *p, constraint *item, const char *pin) {
    pin = without(without(without(pin, "S:"), "PIN_"), "PIN");
    if (!item)
        return false;
    if (!isalnum((unsigned char)*pin))
        return statement_fail(p, "expected a pin for %s", item->name ? item->name : "PROHIBIT");
    if (item->pin && !text_is(item->pin, pin))
        return statement_fail(p, "%s is on pin %s already", item->name, item->pin);
    item->pin = pool_text(&p->to->memory, pin);
    item->line = p->line;
    return true;
}

/* Frees the name. */
static void name_part(parser *p, char *name) {
    p->to->part = pool_text(&p->to->memory, name);
    free(name);
}

static bool take_ucf(parser *p) {
    if (text_is(word(p, 0), "CONFIG") && text_is(word(p, 1), "PART"))
        name_part(p, xprintf("%s", word(p, 3)));
    if (text_is(word(p, 0), "CONFIG") && text_is(word(p, 1), "PROHIBIT"))
        for (size_t i = 3; i < p->words.count; i += 2)
            if (!locate(p, entry(p, NULL), word(p, i)))
                return false;
    for (size_t i = 2; text_is(word(p, 0), "NET") && i < p->words.count; i++) {
        const bool fast = text_is(word(p, i), "FAST");
        if (text_is(word(p, i), "LOC") && !locate(p, entry(p, word(p, 1)), word(p, i + 2)))
            return false;
        if (!fast && !text_is(word(p, i), "SLOW"))
            continue;
        constraint *item = entry(p, word(p, 1));
        if (!item)
            return false;
        item->slew = fast ? SLEW_FAST : SLEW_SLOW;
    }
    return true;
}

/* Quartus knows an ATF15xx as the MAX 7000 that has its pins: EPM7064SLC44-10 for the ATF1504AS. */
static void take_altera_device(parser *p, const char *name) {
    const char *size = without(name, "EPM7");
    char *rest = NULL;
    const unsigned long cells = strtoul(size, &rest, 10);
    const char *pins = rest + strcspn(rest, "0123456789");
    if (size != name && cells < 1000 && pins - rest >= 2)
        name_part(p, xprintf("atf15%02lu-%s%.*s", cells / 16,
                             toupper((unsigned char)pins[-2]) == 'L'   ? "plcc"
                             : toupper((unsigned char)pins[-2]) == 'T' ? "tqfp"
                                                                       : "pqfp",
                             (int)strspn(pins, "0123456789"), pins));
}

static bool take_qsf(parser *p) {
    if (text_is(word(p, 0), "set_global_assignment") && text_is(word(p, 2), "DEVICE"))
        take_altera_device(p, word(p, 3));
    if (!text_is(word(p, 0), "set_location_assignment") || text_is(word(p, 4), "-disable"))
        return true;
    const size_t to = text_is(word(p, 1), "-to") ? 1 : 2;
    if (!text_is(word(p, to), "-to") || !*word(p, to + 1))
        return statement_fail(p, "%s", "expected set_location_assignment PIN_N -to NAME");
    const char *place = word(p, to == 1 ? 3 : 1);
    return without(place, "PIN_") == place || locate(p, entry(p, word(p, to + 1)), place);
}

/* Adds A3..0 as A3, A2, A1 and A0. */
static bool add_range(string_list *list, const char *sign, const char *text) {
    const char *dots = strstr(text, "..");
    const char *digits = dots;
    while (digits && digits > text && isdigit((unsigned char)digits[-1]))
        digits--;
    const long first = dots ? strtol(digits, NULL, 10) : 0;
    const long last = dots ? strtol(dots + strcspn(dots, "0123456789"), NULL, 10) : 0;
    for (long n = first; list->count < LIST_MAX; n += first < last ? 1 : -1) {
        char *item = dots ? xprintf("%s%.*s%ld", sign, (int)(digits - text), text, n)
                          : xprintf("%s%s", sign, text);
        string_list_add(list, item);
        free(item);
        if (n == last)
            return true;
    }
    return false;
}

/* One item or a list in brackets, each with any ! before it. */
static bool take_list(const parser *p, size_t first, size_t end, string_list *list) {
    bool all_inverted = false;
    bool inverted = false;
    for (size_t i = first; i < end; i++) {
        const char *text = word(p, i);
        const bool is_item = isalnum((unsigned char)*text) || *text == '_';
        if (is_item && !add_range(list, inverted != all_inverted ? "!" : "", text))
            return false;
        all_inverted |= *text == '[' && inverted;
        inverted = *text == '!';
    }
    return true;
}

/* CUPL's names are such as f1504ispplcc44. */
static void take_cupl_device(parser *p, const char *name) {
    static const char *const packages[] = {"plcc", "tqfp", "pqfp"};
    for (size_t i = 0; i < sizeof packages / sizeof *packages; i++)
        if (without(name, "f15") != name && strcasestr(name, packages[i]))
            name_part(p, xprintf("at%.5s-%s", name, strcasestr(name, packages[i])));
}

static bool take_pld(parser *p) {
    if (text_is(word(p, 0), "DEVICE"))
        take_cupl_device(p, word(p, 1));
    if (!text_is(word(p, 0), "PIN") || *word(p, 1) == '=') /* that leaves the pin to the fitter */
        return true;
    size_t equals = 1;
    while (equals < p->words.count && *word(p, equals) != '=')
        equals++;
    string_list pins = {0};
    string_list names = {0};
    bool ok = (take_list(p, 1, equals, &pins) && take_list(p, equals, p->words.count, &names) &&
               pins.count == names.count) ||
              statement_fail(p, "expected PIN, up to %d numbers, = and as many names", LIST_MAX);
    for (size_t i = 0; ok && i < pins.count; i++) {
        constraint *item = entry(p, without(names.items[i], "!"));
        ok = locate(p, item, pins.items[i]);
        if (ok)
            item->active_low = *names.items[i] == '!';
    }
    string_list_free(&pins);
    string_list_free(&names);
    return ok;
}

static bool end_statement(parser *p) {
    const bool ok = p->in == UCF ? take_ucf(p) : p->in == QSF ? take_qsf(p) : take_pld(p);
    string_list_free(&p->words);
    return ok;
}

static void add_word(parser *p, const char *at, size_t length) {
    p->line = p->words.count ? p->line : p->text.line;
    char *text = xprintf("%.*s", (int)(length < NAME_MAX_BYTES ? length : NAME_MAX_BYTES), at);
    string_list_add(&p->words, text);
    free(text);
}

static bool take_line(parser *p, const char *at) {
    const char *marks = p->in == PLD ? " \t;=,![]/" : p->in == UCF ? " \t;=,|\"#" : " \t\"{#";
    bool ok = true;
    if (p->in == PLD && *at == '$' && !p->in_comment)
        return true;
    while (ok && *at) {
        const size_t length = strcspn(at, marks);
        if (p->in_comment) {
            p->in_comment = strncmp(at, "*/", 2) != 0;
            at += p->in_comment ? 1 : 2;
        } else if (p->in != QSF && strncmp(at, "/*", 2) == 0) {
            p->in_comment = true;
            at += 2;
        } else if ((p->in != PLD && *at == '#') || strncmp(at, "//", 2) == 0) {
            break;
        } else if (!length && (*at == '"' || *at == '{')) {
            const size_t inside = strcspn(at + 1, *at == '"' ? "\"" : "}");
            add_word(p, at + 1, inside);
            at += 1 + inside + (at[1 + inside] != '\0');
        } else {
            if (*at == ';' && !length)
                ok = end_statement(p);
            else if (*at != ' ' && *at != '\t')
                add_word(p, at, length ? length : 1);
            at += length ? length : 1;
        }
    }
    return ok && (p->in != QSF || end_statement(p));
}

bool constraints_parse(constraints *self, const char *path, const void *bytes, size_t size,
                       error *err) {
    *self = (constraints){0};
    parser p = {.to = self, .in = language_of(path), .err = err};
    if (p.in == LANGUAGES)
        return fail(err, "%s: pins are read from a .ucf, .qsf or .pld file", path);
    bool ok = text_open(&p.text, path, bytes, size, err);
    for (const char *line; ok && (line = text_next_line(&p.text));)
        ok = take_line(&p, line);
    ok = ok && end_statement(&p);
    bool placed = false;
    for (size_t i = 0; i < self->count; i++)
        placed |= self->items[i].pin != NULL;
    string_list_free(&p.words);
    text_close(&p.text);
    return ok && (placed ||
                  fail(err, "%s gives no signal a pin%s", path,
                       p.in == PLD ? "; a .pld must be CUPL, with lines like PIN 2 = name;" : ""));
}

bool constraints_read(constraints *self, const char *path, error *err) {
    buffer bytes = {0};
    *self = (constraints){0};
    const bool ok = file_read(path, CONSTRAINTS_BYTES_MAX, &bytes, err) &&
                    constraints_parse(self, path, buffer_text(&bytes), bytes.size, err);
    buffer_free(&bytes);
    return ok;
}

void constraints_free(constraints *self) {
    free(self->items);
    pool_free(&self->memory);
    *self = (constraints){0};
}

bool constraint_is_signal(const constraint *item) {
    return item->name && item->pin && !text_is(item->name, "GND") && !text_is(item->name, "VCC");
}

const constraint *constraints_named(const constraints *self, const char *name) {
    for (size_t i = 0; i < self->count; i++)
        if (constraint_is_signal(&self->items[i]) && strcmp(self->items[i].name, name) == 0)
            return &self->items[i];
    return NULL;
}

const constraint *constraints_on_pad(const constraints *self, const package *pinout, int pad) {
    for (size_t i = 0; pad >= 0 && *pinout->pins[pad] && i < self->count; i++)
        if (constraint_is_signal(&self->items[i]) && package_pad(pinout, self->items[i].pin) == pad)
            return &self->items[i];
    return NULL;
}

void constraints_list_pins(const constraints *self, string_list *pins) {
    for (size_t i = 0; i < self->count; i++)
        if (constraint_is_signal(&self->items[i]))
            string_list_add(pins, self->items[i].pin);
}
