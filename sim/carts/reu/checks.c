#include "carts/checks.h"

static const variant_rule variant_rules[] = {{"REU-WRAP-128K", "128K"},  {"REU-EMPTY-BANK", "256K"},
                                             {"REU-LATCH", "256K"},      {"REU-LATCH-KEPT", "256K"},
                                             {"REU-READ-AHEAD", "256K"}, {0}};

const cart_checks reu_checks = {.moves = reu_moves,
                                .variant_rules = variant_rules,
                                .cases = &reu_cases,
                                .unknown_bits = &reu_unknown_bits,
                                .loops = reu_loops};
