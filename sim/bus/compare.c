#include "bus/compare.h"

comparison comparison_for(const cart_desc *cart, const cart_variant *variant, compare_level level,
                          cart_sample absent) {
    comparison how = {
        .level = level,
        .wiring = cart->wiring,
        .sram_oe_tied = cart->sram_oe_tied,
        .sram_addr = cart_out_mem_addr(variant->sram_size - 1),
        .flash_addr = cart_out_mem_addr(variant_flash_size(variant) - 1),
    };
    for (size_t i = 0; i < cart->pin_count; i++) {
        if (cart->pins[i].word == CART_WORD_OUT)
            how.present.out |= cart->pins[i].mask & ~absent.out;
        if (cart->pins[i].word == CART_WORD_LINES)
            how.present.lines |= (cart_lines)cart->pins[i].mask & ~absent.lines;
    }
    if (level >= COMPARE_CONNECTOR) {
        how.present.out &= ~COMPARE_MEMORY_SIDE;
        how.wiring = CART_MEMORY_BEHIND_LOGIC;
    }
    return how;
}
