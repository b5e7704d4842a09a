/* Runs a program on a board with one fault in its wiring, once for each fault named.
 *
 *     faulty-board CART VARIANT PROGRAM blank|filled UNTIL FAULT...
 *
 * A run ends at its verdict, or once the screen shows UNTIL. A fault is `none`, or
 * PLACE:KIND:LINE[:LINE], such as sram:low:A5 or port:swap:D1:D6.
 *
 *     port, sram, flash   the connector, or one chip's pins
 *     low, high           stuck
 *     and, or             shorted, with the low or the high level winning
 *     swap
 *
 * cell:low:D3:HEX is one bit of the SRAM, and port:high:Sn holds back select n of cart.h.
 *
 * Each run prints a line: the fault, the verdict, whether the flash was kept, the cycles, and the
 * screen with | between its rows. The board is the cartridge's own model, wrapped so that every
 * line to the chips passes through it. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bus/catalog.h"
#include "host/screen.h"
#include "lockstep/lockstep.h"
#include "stimulus/program_player.h"
#include "util/random.h"

#define CYCLES_MAX 100000000

static struct {
    char place[8], kind[8], bus; /* 'A', 'D' or 'S' */
    uint32_t first, second;      /* one bit each */
    uint32_t cell;
} fault;

static const cart_desc *good;

static uint32_t through(const char *place, char bus, uint32_t value) {
    if (fault.bus != bus || fault.place[0] != place[0])
        return value;
    const uint32_t both = fault.first | fault.second;
    const bool differ = (value & both) && (value & both) != both;
    switch (fault.kind[0]) {
    case 'l':
        return value & ~both;
    case 'h':
        return value | both;
    case 'a':
        return differ ? value & ~both : value;
    case 'o':
        return differ ? value | both : value;
    default:
        return differ ? value ^ both : value;
    }
}

static cart_in behind_port(cart_in in) {
    const cart_in lost = fault.bus == 'S' ? fault.first * CART_RAM1 : 0;
    return (in & ~(CART_IN_ADDR | CART_IN_DATA | lost)) |
           cart_in_addr(through("port", 'A', cart_addr(in))) |
           cart_in_data(through("port", 'D', cart_data(in)));
}

static cart_lines drive(const void *state, cart_in in) {
    const cart_lines lines = good->model->drive(state, in);
    return (lines & ~CART_MASTER_ADDR) | (through("port", 'A', lines & CART_MASTER_ADDR) & 0xFFFF);
}

/* What the logic is shown, with the byte of whichever chip it reads. */
static cart_in at_logic(const void *state, cart_in in, uint32_t *chip_addr) {
    in = behind_port(in);
    const cart_out out = good->model->respond(state, in);
    const char *chip = out & CART_SRAM_CE ? "sram" : "flash";
    *chip_addr = through(chip, 'A', cart_mem_addr(out) | (cart_addr(in) & good->direct_addr));
    uint32_t byte = through(chip, 'D', cart_mem_data(in));
    if ((out & CART_SRAM_CE) && *chip_addr == fault.cell)
        byte = through("cell", 'D', byte);
    return (in & ~CART_IN_MEM_DATA) | cart_in_mem_data(byte);
}

static cart_out respond(const void *state, cart_in in) {
    uint32_t addr = 0;
    in = at_logic(state, in, &addr);
    const cart_out out = good->model->respond(state, in);
    const cart_in resolved = board_resolve(good, in & ~CART_CART_DRIVES, out);
    const uint8_t written =
        good->wiring == CART_MEMORY_BEHIND_LOGIC ? cart_driven_mem_data(out) : cart_data(in);
    return (out & (CART_CHIPS | CART_MEM_OE | CART_MEM_WE)) | cart_out_mem_addr(addr) |
           cart_out_mem_data(through(out & CART_SRAM_CE ? "sram" : "flash", 'D', written)) |
           (resolved & CART_CART_DRIVES
                ? CART_DATA_OE | cart_out_data(through("port", 'D', cart_data(resolved)))
                : 0);
}

static void clock_cycle(void *state, cart_in high) {
    uint32_t addr = 0;
    good->model->clock(state, at_logic(state, high, &addr));
}

