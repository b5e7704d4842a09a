/* model_dut.h: a C model behind the same interface as a simulator, so that it can follow. */
#ifndef MODEL_DUT_H
#define MODEL_DUT_H

#include "dut/dut.h"

/* It has power_on, run and close only: to lead, the cycle loop calls a model directly. */
dut *model_dut_open(const cart_desc *cart, const cart_variant *variant);

/* Has it take these readings from its next power-on. */
void model_dut_follow(dut *self, const reading_set *readings);

#endif
