/* transcribe.h: recorded bus cycles, written down as a vector. */
#ifndef TRANSCRIBE_H
#define TRANSCRIBE_H

#include "formats/vector.h"
#include "lockstep/batch.h"

/* Writes that take the cartridge to where it stood before cycles[from], as near as writes can, and
 * then those cycles up to `to`. The bytes that memory gave are part of each line. */
vector transcribe(const cart_desc *cart, const batch *record, size_t from, size_t to);

/* The cycles of a run from power-on, with the very same inputs. A byte that a chip gave in PHI2
 * high alone is put into that chip first. */
vector transcribe_exactly(const cart_desc *cart, const cart_variant *variant,
                          const cart_cycle *cycles, size_t count);

#endif
