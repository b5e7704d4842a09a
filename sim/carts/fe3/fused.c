#include "../../../cmodel/fe3.c" /* NOLINT(bugprone-suspicious-include) */

#include "carts/fused.h"
#include "host/vic20_cycle.h"

FUSE(run_held, VIC20_HELD_OPS, fe3_model)
FUSE(run_gated, VIC20_GATED_OPS, fe3_model)

const fused_loop fe3_loops[] = {
    {&vic20_held_ops, &fe3_model, run_held}, {&vic20_gated_ops, &fe3_model, run_gated}, {0}};
