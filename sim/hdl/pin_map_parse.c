/* The text form of a pin map. docs/pin-maps.md describes it. */
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "hdl/pin_map.h"
#include "util/bit_range.h"

typedef struct {
    pin_map *map;
    text_reader text;
    error *err;
} parser;

#define parse_fail(p, ...) text_fail(&(p)->text, (p)->err, __VA_ARGS__)

/* [!]NAME, [!]NAME[N] or [!]NAME[LEFT:RIGHT] */
typedef struct {
    char name[256];
    bool inverted, ranged;
    bit_range bits;
} reference;

/* What a reference selects: `width` offsets, from `low` in steps of `stride`. */
typedef struct {
    int low, stride;
    unsigned width;
} slice;

static bool read_reference(parser *p, const char *word, reference *ref) {
    *ref = (reference){.inverted = *word == '!' || *word == '~'};
    const char *at = word + ref->inverted;
    size_t length = strcspn(at, "[");
    snprintf(ref->name, sizeof ref->name, "%.*s", (int)length, at);
    at += length;
    ref->ranged = *at == '[';
    if (ref->ranged)
        at = bit_range_read(at, &ref->bits);
    return (length && at && !*at) ||
           parse_fail(p, "cannot read '%s'; write NAME, NAME[3] or NAME[7:0], with ! to invert",
                      word);
}

/* `left` and `right` are the declared range, and `width` is the default for no range. */
static bool take_slice(parser *p, const reference *ref, int left, int right, unsigned width,
                       slice *part) {
    int sign = left >= right ? 1 : -1;
    int high = (ref->bits.left - right) * sign;
    int low = (ref->bits.right - right) * sign;
    int limit = abs(left - right);
    *part = (slice){0, 1, width};
    if (!ref->ranged)
        return true;
    if (high < 0 || low < 0 || high > limit || low > limit)
        return parse_fail(p, "%s has bits [%d:%d], not [%d:%d]", ref->name, left, right,
                          ref->bits.left, ref->bits.right);
    *part = (slice){low, high >= low ? 1 : -1, (unsigned)abs(high - low) + 1};
    return true;
}

static unsigned offset_in(slice part, unsigned i) {
    return (unsigned)(part.low + part.stride * (int)i);
}

static bool no_such(parser *p, const char *what, const near_miss *miss) {
    return parse_fail(p, "%s '%s'%s%s%s", what, miss->word, miss->best ? "; did you mean " : "",
                      miss->best ? miss->best : "", miss->best ? "?" : "");
}

static bool find_pin(parser *p, const char *word, reference *ref, const cart_pin **pin,
                     slice *part) {
    static const char *const keywords[] = {
        "absent", "tie",    "ignore",   "clock",          "cart",        "top",   "compare",
        "settle", "pullup", "pulldown", "open-collector", "transceiver", "memory"};
    if (!read_reference(p, word, ref))
        return false;
    near_miss miss = {.word = ref->name};
    for (size_t i = 0; i < p->map->pin_count; i++) {
        *pin = &p->map->pins[i];
        int lsb = (*pin)->lsb;
        if (text_is(ref->name, (*pin)->name) || text_is(ref->name, (*pin)->port))
            return take_slice(p, ref, lsb + (int)pin_map_reach(p->map, *pin) - 1, lsb,
                              cart_pin_width(*pin), part);
        near_miss_offer(&miss, (*pin)->name);
    }
    if (port_list_find(p->map->ports, ref->name))
        return parse_fail(p, "'%s' is the design's port; the cartridge's pin comes first%s%s%s",
                          ref->name, miss.best ? " (" : "", miss.best ? miss.best : "",
                          miss.best ? "?)" : "");
    for (size_t i = 0; i < CART_COUNT(keywords); i++)
        near_miss_offer(&miss, keywords[i]);
    return no_such(p, "the cartridge has no pin", &miss);
}

