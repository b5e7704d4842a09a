#include "bus/catalog.h"

#include "cartmodel.h"
#include "util/text.h"

static const cart_desc *carts[8] = {&fe3_desc, &ultimem_desc, &reu_desc};

size_t catalog_count(void) {
    size_t count = 0;
    while (count < CART_COUNT(carts) && carts[count])
        count++;
    return count;
}

const cart_desc *catalog_at(size_t index) { return carts[index]; }

void catalog_add(const cart_desc *cart) {
    size_t i = 0;
    while (i + 1 < CART_COUNT(carts) && carts[i] && !text_is(carts[i]->name, cart->name))
        i++;
    carts[i] = cart;
}

/* Gathers the names that did not match, for the message. */
typedef struct {
    near_miss miss;
    buffer choices;
    size_t count;
} search;

static bool matches(search *s, const char *name) {
    if (text_is(s->miss.word, name)) {
        buffer_free(&s->choices);
        return true;
    }
    near_miss_offer(&s->miss, name);
    buffer_printf(&s->choices, s->count++ ? ", %s" : "%s", name);
    return false;
}

static void *not_found(search *s, const char *owner, const char *kind, error *err) {
    if (s->miss.best && s->count > 8)
        error_set(err, "%s has no %s '%s'; did you mean %s?", owner, kind, s->miss.word,
                  s->miss.best);
    else
        error_set(err, "%s has no %s '%s'; it has %s", owner, kind, s->miss.word,
                  s->count ? buffer_text(&s->choices) : "none");
    buffer_free(&s->choices);
    return NULL;
}

const cart_desc *catalog_find(const char *name, error *err) {
    search s = {.miss.word = name};
    for (size_t i = 0; i < catalog_count(); i++)
        if (matches(&s, carts[i]->name))
            return carts[i];
    return not_found(&s, "the bench", "cartridge", err);
}

const cart_variant *cart_find_variant(const cart_desc *cart, const char *name, error *err) {
    search s = {.miss.word = name};
    for (size_t i = 0; i < cart->variant_count; i++)
        if (matches(&s, cart->variants[i].name))
            return &cart->variants[i];
    return not_found(&s, cart->name, "variant or size", err);
}

const cart_control *cart_find_control(const cart_desc *cart, const char *name, error *err) {
    search s = {.miss.word = name};
    for (size_t i = 0; i < cart->control_count; i++)
        if (matches(&s, cart->controls[i].name))
            return &cart->controls[i];
    return not_found(&s, cart->name, "button or switch", err);
}

const cart_pin *cart_find_output(const cart_desc *cart, const char *name, error *err) {
    search s = {.miss.word = name};
    for (size_t i = 0; i < cart->pin_count; i++)
        if (cart->pins[i].word != CART_WORD_IN && matches(&s, cart->pins[i].name))
            return &cart->pins[i];
    return not_found(&s, cart->name, "output pin", err);
}

const cart_rule *cart_find_rule(const cart_desc *cart, const char *name, error *err) {
    search s = {.miss.word = name};
    for (size_t i = 0; i < cart->rule_count; i++)
        if (matches(&s, cart->rules[i].name))
            return &cart->rules[i];
    return not_found(&s, cart->name, "rule", err);
}
