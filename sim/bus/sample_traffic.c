#include "bus/sample_traffic.h"

#include "util/random.h"

/* A reset comes this often on average, which ends a transfer or a lock that hides the rest. */
enum { RESET_ODDS = 96 };

/* Small numbers and single bits make short transfers, and modes that leave the registers on. */
static uint8_t draw_byte(uint64_t *seed) {
    const uint8_t byte = (uint8_t)random_next(seed);
    const uint8_t kinds[] = {byte, byte, byte & 0x7F, byte & 3, 0, (uint8_t)(1U << byte % 8)};
    return kinds[random_below(seed, sizeof kinds)];
}

/* Any cycle, but half of them at a register, and few with a button down. */
static cart_in draw_wish(const cart_desc *cart, uint64_t *seed) {
    cart_in wish = (random_next(seed) & ~CART_IN_DATA) | cart_in_data(draw_byte(seed));
    if (random_below(seed, RESET_ODDS / 2))
        wish &= ~(CART_RESET | CART_CONTROLS);
    if (random_below(seed, 8))
        wish &= ~(CART_BA_LOW | CART_BA_LOW_EARLY);
    if (cart->register_count && random_below(seed, 2))
        wish = (wish & ~CART_IN_ADDR) | CART_SELECTS |
               cart_in_addr(cart->registers[random_next(seed) % cart->register_count].addr);
    return wish;
}

void sample_traffic(const cart_desc *cart, const cart_variant *variant, cart_cycle *cycles,
                    size_t count) {
    const cart_model *model = cart->model;
    cart_state state;
    legal_bus bus = {0};
    uint64_t seed = 1;
    cart_power_on(model, &state, variant->config, 0);
    for (size_t i = 0; i < count; i++) {
        const cart_in wish = draw_wish(cart, &seed);
        const cart_in low = legal_low(cart, &bus, random_next(&seed), wish);
        cart_in high = legal_high(cart, &bus, low, wish, model->drive(&state, low | CART_PHI2));
        high = legal_memory(cart, high, wish, model->respond(&state, high));
        cycles[i] = (cart_cycle){.low = low, .high = high};
        model->clock(&state, high);
        legal_end(&bus, high, model->drive(&state, high & ~CART_PHI2));
    }
}