static bool find_port(parser *p, const char *word, reference *ref, const port **found,
                      slice *part) {
    const port_list *ports = p->map->ports;
    if (!read_reference(p, word, ref))
        return false;
    *found = port_list_find(ports, ref->name);
    if (*found && !(*found)->width)
        return parse_fail(p, "port %s is not a plain vector; wrap the design in a module",
                          ref->name);
    if (*found)
        return take_slice(p, ref, (*found)->left, (*found)->right, (*found)->width, part);
    near_miss miss = {.word = ref->name};
    for (size_t i = 0; i < ports->count; i++)
        near_miss_offer(&miss, ports->items[i].name);
    return no_such(p, "the design has no port", &miss);
}

static port_bit *bit_of(const parser *p, const port *found, slice part, unsigned i) {
    return &p->map->bits[pin_map_first_bit(p->map, found) + offset_in(part, i)];
}

static bool read_value(parser *p, const char *word, unsigned width, uint64_t *value) {
    return text_hex(word, width < 64 ? CART_BIT(width) - 1 : UINT64_MAX, value) ||
           parse_fail(p, "'%s' is not a hexadecimal number that fits in %u bit%s", word, width,
                      width == 1 ? "" : "s");
}

/* PIN VALUE: the board holds this output at a level. */
static bool parse_constant(parser *p, const cart_pin *pin, slice part, bool inverted) {
    uint64_t value = 0;
    if (pin->word == CART_WORD_IN)
        return parse_fail(p, "the bench drives %s; to hold a port, write: tie PORT VALUE",
                          pin->name);
    if (!read_value(p, p->text.words[1], part.width, &value))
        return false;
    for (unsigned i = 0; i < part.width; i++) {
        pin_link *link = &p->map->links[pin_first_bit(pin) + (int)offset_in(part, i)];
        if (link->kind != LINK_NONE)
            return parse_fail(p, "%s is already connected", pin->name);
        *link = (pin_link){LINK_CONSTANT, 0, (value >> i & 1) ^ pin->active_low ^ inverted};
    }
    return true;
}

/* PIN PORT...: the ports are joined, most significant first. */
static bool parse_connection(parser *p) {
    reference ours;
    reference theirs;
    const cart_pin *pin = NULL;
    const port *found = NULL;
    slice pin_part;
    slice part;
    char **words = p->text.words;
    if (!find_pin(p, words[0], &ours, &pin, &pin_part))
        return false;
    if (p->text.count == 1)
        return parse_fail(p, "%s needs a port; if the design has none, write: absent %s", words[0],
                          words[0]);
    if (p->text.count == 2 && (isdigit((unsigned char)*words[1]) || *words[1] == '$'))
        return parse_constant(p, pin, pin_part, ours.inverted);

    unsigned width = 0;
    for (size_t w = 1; w < p->text.count; w++) {
        if (!find_port(p, words[w], &theirs, &found, &part))
            return false;
        width += part.width;
    }
    if (!ours.ranged && width > pin_part.width && width <= pin_map_reach(p->map, pin))
        pin_part.width = width;
    if (width != pin_part.width)
        return parse_fail(p, "pin %s has %u bit%s, but %s%s has %u", words[0], pin_part.width,
                          pin_part.width == 1 ? "" : "s", words[1], p->text.count > 2 ? "..." : "",
                          width);

    for (size_t w = 1; w < p->text.count && find_port(p, words[w], &theirs, &found, &part); w++) {
        width -= part.width;
        for (unsigned i = 0; i < part.width; i++) {
            const char *wrong = pin_map_connect(p->map, pin, offset_in(pin_part, width + i),
                                                (size_t)(bit_of(p, found, part, i) - p->map->bits),
                                                ours.inverted != theirs.inverted);
            if (wrong)
                return parse_fail(p, "%s and %s: %s", words[0], words[w], wrong);
        }
    }
    return true;
}

