/* A prior is a share of a kind of slip: 1 for a common kind, divided among its edits. */
#include "locate/edits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "util/text.h"

enum {
    PATCH_AND = PATCH_OWN & PATCH_OTHER,
    PATCH_OR = PATCH_OWN | PATCH_OTHER,
    PATCH_XOR = PATCH_OWN ^ PATCH_OTHER,
    PATCH_AND_NOT = PATCH_OWN & PATCH_NOT_OTHER,
    PATCH_OR_NOT = PATCH_OWN | PATCH_NOT_OTHER
};

static uint64_t ones(size_t width) { return width < 64 ? ((uint64_t)1 << width) - 1 : UINT64_MAX; }

/* ---- Where an edit acts ---- */

static bool is_in_instance(const char *scope, const char *name) {
    const char *dot = strrchr(scope, '.');
    return dot && strcmp(dot + 1, name) == 0;
}

/* Starts as {0}. */
typedef struct {
    size_t site, instance;
} cursor;

/* A definition or an override acts wherever its parameter is used. Returns NULL after the last. */
static const site_instance *next_instance(const netlist *n, size_t index, cursor *at) {
    const source_mark *own = n->sites[index].mark;
    if (own->kind < MARK_DEFINITION)
        return at->instance < n->sites[index].instance_count
                   ? &n->sites[index].instances[at->instance++]
                   : NULL;
    const size_t definition = own->kind == MARK_OVERRIDE ? own->definition : index;
    for (; at->site < n->site_count && n->sites[at->site].mark; at->site++, at->instance = 0) {
        const site *use = &n->sites[at->site];
        while (use->mark->definition == definition && at->instance < use->instance_count) {
            const site_instance *each = &use->instances[at->instance++];
            if (own->kind != MARK_OVERRIDE ||
                is_in_instance(n->scopes.items[each->scope], own->text))
                return each;
        }
    }
    return NULL;
}

static const site_instance *widest(const netlist *n, size_t index) {
    const site_instance *best = NULL;
    cursor at = {0};
    for (const site_instance *each; n->sites[index].mark && (each = next_instance(n, index, &at));)
        best = each->value.width > (best ? best->value.width : 0) ? each : best;
    return best;
}

size_t site_width(const netlist *n, size_t index) {
    return widest(n, index) ? widest(n, index)->value.width : 0;
}

static bus value_in(const site *s, size_t scope) {
    for (size_t i = 0; i < s->instance_count; i++)
        if (s->instances[i].scope == scope)
            return s->instances[i].value;
    return (bus){0};
}

static net bit_at(bus from, size_t i) {
    return i < from.width && from.bits[i] != NO_NET ? from.bits[i] : NET_LOW;
}

/* What comes into a tap. */
static net input_at(const netlist *n, bus taps, size_t i) { return n->gates[bit_at(taps, i)].a; }

static void patch_bit(const edit *e, const netlist *n, lanes *l, size_t lane,
                      const site_instance *each, size_t i) {
    const net tap = each->value.bits[i];
    const bool is_set = e->value >> i & 1;
    const bus other = e->kind >= EDIT_SWAP ? value_in(&n->sites[e->other], each->scope) : (bus){0};
    if (e->kind == EDIT_BITS && is_set) {
        lanes_patch(l, lane, tap, e->table, NET_LOW);
    } else if (e->kind == EDIT_VALUE) {
        lanes_patch(l, lane, tap, is_set ? PATCH_HIGH : PATCH_LOW, NET_LOW);
    } else if (e->kind == EDIT_OPERATOR && e->offset < each->alternative_count) {
        lanes_patch(l, lane, tap, PATCH_OTHER, bit_at(each->alternatives[e->offset].value, i));
    } else if (e->kind == EDIT_ROTATE) {
        lanes_patch(l, lane, tap, PATCH_OTHER,
                    input_at(n, each->value, (i + e->offset) % each->value.width));
    } else if (e->kind == EDIT_SWAP && bit_at(other, i)) {
        lanes_patch(l, lane, tap, PATCH_OTHER, input_at(n, other, i));
        lanes_patch(l, lane, other.bits[i], PATCH_OTHER, input_at(n, each->value, i));
    } else if (e->kind == EDIT_SIGNAL || e->kind == EDIT_GATE) {
        lanes_patch(l, lane, tap, e->table,
                    bit_at(other, e->offset + (e->kind == EDIT_SIGNAL ? i : 0)));
    } else if (e->kind == EDIT_WHEN) {
        lanes_patch(l, lane, tap, is_set ? PATCH_OWN | e->table : PATCH_OWN & ~e->table,
                    bit_at(other, e->offset));
    }
}

