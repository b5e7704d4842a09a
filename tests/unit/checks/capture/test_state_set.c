/* A true board is played by the model from a state that the belief is not told, and recorded
 * through a random choice of probes. */
#include <stdlib.h>
#include <string.h>

#include "bus/catalog.h"
#include "checks/capture/state_set.h"
#include "host/host.h"
#include "lockstep/board.h"
#include "unit.h"
#include "util/random.h"

#ifndef TRIALS
#define TRIALS 12
#endif

typedef struct {
    const cart_desc *cart;
    board board;
    cart_state state;
    uint64_t seed;
    unsigned ba_low_for, script;
} fixture;

static unsigned below(fixture *r, unsigned limit) { return random_below(&r->seed, limit); }

static cart_in access_at(fixture *r, unsigned addr, bool read, unsigned data) {
    return board_cpu_access(r->cart, (uint16_t)addr, read) | cart_in_data((uint8_t)data);
}

/* Mostly registers and a few cells of each window, with values that keep a cartridge in reach. */
static cart_in cpu_cycle(fixture *r) {
    static const uint16_t unhide[] = {0x9F55, 0x9FAA, 0x9F01, 0x9FF3};
    const cart_desc *cart = r->cart;
    const unsigned choice = below(r, 100);
    unsigned data = below(r, 256);
    if (cart->host == CART_HOST_VIC20 && (r->script || choice < 3)) {
        const uint16_t addr = unhide[r->script];
        r->script = (r->script + 1) % 4;
        return access_at(r, addr, true, data);
    }
    if (choice < 45) {
        const uint16_t addr = cart->registers[below(r, (unsigned)cart->register_count)].addr;
        if ((addr == 0x9C03 || addr == 0x9FF0) && below(r, 16))
            data &= 0x7F;
        if (addr >= 0xDF02 && addr <= 0xDF08 && (addr >= 0xDF07 || below(r, 2)))
            data = addr == 0xDF08 ? 0 : addr == 0xDF07 ? 1 + below(r, 6) : below(r, 2) * 0xFF;
        return access_at(r, addr, !below(r, 4), data);
    }
    if (choice < 90 && cart->window_count)
        return access_at(r,
                         cart->windows[below(r, (unsigned)cart->window_count)].first + below(r, 2),
                         below(r, 2), data);
    return access_at(r, choice % 4 ? below(r, 0x10000) : 0xFF00, below(r, 2), data);
}

static cart_in host_cycle(fixture *r, bool may_reset, cart_lines *lines) {
    cart_in held = CART_PHI2 | (cart_in)below(r, 4) * CART_SWITCH(0);
    if (may_reset && !below(r, 150))
        held |= CART_RESET | CART_FULL_RESET;
    if (r->ba_low_for || !below(r, 12)) {
        held |= CART_BA_LOW | (r->ba_low_for || below(r, 2) ? CART_BA_LOW_EARLY : 0);
        r->ba_low_for = r->ba_low_for ? r->ba_low_for - 1 : 4;
    }
    *lines = r->cart->model->drive(&r->state, held);
    held |= *lines & CART_PULL_RESET ? CART_RESET : 0;
    if (*lines & CART_PULL_DMA)
        return held | access_at(r, *lines & CART_MASTER_ADDR,
                                !(*lines & CART_MASTER_OE) || (*lines & CART_MASTER_READ),
                                below(r, 2));
    return held | cpu_cycle(r) | (below(r, 2) ? CART_SELECTS_GATED : 0);
}

static wires true_cycle(fixture *r, bool may_reset) {
    cart_lines lines = 0;
    cart_in in = host_cycle(r, may_reset, &lines);
    cart_out out = r->cart->model->respond(&r->state, in);
    if (out & CART_SRAM_CE)
        in = board_access(&r->board, 0, in, out);
    else
        in |= cart_in_mem_data((uint8_t)below(r, 256));
    out = r->cart->model->respond(&r->state, in);
    in = board_resolve(r->cart, in, out);
    r->cart->model->clock(&r->state, in);
    if (out & CART_MEM_DATA_OE)
        in = (in & ~CART_IN_MEM_DATA) | cart_in_mem_data(cart_driven_mem_data(out));
    return (wires){{in, out, lines}};
}

/* All of them in one trial of four; else each wire by chance, and the resets always. */
static wires choose_probes(fixture *r, const signals *all, int trial) {
    wires wired = {{CART_RESET | CART_FULL_RESET}};
    for (size_t i = 0; i < all->count; i++)
        for (uint64_t left = all->list[i].mask; left; left &= left - 1)
            if (below(r, 12) >= (unsigned)(trial % 4 * 2))
                wired.word[all->list[i].word] |= lowest_bit(left);
    if (wired.word[CART_WORD_IN] & CART_BA_LOW)
        wired.word[CART_WORD_IN] |= CART_BA_LOW_EARLY;
    return wired;
}

static bool holds(const state_set *b, const cart_state *state) {
    for (size_t i = 0; i < b->count; i++) {
        uint64_t apart = 0;
        for (size_t w = 0; w < CART_COUNT(state->words); w++)
            apart |=
                (state->words[w] & ~b->states[i].unknown.words[w]) ^ b->states[i].value.words[w];
        if (!apart)
            return true;
    }
    return false;
}

