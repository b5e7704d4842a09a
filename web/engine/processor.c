#include "processor.h"

#include "chips/cpu6502.h"

processor processor_of(const machine *m) {
    const cpu6502 *cpu = (const cpu6502 *)((const char *)m + m->type->cpu_offset);
    return (processor){cpu->a, cpu->x, cpu->y, cpu->s, cpu->p};
}
