#include "blackbox/layout.h"

#include <stdlib.h>

#include "dut/adapter.h"
#include "lockstep/lockstep.h"
#include "stimulus/vector_player.h"
#include "util/random.h"

enum { SRAM, FLASH, CHIPS };
enum { SRAM_BANK_BITS = 13, FLASH_BANK_BITS = 16, EPISODES = 200 };

#define UNSEEN UINT32_MAX

typedef struct {
    uint32_t size;
    unsigned bank_bits;
    /* Where the design puts the first byte of each bank, and the bytes at 1, 2, 4... */
    uint32_t *banks, lines[FLASH_BANK_BITS];
    uint32_t *back; /* by the design's address, the model's; NULL while they are the same */
} chip_layout;

typedef struct {
    adapter base;
    const cart_desc *cart;
    const cart_variant *variant;
    uint64_t seed;
    uint32_t direct; /* the CPU's lines that reach the chips past the design */
    chip_layout chips[CHIPS];
    bool checking, contradicted;
} layout;

static uint32_t chip_addr(const layout *l, const chip_layout *chip, cart_in in, cart_out out) {
    return ((cart_mem_addr(out) & ~l->direct) | (cart_addr(in) & l->direct)) & (chip->size - 1);
}

/* ---- Learning ---- */

static void compare_access(layout *l, const cart_cycle *cycle, cart_out got) {
    const cart_out want = cycle->answer.high.out;
    chip_layout *chip = &l->chips[want & CART_SRAM_CE ? SRAM : FLASH];
    if (!(want & got & CART_CHIPS) || !chip->size)
        return;
    const uint32_t ours = chip_addr(l, chip, cycle->high, want);
    const uint32_t theirs = chip_addr(l, chip, cycle->high, got);
    if (l->checking) {
        l->contradicted |= chip->back && theirs == ours && chip->back[theirs] != ours;
        return;
    }
    /* A read ahead or an unlocking write may come by too, and is as good as a probe. */
    if (!(ours & ((1U << chip->bank_bits) - 1)))
        chip->banks[ours >> chip->bank_bits] = theirs;
    else if (!(ours & (ours - 1)))
        chip->lines[__builtin_ctz(ours)] = theirs;
}

static bool watch(void *context, const batch *b) {
    for (size_t i = 0; i < b->count; i++)
        compare_access(context, &b->cycles[i], b->followed[i].high.out);
    return true;
}

static void add_cycle(vector *v, step_kind kind, uint16_t addr, uint8_t data) {
    vector_add(v,
               (vector_step){
                   .kind = kind, .addr = addr, .data = data, .count = kind == STEP_RESET ? 2 : 1});
}

static void add_passage(vector *v, cart_passage passage) {
    cart_write writes[CART_WRITES_MAX];
    const size_t count = v->cart->writes_for_passage(&passage, writes);
    add_cycle(v, STEP_RESET, 0, 0);
    add_cycle(v, STEP_IDLE, 0, 0);
    for (size_t i = 0; i < count; i++)
        vector_add_write(v, writes[i]);
    add_cycle(v, passage.store ? STEP_WRITE : STEP_READ, passage.host_addr, 0);
}

/* Frees `v`. */
static bool play(layout *l, dut *design, vector *v, error *err) {
    board *b = xcalloc(1, sizeof *b);
    lockstep_result *result = xcalloc(1, sizeof *result);
    vector_player source;
    board_init(b, l->cart, l->variant, NULL, NULL, l->seed);
    vector_player_start(&source, v, b, false);
    const lockstep_setup setup = {
        .board = b,
        .follower = design,
        .judge =
            {.cart = l->cart,
             .how = comparison_for(l->cart, l->variant, COMPARE_EFFECTS, design->absent),
             .keep_going = true,
             /* The design's readings are not known yet, and any design can follow these resets. */
             .readings.clocked_reset = true},
        .seed = l->seed,
        .watch = watch,
        .context = l};
    const bool ok = lockstep_run(&setup, &source.stimulus, UINT64_MAX, result, err);
    vector_player_free(&source);
    board_free(b);
    free(b);
    free(result);
    vector_free(v);
    return ok;
}

static bool probe(layout *l, dut *design, error *err) {
    vector v = {.path = "", .cart = l->cart};
    for (int n = 0; n < CHIPS; n++) {
        const uint32_t bank = 1U << l->chips[n].bank_bits;
        for (uint32_t addr = 0; addr < l->chips[n].size; addr += !addr         ? 1
                                                                 : addr < bank ? addr
                                                                               : bank)
            add_passage(&v, (cart_passage){.flash = n == FLASH, .addr = addr, .count = 1});
    }
    return play(l, design, &v, err);
}

static uint32_t place_of(const chip_layout *chip, uint32_t addr) {
    uint32_t place = chip->banks[addr >> chip->bank_bits];
    for (uint32_t low = addr & ((1U << chip->bank_bits) - 1); low; low &= low - 1)
        place ^= chip->lines[__builtin_ctz(low)] ^ chip->banks[0];
    return place;
}

static bool has_moved(const chip_layout *chip) {
    bool moved = false;
    for (uint32_t addr = 0, bank = 1U << chip->bank_bits; addr < chip->size; addr += !addr ? 1
                                                                                     : addr < bank
                                                                                         ? addr
                                                                                         : bank)
        moved |= place_of(chip, addr) != addr;
    return moved;
}

