#include "lockstep/board.h"

#include "bus/connector.h"

static const flash_part *const parts[] = {
    [CART_FLASH_NONE] = NULL,
    [CART_FLASH_AM29F040B] = &flash_am29f040b,
    [CART_FLASH_S29GL064N] = &flash_s29gl064n,
};

void board_fit_flash(board *b, const flash_part *part) {
    if (part)
        flash_init(&b->flash, part, &b->flash_array);
}

void board_init(board *b, const cart_desc *cart, const cart_variant *variant, const uint8_t *sram,
                const uint8_t *flash_image, uint64_t seed) {
    *b = (board){.cart = cart, .variant = variant, .seed = seed, .cycle_ps = 1000000};
    uint32_t flash_size = variant_flash_size(variant);
    storage_init(&b->sram, variant->sram_size,
                 (storage_source){.bytes = sram,
                                  .size = sram ? variant->sram_size : 0,
                                  .pattern = cart->sram_at_power_on,
                                  .noise = true,
                                  .seed = seed});
    storage_init(
        &b->flash_array, flash_size,
        (storage_source){.bytes = flash_image, .size = flash_image ? flash_size : 0, .fill = 0xFF});
    board_fit_flash(b, parts[variant->flash]);
}

void board_forget(board *b) {
    if (b->sram.size)
        storage_forget(&b->sram);
    if (b->flash_array.size)
        storage_forget(&b->flash_array);
    b->paused_ns = 0;
    board_fit_flash(b, b->flash.part);
}

void board_free(board *b) {
    storage_free(&b->sram);
    storage_free(&b->flash_array);
}

cart_in board_cpu_access(const cart_desc *cart, uint16_t addr, bool read) {
    return CART_PHI2 | cart_in_addr(addr) | (read ? CART_READ : CART_HOST_DRIVES) |
           connector_of(cart)->select(addr, 0);
}

int board_peek(board *b, const cart_state *model, uint16_t addr) {
    cart_in in = board_cpu_access(b->cart, addr, true);
    cart_out out = b->cart->model->respond(model, in);
    storage *chip = out & CART_SRAM_CE ? &b->sram : &b->flash_array;
    if (chips_read(out, b->cart->sram_oe_tied) && chip->size)
        in |= cart_in_mem_data(storage_read(chip, board_chip_addr(b, in, out)));
    in = board_resolve(b->cart, in, b->cart->model->respond(model, in));
    return in & CART_CART_DRIVES ? cart_data(in) : -1;
}

cart_in board_blocked(const cart_desc *cart, cart_in held) {
    cart_in blocked = 0;
    for (size_t i = 0; i < cart->control_count; i++)
        if (held & cart->controls[i].bit)
            blocked |= cart->controls[i].blocks;
    return blocked;
}
