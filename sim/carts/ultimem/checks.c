#include "carts/checks.h"

const cart_checks ultimem_checks = {.moves = ultimem_moves,
                                    .cases = &ultimem_cases,
                                    .unknown_bits = &ultimem_unknown_bits,
                                    .loops = ultimem_loops};
