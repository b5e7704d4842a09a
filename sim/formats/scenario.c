#include "formats/scenario.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "bus/catalog.h"
#include "formats/basic_text.h"
#include "formats/key_names.h"
#include "util/text.h"

typedef struct {
    text_reader text;
    scenario *out;
    error *err;
    bool listing; /* numbered lines belong to the last item */
    basic_writer basic;
    size_t images;
} parser;

#define REFUSE(p, ...) text_fail(&(p)->text, (p)->err, __VA_ARGS__)

/* ---- The heading ---- */

static bool read_cart(parser *p, char *rest) {
    p->out->cart = catalog_find(rest, p->err);
    return p->out->cart || REFUSE(p, "%s", p->err->text);
}

static bool read_firmware(parser *p, char *rest) {
    (void)rest;
    p->out->firmware = true;
    return true;
}

static bool read_needs(parser *p, char *rest) {
    p->out->needs_basic = true;
    return text_is(rest, "basic") || REFUSE(p, "a scenario can need 'basic', not '%s'", rest);
}

static bool read_limit(parser *p, char *rest) {
    return (text_count(rest, &p->out->limit) && p->out->limit) ||
           REFUSE(p, "a limit is a number of cycles, which may end in k, M or G, not '%s'", rest);
}

/* The place of `word` in a list that ends in NULL, or -1. */
static int find_word(const char *word, const char *const *words) {
    for (int i = 0; words[i]; i++)
        if (text_is(word, words[i]))
            return i;
    return -1;
}

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static bool read_drive(parser *p, char *rest) {
    drive_settings *set = &p->out->drive;
    const char *value = text_cut_word(rest);
    const int number = find_word(value, WORDS("8", "9", "10", "11"));
    const int suffixes = find_word(value, WORDS("either", "shown", "hidden"));
    const int protocol = find_word(value, WORDS("jiffydos", "standard"));
    if (text_is(rest, "number") && number >= 0)
        set->switches = (unsigned)number;
    else if (text_is(rest, "suffixes") && suffixes >= 0)
        set->suffixes = (drive_suffixes)suffixes;
    else if (text_is(rest, "protocol") && protocol >= 0)
        set->standard_only = protocol;
    else
        return REFUSE(p, "this takes 'number' and 8 to 11; 'suffixes' and either, shown or hidden; "
                         "or 'protocol' and jiffydos or standard");
    return true;
}

/* ---- The disk ---- */

static scenario_item *add_item(parser *p, drive_item_kind kind, const char *path) {
    scenario *s = p->out;
    s->items = xgrow(s->items, s->item_count, sizeof *s->items);
    s->items[s->item_count] = (scenario_item){kind, p->text.line, .path = xprintf("%s", path)};
    return &s->items[s->item_count++];
}

static bool read_partition(parser *p, char *rest) { return add_item(p, DRIVE_PARTITION, rest); }

static bool read_folder(parser *p, char *rest) { return add_item(p, DRIVE_FOLDER, rest); }

static bool read_image(parser *p, char *rest) {
    add_item(p, DRIVE_IMAGE, rest);
    return ++p->images <= SCENARIO_IMAGES_MAX ||
           REFUSE(p, "more than %d disk images", SCENARIO_IMAGES_MAX);
}

/* Splits "NAME = VALUE". Returns the value, or NULL. */
static char *cut_value(char *name) {
    char *equals = strchr(name, '=');
    if (!equals)
        return NULL;
    for (char *end = equals; end > name && isblank((unsigned char)end[-1]);)
        *--end = '\0';
    *equals = '\0';
    char *value = equals + 1 + strspn(equals + 1, " \t");
    return *name && *value ? value : NULL;
}

static bool read_file(parser *p, char *rest) {
    const char *source = cut_value(rest);
    if (!source)
        return REFUSE(p, "this takes NAME = FILE");
    add_item(p, DRIVE_PROGRAM, rest)->source = xprintf("%s", source);
    return true;
}

static bool read_text(parser *p, char *rest) {
    char *words = cut_value(rest);
    if (!words)
        return REFUSE(p, "this takes NAME = TEXT");
    buffer *contents = &add_item(p, DRIVE_TEXT, rest)->contents;
    for (const char *at = words; *at;) {
        const uint8_t byte = basic_read_character(&at);
        if (!byte)
            return REFUSE(p, "the text has a character that is not on the keyboard");
        buffer_append(contents, &byte, 1);
    }
    buffer_append(contents, "\r", 1);
    return true;
}

