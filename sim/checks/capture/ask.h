/* ask.h: shorthand for a cartridge's `ask` function (unknown_bits.h). */
#ifndef ASK_H
#define ASK_H

#include "checks/capture/unknown_bits.h"
#include "checks/capture/wires.h"

/* These end the function with a question, unless all of `bits` are known. `u` is the mask of the
 * state's unknown bits, as the cartridge's own struct. */
#define ASK_IN(bits)                                                                               \
    if (c->in_unknown & (bits))                                                                    \
    return ask_in(q, c->in_unknown & (bits))
#define ASK(field, bits)                                                                           \
    if (u->field & (bits))                                                                         \
    return ask_state(q, &u->field, u, u->field & (bits))

/* The same, but only until it is known whether `bits` are as in `wanted`. */
#define ASK_IN_EQUALS(bits, wanted)                                                                \
    if (in_may_equal(c, bits, wanted))                                                             \
    ASK_IN(bits)

static inline ask_result ask_in(question *q, cart_in bits) {
    *q = (question){.in = lowest_bit(bits)};
    return ASK_QUESTION;
}

static inline ask_result ask_state(question *q, const void *field, const void *state,
                                   uint64_t bits) {
    _Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a field's low byte comes first");
    *q = (question){.state_bit = 8 * (size_t)((const char *)field - (const char *)state) +
                                 (size_t)__builtin_ctzll(bits)};
    return ASK_QUESTION;
}

static inline bool in_may_equal(const partial_cycle *c, cart_in bits, cart_in wanted) {
    return !((c->in ^ wanted) & bits & ~c->in_unknown);
}

#endif