/* Of a constant. */
static uint64_t value_of(const netlist *n, size_t index) {
    const bus taps = widest(n, index)->value;
    uint64_t value = 0;
    for (size_t i = 0; i < taps.width; i++)
        value |= (uint64_t)(input_at(n, taps, i) == NET_HIGH) << i;
    return value;
}

/* Every name that reads the wire `from` gets the same bits of `to`. */
static void rewire(const netlist *n, lanes *l, size_t lane, size_t from, size_t to) {
    for (const site *use = n->sites; use < n->sites + n->site_count && use->mark; use++) {
        for (size_t k = 0; use->wire == from && k < use->instance_count; k++) {
            const bus taps = use->instances[k].value;
            const bus own = value_in(&n->sites[from], use->instances[k].scope);
            const bus other = value_in(&n->sites[to], use->instances[k].scope);
            for (size_t i = 0; i < taps.width * own.width; i++)
                if (taps.bits[i / own.width] != NO_NET &&
                    input_at(n, taps, i / own.width) == own.bits[i % own.width] &&
                    own.bits[i % own.width] > NET_HIGH)
                    lanes_patch(l, lane, taps.bits[i / own.width], PATCH_OTHER,
                                bit_at(other, i % own.width));
        }
    }
}

void edit_apply(const edit *e, const netlist *n, lanes *l, size_t lane) {
    if (e->kind == EDIT_EXCHANGE && n->sites[e->site].mark->kind == MARK_DRIVER) {
        rewire(n, l, lane, n->sites[e->site].wire, n->sites[e->other].wire);
        rewire(n, l, lane, n->sites[e->other].wire, n->sites[e->site].wire);
        return;
    }
    if (e->kind == EDIT_EXCHANGE) {
        edit_apply(&(edit){EDIT_VALUE, e->site, .value = value_of(n, e->other)}, n, l, lane);
        edit_apply(&(edit){EDIT_VALUE, e->other, .value = value_of(n, e->site)}, n, l, lane);
        return;
    }
    cursor at = {0};
    for (const site_instance *each; (each = next_instance(n, e->site, &at));)
        for (size_t i = 0; i < each->value.width; i++)
            if (each->value.bits[i] != NO_NET)
                patch_bit(e, n, l, lane, each, i);
}

/* ---- Making them ---- */

typedef struct {
    edit_list *list;
    const netlist *n;
    uint32_t index;
    const source_mark *mark;
    const site_instance *instance;
    size_t width;
    size_t first;  /* of the edits that have no share yet */
    bool *reached; /* by net */
    float *near;   /* by site: the weight of a signal for being used close by */
} editor;

static void add(editor *ed, edit e, float weight) {
    e.site = ed->index;
    e.prior = weight;
    ed->list->items = xgrow(ed->list->items, ed->list->count, sizeof e);
    ed->list->items[ed->list->count++] = e;
}

/* Divides `share` among the edits since the last call, by their weights. */
static void share_out(editor *ed, float share) {
    float total = 0;
    for (size_t i = ed->first; i < ed->list->count; i++)
        total += ed->list->items[i].prior;
    for (; ed->first < ed->list->count; ed->first++)
        ed->list->items[ed->first].prior *= share / total;
}

static bool is_constant(const editor *ed) {
    return ed->mark->kind == MARK_CONSTANT || ed->mark->kind >= MARK_DEFINITION;
}

/* Its digits in one radix, read in another. */
static uint64_t misread(uint64_t value, unsigned written, unsigned read) {
    uint64_t result = 0;
    for (uint64_t place = 1; value; value /= written, place *= read)
        result += value % written * place;
    return result;
}

/* A value that comes up twice is tried once. */
static void add_value(editor *ed, uint64_t value, float weight) {
    for (edit *e = ed->list->items + ed->first; e < ed->list->items + ed->list->count; e++) {
        if (e->value == value) {
            e->prior += weight;
            return;
        }
    }
    add(ed, (edit){.kind = EDIT_VALUE, .value = value}, weight);
}