static bool read_basic(parser *p, char *rest) {
    basic_begin(&p->basic, &add_item(p, DRIVE_PROGRAM, rest)->contents);
    p->listing = true;
    return true;
}

static bool read_numbered(parser *p, const char *line) {
    if (!p->listing)
        return REFUSE(p, "a numbered line must follow 'basic NAME'");
    const char *problem =
        basic_add_line(&p->basic, &p->out->items[p->out->item_count - 1].contents, line);
    return !problem || REFUSE(p, "%s", problem);
}

/* ---- Steps ---- */

/* Takes over `text`. */
static scenario_step *add_step(parser *p, scene_kind kind, char *text) {
    scenario *s = p->out;
    s->steps = xgrow(s->steps, s->step_count, sizeof *s->steps);
    s->steps[s->step_count] = (scenario_step){kind, p->text.line, .text = text};
    return &s->steps[s->step_count++];
}

static bool add_keys(parser *p, scene_kind kind, char *keys) {
    add_step(p, kind, keys);
    for (const char *at = keys; *at;) {
        const action act = action_read(&at, machine_for(p->out->cart->host, NULL));
        if (act.kind == ACTION_INVALID)
            return REFUSE(p, "'%.*s' %s", (int)act.length, act.text, act.problem);
        if (act.kind == ACTION_LOAD)
            return REFUSE(p, "in a scenario, 'start FILE' takes the place of {LOAD}");
    }
    return true;
}

static bool read_type(parser *p, char *rest) {
    return add_keys(p, SCENE_TYPE, xprintf("%s", rest));
}

static bool read_enter(parser *p, char *rest) {
    return add_keys(p, SCENE_TYPE, xprintf("{CLR}%s\n", rest));
}

static bool add_holding(parser *p, scene_kind kind, const char *button, const char *held) {
    if (strpbrk(held, "{}"))
        return REFUSE(p, "name the keys to hold without braces, such as SHIFT or C=");
    return add_keys(p, kind, xprintf(*held ? "%s{HOLD %s}" : "%s%s", button, held));
}

static bool read_power(parser *p, char *rest) { return add_holding(p, SCENE_POWER, "", rest); }

static bool read_reset(parser *p, char *rest) {
    return add_holding(p, SCENE_TYPE, "{NOW}{RESET}", rest);
}

static bool read_full_reset(parser *p, char *rest) {
    return add_holding(p, SCENE_TYPE, "{NOW}{FULL RESET}", rest);
}

static bool read_start(parser *p, char *rest) {
    return add_step(p, SCENE_START, xprintf("%s", rest));
}

/* A text that can never match would make `lacks` a check that cannot fail. */
static bool add_check(parser *p, scene_kind kind, const char *text) {
    add_step(p, kind, xprintf("%s", text));
    return !strpbrk(text, "{}") || REFUSE(p, "the screen has no braces; keys go after 'type'");
}

static bool read_expect(parser *p, char *rest) { return add_check(p, SCENE_EXPECT, rest); }

static bool read_shows(parser *p, char *rest) { return add_check(p, SCENE_SHOWS, rest); }

static bool read_lacks(parser *p, char *rest) { return add_check(p, SCENE_LACKS, rest); }

static bool read_memory(parser *p, char *rest) {
    const char *byte = cut_value(rest);
    uint64_t addr = 0;
    uint64_t value = 0;
    if (!byte || !text_hex(rest, 0xFFFF, &addr) || !text_hex(byte, 0xFF, &value))
        return REFUSE(p, "this takes ADDR=VALUE in hexadecimal, such as 9C02=90");
    add_step(p, SCENE_MEMORY, NULL)->memory = (cart_write){(uint16_t)addr, (uint8_t)value};
    return true;
}

static bool read_led(parser *p, char *rest) {
    const char *state = text_cut_word(rest);
    const bool activity = text_is(rest, "activity");
    const int lit = find_word(state, WORDS("off", activity ? "on" : "flashing"));
    if (lit < 0 || (!activity && !text_is(rest, "error")))
        return REFUSE(p, "this takes 'activity' and on or off, or 'error' and flashing or off");
    add_step(p, activity ? SCENE_ACTIVITY_LED : SCENE_ERROR_LED, NULL)->wanted = (unsigned)lit;
    return true;
}

static bool read_device(parser *p, char *rest) {
    int number = 0;
    const char *end = text_decimal(rest, DRIVE_FIRST_NUMBER, DRIVE_LAST_NUMBER, &number);
    if (!end || *end)
        return REFUSE(p, "a drive's number is from 8 to 30, not '%s'", rest);
    add_step(p, SCENE_DRIVE_NUMBER, NULL)->wanted = (unsigned)number;
    return true;
}

