#include "fuses/listing.h"

unsigned listing_pads_in_order(const device *chip, unsigned pads[PADS_MAX]) {
    unsigned count = 0;
    for (unsigned pad = 0; pad < chip->pad_count; pad++) {
        const char *pin = chip->pinout->pins[pad];
        if (!*pin)
            continue;
        unsigned at = count++;
        for (; at && strverscmp(chip->pinout->pins[pads[at - 1]], pin) > 0; at--)
            pads[at] = pads[at - 1];
        pads[at] = pad;
    }
    return count;
}

const char *listing_result_suffix(const macrocell *cell) {
    return cell->feedback_registered ? "_result" : "";
}

const char *listing_register_suffix(const macrocell *cell) {
    return cell->feedback_registered ? "" : "_q";
}

void listing_signal(const listing *self, int signal, buffer *text) {
    const unsigned index = signal_index(signal);
    const signal_kind kind = signal_kind_of(signal);
    const char *pin = self->chip->pinout->pins[index];
    if (kind == FROM_PAD && self->pad_names && self->pad_names[index])
        buffer_printf(text, "%s", self->pad_names[index]);
    else if (kind == FROM_PAD && *pin)
        buffer_printf(text, "pin%s", pin);
    else
        buffer_printf(text, "%s%s", device_cell_name(self->chip, index).text,
                      kind == FROM_PAD        ? "_pad"
                      : kind == FROM_FOLDBACK ? "_foldback"
                      : kind == FROM_REGISTER ? listing_register_suffix(&self->logic->cells[index])
                                              : "");
}

void listing_product(const listing *self, const product *term, const char *one, buffer *text) {
    for (unsigned i = 0; i < term->count; i++) {
        buffer_printf(text, "%s%s", i ? " & " : "", term->literals[i].inverted ? "!" : "");
        listing_signal(self, term->literals[i].signal, text);
    }
    if (!term->count)
        buffer_printf(text, "%s", one);
}