static void add_values(editor *ed) {
    const uint64_t now = value_of(ed->n, ed->index);
    const uint64_t all = ones(ed->width);
    const uint64_t near[] = {now + 1,
                             now - 1,
                             0,
                             all,
                             now << 1,
                             now >> 1,
                             ~now,
                             (now & ~(uint64_t)0xFF) | (now >> 4 & 0xF) | (now & 0xF) << 4,
                             misread(now, 10, 16),
                             misread(now, 16, 10)};
    for (size_t i = 0; i < sizeof near / sizeof *near; i++)
        if ((near[i] & all) != now)
            add_value(ed, near[i] & all, i < 4 ? 4 : 2);
    /* Any one hexadecimal digit, as far as the number seems to go. */
    for (size_t low = 0; low < ed->width; low += 4) {
        const bool is_used = low < 8 || now >> (low - 4);
        for (uint64_t flips = 1; flips < 16 && flips << low <= all; flips++) {
            const bool is_one_bit = !(flips & (flips - 1));
            if (is_used || is_one_bit)
                add_value(ed, now ^ flips << low, !is_used ? 0.3F : is_one_bit ? 3 : 0.5F);
        }
    }
    /* An instance's own value hides the default. */
    bool is_overridden = false;
    for (const site *s = ed->n->sites; s < ed->n->sites + ed->n->site_count && s->mark; s++)
        is_overridden |= s->mark->kind == MARK_OVERRIDE && s->mark->definition == ed->index;
    share_out(ed, is_overridden ? 0.1F : 1.5F);
}

/* Any other low byte. */
static void add_far_values(editor *ed) {
    const uint64_t now = value_of(ed->n, ed->index);
    for (uint64_t flips = 0x11; flips <= 0xFF && flips <= ones(ed->width); flips++)
        if (flips % 16)
            add(ed, (edit){.kind = EDIT_VALUE, .value = now ^ flips}, 1);
    share_out(ed, 0.1F);
}

static void add_swaps(editor *ed) {
    const netlist *n = ed->n;
    for (uint32_t i = ed->index + 1;
         ed->mark->kind == MARK_DEFINITION && i < n->site_count && n->sites[i].mark &&
         n->sites[i].mark->kind == MARK_DEFINITION && n->sites[i].mark->line == ed->mark->line;
         i++)
        if (widest(n, i))
            add(ed, (edit){.kind = EDIT_EXCHANGE, .other = i}, 1);
    for (uint32_t i = ed->index + 1;
         ed->mark->kind <= MARK_CONSTANT && i < n->site_count && n->sites[i].mark &&
         n->sites[i].mark->expression == ed->mark->expression;
         i++)
        if (n->sites[i].mark->kind <= MARK_CONSTANT && site_width(n, i) == ed->width)
            add(ed, (edit){.kind = EDIT_SWAP, .other = i}, 1);
    for (size_t by = 1; ed->mark->kind == MARK_GROUP && by < ed->width; by++)
        add(ed, (edit){.kind = EDIT_ROTATE, .offset = (uint8_t)by}, 1);
    share_out(ed, 0.3F);
}

static void add_output_swaps(editor *ed) {
    const site *own = &ed->n->sites[ed->index];
    for (const site *s = own + 1; own->wire && s < ed->n->sites + ed->n->site_count && s->mark &&
                                  s->mark->expression - own->mark->expression <= 1;
         s++)
        if (s->mark->kind == MARK_DRIVER && s->mark->expression == own->mark->expression &&
            s->wire && s->wire != own->wire &&
            ed->n->sites[s->wire].instances->value.width ==
                ed->n->sites[own->wire].instances->value.width)
            add(ed, (edit){.kind = EDIT_EXCHANGE, .other = (uint32_t)(s - ed->n->sites)}, 1);
    share_out(ed, 0.3F);
}

static editor editor_for(edit_list *list, const netlist *n, size_t index) {
    return (editor){.list = list,
                    .n = n,
                    .index = (uint32_t)index,
                    .mark = n->sites[index].mark,
                    .instance = widest(n, index),
                    .width = site_width(n, index),
                    .first = list->count};
}