static bool parse_absent(parser *p) {
    for (size_t w = 1; w < p->text.count; w++) {
        reference ref;
        const cart_pin *pin = NULL;
        slice part;
        if (!find_pin(p, p->text.words[w], &ref, &pin, &part))
            return false;
        for (unsigned i = 0; i < part.width; i++) {
            pin_link *link = &p->map->links[pin_first_bit(pin) + (int)offset_in(part, i)];
            if (link->kind != LINK_NONE && link->kind != LINK_ABSENT)
                return parse_fail(p, "%s is connected, so it is not absent", p->text.words[w]);
            link->kind = LINK_ABSENT;
        }
    }
    return true;
}

static bool parse_ignore(parser *p) {
    for (size_t w = 1; w < p->text.count; w++) {
        reference ref;
        const port *found = NULL;
        slice part;
        if (!find_port(p, p->text.words[w], &ref, &found, &part))
            return false;
        if (found->direction == PORT_INPUT)
            return parse_fail(p, "%s is an input and needs a level; write: tie %s 0", ref.name,
                              p->text.words[w]);
        for (unsigned i = 0; i < part.width; i++)
            bit_of(p, found, part, i)->used = bit_of(p, found, part, i)->ignored = true;
    }
    return true;
}

static bool feed(parser *p, port_bit *bit, int source, bool inverted) {
    if (bit->port->direction == PORT_OUTPUT)
        return parse_fail(p, "port %s is an output", bit->port->name);
    if (bit->fed)
        return parse_fail(p, "port %s is already connected", bit->port->name);
    bit->used = bit->fed = true;
    bit->source = source;
    bit->inverted = inverted;
    bit->pad = bit->port->direction == PORT_INOUT;
    return true;
}

static bool parse_tie(parser *p) {
    reference ref;
    const port *found = NULL;
    slice part;
    uint64_t value = 0;
    if (!find_port(p, p->text.words[1], &ref, &found, &part) ||
        !read_value(p, p->text.words[2], part.width, &value))
        return false;
    for (unsigned i = 0; i < part.width; i++)
        if (!feed(p, bit_of(p, found, part, i), BIT_NONE,
                  (i < 64 && value >> i & 1) ^ ref.inverted))
            return false;
    return true;
}

static bool parse_clock(parser *p) {
    pin_map *map = p->map;
    reference ref;
    const port *found = NULL;
    slice part;
    int ratio = 0;
    const char *end = text_decimal(p->text.words[2], 1, PIN_MAP_RATIO_MAX, &ratio);
    if (!find_port(p, p->text.words[1], &ref, &found, &part))
        return false;
    if (part.width != 1)
        return parse_fail(p, "a clock has 1 bit, but %s has %u", p->text.words[1], part.width);
    if (!end || (*end && !text_is(end, "x")))
        return parse_fail(p, "'%s' is not a ratio to PHI2: a decimal whole number from 1 to %d",
                          p->text.words[2], PIN_MAP_RATIO_MAX);
    size_t n = 0;
    while (n < map->clock_count && map->clock_ratios[n] != (unsigned)ratio)
        n++;
    if (n == PIN_MAP_CLOCKS)
        return parse_fail(p, "more than %d different clocks", PIN_MAP_CLOCKS);
    map->clock_ratios[n] = (unsigned)ratio;
    map->clock_count += n == map->clock_count;
    return feed(p, bit_of(p, found, part, 0), __builtin_ctzll(IN_CLOCK(n)), ref.inverted);
}

static bool parse_compare(parser *p) {
    const char *word = p->text.words[1];
    p->map->level = text_is(word, "transfers") ? COMPARE_TRANSFERS : COMPARE_CONNECTOR;
    p->map->own_memory = true;
    return text_is(word, "transfers") || text_is(word, "connector") ||
           parse_fail(p, "expected: compare connector, or compare transfers");
}