static bool parse_fault(const char *word) {
    char first[8] = "", second[8] = "";
    memset(&fault, 0, sizeof fault);
    if (strcmp(word, "none") == 0)
        return true;
    if (sscanf(word, "%7[a-z]:%7[a-z]:%7[ADS0-9]:%7s", fault.place, fault.kind, first, second) < 3)
        return false;
    fault.bus = *first;
    fault.first = 1U << strtoul(first + 1, NULL, 10) % 32;
    if (strcmp(fault.place, "cell") == 0)
        fault.cell = strtoul(second, NULL, 16);
    else if (*second)
        fault.second = 1U << strtoul(second + 1, NULL, 10) % 32;
    return true;
}

static void print_screen(const machine *m) {
    char text[SCREEN_TEXT_MAX];
    screen_text(m, text, sizeof text);
    for (const char *at = text; *at; at++)
        putchar(*at == '\n' ? '|' : *at);
    putchar('\n');
}

static void run(const char *name, board *b, const image_piece *program, const char *until) {
    program_player *s = xcalloc(1, sizeof *s);
    lockstep_result *result = xcalloc(1, sizeof *result);
    const lockstep_setup setup = {
        .board = b,
        .judge = {.cart = b->cart,
                  .how = comparison_for(b->cart, b->variant, COMPARE_PINS, (cart_sample){0}),
                  .keep_going = true}};
    error err;
    board_forget(b);
    program_player_start(s, &(program_plan){.program = program, .expect = until}, b);
    lockstep_run(&setup, &s->stimulus, CYCLES_MAX, result, &err);

    bool kept = true;
    if (b->flash_array.size)
        flash_finish(&b->flash, board_time(b, result->cycles) + 100000000000U);
    for (uint32_t page = 0; page < b->flash_array.size / STORAGE_PAGE; page++) {
        const uint32_t at = page * STORAGE_PAGE;
        if (b->flash_array.filled[page / 64] >> page % 64 & 1)
            kept &=
                !memcmp(b->flash_array.cells + at, b->flash_array.source.bytes + at, STORAGE_PAGE);
    }
    printf("%s\t%d\t%s\t%llu\t", name, s->machine->verdict, kept ? "kept" : "changed",
           (unsigned long long)result->cycles);
    print_screen(s->machine);
    program_player_free(s);
    free(result);
    free(s);
}

int main(int argc, char **argv) {
    error err = {.text = "usage: faulty-board CART VARIANT PROGRAM blank|filled UNTIL FAULT..."};
    image_piece program;
    good = argc > 6 ? catalog_find(argv[1], &err) : NULL;
    const cart_variant *variant = good ? cart_find_variant(good, argv[2], &err) : NULL;
    if (!variant || !prg_load(argv[3], &program, &err)) {
        fprintf(stderr, "%s\n", err.text);
        return 2;
    }

    const cart_model model = {good->model->state_size, good->model->power_on, drive, respond,
                              clock_cycle};
    cart_desc faulty = *good;
    faulty.model = &model;
    faulty.wiring = CART_MEMORY_BEHIND_LOGIC;
    faulty.pins = &(cart_pin){"inputs", "inputs", CART_WORD_IN, UINT64_MAX, false, 0};
    faulty.pin_count = 1;
    faulty.direct_addr = 0;
    faulty.writes_for_ram = NULL;

    uint8_t *flash_image = xcalloc(variant_flash_size(variant) + 1, 1);
    const bool blank = strcmp(argv[4], "blank") == 0;
    uint64_t seed = 1;
    for (uint32_t i = 0; i < variant_flash_size(variant); i++)
        flash_image[i] = blank ? 0xFF : (uint8_t)random_next(&seed);
    board b;
    board_init(&b, &faulty, variant, NULL, flash_image, 1);
    int next = 6;
    for (; next < argc && parse_fault(argv[next]); next++)
        run(argv[next], &b, &program, argv[5]);
    if (next < argc)
        fprintf(stderr, "'%s' is not a fault\n", argv[next]);
    board_free(&b);
    free(flash_image);
    free(program.bytes);
    return next < argc ? 2 : 0;
}
