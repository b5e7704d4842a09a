// How a Verilated design is taken through a bus cycle: by the bare design (bare.cpp), and by
// lockstep (design.cpp) where it has no faster way. Comes after design.inc.
#ifndef SCHEDULE_H
#define SCHEDULE_H

namespace {

// The bench's notes, and pins that the design does not have, are no reason to evaluate it.
constexpr cart_in WIRED = DESIGN_WIRED_INPUTS;

// These go straight to the design's own functions. Vdut::eval adds bookkeeping for threads and,
// in later Verilators, a virtual call for each region of the Verilog schedule. One copy of the
// design serves all six steps.
#if DESIGN_HAS_EVAL
__attribute__((noinline, flatten)) void evaluate(Vdut___024root *root) {
    Vdut___024root___eval(root);
}
#else
__attribute__((noinline, flatten)) void evaluate(Vdut___024root *root) {
    int rounds = 0;
    const auto again = [&rounds](bool anything_ran) {
        if (VL_UNLIKELY(anything_ran && ++rounds > 10000))
            vl_fatal(nullptr, 0, nullptr, "did not converge");
        return anything_ran;
    };
    Vdut___024root___eval_sample(root);
    for (bool first = true; again(Vdut___024root___eval_ico(root, first)); first = false) {
    }
    while (again(Vdut___024root___eval_act(root) || Vdut___024root___eval_inact(root) ||
                 Vdut___024root___eval_nba(root) || Vdut___024root___eval_obs(root) ||
                 Vdut___024root___eval_react(root))) {
    }
    Vdut___024root___eval_postponed(root);
}
#endif

inline void settle(Vdut___024root *root, cart_in in) {
    in &= WIRED;
    if (in == root->in)
        return;
    root->in = in;
    evaluate(root);
}

inline cart_sample sample_of(QData out, QData lines) {
    return {out, static_cast<cart_lines>(lines), static_cast<uint32_t>(lines >> 32)};
}

inline cart_sample sample(const Vdut___024root *root) { return sample_of(root->out, root->lines); }

template <auto settle = ::settle>
inline cart_answer run_cycle(Vdut___024root *root, const cart_cycle *cycle) {
    cart_answer answer;
    settle(root, cycle->low);
    answer.low = sample(root);
    settle(root, cart_step_setup(cycle));
    settle(root, cart_step_rise(cycle));
    settle(root, cart_step_select(cycle));
    settle(root, cart_step_high(cycle));
    answer.high = sample(root);
    settle(root, cart_step_fall(cycle));
    return answer;
}

} // namespace

#endif