static bool parse_settle(parser *p) {
    int cycles = 0;
    const char *end = text_decimal(p->text.words[1], 0, PIN_MAP_SETTLE_MAX, &cycles);
    if (!end || *end)
        return parse_fail(p, "'%s' is not a number of cycles: a decimal whole number up to %d",
                          p->text.words[1], PIN_MAP_SETTLE_MAX);
    p->map->settle = (unsigned)cycles;
    return true;
}

static bool parse_pull(parser *p) {
    const port_pull pull = text_is(p->text.words[0], "pullup") ? PULL_UP : PULL_DOWN;
    for (size_t w = 1; w < p->text.count; w++) {
        reference ref;
        const port *found = NULL;
        slice part;
        if (!find_port(p, p->text.words[w], &ref, &found, &part))
            return false;
        if (ref.inverted)
            return parse_fail(p, "a resistor is on the port itself, so %s takes no !", ref.name);
        for (unsigned i = 0; i < part.width; i++) {
            port_bit *bit = bit_of(p, found, part, i);
            if (bit->pull != PULL_NONE && bit->pull != pull)
                return parse_fail(p, "port %s is pulled both up and down", ref.name);
            bit->pull = pull;
        }
    }
    return true;
}

static bool parse_open_collector(parser *p) {
    for (size_t w = 1; w < p->text.count; w++) {
        reference ref;
        const port *found = NULL;
        slice part;
        if (!find_port(p, p->text.words[w], &ref, &found, &part))
            return false;
        if (ref.inverted)
            return parse_fail(p, "for an inverting driver, put the ! on the line that connects %s",
                              ref.name);
        if (found->direction == PORT_INPUT)
            return parse_fail(p, "port %s is an input, so it has no driver", ref.name);
        for (unsigned i = 0; i < part.width; i++)
            bit_of(p, found, part, i)->open_collector = true;
    }
    return true;
}

#define TRANSCEIVER_USAGE "transceiver data|addr rw [enable PORT] direction PORT"

static bool parse_control(parser *p, const char *word, pin_link *control) {
    reference ref;
    const port *found = NULL;
    slice part;
    if (!find_port(p, word, &ref, &found, &part))
        return false;
    *control =
        (pin_link){LINK_PORT, (size_t)(bit_of(p, found, part, 0) - p->map->bits), ref.inverted};
    return part.width == 1 ||
           parse_fail(p, "a transceiver's control has 1 bit, but %s has %u", word, part.width);
}

static bool parse_transceiver(parser *p) {
    char **words = p->text.words;
    const size_t count = p->text.count;
    const bool is_addr = count > 2 && text_is(words[1], "addr") && text_is(words[2], "rw");
    transceiver *t = &p->map->transceivers[is_addr ? ADDR_TRANSCEIVER : DATA_TRANSCEIVER];
    if (!is_addr && !text_is(words[1], "data"))
        return parse_fail(p, "expected: " TRANSCEIVER_USAGE);
    if (is_addr && !cart_is_bus_master(p->map->cart))
        return parse_fail(p, "%s never drives the address, so a buffer there needs no line",
                          p->map->cart->name);
    if (t->present)
        return parse_fail(p, "that bus already has a transceiver");
    for (size_t w = 2 + is_addr; w < count; w += 2) {
        pin_link *control = text_is(words[w], "enable")      ? &t->enable
                            : text_is(words[w], "direction") ? &t->direction
                                                             : NULL;
        if (!control || control->kind != LINK_NONE || w + 1 == count)
            return parse_fail(p, "expected: " TRANSCEIVER_USAGE);
        if (!parse_control(p, words[w + 1], control))
            return false;
    }
    t->present = t->direction.kind == LINK_PORT;
    return t->present || parse_fail(p, "expected: " TRANSCEIVER_USAGE);
}

static bool parse_memory(parser *p) {
    if (!text_is(p->text.words[1], "on-bus"))
        return parse_fail(p, "expected: memory on-bus");
    p->map->memory_on_bus = true;
    return !cart_is_bus_master(p->map->cart) ||
           parse_fail(p, "a bus master's memory needs a bus of its own");
}

