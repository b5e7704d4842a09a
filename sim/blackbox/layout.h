/* layout.h: a design that keeps its bytes at other chip addresses than the real board does.
 *
 * The layout is learnt before any run, by reaching each bank and each address line through a
 * passage. It is accepted only if it gives every byte a cell of its own. From then on the design's
 * addresses are turned back into the model's, and compared on every access as ever. So a wrong
 * guess can cause a mismatch, but never a match.
 *
 * In the SRAM, 8K banks may lie anywhere, and the 13 lines below be swapped or inverted. A flash
 * chip reads its commands from the address and erases by sectors, so only whole 64K sectors move.
 */
#ifndef LAYOUT_H
#define LAYOUT_H

#include "dut/dut.h"
#include "lockstep/board.h"

/* If the layout is not the model's, replaces *design with an adapter that has taken it over, and
 * sets the chips' enable bits in *moved. Returns false only if the simulator failed. */
bool layout_learn(dut **design, const cart_desc *cart, const cart_variant *variant, uint64_t seed,
                  cart_out *moved, error *err);

#endif
