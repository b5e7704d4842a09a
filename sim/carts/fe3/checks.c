#include "carts/checks.h"

const cart_checks fe3_checks = {
    .moves = fe3_moves, .cases = &fe3_cases, .unknown_bits = &fe3_unknown_bits, .loops = fe3_loops};