static bool parse_cart(parser *p) {
    return text_is(p->text.words[1], p->map->cart->name) ||
           parse_fail(p, "this pin map is for %s, not %s", p->text.words[1], p->map->cart->name);
}

/* pin_map_top has read it already, and --top overrides it. */
static bool parse_top(parser *p) { return p != NULL; }

static const struct {
    const char *word, *usage;
    size_t words; /* 0: two or more */
    bool (*parse)(parser *p);
    bool yields; /* to a pin of that name, which an older map may connect */
} statements[] = {
    {"cart", "cart NAME", 2, parse_cart, false},
    {"top", "top MODULE", 2, parse_top, false},
    {"absent", "absent PIN...", 0, parse_absent, false},
    {"ignore", "ignore PORT...", 0, parse_ignore, false},
    {"tie", "tie PORT VALUE", 3, parse_tie, false},
    {"clock", "clock PORT RATIO", 3, parse_clock, false},
    {"compare", "compare connector|transfers", 2, parse_compare, false},
    {"settle", "settle CYCLES", 2, parse_settle, false},
    {"pullup", "pullup PORT...", 0, parse_pull, true},
    {"pulldown", "pulldown PORT...", 0, parse_pull, true},
    {"open-collector", "open-collector PORT...", 0, parse_open_collector, true},
    {"transceiver", TRANSCEIVER_USAGE, 0, parse_transceiver, true},
    {"memory", "memory on-bus", 2, parse_memory, true},
};

/* People write `addr = {a1, a0};` too. The punctuation says nothing more. */
static bool drop_punctuation(parser *p) {
    char *words[TEXT_WORDS_MAX];
    size_t count = 0;
    for (size_t i = 0; i < p->text.count; i++) {
        char *rest = NULL;
        for (char *word = strtok_r(p->text.words[i], "=,;{}", &rest); word;
             word = strtok_r(NULL, "=,;{}", &rest)) {
            if (count == TEXT_WORDS_MAX)
                return parse_fail(p, "more than %d words on one line", TEXT_WORDS_MAX);
            words[count++] = word;
        }
    }
    memcpy(p->text.words, words, count * sizeof *words);
    p->text.count = count;
    return true;
}

static bool names_pin(const pin_map *map, const char *word) {
    for (const cart_pin *pin = map->pins; pin < map->pins + map->pin_count; pin++)
        if (text_is(word, pin->name) || text_is(word, pin->port))
            return true;
    return false;
}

static bool parse_line(parser *p) {
    size_t count = p->text.count;
    for (size_t i = 0; count && i < CART_COUNT(statements); i++) {
        if (!text_is(p->text.words[0], statements[i].word) ||
            (statements[i].yields && names_pin(p->map, p->text.words[0])))
            continue;
        if (statements[i].words ? count != statements[i].words : count < 2)
            return parse_fail(p, "expected: %s", statements[i].usage);
        return statements[i].parse(p);
    }
    return !count || parse_connection(p);
}

bool pin_map_parse(pin_map *map, const char *path, const void *bytes, size_t size, error *err) {
    parser p = {.map = map, .err = err};
    bool ok = text_open(&p.text, path, bytes, size, err);
    while (ok && text_next(&p.text, err))
        ok = drop_punctuation(&p) && parse_line(&p);
    ok = ok && !p.text.failed;
    text_close(&p.text);
    return ok;
}

char *pin_map_top(const void *bytes, size_t size) {
    error ignored;
    parser p = {.err = &ignored};
    char *top = NULL;
    bool ok = text_open(&p.text, "", bytes, size, &ignored);
    while (ok && !top && text_next(&p.text, &ignored))
        if (drop_punctuation(&p) && p.text.count == 2 && text_is(p.text.words[0], "top"))
            top = xprintf("%s", p.text.words[1]);
    text_close(&p.text);
    return top;
}
