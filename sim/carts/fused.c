#include "carts/fused.h"

const fused_loop *const fused_loops[] = {fe3_loops, ultimem_loops, reu_loops, NULL};
