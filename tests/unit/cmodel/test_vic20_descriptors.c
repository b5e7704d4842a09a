/* What the bench relies on from the FE3 and UltiMem, under seeded random traffic. */
#include "model_bus.h"
#include "unit.h"
#include "util/random.h"

#include <string.h>

extern const cart_desc fe3_desc, ultimem_desc;

static const struct {
    const cart_desc *desc;
    unsigned variant;
} subjects[] = {{&fe3_desc, 0}, {&fe3_desc, 1}, {&ultimem_desc, 0}, {&ultimem_desc, 1}};

typedef struct {
    const cart_desc *desc;
    uint64_t state[CART_STATE_MAX / 8];
} cartridge;

static cartridge fresh(int subject) {
    cartridge cart = {.desc = subjects[subject].desc};
    cart.desc->model->power_on(cart.state, cart.desc->variants[subjects[subject].variant].config);
    return cart;
}

static cart_out cycle(cartridge *cart, cart_in high) {
    return bus_cycle(cart->desc->model, cart->state, high);
}

static void apply(cartridge *cart, const cart_write *writes, size_t count) {
    ck_assert_uint_le(count, CART_WRITES_MAX);
    for (size_t i = 0; i < count; i++)
        cycle(cart, bus_write(writes[i].addr, writes[i].data));
}

static cart_in random_cycle(const cart_desc *desc, uint64_t *seed) {
    static const uint16_t favourites[] = {0x9C02, 0x9C03, 0xA000, 0x9F55, 0x9FAA, 0x9F01, 0x9FF0};
    uint32_t pick = random_below(seed, 12);
    uint16_t addr = pick < CART_COUNT(favourites) ? favourites[pick]
                    : pick == 7                   ? 0x9FF0 + random_below(seed, 16)
                                                  : random_below(seed, 0xC000);
    cart_in in = random_below(seed, 3) ? bus_read(addr) : bus_write(addr, random_next(seed));
    for (size_t i = 0; i < desc->control_count; i++)
        if (random_below(seed, 100) == 0)
            in = (in | desc->controls[i].bit) & ~desc->controls[i].blocks;
    return in | cart_in_mem_data(random_next(seed));
}

/* An output with no pin would never be compared; an input with none could not reach the RTL. */
START_TEST(the_model_uses_only_its_pins) {
    cartridge cart = fresh(_i), blind = fresh(_i);
    uint64_t seed = 1, inputs = wired(cart.desc, CART_WORD_IN), outputs = 0, lines = 0;
    bool same = true;
    for (int i = 0; i < 100000; i++) {
        cart_in in = random_cycle(cart.desc, &seed);
        lines |= cart.desc->model->drive(cart.state, in);
        cart_out out = cycle(&cart, in);
        same &= cycle(&blind, in & inputs) == out;
        outputs |= out;
    }
    ck_assert(same);
    ck_assert_uint_eq(outputs & ~wired(cart.desc, CART_WORD_OUT), 0);
    ck_assert_uint_eq(lines, wired(cart.desc, CART_WORD_LINES));
}
END_TEST

START_TEST(every_rule_comes_into_play_and_every_pin_has_one) {
    cartridge cart = fresh(_i);
    const cart_desc *desc = cart.desc;
    uint64_t seed = 2, played = 0;
    bool in_range = true;
    for (int i = 0; i < 100000; i++) {
        cart_in in = random_cycle(desc, &seed);
        played |= desc->rules_in_play(cart.state, in);
        int rule = desc->rule_for_pin(cart.state, in, &desc->pins[i % desc->pin_count]);
        in_range &= rule >= 0 && (size_t)rule < desc->rule_count;
        cycle(&cart, in);
    }
    ck_assert(in_range);
    ck_assert_uint_eq(played, CART_BIT(desc->rule_count) - 1);
    cart = fresh(_i);
    ck_assert_uint_eq(desc->rules_in_play(cart.state, bus_read(0x1000)), 0);
}
END_TEST

START_TEST(writes_to_reach_restore_every_register) {
    cartridge cart = fresh(_i);
    uint64_t seed = 3;
    for (int i = 0; i < 2000; i++) {
        cycle(&cart, random_cycle(cart.desc, &seed));
        cart_write writes[CART_WRITES_MAX];
        cartridge copy = fresh(_i);
        apply(&copy, writes, cart.desc->writes_to_reach(cart.state, writes));
        for (size_t r = 0; r < cart.desc->register_count; r++)
            ck_assert_uint_eq(cart.desc->registers[r].value(copy.state),
                              cart.desc->registers[r].value(cart.state));
    }
}
END_TEST

START_TEST(writes_for_ram_give_exactly_those_windows) {
    static const uint16_t firsts[] = {0x0400, 0x2000, 0x4000, 0x6000, 0xA000};
    for (unsigned wanted = 0; wanted < 32; wanted++) {
        cart_in ram = wanted & 1 ? CART_RAM2 | CART_RAM3 : 0;
        for (unsigned w = 0; w < 5; w++)
            ram |= wanted >> w & 1 ? vic20_select(firsts[w], 0) : 0;
        cartridge cart = fresh(_i);
        cart_write writes[CART_WRITES_MAX];
        apply(&cart, writes, cart.desc->writes_for_ram(ram, writes));

        uint64_t units = 0;
        for (unsigned w = 0; w < 5; w++) {
            cart_out write = cycle(&cart, bus_write(firsts[w], 0));
            cart_out read = cycle(&cart, bus_read(firsts[w]));
            ck_assert_uint_eq(read & CART_CHIPS, wanted >> w & 1 ? CART_SRAM_CE : 0);
            ck_assert_uint_eq(write & CART_MEM_WE, wanted >> w & 1 ? CART_MEM_WE : 0);
            ck_assert_uint_eq(cart_mem_addr(read), cart_mem_addr(write));
            units |= read & CART_CHIPS ? CART_BIT(cart_mem_addr(read) >> 13) : 0;
        }
        ck_assert_int_eq(__builtin_popcountll(units), __builtin_popcount(wanted));
        ck_assert_int_ne(bus_byte(cycle(&cart, bus_read(cart.desc->registers[0].addr))), -1);
    }
}
END_TEST

START_TEST(words_stay_within_any_buffer) {
    cartridge cart = fresh(_i);
    uint64_t seed = 4;
    for (int i = 0; i < 2000; i++) {
        cycle(&cart, random_cycle(cart.desc, &seed));
        char text[128];
        size_t size = 1 + random_below(&seed, 60);
        memset(text, '!', sizeof text);
        cart.desc->registers[i % cart.desc->register_count].explain(cart.state, text, size);
        ck_assert_ptr_nonnull(memchr(text, 0, size));
        ck_assert_ptr_null(memchr(text + size, 0, sizeof text - size));
    }
}
END_TEST

void add_tests(TCase *tests) {
    const int count = CART_COUNT(subjects);
    tcase_add_loop_test(tests, the_model_uses_only_its_pins, 0, count);
    tcase_add_loop_test(tests, every_rule_comes_into_play_and_every_pin_has_one, 0, count);
    tcase_add_loop_test(tests, writes_to_reach_restore_every_register, 0, count);
    tcase_add_loop_test(tests, writes_for_ram_give_exactly_those_windows, 0, count);
    tcase_add_loop_test(tests, words_stay_within_any_buffer, 0, count);
}
