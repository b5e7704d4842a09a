#include "../../../cmodel/ultimem.c" /* NOLINT(bugprone-suspicious-include) */

#include "carts/fused.h"
#include "host/vic20_cycle.h"

FUSE(run_held, VIC20_HELD_OPS, ultimem_model)
FUSE(run_gated, VIC20_GATED_OPS, ultimem_model)

const fused_loop ultimem_loops[] = {{&vic20_held_ops, &ultimem_model, run_held},
                                    {&vic20_gated_ops, &ultimem_model, run_gated},
                                    {0}};
