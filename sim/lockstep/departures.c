#include "lockstep/departures.h"

static bool departs(const judge *j, size_t choice) {
    return j->readings.taken[choice] && j->cart->rules[j->cart->choices[choice].rule].chosen;
}

void departures_power_on(const judge *j, uint32_t config, cart_in held, findings *found) {
    for (size_t choice = 0; choice < j->cart->choice_count; choice++) {
        if (!departs(j, choice))
            continue;
        const reading_set own = reading_set_with(j->cart, j->readings, choice, 0);
        model_power_on(j->cart, &found->own_readings[choice], config, &own, held);
    }
}

/* At the connector a byte is a byte, whether the logic drives it or a chip. */
static cart_sample as_compared(const judge *j, cart_in high, cart_sample sample) {
    if (j->how.level < COMPARE_CONNECTOR)
        return sample;
    const cart_in bus = board_resolve(j->cart, high & ~CART_CART_DRIVES, sample.out);
    sample.out &= ~(CART_DATA_OE | CART_OUT_DATA);
    sample.out |= bus & CART_CART_DRIVES ? CART_DATA_OE | cart_out_data(cart_data(bus)) : 0;
    return sample;
}

static void count_cycle(const judge *j, size_t choice, uint64_t cycle, cart_in high,
                        cart_sample own, cart_sample taken, findings *found) {
    const uint32_t pins = judge_pins(j, high, own, taken);
    if (!pins)
        return;
    const cart_pin *pin = &j->cart->pins[__builtin_ctz(pins)];
    findings_add(found, &(finding){.cycle = cycle,
                                   .pin = pin,
                                   .want = cart_pin_level(pin, sample_word(own, pin)),
                                   .got = cart_pin_level(pin, sample_word(taken, pin)),
                                   .rule = &j->cart->rules[j->cart->choices[choice].rule],
                                   .waived = true,
                                   .count = 1,
                                   .last = cycle});
}

void departures_count(const judge *j, const batch *b, size_t count, findings *found) {
    const cart_model *model = j->cart->model;
    for (size_t choice = 0; j->compared && choice < j->cart->choice_count; choice++) {
        if (!departs(j, choice))
            continue;
        cart_state *own = &found->own_readings[choice];
        for (size_t i = 0; i < count; i++) {
            const cart_in high = b->cycles[i].high;
            const cart_sample usual = model_sample(model, own, high);
            const cart_sample taken = judge_reference(j, b, i)->high;
            if (usual.out != taken.out || usual.lines != taken.lines)
                count_cycle(j, choice, b->first + i, high, as_compared(j, high, usual), taken,
                            found);
            model->clock(own, high);
        }
    }
}