void edits_add_simple(edit_list *list, const netlist *n, size_t index) {
    editor ed = editor_for(list, n, index);
    if (ed.mark && ed.mark->kind == MARK_DRIVER)
        add_output_swaps(&ed);
    if (!ed.mark || !ed.instance)
        return;
    if (ed.mark->kind == MARK_TARGET || ed.mark->kind == MARK_SPARE_EDGE) {
        if (ed.mark->kind == MARK_TARGET)
            add(&ed, (edit){EDIT_BITS, .table = PATCH_HIGH, .value = 1}, 0.2F);
        return;
    }
    add_swaps(&ed);
    if (is_constant(&ed)) {
        add_values(&ed);
        return;
    }
    for (size_t i = 0; i < ed.instance->alternative_count; i++)
        add(&ed, (edit){.kind = EDIT_OPERATOR, .offset = (uint8_t)i}, i ? 1 : 4);
    share_out(&ed, 1);
    const edit whole = {.kind = EDIT_BITS, .value = ones(ed.width)};
    const bool negates = ed.mark->kind == MARK_OPERATOR && strchr("!~", *ed.mark->text);
    add(&ed, (edit){whole.kind, .table = PATCH_NOT_OWN, .value = whole.value}, 1);
    share_out(&ed, ed.width > 1 && !negates ? 0.2F : ed.mark->kind == MARK_OPERATOR ? 0.3F : 0.7F);
    add(&ed, (edit){whole.kind, .table = PATCH_LOW, .value = whole.value}, 1);
    add(&ed, (edit){whole.kind, .table = PATCH_HIGH, .value = whole.value}, 1);
    share_out(&ed, 0.15F);
}

static void add_parts(editor *ed) {
    static const uint8_t tables[] = {PATCH_LOW, PATCH_HIGH, PATCH_NOT_OWN};
    for (size_t i = 0; ed->width > 1 && i < ed->width * 3; i++)
        add(ed, (edit){EDIT_BITS, .table = tables[i % 3], .value = (uint64_t)1 << i / 3}, 1);
    share_out(ed, 0.05F);
    for (uint64_t value = 1; ed->width > 1 && value < 16 && value < ones(ed->width); value++)
        add(ed, (edit){.kind = EDIT_VALUE, .value = value}, 1);
    share_out(ed, 0.05F);
    /* The parts of its target may be in the wrong order. */
    for (size_t by = 1; ed->mark->kind == MARK_NAME && by < ed->width; by++)
        add(ed, (edit){.kind = EDIT_ROTATE, .offset = (uint8_t)by}, 1);
    share_out(ed, 0.01F);
}

/* From 1 for names that share nothing, to 15 for the same one. */
static float likeness(const char *own, const char *other) {
    const float shared = text_likeness(own, strcspn(own, "[ "), other, strlen(other));
    return 1 + 14 * shared * shared;
}

static bool is_usable(const editor *ed, bus from, size_t offset, size_t width) {
    bool varies = false;
    for (size_t i = offset; i < offset + width; i++) {
        if (ed->reached[bit_at(from, i)])
            return false;
        varies |= bit_at(from, i) > NET_HIGH;
    }
    return varies;
}

/* A wire of a few bits is the likeliest to be compared with a constant. */
static bool is_state(const netlist *n, size_t wire, size_t scope) {
    return wire && value_in(&n->sites[wire], scope).width <= 3;
}

