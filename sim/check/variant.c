/* `run` sets the parameter that picks a variant. A user's synthesis tool will not. */
#include <string.h>

#include "bus/catalog.h"
#include "check/stage.h"
#include "run/target.h"
#include "util/file.h"

enum { CONVERSION_MAX = 1 << 28 };

/* The value in the last NAME=VALUE of that name, if it is a plain number. */
static bool value_in(word_list settings, const char *name, uint64_t *value) {
    const size_t length = strlen(name);
    for (size_t i = settings.count; i-- > 0;)
        if (strncasecmp(settings.items[i], name, length) == 0 && settings.items[i][length] == '=')
            return text_count(settings.items[i] + length + 1, value);
    return false;
}

/* GHDL leaves no generic to look at, so its Verilog is compared instead. */
static bool converts_alike(const design *as_written, dut_options options,
                           const cart_variant *variant) {
    design set;
    buffer texts[2] = {0};
    error ignored;
    options.variant = variant;
    const bool alike =
        design_read(&set, &options, &ignored) &&
        file_read_own(set.files.items[0], CONVERSION_MAX, &texts[0], &ignored) &&
        file_read_own(as_written->files.items[0], CONVERSION_MAX, &texts[1], &ignored) &&
        strcmp(buffer_text(&texts[0]), buffer_text(&texts[1])) == 0;
    buffer_free(&texts[0]);
    buffer_free(&texts[1]);
    design_free(&set);
    return alike;
}

/* NULL if it is none of the cartridge's. */
static const cart_variant *variant_built(const check *c, const design *as_written,
                                         const dut_options *options) {
    const cart_desc *cart = c->cart;
    uint64_t value = 0;
    const bool known = value_in(words_of(&as_written->ports.values), cart->parameter, &value) ||
                       value_in(options->parameters, cart->parameter, &value);
    if (!known && as_written->ports.parameters.count)
        return NULL;
    if (known ? value == c->variant->parameter : converts_alike(as_written, *options, c->variant))
        return c->variant;
    for (const cart_variant *each = cart->variants; each < cart->variants + cart->variant_count;
         each++)
        if (known ? value == each->parameter : converts_alike(as_written, *options, each))
            return each;
    return NULL;
}

bool check_builds_variant(const check *c, buffer *why) {
    const cart_desc *cart = c->cart;
    uint64_t given = 0;
    dut_options options = target_design(&c->set->design, cart, NULL);
    options.top = c->source.ports.module;
    if (!options.files.count || !cart->parameter ||
        !(*c->source.variant_setting || value_in(options.parameters, cart->parameter, &given)))
        return true;

    design as_written;
    error err;
    const bool read = design_read(&as_written, &options, &err);
    const cart_variant *built = read ? variant_built(c, &as_written, &options) : NULL;
    design_free(&as_written);
    if (built == c->variant)
        return true;

    buffer_printf(why, "with its own value of %s, the source builds ", cart->parameter);
    if (built)
        buffer_printf(why, "%s %s, not %s. Check it as that with --%s %s, or", cart->name,
                      built->name, c->variant->name,
                      cart_support_of(cart)->has_sizes ? "size" : "variant", built->name);
    else
        buffer_printf(why, "something other than %s %s. Change the default, or", cart->name,
                      c->variant->name);
    buffer_printf(why, " give -G %s=%u if your build sets that", cart->parameter,
                  (unsigned)c->variant->parameter);
    return false;
}
