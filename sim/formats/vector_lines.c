#include "formats/vector_lines.h"

#include <stdlib.h>
#include <string.h>

#include "bus/catalog.h"
#include "bus/compare.h"
#include "formats/vector.h"

/* The places in the name table of the names that every vector starts with. */
enum { SRAM_SIZE, FLASH_SIZE, GIVEN_NAMES };

#define refuse(lines, err, ...) text_fail(&(lines)->text, err, __VA_ARGS__)

void vector_lines_begin(vector_lines *lines, const cart_desc *cart, const cart_variant *variant) {
    lines->cart = cart;
    lines->variant = variant;
    lines->names.items[SRAM_SIZE] = (named_value){"sram_size", variant->sram_size, false};
    lines->names.items[FLASH_SIZE] =
        (named_value){"flash_size", variant_flash_size(variant), false};
    lines->names.count = GIVEN_NAMES;
}

bool vector_lines_vary(const vector_lines *lines) {
    return lines->names_a_variant || lines->names.items[SRAM_SIZE].used ||
           lines->names.items[FLASH_SIZE].used;
}

static bool value_of(vector_lines *lines, const char *word, uint32_t *value, error *err) {
    return expression_value(word, &lines->names, value, err) ||
           refuse(lines, err, "'%s' is not a value: %s", word, err->text);
}

static named_value *define(vector_lines *lines, error *err) {
    const char *word = lines->text.words[1];
    for (size_t i = 0; i < CART_COUNT(vector_space_names); i++) {
        if (text_is(word, vector_space_names[i])) {
            text_error(&lines->text, err, "'%s' stands for a memory, so it cannot be a name", word);
            return NULL;
        }
    }
    named_value *name = name_table_define(&lines->names, word, err);
    if (!name)
        text_error(&lines->text, err, "%s", err->text);
    return name;
}

static bool take_let(vector_lines *lines, error *err) {
    char **words = lines->text.words;
    uint32_t value = 0;
    if (lines->text.count < 3)
        return refuse(lines, err, "'let' needs a name and a value");
    if (!value_of(lines, words[2], &value, err))
        return false;
    for (size_t i = 3; i < lines->text.count; i++) {
        char *equals = strchr(words[i], '=');
        uint32_t other = 0;
        if (!equals)
            return refuse(lines, err, "'%s' is not VARIANT=VALUE; a value has no spaces", words[i]);
        *equals = '\0';
        const cart_variant *variant = cart_find_variant(lines->cart, words[i], err);
        if (!variant)
            return refuse(lines, err, "%s", err->text);
        if (!value_of(lines, equals + 1, &other, err))
            return false;
        value = variant == lines->variant ? other : value;
        lines->names_a_variant = true;
    }
    named_value *name = define(lines, err);
    if (name)
        name->value = value;
    return name != NULL;
}

static bool begin_loop(vector_lines *lines, vector_block *loop, error *err) {
    if (lines->text.count < 3)
        return refuse(lines, err, "'for' needs a name and its values");
    loop->range_count = lines->text.count - 2;
    loop->ranges = xcalloc(loop->range_count, sizeof *loop->ranges);
    for (size_t i = 0; i < loop->range_count; i++) {
        char *word = lines->text.words[i + 2];
        char *dots = strstr(word, "..");
        value_range *range = &loop->ranges[i];
        if (dots)
            *dots = '\0';
        if (!value_of(lines, word, &range->first, err) ||
            !value_of(lines, dots ? dots + 2 : word, &range->last, err))
            return false;
        if (range->last < range->first)
            return refuse(lines, err, "the range %X..%X runs backwards", range->first, range->last);
    }
    loop->counter = define(lines, err);
    if (!loop->counter)
        return false;
    loop->counter->value = loop->value = loop->ranges[0].first;
    loop->start = lines->text.next;
    if (!lines->unread.data)
        buffer_append(&lines->unread, lines->text.contents.data, lines->text.contents.size + 1);
    return true;
}

static bool begin_block(vector_lines *lines, bool is_loop, bool skipping, error *err) {
    if (lines->depth == VECTOR_BLOCKS_MAX)
        return refuse(lines, err, "'for' and 'if' are nested more than %d deep", VECTOR_BLOCKS_MAX);
    vector_block *block = &lines->blocks[lines->depth++];
    *block = (vector_block){.line = lines->text.line, .is_loop = is_loop, .skipping = skipping};
    if (skipping)
        return true;
    if (is_loop)
        return begin_loop(lines, block, err);
    uint32_t value = 0;
    if (lines->text.count != 2)
        return refuse(lines, err, "'if' needs one value, with no spaces in it");
    if (!value_of(lines, lines->text.words[1], &value, err))
        return false;
    block->skipping = !value;
    return true;
}

static bool take_else(vector_lines *lines, error *err) {
    vector_block *block = lines->depth ? &lines->blocks[lines->depth - 1] : NULL;
    if (!block || block->is_loop || block->has_else)
        return refuse(lines, err, "this 'else' has no 'if'");
    block->has_else = true;
    block->skipping = !block->skipping || (lines->depth > 1 && block[-1].skipping);
    return true;
}

static bool next_value(vector_block *loop) {
    if (loop->value < loop->ranges[loop->range].last)
        loop->value++;
    else if (++loop->range < loop->range_count)
        loop->value = loop->ranges[loop->range].first;
    else
        return false;
    loop->counter->value = loop->value;
    return true;
}

static bool take_end(vector_lines *lines, error *err) {
    if (!lines->depth)
        return refuse(lines, err, "this 'end' has no 'for' or 'if'");
    vector_block *block = &lines->blocks[lines->depth - 1];
    if (!block->ranges || !next_value(block)) {
        free(block->ranges);
        lines->depth--;
        return true;
    }
    text_reader *text = &lines->text;
    const size_t length = text->next - block->start;
    lines->repeated += length;
    if (lines->repeated > VECTOR_REPEATS_MAX)
        return refuse(lines, err, "the loops repeat more than %zu MB of text",
                      VECTOR_REPEATS_MAX >> 20);
    memcpy(text->contents.data + block->start, lines->unread.data + block->start, length);
    text->next = block->start;
    text->line = block->line;
    return true;
}

bool vector_lines_take(vector_lines *lines, bool *taken, error *err) {
    const char *word = lines->text.words[0];
    const bool skipping = lines->depth && lines->blocks[lines->depth - 1].skipping;
    *taken = true;
    if (text_is(word, "for") || text_is(word, "if"))
        return begin_block(lines, text_is(word, "for"), skipping, err);
    if (text_is(word, "else") || text_is(word, "end")) {
        if (lines->text.count > 1)
            return refuse(lines, err, "unexpected '%s'; a comment starts with #",
                          lines->text.words[1]);
        return text_is(word, "else") ? take_else(lines, err) : take_end(lines, err);
    }
    if (!skipping && text_is(word, "let"))
        return take_let(lines, err);
    *taken = skipping;
    return true;
}

bool vector_lines_end(const vector_lines *lines, error *err) {
    const vector_block *open = lines->depth ? &lines->blocks[lines->depth - 1] : NULL;
    return !open || fail(err, "%s:%u: this '%s' has no 'end'", lines->text.path, open->line,
                         open->is_loop ? "for" : "if");
}

void vector_lines_free(vector_lines *lines) {
    for (size_t i = 0; i < lines->depth; i++)
        free(lines->blocks[i].ranges);
    buffer_free(&lines->unread);
    text_close(&lines->text);
}