/* One of the compared wires, turned over, must fail the cycle. Returns whether there was one. */
static bool try_a_fault(fixture *r, state_set *b, levels seen, wires compared) {
    const unsigned word = below(r, WIRE_WORDS);
    uint64_t left = compared.word[word];
    for (unsigned skip = left ? below(r, (unsigned)__builtin_popcountll(left)) : 0; skip; skip--)
        left &= left - 1;
    if (!left)
        return false;
    seen.level.word[word] ^= lowest_bit(left);
    cycle_check check;
    state_set_step(b, &seen, &check);
    /* The reset line is an input too, so its other level makes another cycle of it. */
    ck_assert_msg(check.failed || lowest_bit(left) == CART_RESET, "word %u bit %d passed", word,
                  __builtin_ctzll(left));
    return true;
}

static void run_trials(const char *name, const char *variant_name) {
    error err;
    const cart_desc *cart = catalog_find(name, &err);
    const cart_variant *variant = cart_find_variant(cart, variant_name, &err);
    signals all;
    signals_of(cart, &all);
    unsigned answered = 0, faults = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        fixture r = {.cart = cart, .seed = (uint64_t)trial};
        board_init(&r.board, cart, variant, NULL, NULL, 1);
        cart_power_on(cart->model, &r.state, variant->config, 0);
        for (int i = 0; i < 100; i++)
            true_cycle(&r, true);
        const wires wired = choose_probes(&r, &all, trial);
        state_set b;
        state_set_init(&b, cart, variant, trial % 8 < 4 ? COMPARE_EFFECTS : COMPARE_PINS);
        wires compared = {{0}};
        for (int i = 0; i < 150; i++) {
            const wires level = true_cycle(&r, trial % 3 == 0);
            const levels seen = {wires_and(level, wired), wires_without(WIRES_ALL, wired)};
            cycle_check check;
            state_set before = b;
            partial_state *states = memcpy(xcalloc(STATE_SET_STATES_MAX, sizeof *states), b.states,
                                           b.count * sizeof *states);
            state_set_step(&b, &seen, &check);
            ck_assert_msg(!check.failed, "trial %d, cycle %d: a true board failed", trial, i);
            ck_assert_msg(holds(&b, &r.state), "trial %d, cycle %d: the state is lost", trial, i);
            const wires decided = wires_and(check.decided, all.outputs);
            ck_assert_msg(!wires_any(wires_and(decided, wires_xor(check.expected, level))),
                          "trial %d, cycle %d: a wrong level was decided", trial, i);
            compared = wires_and(decided, wired);
            answered += check.answered && wires_any(compared);

            if (i % 5 == 0) { /* on a copy, which knows nothing of the SRAM */
                compared.word[CART_WORD_IN] &= ~(CART_IN_DATA | CART_IN_MEM_DATA);
                before.states = states;
                before.next = xcalloc(STATE_SET_STATES_MAX, sizeof *states);
                before.sram = (shadow){.empty = true};
                faults += b.sram.empty && try_a_fault(&r, &before, seen, compared);
                free(before.states == states ? before.next : before.states);
            }
            free(states);
        }
        state_set_free(&b);
        board_free(&r.board);
    }
    ck_assert_uint_gt(answered, 10 * TRIALS);
    ck_assert_uint_gt(faults, TRIALS);
}

START_TEST(the_true_state_is_never_dropped_and_a_compared_wire_always_fails_when_wrong) {
    static const char *const boards[][2] = {
        {"fe3", "3.2"},  {"fe3", "super-rom-bug"}, {"ultimem", "8m"}, {"ultimem", "vic-midi"},
        {"reu", "512K"}, {"reu", "128K"},          {"reu", "256K"},   {"reu", "2M"}};
    run_trials(boards[_i][0], boards[_i][1]);
}

START_TEST(a_write_that_may_have_hit_a_cell_makes_it_unknown) {
    shadow s;
    shadow_init(&s, 1 << 16);
    for (uint32_t addr = 4; addr < 8; addr++)
        shadow_store(&s, (shadow_write){true, true, addr, 0, 0x55, 0xF0});
    ck_assert_uint_eq(shadow_read(&s, 4).known, 0x0F);
    ck_assert_uint_eq(shadow_read(&s, 4).value, 0x05);
    shadow_store(&s, (shadow_write){true, true, 4, 1, 0, 0});
    shadow_store(&s, (shadow_write){true, false, 6, 0, 0, 0});
    for (uint32_t addr = 4; addr < 8; addr++)
        ck_assert_uint_eq(shadow_read(&s, addr).known, addr == 7 ? 0x0F : 0);
    shadow_store(&s, (shadow_write){true, true, 0, 0xFFF0, 0, 0});
    ck_assert_uint_eq(shadow_read(&s, 7).known, 0);
    shadow_free(&s);
}

void add_tests(TCase *tests) {
    tcase_set_timeout(tests, 600);
    tcase_add_loop_test(
        tests, the_true_state_is_never_dropped_and_a_compared_wire_always_fails_when_wrong, 0, 8);
    tcase_add_test(tests, a_write_that_may_have_hit_a_cell_makes_it_unknown);
}
