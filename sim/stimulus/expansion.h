/* expansion.h: a VIC-20's memory layout, as the set of selects at which the cartridge is RAM. */
#ifndef EXPANSION_H
#define EXPANSION_H

#include "cart_desc.h"
#include "formats/image.h"
#include "util/error.h"

/* Reads the value of --memory: words such as 3k, 16k, blk5 or 5, joined by commas or plus signs. */
bool expansion_parse(const char *text, cart_in *ram, error *err);

/* The layout that a program implies: by where its BASIC starts, and by what it covers. */
cart_in expansion_implied(const cart_desc *cart, const image_piece *program);

/* Whether the cartridge's registers can be set to give RAM at these selects and at no others. */
bool expansion_check_cart(cart_in ram, const cart_desc *cart, const cart_variant *variant,
                          error *err);

/* Whether there is RAM wherever the program has to be loaded. */
bool expansion_check_program(cart_in ram, const cart_desc *cart, const char *path,
                             const image_piece *program, error *err);

#endif