/* Adds `e` for each wire, part of a wire and result of an operator that has `width` bits. */
static void add_each_signal(editor *ed, edit e, size_t width, bool with_parts, float weight) {
    const netlist *n = ed->n;
    const bool replaces = e.kind == EDIT_SIGNAL && e.table == PATCH_OTHER;
    for (e.other = 0; e.other < n->site_count; e.other++) {
        const site *s = &n->sites[e.other];
        const bus from = value_in(s, ed->instance->scope);
        if (!from.width || (s->mark && (s->mark->kind != MARK_OPERATOR || from.width != width ||
                                        *s->mark->text == '~' || !s->mark->text[1] || !with_parts)))
            continue;
        const float near = 1 + ed->near[s->is_made_up ? s->wire : e.other];
        if (s->is_made_up) {
            e.offset = 0;
            if (width == 1 && with_parts && !replaces && is_usable(ed, from, 0, 1))
                add(ed, e,
                    weight * near * (is_state(n, s->wire, ed->instance->scope) ? 0.4F : 0.04F));
            continue;
        }
        const float like = !s->mark && replaces ? likeness(ed->mark->text, s->name) : 1;
        const bool is_same = like >= 15;
        for (e.offset = 0; !e.offset || e.offset + width <= from.width; e.offset++) {
            const bool is_whole = from.width == width && !s->mark;
            const bool is_part = from.width > width ? width <= 8 || is_same || e.offset % 8 == 0
                                                    : s->mark || replaces;
            if ((is_whole || (with_parts && is_part)) && is_usable(ed, from, e.offset, width))
                add(ed, e,
                    weight * like * (replaces ? sqrtf(near) : near) *
                        (is_whole || is_same  ? 1
                         : from.width < width ? 0.05F
                         : s->mark            ? 0.3F
                                              : 1 / (float)from.width));
        }
    }
}

/* A term that is missing, or a name that is wrong, is most often one that the lines around have. */
static void look_around(editor *ed, const lanes *l) {
    const netlist *n = ed->n;
    ed->reached = xcalloc(n->gate_count, sizeof *ed->reached);
    for (size_t i = 0; i < ed->width; i++)
        if (ed->instance->value.bits[i] != NO_NET)
            lanes_reach(l, ed->instance->value.bits[i], ed->reached);
    ed->near = xcalloc(n->site_count, sizeof *ed->near);
    for (const site *s = n->sites; s < n->sites + n->site_count && s->mark; s++) {
        if (!s->wire || s->mark->kind != MARK_NAME || s->mark->module != ed->mark->module)
            continue;
        const float lines = fabsf((float)s->mark->line - (float)ed->mark->line);
        ed->near[s->wire] = fmaxf(ed->near[s->wire], 4 + 200 / (5 + lines));
    }
}

static void editor_free(editor *ed) {
    free(ed->reached);
    free(ed->near);
}

void edits_add_replacements(edit_list *list, const netlist *n, const lanes *l, size_t index) {
    editor ed = editor_for(list, n, index);
    if (ed.instance && is_constant(&ed))
        add_far_values(&ed);
    /* Nobody wrote a temporary's name, so it is not the wrong one. */
    if (!ed.instance || ed.mark->kind >= MARK_TARGET || ed.mark->is_temporary)
        return;
    look_around(&ed, l);
    add_each_signal(&ed, (edit){EDIT_SIGNAL, .table = PATCH_OTHER}, ed.width, true, 1);
    if (ed.width == 1)
        add_each_signal(&ed, (edit){EDIT_SIGNAL, .table = PATCH_NOT_OTHER}, 1, true,
                        ed.mark->kind >= MARK_EDGE ? 1 : 0.1F);
    share_out(&ed, ed.mark->kind == MARK_NAME                       ? 1.5F
                   : is_constant(&ed) || ed.mark->kind >= MARK_EDGE ? 0.2F
                                                                    : 0.05F);
    editor_free(&ed);
}

void edits_add_terms(edit_list *list, const netlist *n, const lanes *l, size_t index) {
    editor ed = editor_for(list, n, index);
    if (!ed.instance || ed.mark->kind >= MARK_EDGE)
        return;
    if (!is_constant(&ed))
        add_parts(&ed);
    look_around(&ed, l);
    static const uint8_t joins[] = {PATCH_AND, PATCH_OR, PATCH_XOR, PATCH_AND_NOT, PATCH_OR_NOT};
    static const float usual[] = {2, 1, 0.1F, 2, 0.5F}; /* in a condition */
    for (size_t i = 0; !is_constant(&ed) && i < (ed.width == 1 ? 5 : 3); i++)
        add_each_signal(&ed, (edit){EDIT_SIGNAL, .table = joins[i]}, ed.width,
                        ed.width <= 4 && (ed.width > 1 || joins[i] != PATCH_XOR),
                        ed.width == 1 ? usual[i] : 1);
    share_out(&ed, ed.width == 1 ? 0.6F : 0.2F);

    for (size_t i = 0; ed.width > 1 && i < sizeof joins; i++)
        if (joins[i] != PATCH_XOR)
            add_each_signal(&ed, (edit){EDIT_GATE, .table = joins[i]}, 1, false, 1);
    const bool is_small = ed.width > 1 && (ed.width <= 4 || is_constant(&ed));
    for (uint64_t value = 0; is_small && value <= ones(ed.width) && value < 5; value++) {
        add_each_signal(&ed, (edit){EDIT_WHEN, .table = PATCH_OTHER, .value = value}, 1, false, 1);
        add_each_signal(&ed, (edit){EDIT_WHEN, .table = PATCH_NOT_OTHER, .value = value}, 1, false,
                        1);
    }
    share_out(&ed, 0.1F);
    editor_free(&ed);
}