/* Fills in `back`, unless two bytes would share a cell or the flash could tell. */
static void invert(chip_layout *chip, bool is_flash, bool has_boot_sectors) {
    const uint32_t offset = (1U << FLASH_BANK_BITS) - 1;
    bool sound = !has_boot_sectors || chip->banks[0] == 0;
    chip->back = xcalloc(chip->size, sizeof *chip->back);
    for (uint32_t addr = 0; addr < chip->size; addr++)
        chip->back[addr] = UNSEEN;
    for (uint32_t addr = 0; sound && addr < chip->size; addr++) {
        const uint32_t place = place_of(chip, addr);
        sound = place < chip->size && chip->back[place] == UNSEEN &&
                !(is_flash && ((place ^ addr) & offset));
        if (sound)
            chip->back[place] = addr;
    }
    if (!sound) {
        free(chip->back);
        chip->back = NULL;
    }
}

/* A fault in the one mode that passages use would pass for a layout, and every other mode would be
 * blamed. It shows as an address that is the model's where the layout says otherwise. */
static bool seek_contradiction(layout *l, dut *design, error *err) {
    const cart_desc *cart = l->cart;
    vector v = {.path = "", .cart = cart};
    uint64_t seed = 1;
    for (int n = 0; n < EPISODES; n++) {
        const uint32_t addr = random_below(&seed, l->chips[SRAM].size);
        add_passage(&v, (cart_passage){.store = true, .addr = addr, .count = 1});
        for (int i = 0; cart->window_count && cart->register_count && i < 4; i++) {
            const cart_register *r =
                &cart->registers[random_below(&seed, (uint32_t)cart->register_count)];
            const cart_window *w =
                &cart->windows[random_below(&seed, (uint32_t)cart->window_count)];
            add_cycle(&v, STEP_WRITE, r->addr, (uint8_t)random_next(&seed));
            add_cycle(&v, STEP_READ, w->first, 0);
            add_cycle(&v, STEP_WRITE, w->first, 0);
        }
    }
    l->checking = true;
    return play(l, design, &v, err);
}

/* ---- Turning addresses back ---- */

static void turn_back(const layout *l, cart_in in, cart_sample *sample) {
    const chip_layout *chip = &l->chips[sample->out & CART_SRAM_CE ? SRAM : FLASH];
    if ((sample->out & CART_CHIPS) && chip->back)
        sample->out =
            (sample->out & ~CART_OUT_MEM_ADDR) |
            cart_out_mem_addr(chip->back[chip_addr(l, chip, in, sample->out)] & ~l->direct);
}

static bool run(dut *self, const cart_cycle *cycles, size_t count, cart_answer *answers) {
    const bool ok = adapter_run(self, cycles, count, answers);
    for (size_t i = 0; ok && i < count; i++) {
        turn_back((layout *)self, cycles[i].low, &answers[i].low);
        turn_back((layout *)self, cycles[i].high, &answers[i].high);
    }
    return ok;
}

static bool step(dut *self, cart_in in, cart_sample *sample) {
    if (!adapter_step(self, in, sample))
        return false;
    turn_back((layout *)self, in, sample);
    return true;
}

static void free_tables(layout *l) {
    for (int n = 0; n < CHIPS; n++) {
        free(l->chips[n].banks);
        free(l->chips[n].back);
    }
}

static void close_layout(dut *self) {
    free_tables((layout *)self);
    adapter_close(self);
}

static cart_out moved_chips(layout *l) {
    chip_layout *chips = l->chips;
    if (has_moved(&chips[SRAM]))
        invert(&chips[SRAM], false, false);
    if (has_moved(&chips[FLASH]))
        invert(&chips[FLASH], true, l->variant->flash == CART_FLASH_S29GL064N);
    return (chips[SRAM].back ? CART_SRAM_CE : 0) | (chips[FLASH].back ? CART_FLASH_CE : 0);
}

bool layout_learn(dut **design, const cart_desc *cart, const cart_variant *variant, uint64_t seed,
                  cart_out *moved, error *err) {
    *moved = 0;
    if (!cart->writes_for_passage || variant->sram_size >> SRAM_BANK_BITS == 0)
        return true;
    layout *l = xcalloc(1, sizeof *l);
    const uint32_t absent = cart_mem_addr((*design)->absent.out) & ((1U << SRAM_BANK_BITS) - 1);
    *l = (layout){.cart = cart,
                  .variant = variant,
                  .seed = seed,
                  .direct = cart->direct_addr | absent,
                  .chips = {{.size = variant->sram_size, .bank_bits = SRAM_BANK_BITS},
                            {.size = variant_flash_size(variant), .bank_bits = FLASH_BANK_BITS}}};
    for (int n = 0; n < CHIPS; n++)
        l->chips[n].banks = xcalloc(l->chips[n].size >> l->chips[n].bank_bits, sizeof(uint32_t));

    bool ok = probe(l, *design, err);
    const cart_out found = ok ? moved_chips(l) : 0;
    ok = ok && (!found || seek_contradiction(l, *design, err));
    if (!ok || !found || l->contradicted) {
        free_tables(l);
        free(l);
        return ok;
    }
    adapter_init(&l->base, *design);
    l->base.ops.run = run;
    l->base.ops.step = step;
    l->base.ops.close = close_layout;
    *design = &l->base.dut;
    *moved = found;
    return true;
}
