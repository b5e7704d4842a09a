// The one translation unit of a Verilated design: Verilator's output, and the loop that drives it.
// Being one unit lets the compiler inline the design into that loop.
#include "design.h"

// Unset state comes from a generator of ours. Verilator's is reseeded across all threads at once,
// so two designs that start side by side would not be repeatable.
namespace {
thread_local sim_unset unset_state;

uint64_t noise(int bits) {
    if (!unset_state.random)
        return unset_state.level ? ~uint64_t{0} >> (64 - bits) : 0;
    uint64_t z = unset_state.seed += 0x9E3779B97F4A7C15U;
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9U;
    z = (z ^ z >> 27) * 0x94D049BB133111EBU;
    return (z ^ z >> 31) >> (64 - bits);
}

template <typename Words> void wide_noise(int bits, Words &&words) {
    for (int i = 0; bits > 0; i++, bits -= 32)
        words[i] = static_cast<uint32_t>(noise(bits < 32 ? bits : 32));
}
} // namespace

#define VL_RAND_RESET_I(bits) static_cast<IData>(noise(bits))
#define VL_RAND_RESET_Q(bits) noise(bits)
#define VL_RAND_RESET_W(bits, words) wide_noise(bits, words)
#define VL_SCOPED_RAND_RESET_I(bits, ...) VL_RAND_RESET_I(bits)
#define VL_SCOPED_RAND_RESET_Q(bits, ...) VL_RAND_RESET_Q(bits)
#define VL_SCOPED_RAND_RESET_W(bits, words, ...) VL_RAND_RESET_W(bits, words)
#define VL_SCOPED_RAND_RESET_ASSIGN_I(bits, ...) VL_RAND_RESET_I(bits)
#define VL_SCOPED_RAND_RESET_ASSIGN_Q(bits, ...) VL_RAND_RESET_Q(bits)

// A design that holds mutants reads this as it is created (checks/formal/mutants.c).
thread_local unsigned chosen_mutant;

extern "C" __attribute__((visibility("default"))) void cartbench_choose_mutant(unsigned number) {
    chosen_mutant = number;
}

// Where a design that is being created lists its coverage counters (counters.h).
static thread_local std::vector<sim_counter> *new_counters;

// Includes each generated file, and defines the DESIGN_ macros.
#include "design.inc"

#include "schedule.h"

#if DESIGN_IS_FOLDED
#include "folded.h"
#define SETTLE settle_folded
#define RUN_CYCLE run_folded_cycle
#elif DESIGN_UNROLLS && VERILATOR_VERSION_INTEGER == 5006000
#include "unrolled.h"
#define SETTLE settle
#define RUN_CYCLE run_unrolled_cycle
#else
#define SETTLE settle
#define RUN_CYCLE run_cycle
#endif

Vdut *design_new(VerilatedContext *context, sim_unset unset, std::vector<sim_counter> *counters) {
    unset_state = unset;
    new_counters = counters;
    return new Vdut{context, ""};
}

void design_delete(Vdut *design) { delete design; }

void design_start(Vdut *design, cart_in in) {
    design->in = in & WIRED;
    design->eval();
    SETTLE(design->rootp, in); // which gives a folded design its first outputs
}

__attribute__((flatten)) void design_run(Vdut *design, const cart_cycle *__restrict cycles,
                                         size_t count, cart_answer *__restrict answers) {
    Vdut___024root *const root = design->rootp;
    for (size_t i = 0; i < count; i++)
        answers[i] = RUN_CYCLE(root, &cycles[i]);
}

void design_apply(Vdut *design, const sim_step *steps, size_t count, cart_sample *samples) {
    Vdut___024root *const root = design->rootp;
    for (const sim_step *each = steps; each < steps + count; each++) {
        SETTLE(root, each->in);
        if (each->sampled)
            *samples++ = sample(root);
    }
}

void design_trace(Vdut *design, VerilatedVcdC *vcd) { design->trace(vcd, 99); }

void design_note_activity(Vdut *design) { design->rootp->vlSymsp->__Vm_activity = true; }

char *design_state(Vdut *design) { return reinterpret_cast<char *>(design->rootp->vlSymsp); }

const size_t design_state_size = DESIGN_IS_PLAIN_DATA ? sizeof(Vdut__Syms) : 0;
