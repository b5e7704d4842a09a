// A bus cycle with a copy of the design in each of its steps. The compiler then knows PHI2 in each
// copy, and drops the outputs of the steps that nobody samples. Comes after schedule.h.
//
// It can do neither through Verilator's own loops. So these are the loops of Verilator 5.006's
// `eval`, with their first turns taken out, for a design with nothing in its active region.
// verilator_join.c checks that.
#ifndef UNROLLED_H
#define UNROLLED_H

namespace {

inline void count_turn(unsigned &turns, const char *otherwise) {
    if (VL_UNLIKELY(++turns > 100)) {
        vl_fatal(nullptr, 0, nullptr, otherwise);
        __builtin_unreachable(); // it throws
    }
}

inline bool inputs_trigger(Vdut___024root *root, IData turn) {
    root->__VicoIterCount = turn;
    Vdut___024root___eval_triggers__ico(root);
    return root->__VicoTriggered.any();
}

inline bool edges_trigger(Vdut___024root *root) {
    Vdut___024root___eval_triggers__act(root);
    return root->__VactTriggered.any();
}

inline void step(Vdut___024root *root, cart_in in) {
    root->in = in & WIRED;
    if (inputs_trigger(root, 0))
        Vdut___024root___eval_ico(root);
    for (unsigned turns = 0; inputs_trigger(root, 1); Vdut___024root___eval_ico(root))
        count_turn(turns, "Input combinational region did not converge.");

    if (!edges_trigger(root))
        return;
    unsigned turns = 0;
    do {
        count_turn(turns, "NBA region did not converge.");
        root->__VnbaTriggered = root->__VactTriggered;
        Vdut___024root___eval_nba(root);
    } while (edges_trigger(root));
}

// Most cycles have nothing new in this step.
inline void step_if_new(Vdut___024root *root, cart_in in) {
    if ((in & WIRED) != root->in)
        step(root, in);
}

inline cart_answer run_unrolled_cycle(Vdut___024root *root, const cart_cycle *cycle) {
    cart_answer answer;
    step(root, cycle->low & ~CART_PHI2);
    answer.low = sample(root);
    step_if_new(root, cart_step_setup(cycle) & ~CART_PHI2);
    step(root, cart_step_rise(cycle));
    step(root, cart_step_select(cycle) | CART_PHI2);
    step_if_new(root, cart_step_high(cycle) | CART_PHI2);
    answer.high = sample(root);
    step(root, cart_step_fall(cycle));
    return answer;
}

} // namespace

#endif