/* ---- Lines ---- */

typedef enum { NOTHING, OPTIONAL, REQUIRED } argument;

static const struct {
    const char *word;
    bool (*read)(parser *p, char *rest);
    argument takes;
    bool is_step;
} statements[] = {
    {"cart", read_cart, REQUIRED, false},     {"firmware", read_firmware, NOTHING, false},
    {"needs", read_needs, REQUIRED, false},   {"limit", read_limit, REQUIRED, false},
    {"drive", read_drive, REQUIRED, false},   {"partition", read_partition, REQUIRED, false},
    {"folder", read_folder, REQUIRED, false}, {"image", read_image, REQUIRED, false},
    {"file", read_file, REQUIRED, false},     {"text", read_text, REQUIRED, false},
    {"basic", read_basic, REQUIRED, false},   {"type", read_type, REQUIRED, true},
    {"enter", read_enter, REQUIRED, true},    {"power", read_power, OPTIONAL, true},
    {"reset", read_reset, OPTIONAL, true},    {"full-reset", read_full_reset, OPTIONAL, true},
    {"start", read_start, REQUIRED, true},    {"expect", read_expect, REQUIRED, true},
    {"shows", read_shows, REQUIRED, true},    {"lacks", read_lacks, REQUIRED, true},
    {"memory", read_memory, REQUIRED, true},  {"led", read_led, REQUIRED, true},
    {"device", read_device, REQUIRED, true},
};

static bool read_statement(parser *p, size_t n, char *rest) {
    const scenario *s = p->out;
    const char *word = statements[n].word;
    if (statements[n].takes == (*rest ? NOTHING : REQUIRED))
        return REFUSE(p, *rest ? "'%s' takes nothing after it" : "'%s' needs something after it",
                      word);
    if (statements[n].is_step && !s->cart)
        return REFUSE(p, "which cartridge? Begin with a line such as 'cart %s', or give --cart",
                      catalog_at(0)->name);
    if (!statements[n].is_step && s->step_count)
        return REFUSE(p, "'%s' must come before the first step", word);
    p->listing = false;
    if (!statements[n].read(p, rest))
        return false;
    return (s->step_count <= SCENARIO_STEPS_MAX && s->item_count <= SCENARIO_ITEMS_MAX) ||
           REFUSE(p, "more than %d steps or %d things on the disk", SCENARIO_STEPS_MAX,
                  SCENARIO_ITEMS_MAX);
}

static bool read_line(parser *p, char *line) {
    if (*line == '#')
        return true;
    if (isdigit((unsigned char)*line))
        return read_numbered(p, line);
    char *rest = text_cut_word(line);
    near_miss miss = {.word = line};
    for (size_t n = 0; n < CART_COUNT(statements); n++) {
        if (text_is(line, statements[n].word))
            return read_statement(p, n, rest);
        near_miss_offer(&miss, statements[n].word);
    }
    return miss.best ? REFUSE(p, "unknown word '%s'; did you mean '%s'?", line, miss.best)
                     : REFUSE(p, "unknown word '%s'", line);
}

static bool check_whole(const scenario *s, error *err) {
    if (!s->step_count)
        return fail(err, "%s: the scenario has no steps", s->path);
    const scenario_step *last = &s->steps[s->step_count - 1];
    if (!scene_is_check(last->kind))
        return fail(err, "%s:%u: nothing checks this; end with a check, such as expect or memory",
                    s->path, last->line);
    return true;
}

bool scenario_parse(const char *path, const void *bytes, size_t size, const cart_desc *cart,
                    scenario *s, error *err) {
    *s = (scenario){.path = path, .cart = cart, .limit = SCENARIO_LIMIT_DEFAULT};
    parser p = {.out = s, .err = err};
    bool ok = text_open(&p.text, path, bytes, size, err);
    for (char *line = NULL; ok && (line = text_next_line(&p.text));)
        ok = read_line(&p, line);
    ok = ok && check_whole(s, err);
    text_close(&p.text);
    if (!ok)
        scenario_free(s);
    return ok;
}

void scenario_free(scenario *s) {
    for (size_t i = 0; i < s->item_count; i++) {
        free(s->items[i].path);
        free(s->items[i].source);
        buffer_free(&s->items[i].contents);
    }
    for (size_t i = 0; i < s->step_count; i++) {
        free(s->steps[i].text);
        free(s->steps[i].program.bytes);
    }
    free(s->items);
    free(s->steps);
    *s = (scenario){0};
}
