/* user_model.h: a cartridge of the user's own, compiled from C and loaded at run time.
 *
 * The files include cart_desc.h, and one of them defines
 *
 *     const cart_desc *const cartbench_cart = &my_desc;
 */
#ifndef USER_MODEL_H
#define USER_MODEL_H

#include "cart_desc.h"
#include "util/error.h"
#include "util/list.h"

/* Compiles them with cc, checks the descriptor, and adds it to the cartridges. */
bool user_model_load(word_list files, error *err);

/* Refuses a descriptor that the bench could not use safely. */
bool cart_desc_check(const cart_desc *cart, error *err);

#endif
