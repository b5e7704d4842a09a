#include "../../../cmodel/reu.c" /* NOLINT(bugprone-suspicious-include) */

#include "carts/fused.h"
#include "host/c64_cycle.h"

FUSE(run, C64_DRIVEN_OPS, reu_model)

const fused_loop reu_loops[] = {{&c64_ops, &reu_model, run}, {0}};
