/* catalog.h: the cartridges that the bench knows: its own, and one loaded from the user's C. */
#ifndef CATALOG_H
#define CATALOG_H

#include "cart_desc.h"
#include "util/error.h"

size_t catalog_count(void);
const cart_desc *catalog_at(size_t index);

/* Adds a cartridge, in place of ours if it has the same name. Call it before any thread starts. */
void catalog_add(const cart_desc *cart);

/* These ignore letter case. Where they return NULL, the message lists the choices. */
const cart_desc *catalog_find(const char *name, error *err);
const cart_variant *cart_find_variant(const cart_desc *cart, const char *name, error *err);
const cart_control *cart_find_control(const cart_desc *cart, const char *name, error *err);
const cart_pin *cart_find_output(const cart_desc *cart, const char *name, error *err);
const cart_rule *cart_find_rule(const cart_desc *cart, const char *name, error *err);

#endif