/* ---- In words ---- */

static void describe_site(buffer *text, const source_mark *m) {
    if (m->kind == MARK_OPERATOR)
        buffer_printf(text, "the result of `%s`", m->text);
    else if (m->kind == MARK_OVERRIDE)
        buffer_printf(text, "the parameter");
    else
        buffer_printf(text, "`%s`", m->text);
}

static void describe_other(buffer *text, const edit *e, const netlist *n, bool inverted) {
    const site *s = &n->sites[e->other];
    const size_t all = value_in(s, widest(n, e->site)->scope).width;
    const size_t width = e->kind == EDIT_SIGNAL ? site_width(n, e->site) : 1;
    buffer_printf(text, "%s", inverted ? "the inverse of " : "");
    if (s->mark)
        buffer_printf(text, "the `%s` of line %u", s->mark->text, s->mark->line);
    else if (all <= width)
        buffer_printf(text, "`%s`", s->name);
    else if (width == 1)
        buffer_printf(text, "bit %u of `%s`", e->offset, s->name);
    else
        buffer_printf(text, "bits %zu-%u of `%s`", e->offset + width - 1, e->offset, s->name);
}

static void describe_join(buffer *text, const edit *e, const netlist *n) {
    if (e->kind == EDIT_WHEN)
        buffer_printf(text, " made %u under ", (unsigned)e->value);
    else if (e->table == PATCH_OTHER || e->table == PATCH_NOT_OTHER)
        buffer_printf(text, " replaced by ");
    else
        buffer_printf(text, e->table == PATCH_XOR                                ? " XORed with "
                            : e->table == PATCH_AND || e->table == PATCH_AND_NOT ? " ANDed with "
                                                                                 : " ORed with ");
    describe_other(text, e, n,
                   e->table == PATCH_NOT_OTHER || e->table == PATCH_AND_NOT ||
                       e->table == PATCH_OR_NOT);
}

void edit_describe(buffer *text, const edit *e, const netlist *n) {
    const source_mark *m = n->sites[e->site].mark;
    buffer_printf(text, "with ");
    if (e->kind == EDIT_OPERATOR) {
        buffer_printf(text, "`%s` in place of `%s`",
                      widest(n, e->site)->alternatives[e->offset].text, m->text);
        return;
    }
    if (m->kind == MARK_TARGET) {
        buffer_printf(text, "`%s` as the target", m->text);
        return;
    }
    if (m->kind == MARK_SPARE_EDGE) {
        describe_other(text, e, n, false);
        buffer_printf(text, " as one more %s edge", e->table == PATCH_OTHER ? "rising" : "falling");
        return;
    }
    if (e->kind == EDIT_BITS && e->value != ones(site_width(n, e->site)))
        buffer_printf(text, "bit %d of ", __builtin_ctzll(e->value));
    describe_site(text, m);
    if (e->kind == EDIT_BITS)
        buffer_printf(text, e->table == PATCH_NOT_OWN ? " inverted"
                            : e->table == PATCH_LOW   ? " held low"
                                                      : " held high");
    else if (e->kind == EDIT_VALUE)
        buffer_printf(text, e->value < 10 ? " made %llu" : " made $%llX",
                      (unsigned long long)e->value);
    else if (e->kind == EDIT_ROTATE)
        buffer_printf(text, " in another order");
    else if (e->kind == EDIT_SWAP || e->kind == EDIT_EXCHANGE)
        buffer_printf(text, " and `%s` exchanged", n->sites[e->other].mark->text);
    else
        describe_join(text, e, n);
}
